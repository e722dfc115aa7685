"""All that the null form says about its integer variables."""

from collections.abc import Iterator, Sequence

from cctcsp.model import UNBOUNDED
from reformulate.cnf.formula import Formula
from reformulate.cnf.times.dependents import require_dependent
from reformulate.cnf.times.differences import require_difference
from reformulate.cnf.times.disjoints import require_apart, rivals
from reformulate.cnf.times.ladder import Ladder, size_of, values_of
from reformulate.cnf.times.tables import require_table
from reformulate.null_form.form import NullForm, Variable


def encode_integers(formula: Formula, form: NullForm, domains: Sequence[Variable]) -> list[Ladder]:
    """A ladder for each variable of the form, over its entry in `domains`."""
    _expect_room(formula, form, domains)
    ladders = [Ladder(formula, values_of(variable)) for variable in domains]
    for when, (first, second, rows, allowed) in form.tables:
        require_table(ladders[first], ladders[second], rows, allowed, when)
    for when, (first, second, values) in form.differences:
        require_difference(ladders[first], ladders[second], values, when)
    for one, other in rivals(form, domains):
        require_apart(one, other, ladders)
    for when, (variable, origin, step) in form.grids:
        ladders[variable].keep_on_grid(origin, step, when)
    for dependent in form.dependents:
        require_dependent(dependent, ladders, form.parameters)
    # Last, so as to use the value literals that tables have made.
    for literal, (variable, values) in form.memberships:
        formula.check()
        for low, high in values.ranges:
            ladders[variable].forbid(low, high, [-literal])
        for low, high in (~values).ranges:
            ladders[variable].forbid(low, high, [literal])
    return ladders


def _expect_room(formula: Formula, form: NullForm, domains: Sequence[Variable]) -> None:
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
    for one, other in rivals(form, domains):
        yield one.end.variable, other.start, one.end.offset, 1
        yield other.end.variable, one.start, other.end.offset, 1
