"""The steps of the lowering, in their order."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, assert_never

from cctcsp.formats.collector import collector_paused
from cctcsp.model import Binary, Disjoint, ParameterIn, Problem, Unary
from native_search.lcg.lowering.activity import Activity
from native_search.lcg.lowering.cliques import hidden_machines
from native_search.lcg.lowering.counting import Counting
from native_search.lcg.lowering.crowding import is_crowded
from native_search.lcg.lowering.intervals import Interval, Intervals
from native_search.lcg.lowering.jobs import add_jobs
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.machines import Machine, Tasks, enforce, padded_to_steps
from native_search.lcg.lowering.model import FALSE, TRUE, Branching, Model
from native_search.lcg.lowering.objective import add_objective
from native_search.lcg.lowering.open_times import open_times
from native_search.lcg.lowering.pools import pools_of, single
from native_search.lcg.lowering.reading import Reader
from native_search.lcg.lowering.relations import Relations


class Lowered(NamedTuple):
    model: Model
    reader: Reader
    constraint_selectors: list[int]
    rule_selectors: list[int]


@collector_paused()
def lower(problem: Problem, check: Callable[[], None], with_selectors: bool = False) -> Lowered:
    """With selectors, each constraint and rule counts only while a Boolean of its own is true."""
    model = Model()
    logic = Logic(model)
    constraint_selectors, rule_selectors = (
        [model.boolean(Branching.PREFERS_HIGH) if with_selectors else TRUE for _ in items]
        for items in (problem.constraints, problem.activations)
    )
    activity = Activity(problem, logic, with_selectors, check)
    always = [] if with_selectors else [test for test, guard in problem.constraints if not guard]
    unary = [test for test in always if isinstance(test, Unary)]
    intervals = Intervals(problem, logic, activity.presence, unary, check)
    relations = Relations(problem, logic, intervals)
    machines = _add_constraints(problem, constraint_selectors, relations, intervals, check)
    fires = {}
    for number in activity.open_rules:
        check()
        conditions = problem.activations[number].conditions
        fires[number] = relations.fires(conditions, rule_selectors[number])
    activity.define(fires)
    enforce(machines, Tasks(problem, logic, intervals.of), relations, intervals, logic, check)
    relations.flush(check)
    machines += hidden_machines(machines, relations, intervals.of, check)
    _add_counting(problem, logic, machines, open_times(intervals.of, machines, relations), check)
    if not all(interval.is_rigid for interval in intervals.of.values()):
        # A distance between starts can make a machine too, whatever the durations.
        starts = {name: own.without_duration() for name, own in intervals.of.items()}
        found = hidden_machines([], relations, starts, check)
        found = [m for m in found if not all(intervals.of[name].is_rigid for name in m.gaps)]
        _add_counting(problem, logic, found, starts, check)
    if is_crowded(model, machines, intervals.of, check):
        logic.clause(())
    add_jobs(model, problem, intervals.of, machines, check)
    add_objective(problem, logic, intervals.of, check)
    logic.link_atoms()
    return Lowered(model, Reader(problem, model, intervals), constraint_selectors, rule_selectors)


def _add_counting(
    problem: Problem,
    logic: Logic,
    machines: Sequence[Machine],
    intervals: Mapping[str, Interval],
    check: Callable[[], None],
) -> None:
    machines = [padded_to_steps(machine, intervals) for machine in machines]
    counting = Counting(logic, intervals, Tasks(problem, logic, intervals), check)
    for pool in (*map(single, machines), *pools_of(problem, machines, intervals, check)):
        check()
        counting.add(pool)


def _add_constraints(
    problem: Problem,
    selectors: list[int],
    relations: Relations,
    intervals: Intervals,
    check: Callable[[], None],
) -> list[Machine]:
    """Gives the machines, which are enforced once all distances are known."""
    machines = []
    for (relation, guard), selector in zip(problem.constraints, selectors, strict=True):
        check()
        if isinstance(relation, Disjoint):
            on = relations.fires(guard, selector) if guard else selector
            names = [name for name in relation.variables if intervals.of[name].presence != FALSE]
            if len(names) == 2:
                relations.keep_apart(intervals.of[names[0]], intervals.of[names[1]], on)
            elif len(names) > 2 and on != FALSE:
                machines.append(Machine(dict.fromkeys(names, 0), on))
        elif isinstance(relation, Unary) and not guard and selector == TRUE:
            relations.require_picks(relation, TRUE)  # the rest is in the domains
        elif isinstance(relation, Binary | Unary | ParameterIn):
            relations.require(relation, guard, selector)
        else:
            assert_never(relation)
    return machines
