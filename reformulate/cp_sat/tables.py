"""Tables as clauses over value literals. CP-SAT's own table constraint is far slower on them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.model import IntegerSet
from reformulate.cp_sat.model import Linear, Model, reference
from reformulate.null_form.form import Listed, Literals, NullForm, Variable

_Array = NDArray[np.int64]

_SUPPORTS_FROM = 0.2
"""From this share of forbidden pairs on, support clauses beat one clause for each pair."""


class _Values(NamedTuple):
    """Sorted values of a variable, and CP-SAT's references to their literals."""

    values: _Array
    references: _Array
    complete: bool


def add_tables(
    model: Model, form: NullForm, integers: Sequence[Linear], check: Callable[[], None]
) -> None:
    """Only values that a table names get a literal, so a wide window costs nothing."""
    named: dict[int, list[_Array]] = defaultdict(list)
    for _, table in form.tables:
        check()
        for column, variable in enumerate((table.first, table.second)):
            named[variable].append(np.unique(table.rows[:, column]))
    existing = {
        (variable, values.min): literal
        for literal, (variable, values) in form.memberships
        if variable in named and values.size == 1
    }
    encoded = {}
    for variable, columns in named.items():
        values, complete = _worth_a_literal(form.variables[variable], np.concatenate(columns))
        literals = []
        for value in values.tolist():
            check()
            literals.append(existing.get((variable, value)) or model.boolean())
            if (variable, value) not in existing:
                model.define(literals[-1], integers[variable], IntegerSet.single(value))
        if complete:
            model.exactly_one(literals)
        encoded[variable] = _Values(values, np.array(literals, np.int64) - 1, complete)
    for when, table in form.tables:
        _add_table(model, when, table, encoded[table.first], encoded[table.second], check)


def _worth_a_literal(variable: Variable, named: _Array) -> tuple[_Array, bool]:
    """The named values in the domain; the whole domain if they are half of it. Then which."""
    (lows, highs), step = np.array(variable.values.ranges).T, variable.step
    named = np.unique(named)
    piece = np.searchsorted(lows, named, side="right") - 1
    named = named[(piece >= 0) & (named <= highs[piece]) & ((named - lows[0]) % step == 0)]
    if ((highs - lows) // step + 1).sum() > 2 * len(named):
        return named, False
    pieces = [np.arange(low, high + 1, step) for low, high in variable.values.ranges]
    return np.concatenate(pieces), True


def _add_table(
    model: Model,
    when: Literals,
    table: Listed,
    first: _Values,
    second: _Values,
    check: Callable[[], None],
) -> None:
    unless = [reference(-literal) for literal in when]
    ones, others = _cells(table.rows, first.values, second.values)
    shape = (len(first.values), len(second.values))
    if not table.allowed:
        if not (first.complete and second.complete) or len(ones) < _SUPPORTS_FROM * np.prod(shape):
            for pair in np.c_[~first.references[ones], ~second.references[others]].tolist():
                check()
                model.clause_of_references(unless + pair)
            return
        allowed = np.ones(shape, bool)
        allowed[ones, others] = False
        ones, others = np.nonzero(allowed)
    for own, positions, supports in (
        (first, ones, second.references[others]),
        (second, others, first.references[ones]),
    ):
        check()
        _add_supports(model, unless, own, positions, supports)


def _cells(rows: _Array, first: _Array, second: _Array) -> tuple[_Array, _Array]:
    """The positions of the distinct rows that lie within both lists of values."""
    rows = rows[np.isin(rows[:, 0], first) & np.isin(rows[:, 1], second)]
    cells = np.searchsorted(first, rows[:, 0]) * len(second) + np.searchsorted(second, rows[:, 1])
    return np.divmod(np.unique(cells), max(len(second), 1))


def _add_supports(
    model: Model, unless: list[int], own: _Values, positions: _Array, supports: _Array
) -> None:
    """The variable takes a value that has supports, and with it one of those."""
    order = np.argsort(positions, kind="stable")
    supported, firsts = np.unique(positions[order], return_index=True)
    references, grouped = own.references[supported].tolist(), supports[order].tolist()
    if not own.complete or len(supported) < len(own.values):
        model.clause_of_references(unless + references)
    bounds = [*firsts.tolist(), len(grouped)]
    for k, value in enumerate(references):
        model.clause_of_references([*unless, ~value, *grouped[bounds[k] : bounds[k + 1]]])
