"""The checker rejects each kind of spoiling, and says what is wrong in the user's terms."""

from dataclasses import replace

import pytest

from cctcsp import Interval, Scenario, check
from cctcsp.certify.scenario import audit
from tests.known import case, problem

PLAN = {
    "parameters": {"p": {"min": 0, "max": 3}},
    "events": {
        "a": [2, 20, {"in": [3, {"min": 5, "max": 6}]}, 2],
        "b": [0, 20, 4],
        "early": [0, 20, 2],
        "late": [0, 20, 2],
        "spare": [0, 20, 1],
    },
    "composites": {"film": ["early", "late"]},
    "initial": ["a", "b", "film"],
}
GOOD = Scenario(
    {"a": Interval(2, 5), "b": Interval(6, 10), "late": Interval(9, 11)}, {"film": "late"}, {"p": 1}
)
A, B, FILM = "a runs from 2 to 5", "b runs from 6 to 10", "film (late) runs from 9 to 11"
A_TO_B = {"from": "a", "to": "b"}
NEVER = {"of": "b", "start": 0}
UNREACHED = "it is not initial, and no chain of rules from the initial variables reaches it"


def faults(scenario=GOOD, **parts):
    return check(problem(**{**PLAN, **parts}), scenario)


def moved(scenario=GOOD, **times):
    """With these events placed anew, or left out for None."""
    events = {**scenario.events, **times}
    return replace(scenario, events={name: Interval(*at) for name, at in events.items() if at})


def rule(target, *conditions):
    return {"if": list(conditions), "activate": target}


def test_the_unspoiled_scenario_passes_in_both_forms():
    assert faults(GOOD) == faults(GOOD.to_dict()) == []


@pytest.mark.parametrize(
    ("times", "fault"),
    [
        ((0, 3), "a starts at 0, before its earliest start 2"),
        ((18, 21), "a ends at 21, after its latest end 20"),
        ((3, 6), "a starts at 3, off its grid of steps of 2 from 2"),
        ((2, 6), "a has duration 4, not 3 or 5 to 6"),
        ((2, 9), "a has duration 7, not 3 or 5 to 6"),
        ((8, 5), "a ends at 5, before it starts at 8"),
        ((10**30, 10**30 + 3), f"a ends at {10**30 + 3}, after its latest end 20"),
    ],
)
def test_an_interval_outside_the_domain(times, fault):
    assert faults(moved(a=times), constraints=[{**A_TO_B, "forbidden": [[1, 1]]}]) == [fault]


def test_the_very_end_of_a_window_is_inside():
    assert faults(moved(a=(14, 20))) == []


@pytest.mark.parametrize(
    ("domain", "fault"),
    [
        (["p + 6", 20, 4], "b starts at 6, before its earliest start 7"),
        ([0, "9 * p", 4], "b ends at 10, after its latest end 9"),
        ([0, 20, "p + 2"], "b has duration 4, not 3"),
        ([0, 20, "-4 * p"], "b has duration 4, not -4"),
        ([1, 20, 4, "p + 1"], "b starts at 6, off its grid of steps of 2 from 1"),
        ([0, 20, 4, "p - 1"], "b has no value under these parameters: its step is 0"),
        ([0, 20, 4, "-p"], "b has no value under these parameters: its step is -1"),
        (
            [0, "20 / (p - 1)", 4],
            "b has no value under these parameters: its domain divides by zero",
        ),
    ],
)
def test_a_domain_that_depends_on_a_parameter(domain, fault):
    assert faults(events={**PLAN["events"], "b": domain}) == [fault]


# The variables, a test that GOOD passes, one that it just fails, and how that is told.
RELATIONS = [
    (A_TO_B, "allen", ["before"], ["meets"], "a ends just as b starts"),
    (A_TO_B, "allen", ["before", "after"], [], "a never happens together with b"),
    (A_TO_B, "end_to_start", 1, {"min": 2}, "b starts at least 2 after a ends"),
    (A_TO_B, "start_to_start", 4, -4, "b starts 4 before a starts"),
    (A_TO_B, "end_to_end", 5, {"max": 4}, "b ends at most 4 after a ends"),
    (A_TO_B, "start_to_end", 8, {"in": [7, 9]}, "b ends 7 or 9 after a starts"),
    (A_TO_B, "allowed", [[2, 6]], [[6, 2], [2, 7], [4, 6]], "are among 3 allowed pairs"),
    (A_TO_B, "forbidden", [[6, 2], [2, 7]], [[0, 0], [2, 6]], "avoid 2 forbidden pairs"),
    ({**A_TO_B, "allen": "before"}, "end_to_start", 1, 0, "and b starts just as a ends"),
    ({"from": "b", "to": "film"}, "allen", "overlaps", "during", "b lies inside film"),
    ({"from": "late", "to": "a"}, "end_to_end", -6, 6, "a ends 6 after late ends"),
    ({"of": "a"}, "start", 2, {"min": 3}, "a starts at 3 or later"),
    ({"of": "a"}, "start", {"min": 0}, {"in": []}, "a starts at no time"),
    ({"of": "a"}, "end", 5, {"max": 4}, "a ends at 4 or earlier"),
    ({"of": "a", "start": 2}, "duration", 3, 5, "a starts at 2 and lasts 5"),
    ({"of": "film"}, "end", 11, {"min": 0, "max": 10}, "film ends between 0 and 10"),
    ({"of": "film"}, "picks", ["late"], ["early"], "film picks early"),
    ({"of": "p"}, "value", 1, {"min": 2}, "p is at least 2"),
]


@pytest.fixture(params=RELATIONS, ids=lambda row: row[-1])
def forms(request):
    variables, key, passed, failed, words = request.param
    return {**variables, key: passed}, {**variables, key: failed}, words


def test_every_relation_as_a_constraint(forms):
    holds, fails, words = forms
    [fault] = faults(constraints=[holds, fails])
    assert fault.startswith("constraints[1] (")
    assert f"{words}) is broken: " in fault


def test_every_relation_as_a_guard(forms):
    holds, fails, _ = forms
    [fault] = faults(constraints=[{**NEVER, "if": [holds]}, {**NEVER, "if": [holds, fails]}])
    assert fault.startswith("constraints[0] (if ")
    assert fault.endswith(f", then b starts at 0) is broken: {B}")


def test_every_relation_as_the_condition_of_a_rule(forms):
    holds, fails, _ = forms
    firing, idle = [rule("spare", holds)], [rule("spare", holds, fails)]
    with_spare = moved(spare=(0, 1))
    assert faults(with_spare, activations=firing) == faults(activations=idle) == []
    assert faults(with_spare, activations=idle) == [f"spare is active without a cause: {UNREACHED}"]
    [fault] = faults(activations=firing)
    assert fault.startswith("spare has no interval, but must be active: activations[0] (if ")


@pytest.mark.parametrize(
    ("constraint", "evidence"),
    [
        ({**A_TO_B, "allen": "meets"}, f"{A} and {B}, which is 'before'"),
        ({"disjoint": ["film", "spare", "a", "b"]}, f"{B} and {FILM}"),
        ({"disjoint": ["film", "late"]}, f"{FILM} and late runs from 9 to 11"),
        ({"of": "film", "picks": "early"}, FILM),
        ({"of": "p", "value": 0}, "p is 1"),
    ],
)
def test_a_broken_constraint_shows_the_values_that_break_it(constraint, evidence):
    [fault] = faults(constraints=[constraint])
    assert fault.endswith(f" is broken: {evidence}")


def test_only_constraints_that_bind_count():
    idle = [
        {"from": "a", "to": "early", "allen": []},
        {"from": "spare", "to": "a", "allowed": []},
        {"of": "spare", "start": 99},
        {"disjoint": ["a", "spare", "early"]},
        {**NEVER, "if": "spare"},
        {**NEVER, "if": [{"from": "a", "to": "early", "forbidden": []}]},
    ]
    binding = [{"disjoint": ["a", "b"]}, NEVER, {"of": "p", "value": 1}, {"of": "a", "end": 5}]
    verdict = audit(problem(**PLAN, constraints=idle + binding), GOOD)
    assert (verdict.unsound, list(verdict.broken), verdict.quality) == ([], [7], 0.75)


UNPICKED = "late is active without a cause: no active composite picks it (it is a member of film)"


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        (moved(b=None), ["b has no interval, but must be active: it is initial"]),
        (moved(late=None), ["late has no interval, but must be active: film picks it"]),
        (moved(spare=(0, 1)), [f"spare is active without a cause: {UNREACHED}"]),
        (replace(moved(early=(0, 2)), picks={"film": "early"}), [UNPICKED]),
        (
            replace(GOOD, picks={}),
            ["film picks no member, but must be active: it is initial", UNPICKED],
        ),
    ],
)
def test_missing_and_causeless_activity(scenario, expected):
    assert faults(scenario) == expected


def test_a_composite_without_a_cause_lends_none_to_its_member():
    assert faults(initial=["a", "b"]) == [f"film is active without a cause: {UNREACHED}", UNPICKED]


@pytest.mark.parametrize(
    ("cycle", "causeless"),
    [
        ([rule("spare", "spare"), rule("film")], ["spare"]),
        ([rule("spare", "film"), rule("film", "spare")], ["film", "late", "spare"]),
        ([rule("spare", "a", "late"), rule("film", "a", "spare")], ["film", "late", "spare"]),
    ],
)
def test_a_cycle_needs_a_cause_from_outside(cycle, causeless):
    def named(activations):
        found = faults(moved(spare=(0, 1)), initial=["a", "b"], activations=activations)
        return [fault.partition(" is active without a cause")[0] for fault in found]

    assert named(cycle) == causeless
    assert named([*cycle, rule("spare", "b")]) == []


def test_a_chain_of_rules_may_be_long_and_in_any_order():
    names = [f"e{k}" for k in range(3000)]
    rules = [rule(names[k], names[k - 1]) for k in range(len(names) - 1, 0, -1)]
    plan = problem(events={name: [0, 1, 1] for name in names}, activations=rules)
    assert check(plan, Scenario(dict.fromkeys(names, Interval(0, 1)))) == []


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"parameters": {}}, "parameter p has no value"),
        ({"parameters": {"p": 4}}, "parameter p is 4, but must be 0 to 3"),
        ({"parameters": {"p": True}}, "parameter p is True, which is no int"),
        ({"parameters": {"p": 1.0}}, "parameter p is 1.0, which is no int"),
        ({"parameters": {"p": 1, "a": 1}}, "the instance has no parameter a"),
        ({"picks": {"film": "b"}}, "film picks b, which is not one of its members"),
        ({"picks": {"film": ["late"]}}, "film picks ['late'], which is not one of its members"),
        ({"picks": {"film": "late", "a": "b"}}, "the instance has no composite a"),
        ({"picks": None}, "picks must map names to values, not be None"),
        ({"events": {"A": Interval(2, 5)}}, "the instance has no event A"),
        (
            {"events": {"film": Interval(9, 11)}},
            "film is a composite: it goes under picks, and its member under events",
        ),
    ],
)
def test_wrong_names_and_types(changes, fault):
    assert faults(replace(GOOD, **changes)) == [fault]


@pytest.mark.parametrize("value", [(2, 5), Interval(2.0, 5), Interval(2, "5"), None])
def test_what_is_no_interval(value):
    spoiled = replace(GOOD, events={**GOOD.events, "a": value})
    assert faults(spoiled) == [f"a has {value!r}, which is no Interval of two ints"]


def test_faults_use_labels_and_clock_times():
    plan = problem(
        clock={"origin": "7:00 pm", "unit": "minute"},
        events={"a": {"name": "Dinner", "latest_end": 120, "duration": 90}, "b": [0, 200, 5]},
        constraints=[{"name": "kitchen closes", "of": "a", "end": {"max": 60}}],
        activations=[{"name": "pay up", "if": "a", "activate": "b"}],
    )
    assert check(plan, Scenario({"a": Interval(0, 75)})) == [
        'b has no interval, but must be active: rule "pay up" (if Dinner happens, then b happens) '
        "fires",
        "Dinner has duration 1h15m, not 1h30m",
        'constraint "kitchen closes" (Dinner ends at 8:00 pm or earlier) is broken: '
        "Dinner runs from 7:00 pm to 8:15 pm",
    ]


def test_the_scenario_of_the_paper_passes_and_no_shift_by_a_minute_does():
    movie = case("movie")
    fixed = {
        "John_Pick_Lisa": (15, 30),
        "John_Lisa_Movie": (30, 45),
        "Movie2": (45, 130),
        "Pizza": (140, 170),
    }
    paper = moved(Scenario({}, {"Watch_Movie": "Movie2"}), Mike_Movie=(20, 40), **fixed)
    assert check(movie, paper) == []
    for name, (start, end) in fixed.items():
        for shift in (-1, 1):
            assert check(movie, moved(paper, **{name: (start + shift, end + shift)})), name
