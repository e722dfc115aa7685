"""A variable that is at least the makespan or the cost."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import assert_never

from cctcsp.errors import Undecided
from cctcsp.model import Objective, Problem
from native_search.lcg.lowering import rows
from native_search.lcg.lowering.formulas import later
from native_search.lcg.lowering.intervals import Interval
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.model import FALSE, LARGEST_SUM, TRUE, ZERO, Model
from native_search.lcg.propagators.linear_sum import LinearSum

_MOST_TERMS = 256
"""A longer sum becomes a tree of sums, so that a change costs less than a pass over all."""


def add_objective(
    problem: Problem, logic: Logic, intervals: Mapping[str, Interval], check: Callable[[], None]
) -> None:
    if problem.minimize is Objective.MAKESPAN:
        jobs = [own for name, own in intervals.items() if name not in problem.owner]
        _add_makespan(logic, [job for job in jobs if job.presence != FALSE], check)
    elif problem.minimize is Objective.COST:
        _add_cost(logic.model, _costs(problem, logic, intervals, check))
    elif problem.minimize is not None:
        assert_never(problem.minimize)


def _add_makespan(logic: Logic, jobs: Sequence[Interval], check: Callable[[], None]) -> None:
    model = logic.model
    ends = [[bound + job.end[1] for bound in model.bounds(job.end[0])] for job in jobs]
    sure = [low for job, (low, _) in zip(jobs, ends, strict=True) if job.presence == TRUE]
    low = max(sure) if sure else min([0, *(low for low, _ in ends)])
    makespan = model.objective = model.variable(low, max([0, *(high for _, high in ends)]))
    followed = _followed(logic, jobs)
    for job in jobs:
        check()
        if job.end[0] not in followed:
            logic.require([(later(job.end, (makespan, 0)),)])
    if low < 0 and not sure:
        logic.require([((ZERO, makespan, 0),)], logic.all_of([job.presence ^ 1 for job in jobs]))


def _followed(logic: Logic, jobs: Sequence[Interval]) -> set[int]:
    """The ends that are never the last, since another job is sure to end later."""
    ending = {job.end[0]: job for job in jobs}
    starting = {job.start: job for job in jobs}
    columns = map(logic.model.differences.column, ("source", "target", "weight", "on"))
    return {
        source
        for source, target, weight, on in zip(*columns, strict=True)
        if on == TRUE
        and source in ending
        and target in starting
        and weight + starting[target].length > ending[source].end[1]
        and logic.implies(ending[source].presence, starting[target].presence)
    }


def _costs(
    problem: Problem, logic: Logic, intervals: Mapping[str, Interval], check: Callable[[], None]
) -> Iterator[tuple[int, int]]:
    """Booleans with their costs. A composite pays for its cheapest member that is left."""
    for name, job in intervals.items():
        check()
        if name in problem.owner:
            continue
        picks_at: dict[int, list[int]] = defaultdict(list)
        for event in problem.composites.get(name, (name,)):
            picks_at[problem.events[event].cost].append(intervals[event].presence)
        costs_as_much, paid = job.presence, 0
        for cost in sorted(picks_at):
            if paid in picks_at and cost != paid:
                cheaper = [pick ^ 1 for pick in picks_at[paid]]
                costs_as_much = logic.all_of((costs_as_much, *cheaper))
            for pick in picks_at[cost]:
                logic.clause((pick ^ 1, costs_as_much))
            yield costs_as_much, cost - paid
            paid = cost


def _add_cost(model: Model, costs: Iterator[tuple[int, int]]) -> None:
    weights: Counter[int] = Counter()
    for boolean, cost in costs:
        if boolean != FALSE:  # a negated Boolean is 1 minus its variable
            weights[boolean & ~1] += -cost if boolean & 1 else cost
            model.objective_offset += cost * (boolean & 1)
    model.objective_offset += weights.pop(TRUE, 0)
    if sum(map(abs, weights.values())) > LARGEST_SUM:
        raise Undecided("the costs add up to more than 64 bits can hold")
    terms = [(view ^ (weight < 0), abs(weight)) for view, weight in weights.items() if weight]
    while len(terms) > _MOST_TERMS:
        parts = range(0, len(terms), _MOST_TERMS)
        terms = [(_sum(model, terms[first : first + _MOST_TERMS]), 1) for first in parts]
    model.objective = _sum(model, terms)


def _sum(model: Model, terms: Sequence[tuple[int, int]]) -> int:
    low = high = 0
    for view, weight in terms:
        least, most = model.bounds(view & ~1)
        low += weight * (-most if view & 1 else least)
        high += weight * (-least if view & 1 else most)
    total = model.variable(low, high)
    if terms:
        model.propagate_with(LinearSum, total=total, terms=rows.Terms(terms))
    return total
