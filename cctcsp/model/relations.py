"""Relations, and their two uses: constraints and the conditions of rules.

A test that is None was left out. `label` is the file's `name` key. New meaning is a new class,
never a new field or a subclass: the code that reads these would ignore either in silence.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, assert_never, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cctcsp.model.allen import Allen
from cctcsp.model.integer_set import IntegerSet


class Table:
    """Pairs of start times, as a read-only array of shape (n, 2). Rows may repeat."""

    __slots__ = ("rows",)

    def __init__(self, rows: ArrayLike) -> None:
        """An int64 array is taken over without a copy, so the caller must let go of it."""
        self.rows: NDArray[np.int64] = np.ascontiguousarray(rows, np.int64).reshape(-1, 2)
        self.rows.flags.writeable = False

    def __len__(self) -> int:
        return len(self.rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and np.array_equal(self.rows, other.rows)

    def __hash__(self) -> int:
        return hash((len(self.rows), self.rows[:64].tobytes()))

    def __reduce__(self) -> tuple[type, tuple[NDArray[np.int64]]]:
        return Table, (self.rows,)

    def __repr__(self) -> str:
        return f"<Table of {len(self)} rows>"


class Endpoint(StrEnum):
    """One end of an interval."""

    START = "start"
    END = "end"


class Distance(NamedTuple):
    """The target's endpoint minus the source's endpoint lies in `allowed`."""

    source: Endpoint
    target: Endpoint
    allowed: IntegerSet

    @property
    def key(self) -> str:
        """As in a file: `end_to_start`."""
        return f"{self.source}_to_{self.target}"


@final
@dataclass(frozen=True, slots=True)
class Binary:
    """Tests between two different variables: the file's `from` and `to`."""

    source: str
    target: str
    allen: frozenset[Allen] | None = None
    distances: tuple[Distance, ...] = ()
    allowed: Table | None = None
    forbidden: Table | None = None
    label: str | None = None
    description: str | None = None

    @property
    def variables(self) -> tuple[str, ...]:
        return (self.source, self.target)


@final
@dataclass(frozen=True, slots=True)
class Unary:
    """Tests on one variable. `picks` is for composites only."""

    of: str
    start: IntegerSet | None = None
    end: IntegerSet | None = None
    duration: IntegerSet | None = None
    picks: tuple[str, ...] | None = None
    label: str | None = None
    description: str | None = None

    @property
    def variables(self) -> tuple[str, ...]:
        return (self.of,)


@final
@dataclass(frozen=True, slots=True)
class ParameterIn:
    """A test on a parameter. It waits for no variable: a parameter always counts as active."""

    of: str
    value: IntegerSet
    label: str | None = None
    description: str | None = None

    @property
    def variables(self) -> tuple[str, ...]:
        return ()


@final
@dataclass(frozen=True, slots=True)
class Disjoint:
    """Of each two active variables, one ends no later than the other starts."""

    variables: tuple[str, ...]
    label: str | None = None
    description: str | None = None


@final
@dataclass(frozen=True, slots=True)
class Active:
    """A variable's name alone, as a condition."""

    of: str

    @property
    def variables(self) -> tuple[str, ...]:
        return (self.of,)


Relation = Binary | Unary | ParameterIn | Disjoint
Condition = Binary | Unary | ParameterIn | Active


# Named tuples, because files hold these by the ten thousand and a tuple is built fastest.
class Constraint(NamedTuple):
    """Binds while the relation's variables are active and every condition of `guard` fires."""

    relation: Relation
    guard: tuple[Condition, ...] = ()


class Rule(NamedTuple):
    """Activates `target` when every condition fires."""

    conditions: tuple[Condition, ...]
    target: str
    label: str | None = None
    description: str | None = None


def names_in(item: Constraint | Rule) -> Iterator[str]:
    """The variables and parameters that it mentions."""
    if isinstance(item, Rule):
        yield item.target
    for test in item.conditions if isinstance(item, Rule) else (item.relation, *item.guard):
        if isinstance(test, Binary | Unary | Disjoint | Active):
            yield from test.variables
        elif isinstance(test, ParameterIn):
            yield test.of
        else:
            assert_never(test)
