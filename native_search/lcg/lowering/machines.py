"""Machines: sets of variables of which no two overlap."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from cctcsp.model import Problem
from native_search.lcg.lowering import rows
from native_search.lcg.lowering.intervals import Interval, Intervals, common_step
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.model import TRUE
from native_search.lcg.lowering.relations import Relations


class Machine(NamedTuple):
    """While `on` holds. After each variable's end it stays busy for that variable's gap."""

    gaps: Mapping[str, int]
    on: int = TRUE


class Tasks:
    """Makes the kernel's rows for the variables on a machine."""

    def __init__(self, problem: Problem, logic: Logic, intervals: Mapping[str, Interval]) -> None:
        self._problem, self._logic, self._intervals = problem, logic, intervals
        self._private_name = 1

    def of(self, machine: Machine) -> rows.Tasks:
        tasks = rows.Tasks()
        for name, gap in machine.gaps.items():
            interval = self._intervals[name]
            start, (end, offset) = interval.start, interval.end
            owner = self._problem.owner.get(name)
            # The odd view, since a member does not exclude its own composite.
            choice = start if owner is None else self._intervals[owner].start ^ 1
            active = self._logic.both(interval.presence, machine.on)
            length = interval.length + gap
            tasks.extend(
                (start, end, offset + gap, length, active, self._name(start, machine), choice)
            )
        return tasks

    def _name(self, start: int, machine: Machine) -> int:
        """An order literal serves all machines, unless it rests on one that may be switched off."""
        if machine.on == TRUE:
            return start
        self._private_name += 2  # odd, so no start's view
        return self._private_name


def padded_to_steps(machine: Machine, intervals: Mapping[str, Interval]) -> Machine:
    """Where all tasks start on common steps, each in effect lasts until the next of them."""
    tasks = [intervals[name] for name in machine.gaps]
    step = common_step(tasks)
    if step == 1 or not all(task.is_rigid for task in tasks):
        return machine
    gaps = {n: gap + -(intervals[n].length + gap) % step for n, gap in machine.gaps.items()}
    return Machine(gaps, machine.on)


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
        logic.model.keep_apart(tasks.of(machine))
        for interval in own:
            intervals.coupled.update((interval.start, interval.end[0]))
            if machine.on == TRUE and interval.is_rigid:
                machines_of[interval.start].add(number)
                rigid[interval.start] = interval
    for first, second in relations.distances:
        check()
        are_rigid = first != second and first in rigid and second in rigid
        if are_rigid and machines_of[first] & machines_of[second]:
            relations.keep_apart(rigid[first], rigid[second], TRUE)
            logic.model.ordered.extend((first, second))
