"""One integer variable in the order encoding."""

from collections.abc import Sequence

import numpy as np

from reformulate.cnf.formula import Formula, Model, Numbers
from reformulate.null_form.form import FALSE, TRUE, Variable


def size_of(variable: Variable) -> int:
    return sum((high - low) // variable.step + 1 for low, high in variable.values.ranges)


def values_of(variable: Variable) -> Numbers:
    values, step = variable
    pieces = [low + step * np.arange((high - low) // step + 1) for low, high in values.ranges]
    return np.concatenate(pieces)


class Ladder:
    """`rungs[k]` says that the variable takes one of its k least `values`.

    Literals stand for positions, so neither the offset nor the step of the values costs anything.
    """

    def __init__(self, formula: Formula, values: Numbers) -> None:
        self.formula = formula
        self.values = values
        self.size = len(values)
        self.rungs = np.concatenate(([FALSE], formula.fresh_literals(self.size - 1), [TRUE]))
        self._equals: Numbers | None = None
        if self.size > 2:
            formula.add_columns(-self.rungs[1:-2], self.rungs[2:-1])

    def equals(self) -> Numbers:
        """A literal for each value, made on first use."""
        if self._equals is None:
            below, up_to = self.rungs[:-1], self.rungs[1:]
            # The first and the last value need no literal of their own.
            inner = self.formula.fresh_literals(max(0, self.size - 2))
            self._equals = np.concatenate((up_to[:1], inner, -below[1:][-1:]))
            self.formula.add_columns(-inner, -below[1:-1])
            self.formula.add_columns(-inner, up_to[1:-1])
            self.formula.add_columns(inner, below[1:-1], -up_to[1:-1])
        return self._equals

    def rank(self, bound: int) -> int:
        """How many values are at most `bound`."""
        return int(self.values.searchsorted(bound, "right"))

    def at_most(self, bound: int) -> int:
        return int(self.rungs[self.rank(bound)])

    def forbid(self, low: int, high: int, when: Sequence[int]) -> None:
        """The variable lies outside this range."""
        first, beyond = self.rank(low - 1), self.rank(high)
        if beyond == first + 1 and self._equals is not None:
            self.formula.add([-int(self._equals[first])], when)
        elif beyond > first:
            self.formula.add([int(self.rungs[first]), -int(self.rungs[beyond])], when)

    def keep_on_grid(self, origin: int, step: int, when: Sequence[int]) -> None:
        off = np.flatnonzero((self.values - origin) % step)
        self.formula.add_columns(self.rungs[off], -self.rungs[off + 1], when=when)

    def value_in(self, model: Model) -> int:
        return int(self.values[self.size - 1 - np.count_nonzero(model.values[self.rungs[1:-1]])])
