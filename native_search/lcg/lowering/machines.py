"""Machines: sets of variables of which no two overlap."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from cctcsp.model import UNBOUNDED, IntegerSet, Problem
from native_search.lcg.lowering import rows
from native_search.lcg.lowering.formulas import later
from native_search.lcg.lowering.intervals import Interval, Intervals
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.model import FALSE, TRUE
from native_search.lcg.lowering.relations import Relations


class Machine(NamedTuple):
    """While `on` holds. After each variable's end it stays busy for that variable's gap."""

    gaps: Mapping[str, int]
    on: int = TRUE


class Tasks:
    """Makes the kernel's rows for the variables on a machine."""

    def __init__(self, problem: Problem, logic: Logic, intervals: Intervals) -> None:
        self._problem, self._logic, self._intervals = problem, logic, intervals
        self._private_name = 1

    def of(self, machine: Machine) -> rows.Tasks:
        tasks = rows.Tasks()
        for name, gap in machine.gaps.items():
            interval = self._intervals.of[name]
            start, (end, offset) = interval.start, interval.end
            owner = self._problem.owner.get(name)
            choice = start if owner is None else self._intervals.of[owner].start ^ 1
            active = self._logic.both(interval.presence, machine.on)
            length = interval.length + gap
            tasks.extend((start, end, offset + gap, length, active, self._name(start, machine), choice))
        return tasks

    def _name(self, start: int, machine: Machine) -> int:
        """An order literal serves all machines, unless it rests on one that may be switched off."""
        if machine.on == TRUE:
            return start
        self._private_name += 2  # odd, so no start's view
        return self._private_name


def machine_of(names: Sequence[str], on: int, intervals: Intervals) -> Machine:
    return Machine({name: 0 for name in names if intervals.of[name].presence != FALSE}, on)


def enforce(
    machines: Sequence[Machine],
    tasks: Tasks,
    relations: Relations,
    intervals: Intervals,
    logic: Logic,
    check: Callable[[], None],
) -> None:
    """Two rigid tasks whose distance is constrained anyway need no order literal of their own."""
    machines_of: dict[int, set[int]] = defaultdict(set)
    rigid: dict[int, Interval] = {}
    for number, machine in enumerate(machines):
        check()
        own = [intervals.of[name] for name in machine.gaps]
        if len(own) == 2:
            _keep_pair_apart(*own, on=machine.on, relations=relations, logic=logic)
            continue
        logic.model.keep_apart(tasks.of(machine))
        for interval in own:
            intervals.coupled.update((interval.start, interval.end[0]))
            if machine.on == TRUE and interval.is_rigid:
                machines_of[interval.start].add(number)
                rigid[interval.start] = interval
    for first, second in relations.distances:
        if first in rigid and second in rigid and machines_of[first] & machines_of[second]:
            if first != second:
                check()
                relations.narrow(first, second, _apart(rigid[first], rigid[second]))
                logic.model.ordered.extend((first, second))


def _keep_pair_apart(
    first: Interval, second: Interval, *, on: int, relations: Relations, logic: Logic
) -> None:
    first, second = sorted((first, second), key=lambda interval: interval.start)
    clause = later(first.end, (second.start, 0)), later(second.end, (first.start, 0))
    if on != TRUE:
        logic.require([clause], on)
    elif first.is_rigid and second.is_rigid:
        relations.narrow(first.start, second.start, _apart(first, second))
    else:
        relations.clauses.append(clause)


def _apart(first: Interval, second: Interval) -> IntegerSet:
    return IntegerSet.of(((-UNBOUNDED, -second.end[1]), (first.end[1], UNBOUNDED)))
