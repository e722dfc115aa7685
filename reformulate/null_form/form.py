"""The data of the null form.

A literal is a non-zero integer as in DIMACS. An integer variable is a position in
`NullForm.variables`. A constraint with `when` binds while all those literals are true; `when`
never holds a constant, and may be empty.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.model import Event, IntegerSet

TRUE = 1
"""Boolean 1 is true in every solution. The first clause says so."""
FALSE = -TRUE

Literals = tuple[int, ...]


class Variable(NamedTuple):
    """Takes those of `values` that lie a multiple of `step` above the least, its null value.

    `values` is never empty, and each of its ranges starts and ends on that grid.
    """

    values: IntegerSet
    step: int = 1


class Term(NamedTuple):
    """An integer variable plus a constant."""

    variable: int
    offset: int = 0


class Span(NamedTuple):
    """An event or a composite. Its times mean nothing unless `active` is true.

    A member starts at its composite's variable. With a single duration, `end` is that variable
    plus the duration; otherwise it is a second variable, again the composite's for a member.
    `durations` holds while the span is active, and is never empty.
    """

    active: int
    start: int
    end: Term
    durations: IntegerSet


class Within(NamedTuple):
    """The variable lies in `values`."""

    variable: int
    values: IntegerSet


class Difference(NamedTuple):
    """`second` minus `first` lies in `values`, whose outer ends may be `UNBOUNDED`."""

    first: int
    second: int
    values: IntegerSet


class Listed(NamedTuple):
    """(`first`, `second`) is a row if `allowed`, and no row otherwise.

    Rows may repeat, and may lie outside the domains. The two variables differ.
    """

    first: int
    second: int
    rows: NDArray[np.int64]
    allowed: bool


class OnGrid(NamedTuple):
    """The variable minus `origin` is a multiple of `step`: a member with a step of its own."""

    variable: int
    origin: int
    step: int


class Dependent(NamedTuple):
    """While the span is active, it is a value of `event` under the parameters' values."""

    span: Span
    event: Event


class Cause(NamedTuple):
    """Activates `target` once the variables in `needs` are active and the `tests` are true."""

    target: str
    needs: tuple[str, ...]
    tests: Literals


@dataclass
class NullForm:
    """Its solutions satisfy every entry of the fields from `clauses` to `dependents`."""

    booleans: int = 1
    variables: list[Variable] = field(default_factory=list)

    clauses: list[Literals] = field(default_factory=lambda: [(TRUE,)])
    """None is empty: a contradiction is `(FALSE,)`."""
    exactly_one: list[Literals] = field(default_factory=list)
    """Each has two or more literals, and no constant."""
    memberships: list[tuple[int, Within]] = field(default_factory=list)
    """The literal is true if and only if the test holds. No literal stands here twice."""
    differences: list[tuple[Literals, Difference]] = field(default_factory=list)
    tables: list[tuple[Literals, Listed]] = field(default_factory=list)
    grids: list[tuple[Literals, OnGrid]] = field(default_factory=list)
    disjoints: list[tuple[Span, ...]] = field(default_factory=list)
    """Of two spans whose `active` is true, one ends no later than the other starts."""
    dependents: list[Dependent] = field(default_factory=list)

    makespan: int | None = None
    """If that is the objective, a variable that is at least the makespan."""
    costs: list[tuple[int, int]] = field(default_factory=list)
    """If cost is the objective, (literal, positive cost). A literal may be `TRUE`, or repeat."""

    spans: dict[str, Span] = field(default_factory=dict)
    parameters: dict[str, int] = field(default_factory=dict)
    causes: list[Cause] = field(default_factory=list)
    constraint_selectors: list[int] = field(default_factory=list)
    """If asked for, a literal by position: the constraint binds only while it is true."""
    rule_selectors: list[int] = field(default_factory=list)
