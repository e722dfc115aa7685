"""All that the null form says about its integer variables."""

from collections.abc import Sequence

from reformulate.cnf.formula import Formula
from reformulate.cnf.times.dependents import require_dependent
from reformulate.cnf.times.differences import require_difference
from reformulate.cnf.times.disjoints import pairs_that_may_overlap, require_apart
from reformulate.cnf.times.ladder import Ladder, values_of
from reformulate.cnf.times.size import expect_room
from reformulate.cnf.times.tables import require_table
from reformulate.null_form.form import NullForm, Variable


def encode_integers(formula: Formula, form: NullForm, domains: Sequence[Variable]) -> list[Ladder]:
    """A ladder for each variable of the form, over its entry in `domains`."""
    expect_room(formula, form, domains)
    ladders = [Ladder(formula, values_of(variable)) for variable in domains]
    for when, (first, second, rows, allowed) in form.tables:
        require_table(ladders[first], ladders[second], rows, allowed, when)
    for when, (first, second, values) in form.differences:
        require_difference(ladders[first], ladders[second], values, when)
    for one, other in pairs_that_may_overlap(form, domains):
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
