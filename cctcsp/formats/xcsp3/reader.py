"""XCSP3 instances with unary and binary tables. A variable is an event, and its value the start."""

import re
from collections.abc import Iterator
from itertools import islice, product
from math import gcd

import numpy as np

from cctcsp.formats import limits
from cctcsp.formats.findings import quoted, too_many
from cctcsp.formats.source import Source
from cctcsp.formats.xcsp3.elements import Element, read_xml
from cctcsp.formats.xcsp3.variables import INTEGER, Variables, read_values
from cctcsp.model import Binary, Constraint, Event, IntegerSet, Problem, Table, Unary

_CELL = rf"\s*+(?:{INTEGER}|\*)\s*+"
_TUPLES = re.compile(rf"(?:\s*+\({_CELL},{_CELL}\))*+")
_MOST_ARGUMENTS = 100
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


class _ConstraintReader:
    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self._rows = 0
        self._tables: dict[int, Table] = {}  # by element: a group's constraints share one
        self._sets: dict[int, IntegerSet] = {}

    def block(self, block: Element) -> Iterator[Constraint]:
        for element in block.parts(("extension", "group", "block")):
            if element.tag == "block":
                yield from self.block(element)
            elif element.tag == "group":
                yield from self._group(element)
            else:
                scope, tuples = _extension(element)
                yield self._constraint(scope.text(), scope, tuples, element.attributes.get("id"))

    def _group(self, group: Element) -> Iterator[Constraint]:
        parts = group.parts(("extension", "args"))
        if [part.tag for part in parts] != ["extension"] + ["args"] * (len(parts) - 1):
            raise group.refusal("a <group> holds one <extension>, and then its <args>")
        scope, tuples = _extension(parts[0])
        template = scope.text().split(maxsplit=2)
        for args in parts[1:]:
            arguments = list(islice(self._variables.named(args.text(), args), _MOST_ARGUMENTS))
            yield self._constraint(_filled(template, arguments, args), args, tuples, None)

    def _constraint(
        self, scope: str, place: Element, tuples: Element, label: str | None
    ) -> Constraint:
        names = list(islice(self._variables.named(scope, place), 3))
        if len(names) not in (1, 2):
            many = "three or more variables" if names else "no variable"
            raise place.refusal(f"an <extension> on {many} is not supported, only on one or two")
        supports = tuples.tag == "supports"
        if len(set(names)) == 1:
            values = self._values(tuples) if len(names) == 1 else self._diagonal(tuples, names)
            return Constraint(Unary(names[0], start=values if supports else ~values, label=label))
        table = self._table(tuples, names)
        allowed, forbidden = (table, None) if supports else (None, table)
        return Constraint(Binary(names[0], names[1], None, (), allowed, forbidden, label))

    def _values(self, tuples: Element) -> IntegerSet:
        if id(tuples) not in self._sets:
            text = re.sub(rf"\(\s*({INTEGER})\s*\)", r" \1 ", tuples.text())
            self._sets[id(tuples)] = read_values(text, tuples)
        self._count(len(self._sets[id(tuples)].ranges), tuples)
        return self._sets[id(tuples)]

    def _diagonal(self, tuples: Element, names: list[str]) -> IntegerSet:
        """What a table says of a variable that stands in both its columns."""
        rows = self._table(tuples, names).rows
        self._count(len(rows), tuples)
        return IntegerSet.of(map(tuple, rows[rows[:, 0] == rows[:, 1]].tolist()))

    def _table(self, tuples: Element, names: list[str]) -> Table:
        if id(tuples) in self._tables:
            return self._tables[id(tuples)]
        text = tuples.text()
        self._count(text.count("("), tuples)
        if rest := _TUPLES.sub("", text, count=1).strip():
            raise tuples.refusal(f'expected a pair of integers, as in "(3,7)", not {quoted(rest)}')
        cells = "".join(text.split()).replace(")(", ",").strip("()")
        if "*" in cells:  # what it stands for differs from scope to scope
            return self._starred(cells.split(","), names, tuples)
        table = self._tables[id(tuples)] = Table(np.fromstring(cells, np.int64, sep=","))
        return table

    def _starred(self, cells: list[str], names: list[str], tuples: Element) -> Table:
        rows: list[tuple[int, int]] = []
        for row in zip(cells[::2], cells[1::2], strict=True):
            first, second = (
                self._variables.domains[name] if cell == "*" else IntegerSet.single(int(cell))
                for cell, name in zip(row, names, strict=True)
            )
            self._count(first.size * second.size - 1, tuples)
            rows.extend(product(first, second) if first and second else ())
        return Table(rows)

    def _count(self, rows: int, tuples: Element) -> None:
        self._rows += rows
        if self._rows > limits.TABLE_ROWS:
            raise too_many("table rows", limits.TABLE_ROWS, tuples.line)


def _extension(extension: Element) -> tuple[Element, Element]:
    parts = extension.parts(("list", "supports", "conflicts"))
    if [part.tag == "list" for part in parts] != [True, False]:
        raise extension.refusal("an <extension> holds a <list>, then <supports> or <conflicts>")
    return parts[0], parts[1]


def _filled(template: list[str], arguments: list[str], args: Element) -> str:
    """`%1` is the second argument, and `%...` those after the last that is named so."""
    slots = {word: int(word[1:]) for word in template if re.fullmatch(r"%[0-9]{1,2}", word)}
    needed = max(slots.values(), default=-1) + 1
    if len(arguments) < needed or (len(arguments) > needed and "%..." not in template):
        raise args.refusal(f"expected {needed} variables in <args>, not {len(arguments)}")
    meanings = {word: arguments[slot] for word, slot in slots.items()}
    meanings["%..."] = " ".join(arguments[needed:])
    return " ".join(meanings.get(word, word) for word in template)
