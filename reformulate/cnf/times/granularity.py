"""Removes a common divisor: a plan in seconds whose numbers are whole minutes is one in minutes.

Round each variable down to its least value plus a multiple of the *granularity*. If that divides
every bound on a difference, and every lower bound on a variable, counted from those least values,
a solution stays one, and its makespan does not grow. Scenarios are lost, so listing cannot do this.
"""

from collections.abc import Iterator
from math import gcd

from cctcsp.model import UNBOUNDED, IntegerSet
from reformulate.null_form.form import NullForm, Variable


def coarsest_variables(form: NullForm) -> list[Variable]:
    if form.tables or form.grids or form.dependents:
        return form.variables
    granularity = 0
    for offset in _offsets_to_keep(form):
        if (granularity := gcd(granularity, offset)) == 1:
            return form.variables
    return [_coarsened(variable, granularity or UNBOUNDED) for variable in form.variables]


def _offsets_to_keep(form: NullForm) -> Iterator[int]:
    least = [variable.values.min for variable in form.variables]
    for _, (first, second, values) in form.differences:
        ends = (end for piece in values.ranges for end in piece if abs(end) < UNBOUNDED)
        yield from (end - (least[second] - least[first]) for end in ends)
    for spans in form.disjoints:
        origin = least[spans[0].start]
        for span in spans:
            yield least[span.start] - origin
            yield least[span.end.variable] + span.end.offset - origin
    for (values, step), origin in zip(form.variables, least, strict=True):
        yield from (low - origin for low, _ in values.ranges)
        if step > 1:
            yield step
    # Rounding may flip a test's literal, but only away from a sign on which nothing relies.
    relied_on = {literal for clause in form.clauses for literal in clause}
    relied_on.update(-literal for when, _ in form.differences for literal in when)
    for literal, (variable, values) in form.memberships:
        domain = form.variables[variable].values
        for signed, kept in ((literal, values), (-literal, ~values)):
            if signed in relied_on:
                yield from (low - least[variable] for low, _ in (kept & domain).ranges)


def _coarsened(variable: Variable, granularity: int) -> Variable:
    if variable.step > 1:  # a multiple of the granularity
        return variable
    ranges = tuple((low, high - (high - low) % granularity) for low, high in variable.values.ranges)
    return Variable(IntegerSet(ranges), granularity)
