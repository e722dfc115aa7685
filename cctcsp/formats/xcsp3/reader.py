"""XCSP3 with binary tables and `allDifferent`. A variable is an event, its value the start."""

import re
from collections.abc import Iterator
from itertools import chain, product
from math import comb, gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.formats import limits
from cctcsp.formats.findings import quoted, too_many
from cctcsp.formats.source import Source
from cctcsp.formats.xcsp3.all_different import all_different, parts_of
from cctcsp.formats.xcsp3.elements import Element, read_xml
from cctcsp.formats.xcsp3.variables import INTEGER, Variables, read_values
from cctcsp.model import Binary, Constraint, Event, IntegerSet, Problem, Table, Unary

_CELL = rf"\s*+(?:{INTEGER}|\*)\s*+"
_TUPLES = re.compile(rf"(?:\s*+\({_CELL},{_CELL}\))*+")
_KINDS = ("extension", "allDifferent")
_STAR = 10**16  # no number of a file is so long
_MOST_WRITTEN_OUT = 50_000
_NOTHING = IntegerSet(())
_ONE = IntegerSet.single(1)


def read_xcsp3(source: Source) -> list[Problem]:
    root = read_xml(source.text)
    if root.tag != "instance" or root.attributes.get("format") != "XCSP3":
        raise root.refusal(f'expected <instance format="XCSP3">; this {root} is other XML')
    sections = root.parts(("variables", "constraints"), ("format", "type"))
    if (kind := root.attributes.get("type", "CSP")) != "CSP":
        raise root.refusal(f'instances of type {quoted(kind)} are not supported, only "CSP"')
    if [section.tag for section in sections] not in (["variables"], ["variables", "constraints"]):
        raise root.refusal("expected one <variables>, and then one <constraints>")
    variables = Variables(sections[0])
    reader = _ConstraintReader(variables)
    constraints = [found for section in sections[1:] for found in reader.block(section)]
    events, holes = _events(variables.domains, sections[0])
    return [Problem(events=events, initial=tuple(events), constraints=(*constraints, *holes))]


def _events(
    domains: dict[str, IntegerSet], section: Element
) -> tuple[dict[str, Event], list[Constraint]]:
    """A domain with irregular gaps needs a constraint beside its event."""
    events, holes = {}, []
    made: dict[int, tuple[Event, bool]] = {}
    ranges = 0
    for name, values in domains.items():
        if id(values) not in made:
            made[id(values)] = _event(values)
        events[name], is_exact = made[id(values)]
        if not is_exact:
            holes.append(Constraint(Unary(name, start=values, label=f"domain of {name}")))
            ranges += len(values.ranges)
    if ranges > limits.VALUES:
        raise too_many("values", limits.VALUES, section.line)
    return events, holes


def _event(values: IntegerSet) -> tuple[Event, bool]:
    """The tightest event that can start at these values, and whether it can at no others."""
    if not values:
        return Event(0, 0, _ONE), True
    offsets = (
        value - values.min for low, high in values.ranges for value in (low, min(low + 1, high))
    )
    step = gcd(*offsets) or 1
    is_exact = (values.max - values.min) // step + 1 == values.size
    return Event(values.min, values.max + 1, _ONE, step), is_exact


class _Tuples(NamedTuple):
    """The plain pairs, and the values that stand before and after a `*`."""

    table: Table
    firsts: IntegerSet
    seconds: IntegerSet


class _ConstraintReader:
    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self._rows = self._pairs = 0
        self._tables: dict[int, _Tuples] = {}  # by element: a group's constraints share one
        self._sets: dict[int, IntegerSet] = {}

    def block(self, block: Element) -> Iterator[Constraint]:
        for element in block.parts((*_KINDS, "group", "block")):
            if element.tag == "block":
                yield from self.block(element)
            elif element.tag == "group":
                parts = element.parts((*_KINDS, "args"))
                if [part.tag == "args" for part in parts] != [False] + [True] * (len(parts) - 1):
                    raise element.refusal("a <group> holds one constraint, and then its <args>")
                for args in parts[1:]:
                    yield from self._constraints(parts[0], args)
            else:
                yield from self._constraints(element, None)

    def _constraints(self, element: Element, args: Element | None) -> Iterator[Constraint]:
        label = None if args else element.attributes.get("id")
        if element.tag == "extension":
            scope, tuples = _extension(element)
            yield from self._extension(self._names(scope, args), args or scope, tuples, label)
            return
        scope, exempt = parts_of(element)
        if scope.tag == "matrix" and args:
            raise scope.refusal("a <matrix> in a <group> is not supported")
        is_matrix = scope.tag == "matrix"
        for names in self._variables.matrix(scope) if is_matrix else [self._names(scope, args)]:
            self._pairs += comb(len(names), 2) if exempt else 0
            if self._pairs > limits.EVENTS:
                raise too_many("pairs of variables with <except>", limits.EVENTS, element.line)
            yield from all_different(names, exempt, label)

    def _names(self, scope: Element, args: Element | None) -> list[str]:
        named, listed = self._variables.named, self._variables.listed
        if args is None:
            return listed(named(scope.text(), scope), scope)
        words = scope.text().split()
        slots = _slots(words, listed(named(args.text(), args), args), args)
        parts = (slots[word] if word in slots else named(word, scope) for word in words)
        return listed(chain.from_iterable(parts), args)

    def _extension(
        self, names: list[str], place: Element, tuples: Element, label: str | None
    ) -> Iterator[Constraint]:
        if len(names) not in (1, 2):
            many = "three or more variables" if names else "no variable"
            raise place.refusal(f"an <extension> on {many} is not supported, only on one or two")
        supports = tuples.tag == "supports"
        if len(set(names)) == 1:
            values = self._values(tuples) if len(names) == 1 else self._diagonal(tuples)
            yield Constraint(Unary(names[0], start=values if supports else ~values, label=label))
            return
        table, *starred = self._written_out(tuples, names)
        # A pair with a `*` is matched by the value of one variable alone.
        unmatched = tuple(
            Unary(name, start=~values, label=None if supports else label)
            for name, values in zip(names, starred, strict=True)
            if values
        )
        if supports:
            yield Constraint(Binary(names[0], names[1], allowed=table, label=label), unmatched)
        else:
            yield Constraint(Binary(names[0], names[1], forbidden=table, label=label))
            yield from map(Constraint, unmatched)

    def _values(self, tuples: Element) -> IntegerSet:
        if id(tuples) not in self._sets:
            text = re.sub(rf"\(\s*({INTEGER})\s*\)", r" \1 ", tuples.text())
            self._sets[id(tuples)] = read_values(text, tuples)
        self._count(len(self._sets[id(tuples)].ranges), tuples)
        return self._sets[id(tuples)]

    def _diagonal(self, tuples: Element) -> IntegerSet:
        """What a table says of a variable that stands in both its columns."""
        table, firsts, seconds = self._tuples(tuples)
        rows = table.rows
        self._count(len(rows) + len(firsts.ranges + seconds.ranges), tuples)
        return _set_of(rows[rows[:, 0] == rows[:, 1], 0]) | firsts | seconds

    def _tuples(self, tuples: Element) -> _Tuples:
        if id(tuples) not in self._tables:
            text = tuples.text()
            self._count(text.count("("), tuples)
            if rest := _TUPLES.sub("", text, count=1).strip():
                found = quoted(rest)
                raise tuples.refusal(f'expected a pair of integers, as in "(3,7)", not {found}')
            cells = "".join(text.split()).replace(")(", ",").strip("()").replace("*", str(_STAR))
            rows = np.fromstring(cells, np.int64, sep=",").reshape(-1, 2)
            firsts = seconds = _NOTHING
            if "*" in text:
                stars = rows == _STAR
                firsts, seconds = _set_of(rows[stars[:, 1], 0]), _set_of(rows[stars[:, 0], 1])
                rows = rows[~stars.any(axis=1)]
            self._tables[id(tuples)] = _Tuples(Table(rows), firsts, seconds)
        return self._tables[id(tuples)]

    def _written_out(self, tuples: Element, names: list[str]) -> _Tuples:
        """Without stars if that takes few pairs, as engines are fastest on a plain table."""
        table, firsts, seconds = found = self._tuples(tuples)
        if not (firsts or seconds):
            return found
        first, second = (self._variables.domains[name] for name in names)
        self._count(len(firsts.ranges + seconds.ranges), tuples)
        blocks = (first & firsts, second), (first, second & seconds)
        size = len(table) + sum(left.size * right.size for left, right in blocks)
        if size > _MOST_WRITTEN_OUT or self._rows > limits.TABLE_ROWS // 2:
            return found
        self._count(size, tuples)
        pairs = [pair for block in blocks if all(block) for pair in product(*block)]
        return _Tuples(Table([*table.rows.tolist(), *pairs]), _NOTHING, _NOTHING)

    def _count(self, rows: int, tuples: Element) -> None:
        self._rows += rows
        if self._rows > limits.TABLE_ROWS:
            raise too_many("table rows", limits.TABLE_ROWS, tuples.line)


def _extension(extension: Element) -> tuple[Element, Element]:
    parts = extension.parts(("list", "supports", "conflicts"))
    if [part.tag == "list" for part in parts] != [True, False]:
        raise extension.refusal("an <extension> holds a <list>, then <supports> or <conflicts>")
    return parts[0], parts[1]


def _set_of(cells: NDArray[np.int64]) -> IntegerSet:
    values = np.unique(cells).tolist()
    return IntegerSet.between() if _STAR in values else IntegerSet.of((v, v) for v in values)


def _slots(template: list[str], arguments: list[str], args: Element) -> dict[str, list[str]]:
    """`%1` is the second argument, and `%...` those after the last that is named so."""
    places = {word: int(word[1:]) for word in template if re.fullmatch(r"%[0-9]{1,7}", word)}
    needed = max(places.values(), default=-1) + 1
    if len(arguments) < needed or (len(arguments) > needed and "%..." not in template):
        raise args.refusal(f"expected {needed} variables in <args>, not {len(arguments)}")
    return {"%...": arguments[needed:]} | {word: [arguments[at]] for word, at in places.items()}
