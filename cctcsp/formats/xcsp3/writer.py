"""From a `Problem` to XCSP3. Without an objective, each scenario is exactly one solution."""

from typing import assert_never

from cctcsp.formats.collector import collector_paused
from cctcsp.formats.xcsp3.activity import require_least_set
from cctcsp.formats.xcsp3.logic import NOT_NEGATIVE, Logic, Term
from cctcsp.formats.xcsp3.relations import Relations
from cctcsp.formats.xcsp3.sheet import Sheet
from cctcsp.formats.xcsp3.timeline import Timeline
from cctcsp.model import FORMAT_1, IntegerSet, Objective, Problem

XCSP3_FEATURES = FORMAT_1


def write_xcsp3(problem: Problem) -> str:
    """Raises `InputError` if the text would be too large."""
    with collector_paused():
        logic = Logic(Sheet())
        timeline = Timeline(problem, logic)
        relations = Relations(timeline, logic, countable=problem.minimize is None)
        for constraint in problem.constraints:
            relations.require(constraint)
        require_least_set(problem, timeline, relations, logic)
        if problem.minimize is Objective.MAKESPAN:
            _define_makespan(problem, timeline, logic)
        elif problem.minimize is Objective.COST:
            _define_cost(problem, timeline, logic)
        elif problem.minimize is not None:
            assert_never(problem.minimize)
        note = problem.name or "Written by cctcsp"
        if timeline.origin:
            note += f"; add {timeline.origin} to each time"
        return logic.sheet.text(problem.minimize, note)


def _define_makespan(problem: Problem, timeline: Timeline, logic: Logic) -> None:
    ends = [(timeline.spans[name].active, timeline.spans[name].end) for name in problem.events]
    if not problem.initial:
        ends.append((~logic.any_of(active for active, _ in ends), Term()))
    times = IntegerSet.of(part for _, end in ends for part in logic.values(end).ranges)
    low, high = times.min - timeline.origin, times.max - timeline.origin
    makespan = Term(_objective(Objective.MAKESPAN, low, high, logic), timeline.origin)
    for active, end in ends:
        logic.require(~active, logic.differ(makespan, end, NOT_NEGATIVE))


def _define_cost(problem: Problem, timeline: Timeline, logic: Logic) -> None:
    weights: dict[str, int] = {}
    for name, event in problem.events.items():
        if event.cost:
            bit = logic.bit(timeline.spans[name].active)
            weights[bit] = weights.get(bit, 0) + event.cost
    cost = _objective(Objective.COST, 0, sum(weights.values()), logic)
    if weights:
        terms = {"list": " ".join(weights), "coeffs": " ".join(map(str, weights.values()))}
        logic.sheet.add("sum", [*weights, cost], "", **terms, condition=f"(le,{cost})")


def _objective(name: str, low: int, high: int, logic: Logic) -> str:
    """It is held from below only, and has a spare value: ACE 2.6 fails if all is fixed at once."""
    return logic.sheet.variable(name, IntegerSet.between(low, high + 1))
