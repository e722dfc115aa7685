"""Reads scenarios out of the kernel's solutions and boxes."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from math import prod

from cctcsp.model import Interval, Problem, Scenario
from native_search.lcg.lowering.intervals import Intervals
from native_search.lcg.lowering.model import Model, is_true


class Reader:
    def __init__(self, problem: Problem, model: Model, intervals: Intervals) -> None:
        self._problem, self._model, self._intervals = problem, model, intervals
        self._events = [(name, intervals.of[name]) for name in problem.events]
        self._integers: list[tuple[int, int]] = []

    def scenario(self, values: Sequence[int]) -> Scenario:
        events = {
            name: Interval(values[own.start], values[own.end[0]] + own.end[1])
            for name, own in self._events
            if is_true(values, own.presence)
        }
        owner = self._problem.owner
        picks = {owner[name]: name for name in events if name in owner}
        parameters = {name: values[view] for name, view in self._intervals.parameters.items()}
        return Scenario(events, picks, parameters)

    def solution(self, scenario: Scenario, objective: int) -> Sequence[int]:
        """The way back, to guide the search. What scenarios do not show stays at its bound."""
        values = array("q", bytes(8 * self._model.views))
        values[::2] = self._model.variables.column("low")
        for name, own in self._intervals.of.items():
            times = scenario.events.get(scenario.picks.get(name, name))
            values[own.presence & ~1] = (times is not None) ^ (own.presence & 1)
            if times is not None:
                values[own.start], values[own.end[0]] = times.start, times.end - own.end[1]
        for name, view in self._intervals.parameters.items():
            values[view] = scenario.parameters[name]
        values[self._model.objective] = objective - self._model.objective_offset
        return values

    def show_variables(self) -> None:
        """Tells the model what scenarios differ in, which it needs to list boxes."""
        events = [interval for _, interval in self._events]
        times = dict.fromkeys(view for own in events for view in (own.start, own.end[0]))
        views = (*self._intervals.parameters.values(), *times)
        self._integers = [(view, self._model.presence(view)) for view in views]
        for presence in dict.fromkeys(event.presence & ~1 for event in events):
            self._model.shown.extend((presence, False))
        for view in views:
            self._model.shown.extend((view, view not in self._intervals.coupled))

    def size(self, box: Sequence[int]) -> int:
        return prod(sum(map(len, self._values(box, view))) for view in self._ranging(box))

    def scenarios(self, box: Sequence[int]) -> Iterator[Scenario]:
        """It counts like an odometer, so that no range is ever spelled out."""
        values = list(box)
        ranges = {view: self._values(box, view) for view in self._ranging(box)}
        wheels = {view: _after_the_first(own) for view, own in ranges.items()}
        while True:
            yield self.scenario(values)
            for view, wheel in wheels.items():
                if (value := next(wheel, None)) is not None:
                    values[view] = value
                    break
                values[view], wheels[view] = box[view], _after_the_first(ranges[view])
            else:
                return

    def _ranging(self, box: Sequence[int]) -> list[int]:
        return [
            view
            for view, presence in self._integers
            if box[view] + box[view ^ 1] and is_true(box, presence)
        ]

    def _values(self, box: Sequence[int], view: int) -> list[range]:
        """The box's lower bound is a value, so the steps can be counted from there."""
        first, last = box[view], -box[view ^ 1]
        step = box[self._intervals.steps[view]] if view in self._intervals.steps else 1
        values = self._intervals.sets.get(view)
        return [
            range(max(first, low + (first - low) % step), min(last, high) + 1, step)
            for low, high in (values.ranges if values else ((first, last),))
        ]


def _after_the_first(ranges: Iterable[range]) -> Iterator[int]:
    values = (value for own in ranges for value in own)
    next(values)
    return values
