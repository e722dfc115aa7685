"""A bound on the cost, as a dynamic polynomial watchdog (Paxian, Reimer and Becker).

Each binary digit of the weights has a unary counter, half of which carries into the next. A *tare*
below the top digit rounds any bound up to a multiple of that digit, so one circuit serves
all bounds.
"""

from collections import Counter
from collections.abc import Sequence
from math import gcd

import numpy as np

from reformulate.cnf.formula import Formula
from reformulate.null_form.form import FALSE, TRUE, NullForm


class CostCounter:
    def __init__(self, formula: Formula, form: NullForm) -> None:
        self._fixed, weights = _weights(form)
        self._unit = gcd(*weights.values()) or 1
        weights = {literal: weight // self._unit for literal, weight in weights.items()}
        digits = max(weights.values(), default=1).bit_length()
        self._tare = [formula.fresh() for _ in range(digits - 1)]
        self._top: list[int] = []
        for digit in range(digits):
            inputs = [literal for literal, weight in weights.items() if weight >> digit & 1]
            counted = _count(formula, [*inputs, *self._tare[digit : digit + 1]])
            self._top = _sum(formula, counted, self._top[1::2])

    def below(self, bound: int) -> list[int]:
        """Literals that can all hold exactly if the cost is less than `bound`."""
        units = -((self._fixed - bound) // self._unit)
        if units <= 0:
            return [FALSE]
        tare = -units % (1 << len(self._tare))
        too_many = (units + tare) >> len(self._tare)
        if too_many > len(self._top):
            return []
        added = [literal for digit, literal in enumerate(self._tare) if tare >> digit & 1]
        return [*added, -self._top[too_many - 1]]


def _weights(form: NullForm) -> tuple[int, dict[int, int]]:
    """What every scenario costs, cheapest picks included, and what each literal adds to that."""
    weights: Counter[int] = Counter()
    for literal, cost in form.costs:
        weights[literal] += cost
    for picks in form.exactly_one:
        cheapest = min(weights[literal] for literal in picks)
        weights.subtract(dict.fromkeys(picks, cheapest))
        weights[TRUE] += cheapest
    return weights.pop(TRUE, 0), +weights


def _count(formula: Formula, literals: Sequence[int]) -> list[int]:
    """A unary number: its k-th literal, from 1, is true if at least k of these are."""
    if len(literals) <= 1:
        return list(literals)
    half = len(literals) // 2
    return _sum(formula, _count(formula, literals[:half]), _count(formula, literals[half:]))


def _sum(formula: Formula, left: list[int], right: list[int]) -> list[int]:
    if not left or not right:
        return left or right
    formula.expect(words=4 * len(left) * len(right))
    total = formula.fresh_literals(len(left) + len(right))
    i, j = np.divmod(np.arange(1, (len(left) + 1) * (len(right) + 1)), len(right) + 1)
    formula.add_columns(-np.array([TRUE, *left])[i], -np.array([TRUE, *right])[j], total[i + j - 1])
    literals: list[int] = total.tolist()
    return literals
