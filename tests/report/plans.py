"""Answers to report on, reasoned without an engine."""

from cctcsp import Interval, Result, Scenario, Status, check
from cctcsp.results.result import Checked
from tests.known import problem

AWKWARD_NAMES = [
    "</script><script>document.title='hacked'</script>",
    "<img src=x onerror=\"document.title='hacked'\">",
    "\" onfocus='x' &amp; <!--",
    "</style></title>",
    "Zoë 会議 {0} $x$",
]


def result_of(plan, events, **others):
    scenario = Scenario({name: Interval(*times) for name, times in events.items()}, **others)
    assert check(plan, scenario) == []
    return Result(
        status=Status.FEASIBLE,
        engine="reasoning",
        seconds=0.25,
        problem=plan,
        scenario=scenario,
        checked=Checked(scenario=True),
        stats={"build_seconds": 0.05, "search_seconds": 0.2},
    )


def evening():
    """An early dinner leaves time for a walk and no need for a taxi."""
    plan = problem(
        name="Evening",
        clock={"origin": "6:00 pm", "unit": "minute"},
        events={
            "walk": [60, 120, 30],
            "soup": [0, 60, 30],
            "roast": [0, 120, 90],
            "taxi": [0, 120, 10],
            "tip": [0, 120, 0],
        },
        composites={"dinner": ["soup", "roast"]},
        activations=[
            {"if": [{"of": "dinner", "end": {"max": 60}}], "activate": "walk", "name": "early"},
            {"if": [{"of": "dinner", "end": {"min": 61}}], "activate": "taxi"},
            {"if": ["taxi"], "activate": "tip"},
        ],
    )
    return result_of(plan, {"walk": (90, 120), "soup": (15, 45)}, picks={"dinner": "soup"})


def one_after_another(names, **others):
    """Each event takes 10 units, in a window of 30."""
    plan = problem(
        events={name: [10 * k - 10, 10 * k + 20, 10] for k, name in enumerate(names)}, **others
    )
    return result_of(plan, {name: (10 * k, 10 * k + 10) for k, name in enumerate(names)})
