"""Lists a variable's values one by one where they are few, far apart, and on no common grid.

That happens under a step given by an expression, to members with steps of their own, and to a
makespan. Only values that no active variable can take are left out, so no scenario is lost.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from math import prod

from cctcsp.model import Event, Expression, IntegerSet, Problem
from reformulate.cnf.times.ladder import size_of
from reformulate.null_form.arithmetic import evaluate
from reformulate.null_form.form import NullForm, Variable

_WORTH_LISTING = 256
_LEAST_SAVING = 4
_MOST_STEPS = 200_000
"""For a whole problem, so that one that is too large anyway is still refused at once."""

_STEPS_PER_RANGE = 20
"""To work out a range takes as long as to list so many values."""


def sparsest_variables(
    problem: Problem, form: NullForm, domains: Sequence[Variable], check: Callable[[], None]
) -> list[Variable]:
    lister = _Lister(domains, check)
    for name in problem.variables:
        if name in problem.owner:
            continue
        span = form.spans[name]
        events = [problem.events[member] for member in problem.composites.get(name, (name,))]
        lister.thin_out(span.start, _times(problem, events, ends=False))
        if span.end.variable != span.start:
            lister.thin_out(span.end.variable, _times(problem, events, ends=True))
    if form.makespan is not None:
        # The granularity may have moved the makespan's own grid off the ends.
        lister.thin_out(
            form.makespan, _makespans(form, lister.domains), form.variables[form.makespan]
        )
    return lister.domains


class _Lister:
    def __init__(self, domains: Sequence[Variable], check: Callable[[], None]) -> None:
        self._check = check
        self.domains = list(domains)
        self._steps_left = _MOST_STEPS

    def thin_out(
        self, variable: int, possible: Iterable[range | None], within: Variable | None = None
    ) -> None:
        """Keeps the `possible` values and the null value, if that pays. A None gives up."""
        size = size_of(self.domains[variable])
        if size < _WORTH_LISTING:
            return
        values, step = within or self.domains[variable]
        room, kept = size // _LEAST_SAVING, {values.min}
        for times in possible:
            if times is None or len(times) >= min(room, self._steps_left):
                return
            self._check()
            room -= 1 + len(times)
            self._steps_left -= _STEPS_PER_RANGE + len(times)
            kept.update(t for t in times if t in values and (t - values.min) % step == 0)
        self.domains[variable] = Variable(IntegerSet.of((time, time) for time in kept))


def _times(problem: Problem, events: Iterable[Event], *, ends: bool) -> Iterator[range | None]:
    """The starts, or the ends, that the events have under any values of their parameters."""
    for event in events:
        choices = [problem.parameters[name] for name in event.parameters]
        if prod(values.size for values in choices) > _MOST_STEPS:
            yield None
        for setting in product(*choices):
            yield from _times_under(event, dict(zip(event.parameters, setting, strict=True)), ends)


def _times_under(event: Event, setting: dict[str, int], ends: bool) -> Iterator[range]:
    """At least one range, even if empty, so that every setting counts as work."""
    first, last, step = (
        evaluate(number, setting) for number in (event.earliest_start, event.latest_end, event.step)
    )
    durations = event.duration
    if isinstance(durations, Expression):
        length = evaluate(durations, setting)
        durations = IntegerSet(()) if length is None else IntegerSet.single(length)
    yield range(0)
    if first is None or last is None or step is None or step < 1:
        return
    for duration in durations & IntegerSet.between(0, last - first):
        shift = duration if ends else 0
        yield range(first + shift, last - duration + shift + 1, step)
        if not ends:  # the shortest duration allows the most starts
            return


def _makespans(form: NullForm, domains: Sequence[Variable]) -> Iterator[range]:
    yield range(1)  # with nothing active, it is 0
    for variable, offset in dict.fromkeys(span.end for span in form.spans.values()):
        values, step = domains[variable]
        yield from (range(low + offset, high + offset + 1, step) for low, high in values.ranges)
