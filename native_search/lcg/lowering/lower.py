"""The steps of the lowering, in their order."""

from collections.abc import Callable
from typing import NamedTuple, assert_never

from cctcsp.model import Binary, Disjoint, ParameterIn, Problem, Unary
from native_search.lcg.lowering.activity import Activity
from native_search.lcg.lowering.cliques import hidden_machines
from native_search.lcg.lowering.counting import Counting
from native_search.lcg.lowering.intervals import Intervals
from native_search.lcg.lowering.jobs import add_jobs
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.machines import Machine, Tasks, enforce, machine_of
from native_search.lcg.lowering.model import FALSE, TRUE, Branching, Model
from native_search.lcg.lowering.objective import add_objective
from native_search.lcg.lowering.pools import pools_of, single
from native_search.lcg.lowering.reading import Reader
from native_search.lcg.lowering.relations import Relations


class Lowered(NamedTuple):
    model: Model
    reader: Reader
    constraint_selectors: list[int]
    rule_selectors: list[int]


def lower(problem: Problem, check: Callable[[], None], with_selectors: bool = False) -> Lowered:
    """With selectors, each constraint and rule counts only while a Boolean of its own is true."""
    model = Model()
    logic = Logic(model)
    constraint_selectors, rule_selectors = (
        [model.boolean(Branching.PREFERS_HIGH) if with_selectors else TRUE for _ in items]
        for items in (problem.constraints, problem.activations)
    )
    activity = Activity(problem, logic, may_drop_rules=with_selectors)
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
    tasks = Tasks(problem, logic, intervals)
    enforce(machines, tasks, relations, intervals, logic, check)
    relations.flush(check)
    machines += hidden_machines(relations, intervals.of, check)
    counting = Counting(logic, intervals.of, tasks)
    for pool in (*map(single, machines), *pools_of(problem, machines, intervals.of, check)):
        check()
        counting.add(pool)
    add_jobs(model, problem, intervals.of, machines, check)
    add_objective(problem, logic, intervals.of, check)
    logic.link_atoms()
    return Lowered(model, Reader(problem, model, intervals), constraint_selectors, rule_selectors)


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
            machine = machine_of(relation.variables, relations.fires(guard, selector), intervals)
            if len(machine.gaps) > 1 and machine.on != FALSE:
                machines.append(machine)
        elif isinstance(relation, Unary) and not guard and selector == TRUE:
            relations.require_picks(relation, TRUE)  # the rest is in the domains
        elif isinstance(relation, Binary | Unary | ParameterIn):
            relations.require(relation, guard, selector)
        else:
            assert_never(relation)
    return machines
