"""Tables, over value literals."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from reformulate.cnf.formula import Formula, Numbers
from reformulate.cnf.times.ladder import Ladder

_CELLS_PER_CONFLICT = 8
"""A sparser table of forbidden pairs gets a clause a pair: its supports would be far longer."""


def require_table(
    first: Ladder, second: Ladder, rows: Numbers, allowed: bool, when: Sequence[int]
) -> None:
    """Support clauses in both directions, on which unit propagation is arc consistency."""
    formula = first.formula
    (left, on_left), (right, on_right) = _places(first, rows[:, 0]), _places(second, rows[:, 1])
    cells = (left * second.size + right)[on_left & on_right]
    area = first.size * second.size
    if area <= _CELLS_PER_CONFLICT * len(cells):
        supported = np.full(area, not allowed)
        supported[cells] = allowed
        cells, allowed = np.flatnonzero(supported), True
    else:
        cells = np.unique(cells)
    left, right = np.divmod(cells, second.size)
    if not allowed:
        formula.add_columns(-first.equals()[left], -second.equals()[right], when=when)
        return
    _add_supports(formula, first.equals(), left, second.equals()[right], when)
    by_right = np.argsort(right, kind="stable")
    _add_supports(formula, second.equals(), right[by_right], first.equals()[left[by_right]], when)


def _places(ladder: Ladder, values: Numbers) -> tuple[Numbers, NDArray[np.bool_]]:
    """The position of each value, and whether it has one."""
    places = np.minimum(ladder.values.searchsorted(values), ladder.size - 1)
    return places, ladder.values[places] == values


def _add_supports(
    formula: Formula, values: Numbers, owners: Numbers, supports: Numbers, when: Sequence[int]
) -> None:
    """A clause for each value: it implies one of the supports that it owns. `owners` is sorted."""
    head = len(when) + 1
    size = len(values) * (head + 1) + len(supports)
    formula.expect(words=size)
    words = np.zeros(size, np.int32)
    positions = np.arange(len(values))
    starts = positions * (head + 1) + owners.searchsorted(positions)
    for place, literal in enumerate(when):
        words[starts + place] = -literal
    words[starts + len(when)] = -values
    words[owners * (head + 1) + head + np.arange(len(supports))] = supports
    formula.add_block(words, len(values))
