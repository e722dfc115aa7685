"""Cuts the empty stretches out of windows that are far wider than anything in them.

CP-SAT refutes some small conflicts by moving a start on by a few units at a time, which never ends
in a window of 10^9 values. But few of those values are needed.

Call a time at which some test on a single variable changes its outcome an *anchor*. In a solution,
chain the values and anchors that lie within the largest constant of each other. A chain without
an anchor can move earlier, by a multiple of all steps, until it nears the chain before it: no
test changes its outcome, and the makespan does not grow. Then every value is near an anchor.
"""

from itertools import pairwise
from math import lcm

import numpy as np

from cctcsp.model import UNBOUNDED, IntegerSet
from reformulate.null_form.form import NullForm, Variable
from reformulate.null_form.spans import on_grid

_MOST_CUTS = 8
"""Each cut is a hole in every wide domain."""


def without_slack(form: NullForm) -> list[Variable]:
    """Narrower domains that keep the verdict and the optimum, but not every solution."""
    if form.dependents or not form.variables:
        return form.variables
    reach = _reach(form)
    if all(values.max - values.min <= reach for values, _ in form.variables):
        return form.variables
    anchors = _anchors(form)
    gaps = sorted(pairwise(anchors), key=lambda gap: gap[0] - gap[1])[:_MOST_CUTS]
    cuts = [(left + reach + 1, right - reach - 1) for left, right in gaps]
    kept = ~IntegerSet.of([*cuts, (anchors[-1] + reach + 1, UNBOUNDED)])
    return [_narrowed(variable, kept) for variable in form.variables]


def _reach(form: NullForm) -> int:
    """How far from an anchor a value may have to lie."""
    constants = [span.end.offset for spans in form.disjoints for span in spans]
    for _, test in form.differences:
        constants += [
            abs(end) for ends in test.values.ranges for end in ends if abs(end) < UNBOUNDED
        ]
    period = 1
    for step in {*(step for _, step in form.variables), *(grid.step for _, grid in form.grids)}:
        period = min(lcm(period, step), UNBOUNDED)
    return len(form.variables) * (max(constants, default=0) + 1 + period)


def _anchors(form: NullForm) -> list[int]:
    """The upper end of a domain is none, since values only move earlier."""
    anchors = {low for values, _ in form.variables for low, _ in values.ranges}
    for _, (variable, values) in form.memberships:
        last = form.variables[variable].values.max
        anchors.update(high for _, high in values.ranges if high < last)
        anchors.update(low for low, _ in values.ranges)
    for _, table in form.tables:
        anchors.update(np.unique(table.rows).tolist())
    return sorted(anchors)


def _narrowed(variable: Variable, kept: IntegerSet) -> Variable:
    values, step = variable
    return Variable(on_grid(values & kept, values.min, step), step)
