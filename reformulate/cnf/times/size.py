"""Estimates that refuse a wide instance before anything large is made."""

from collections.abc import Iterator, Sequence
from math import gcd

from cctcsp.model import UNBOUNDED, IntegerSet, Problem
from reformulate.cnf.formula import MOST_VARIABLES, MOST_WORDS, Formula, TooLarge
from reformulate.cnf.times.disjoints import pairs_that_may_overlap
from reformulate.cnf.times.ladder import size_of
from reformulate.null_form.form import NullForm, Variable

_MANY_EVENTS = 3_000
"""From here on, even the null form takes a good part of a second."""


def refuse_by_stated_size(problem: Problem) -> None:
    """Judges a large plan by its windows as stated, although constraints might narrow them."""
    if len(problem.events) < _MANY_EVENTS:
        return
    starts: dict[str, int] = {}
    unit = 0
    for name, event in problem.events.items():
        match event.earliest_start, event.latest_end, event.duration, event.step:
            case int(first), int(last), IntegerSet() as durations, int(step) if durations:
                starts[problem.owner.get(name, name)] = max(0, last - first - durations.min) // step
                unit = gcd(unit, durations.min)
    if (count := sum(starts.values()) // (unit or 1)) > 2 * MOST_VARIABLES:
        raise TooLarge(f"its windows hold {count:,} start times")


def network_may_fit_ladders(problem: Problem) -> bool:
    """A qualitative problem has 2n times or more, and about three bounds to a constraint."""
    times = 2 * len(problem.events)
    return 4 * times * (times + 3 * len(problem.constraints)) <= MOST_WORDS


def expect_room(formula: Formula, form: NullForm, domains: Sequence[Variable]) -> None:
    """Counts what grows with the windows, before any of it is made.

    A bound on a difference takes a clause for each value where the two windows compete.
    """
    sizes = [size_of(variable) for variable in domains]
    formula.expect(variables=sum(sizes) - len(sizes))
    words = 3 * sum(sizes)
    for first, second, bound, guards in _bounds(form, domains):
        (one, step), (other, other_step) = domains[first], domains[second]
        stretch = min(one.max + bound, other.max) - max(one.min + bound, other.min)
        clauses = min(sizes[first], sizes[second], max(0, stretch) // max(step, other_step) + 1)
        words += clauses * (guards + 3)
        formula.expect(words=words)


def _bounds(form: NullForm, domains: Sequence[Variable]) -> Iterator[tuple[int, int, int, int]]:
    """Two variables, a bound on their difference, and how many literals guard it."""
    for when, (first, second, values) in form.differences:
        ends = (end for piece in values.ranges for end in piece if abs(end) < UNBOUNDED)
        yield from ((first, second, end, len(when)) for end in ends)
    for one, other in pairs_that_may_overlap(form, domains):
        yield one.end.variable, other.start, one.end.offset, 1
        yield other.end.variable, one.start, other.end.offset, 1
