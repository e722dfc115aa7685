"""The least set of active variables, and what put each of them there."""

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from cctcsp.certify.definitions import fires
from cctcsp.model import Problem, Scenario


class Cause(NamedTuple):
    """The position of the rule that fired, or the composite that picked; neither if initial."""

    rule: int | None = None
    composite: str | None = None


def causes(problem: Problem, scenario: Scenario) -> dict[str, Cause]:
    """The variables that must be active under the scenario's values, each after its own causes.

    A rule counts only once all of its variables are in the set, so a cycle cannot support itself.
    """
    found: dict[str, Cause] = {}
    pending = deque((name, Cause()) for name in problem.initial)
    missing: dict[int, int] = {}
    waiting: defaultdict[str, list[int]] = defaultdict(list)
    for position in _rules_that_hold(problem, scenario):
        rule = problem.activations[position]
        needed = {name for condition in rule.conditions for name in condition.variables}
        missing[position] = len(needed)
        for name in needed:
            waiting[name].append(position)
        if not needed:
            pending.append((rule.target, Cause(rule=position)))
    while pending:
        name, cause = pending.popleft()
        if name in found:
            continue
        found[name] = cause
        if name in scenario.picks:
            pending.append((scenario.picks[name], Cause(composite=name)))
        for position in waiting[name]:
            missing[position] -= 1
            if not missing[position]:
                pending.append((problem.activations[position].target, Cause(rule=position)))
    return found


def _rules_that_hold(problem: Problem, scenario: Scenario) -> Iterator[int]:
    # Rules often share their conditions, as one object.
    verdicts: dict[int, bool] = {}
    for position, rule in enumerate(problem.activations):
        key = id(rule.conditions)
        if key not in verdicts:
            verdicts[key] = all(fires(condition, scenario) for condition in rule.conditions)
        if verdicts[key]:
            yield position
