"""What an answer file claims, held against the instance."""

from collections.abc import Iterator, Mapping
from typing import Any

from cctcsp.calls.check import check
from cctcsp.certify.definitions import objective_value
from cctcsp.engines.protocol import Status
from cctcsp.errors import InputError
from cctcsp.model import Objective, Problem, Scenario


def answer_faults(problem: Problem, answer: Any) -> list[str]:
    """The faults of a scenario or a result in JSON form. Any other shape is an `InputError`."""
    if not isinstance(answer, Mapping) or answer.keys().isdisjoint(("status", "scenario")):
        return check(problem, answer)
    status = _word(answer, "status", tuple(Status))
    if answer.get("scenario") is None:
        if status == Status.INFEASIBLE:
            return [
                "the result says infeasible, and only a proof can show that: "
                "check the folder that `cctcsp solve --prove DIR` writes"
            ]
        return ["the result holds no scenario"]
    scenario = Scenario.from_dict(answer["scenario"])
    if minimize := _word(answer, "minimize", tuple(Objective)):  # as after `solve --minimize`
        problem = problem.minimizing(Objective(minimize))
    return check(problem, scenario) or [*_false_claims(problem, scenario, answer)]


def _word(answer: Mapping[str, Any], key: str, choices: tuple[str, ...]) -> str | None:
    word: str | None = answer.get(key)
    if word is not None and word not in choices:
        raise InputError(f"{key}: expected one of {', '.join(choices)}, not {word!r:.40}")
    return word


def _false_claims(problem: Problem, scenario: Scenario, result: Mapping[str, Any]) -> Iterator[str]:
    status, stated, bound = (result.get(key) for key in ("status", "objective", "bound"))
    if isinstance(bound, bool) or not isinstance(bound, int | float | None):
        raise InputError(f"bound: expected a number, not {bound!r:.40}")
    if status == Status.INFEASIBLE:
        yield "the result says infeasible, but holds a scenario"
    value = objective_value(problem, scenario)
    if value is None:
        if stated is not None:
            yield f"the result states an objective of {stated!r:.40}, but the instance has none"
        return
    if stated is not None and stated != value:
        yield f"the result states a {problem.minimize} of {stated!r:.40}, but it is {value}"
    if bound is not None and bound > value:
        yield f"the result's bound of {bound} lies above its {problem.minimize} of {value}"
    elif bound is not None and bound < value and status == Status.OPTIMAL:
        yield f"the result says optimal, but its bound of {bound} does not meet {value}"
