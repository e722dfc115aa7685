"""Clauses in one flat array, each ended by 0 as in DIMACS. Literal `TRUE` holds in every model."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from cctcsp.errors import Undecided
from reformulate.null_form.form import FALSE, TRUE

Numbers = NDArray[np.int64]

# CaDiCaL needs a gigabyte or two, and a quarter of a minute to load, near the limits.
MOST_VARIABLES = 3_000_000
MOST_WORDS = 40_000_000

_BATCH_WORDS = 1 << 16


class TooLarge(Undecided):
    """The formula would pass a limit."""

    def __str__(self) -> str:
        return f"too large for CNF: {self.args[0]}; try the engine cp-sat"


class Formula:
    """`when` is always a conjunction of literals, without which a clause does not bind."""

    def __init__(self, variables: int, check: Callable[[], None]) -> None:
        self.variables = variables
        self.clauses = 0
        self.words = array("i")
        self.check = check

    def expect(self, *, variables: int = 0, words: int = 0) -> None:
        """Call before work of that size. Raises if there is no room, or if the run has to stop."""
        self.check()
        for needed, most, what in (
            (self.variables + variables, MOST_VARIABLES, "variables"),
            (len(self.words) + words, MOST_WORDS, "literals"),
        ):
            if needed > most:
                raise TooLarge(f"the formula needs more than {most:,} {what}")

    def fresh(self, count: int = 1) -> int:
        """The first of so many new variables."""
        self.expect(variables=count)
        self.variables += count
        return self.variables - count + 1

    def fresh_literals(self, count: int) -> Numbers:
        return self.fresh(count) + np.arange(count)

    def implying(self, when: Sequence[int]) -> int:
        """A new literal for a choice that matters only under `when`, and is false otherwise.

        Left free, it would double the models of an exported formula.
        """
        choice = self.fresh()
        for literal in when:
            self.add([-choice, literal])
        return choice

    def add(self, literals: Iterable[int], when: Sequence[int] = ()) -> None:
        clause = [*(-literal for literal in when), *literals]
        self.words.extend(clause or (FALSE,))
        self.words.append(0)
        self.clauses += 1

    def add_columns(self, *columns: Numbers | int, when: Sequence[int] = ()) -> None:
        """A clause for each position in the first column. An integer stands in all of them."""
        count = np.size(columns[0])
        columns = (*(-literal for literal in when if literal != TRUE), *columns, 0)
        self.expect(words=count * len(columns))
        block = np.empty((count, len(columns)), np.int32)
        for place, column in enumerate(columns):
            block[:, place] = column
        self.add_block(block, count)

    def add_block(self, words: NDArray[np.int32], clauses: int) -> None:
        self.words.frombytes(words.tobytes())
        self.clauses += clauses

    def batches(self, start: int = 0) -> Iterator["array[int]"]:
        """The words from `start` on, in whole clauses, few enough at a time to stay stoppable."""
        while start < len(self.words):
            self.check()
            end = self.words.index(0, min(start + _BATCH_WORDS, len(self.words) - 1)) + 1
            yield self.words[start:end]
            start = end


class Model:
    """A solver's assignment. It leaves out the variables above the last that it has seen."""

    def __init__(self, literals: "array[int]", variables: int) -> None:
        self.values = np.zeros(variables + 1, np.bool_)
        self.values[1 : len(literals) + 1] = np.frombuffer(literals, np.int32)[:variables] > 0

    def holds(self, literal: int) -> bool:
        return bool(self.values[abs(literal)]) == (literal > 0)
