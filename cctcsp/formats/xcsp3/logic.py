"""Clauses over differences, written to a sheet. What the domains already decide is left out."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cctcsp.formats.xcsp3.sheet import Sheet
from cctcsp.model import IntegerSet, Table

ZERO, ONE, BIT = IntegerSet.single(0), IntegerSet.single(1), IntegerSet.between(0, 1)
NOT_NEGATIVE, POSITIVE = IntegerSet.between(low=0), IntegerSet.between(low=1)


class Term(NamedTuple):
    """A variable plus a constant. The empty name stands for 0."""

    name: str = ""
    offset: int = 0

    def __str__(self) -> str:
        if not self.name:
            return str(self.offset)
        return f"add({self.name},{self.offset})" if self.offset else self.name

    def plus(self, amount: int) -> "Term":
        return Term(self.name, self.offset + amount)


class Formula(NamedTuple):
    """`first - second` lies in `values`. Either name may be empty.

    The domains leave each formula open, but for `TRUE` and `FALSE`, which have no names.
    """

    first: str
    second: str
    values: IntegerSet

    def __invert__(self) -> "Formula":
        return Formula(self.first, self.second, ~self.values)


FALSE = Formula("", "", IntegerSet(()))
TRUE = ~FALSE


class Logic:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._bits: dict[Formula, str] = {}
        self._disjunctions: dict[tuple[Formula, ...], Formula] = {}

    def values(self, term: Term) -> IntegerSet:
        return (self.sheet.domains[term.name] if term.name else ZERO).shifted(term.offset)

    def flag(self, name: str | None = None, note: str | None = None) -> Formula:
        """That a new 0/1 variable is 1."""
        bit = self.sheet.variable(name, BIT, note) if name else self.sheet.auxiliary(BIT)
        return Formula(bit, "", ONE)

    def differ(self, first: Term, second: Term, values: IntegerSet) -> Formula:
        """That `first - second` lies in `values`."""
        values = values.shifted(second.offset - first.offset)
        if first.name == second.name:
            return TRUE if 0 in values else FALSE
        if first.name < second.name:
            return self._settled(Formula(second.name, first.name, -values))
        return self._settled(Formula(first.name, second.name, values))

    def within(self, term: Term, values: IntegerSet) -> Formula:
        return self.differ(term, Term(), values)

    def any_of(self, formulas: Iterable[Formula]) -> Formula:
        options = self._merged(formulas)
        if len(options) < 2:
            return options[0] if options else FALSE
        if options not in self._disjunctions:
            either = self._disjunctions[options] = self.flag()
            self.require(~either, *options)
            for option in options:
                self.require(~option, either)
        return self._disjunctions[options]

    def all_of(self, formulas: Iterable[Formula]) -> Formula:
        return ~self.any_of(~formula for formula in formulas)

    def require(self, *formulas: Formula) -> None:
        """At least one of them holds."""
        options = self._merged(formulas)
        scope = {name for option in options for name in (option.first, option.second)} - {""}
        if options == (TRUE,):
            return
        if not options:  # an empty clause or table is legal, but some solvers stumble over it
            contradiction = self.flag()
            self.require(contradiction)
            self.require(~contradiction)
        elif len(scope) == 1:
            name, _, values = options[0]
            self.sheet.restrict(name, values & self.sheet.domains[name])
        elif len(scope) == 2:
            self.sheet.add("intension", scope, _joined("or", map(self._text, options)))
        else:
            literals = {self._literal(option): None for option in options}
            texts = (name if sign else f"not({name})" for name, sign in literals)
            self.sheet.add("clause", (name for name, _ in literals), " ".join(texts))

    def require_table(
        self, when: Formula, first: str, second: str, table: Table, allowed: bool
    ) -> None:
        """While `when` holds, the pair is a row of the table; without `allowed`, is none."""
        rows = table.rows
        for column, name in enumerate((first, second)):
            lows, highs = np.array(self.sheet.domains[name].ranges).T
            cells = rows[:, column]
            rows = rows[np.searchsorted(lows, cells, "right") > np.searchsorted(highs, cells)]
        pairs = np.unique(rows, axis=0).tolist()
        if not pairs or when == FALSE:
            self.require(~when if allowed else TRUE)
        elif 1 in (self.sheet.domains[first].size, self.sheet.domains[second].size):
            # ACE 2.6 loses solutions of a table with stars over a variable that has one value.
            column = self.sheet.domains[first].size == 1
            listed = IntegerSet.of((pair[column], pair[column]) for pair in pairs)
            free = Term((first, second)[column])
            self.require(~when, self.within(free, listed if allowed else ~listed))
        elif when == TRUE:
            self.sheet.table((first, second), pairs, allowed)
        else:
            escape = [(0, "*", "*")] if allowed else []
            rows_if = [*escape, *((1, *pair) for pair in pairs)]
            self.sheet.table((self.bit(when), first, second), rows_if, allowed)

    def bit(self, formula: Formula) -> str:
        """A variable that is 1 if the formula holds, and else 0."""
        if formula not in self._bits:
            if not formula.first:
                self._bits[formula] = self.sheet.auxiliary(ONE if formula == TRUE else ZERO)
            elif formula == Formula(formula.first, "", ONE) and self._is_bit(formula):
                self._bits[formula] = formula.first
            else:
                bit = self._bits[formula] = self.sheet.auxiliary(BIT)
                scope = (bit, formula.first, formula.second)
                self.sheet.add("intension", scope, f"eq({bit},{self._text(formula)})")
        return self._bits[formula]

    def _is_bit(self, formula: Formula) -> bool:
        return not formula.second and self.sheet.domains[formula.first] == BIT

    def _literal(self, formula: Formula) -> tuple[str, bool]:
        if self._is_bit(formula):
            return formula.first, 1 in formula.values
        if ~formula in self._bits:
            return self._bits[~formula], False
        return self.bit(formula), True

    def _merged(self, formulas: Iterable[Formula]) -> tuple[Formula, ...]:
        """The options of a disjunction, with one for each difference."""
        options: dict[tuple[str, str], Formula] = {}
        for formula in formulas:
            pair = formula.first, formula.second
            if formula.first and pair in options:
                formula = self._settled(Formula(*pair, options[pair].values | formula.values))
            if formula.first:
                options[pair] = formula
            elif formula.values:
                options[("", "")] = TRUE
        return (TRUE,) if ("", "") in options else tuple(options.values())

    def _possible(self, formula: Formula) -> IntegerSet:
        first = self.sheet.domains[formula.first] if formula.first else ZERO
        if not formula.second:
            return first
        second = self.sheet.domains[formula.second]
        return IntegerSet.between(first.min - second.max, first.max - second.min)

    def _settled(self, formula: Formula) -> Formula:
        possible = self._possible(formula)
        shared = sum(_count_between(possible, *part) for part in formula.values.ranges)
        return FALSE if not shared else TRUE if shared == possible.size else formula

    def _text(self, formula: Formula) -> str:
        first, second, values = formula
        subject = f"sub({first},{second})" if second else first
        possible = self._possible(formula)
        pieces = []
        for low, high in (values & IntegerSet.between(possible.min, possible.max)).ranges:
            bounds = [f"ge({subject},{low})"] * (low > possible.min)
            bounds += [f"le({subject},{high})"] * (high < possible.max)
            pieces.append(f"eq({subject},{low})" if low == high else _joined("and", bounds))
        return _joined("or", pieces)


def _count_between(values: IntegerSet, low: int, high: int) -> int:
    first = max(0, bisect_left(values.ranges, (low, low)) - 1)
    parts = values.ranges[first : bisect_left(values.ranges, (high + 1, high + 1))]
    return sum(max(0, min(high, end) - max(low, start) + 1) for start, end in parts)


def _joined(operator: str, operands: Iterable[str]) -> str:
    parts = list(operands)
    return parts[0] if len(parts) == 1 else f"{operator}({','.join(parts)})"
