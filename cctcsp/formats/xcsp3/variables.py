"""The variables of an XCSP3 instance: their domains, and the lists that name them."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, product
from math import prod

from cctcsp.formats import limits
from cctcsp.formats.findings import quoted, too_many, unknown
from cctcsp.formats.xcsp3.elements import Element
from cctcsp.model import IntegerSet

INTEGER = r"[-+]?[0-9]{1,15}+"  # so that each value, and the end after it, is within the limit

_RANGE = re.compile(rf"({INTEGER})(?:\.\.({INTEGER}))?")
_REFERENCE = re.compile(r"([^\[\]]+)((?:\[[^\[\]]*\])*)")


def read_values(text: str, element: Element) -> IntegerSet:
    """Such as `1 3..5`."""
    words = text.split(maxsplit=limits.VALUES)
    if len(words) > limits.VALUES:
        raise too_many("values", limits.VALUES, element.line)
    return IntegerSet.of(_range(word, element) for word in words)


def _range(word: str, element: Element) -> tuple[int, int]:
    match = _RANGE.fullmatch(word)
    if not match or int(match[1]) > int(match[2] or match[1]):
        raise element.refusal(
            f"expected an integer of at most 15 digits, or a range like 0..9, not {quoted(word)}"
        )
    return int(match[1]), int(match[2] or match[1])


class Variables:
    def __init__(self, section: Element) -> None:
        self.domains: dict[str, IntegerSet] = {}
        self._shapes: dict[str, tuple[int, ...]] = {}  # a single variable has no dimensions
        self._declared: dict[str, IntegerSet] = {}  # what `as` may refer to
        self._cells = self._listed = 0
        for element in section.parts(("var", "array")):
            self._declare(element)

    def named(self, text: str, element: Element) -> Iterator[str]:
        """The variables of a list such as `y x[0..2][]`."""
        for word in re.finditer(r"\S+", text):
            for name in _cells(*self._spans(word[0], element)):
                if name not in self.domains:
                    raise element.refusal(f"{quoted(name)} was given no domain")
                yield name

    def matrix(self, element: Element) -> Iterator[list[str]]:
        """The rows, then the columns, of `x[][]` or of `(a,b)(c,d)`."""
        text = element.text()
        if re.fullmatch(r"(\s*+\([^()]++\))++", text):
            lists = re.findall(r"\(([^()]+)\)", text.replace(",", " "))
            rows = [self.listed(self.named(row, element), element) for row in lists]
        else:
            sizes = [len(span) for span in self._spans(text, element)[1] if len(span) > 1] or [1]
            cells, width = self.listed(self.named(text, element), element), sizes[-1]
            rows = [cells[i : i + width] for i in range(0, len(cells), width) if len(sizes) <= 2]
        if len(set(map(len, rows))) != 1:
            raise element.refusal(f"{element} needs two dimensions, and rows of one length")
        yield from rows
        yield from map(list, zip(*rows, strict=True))

    def listed(self, names: Iterable[str], element: Element) -> list[str]:
        """Counts them against the limits, since a short text can name a whole array."""
        found = list(islice(names, limits.EVENTS + 1))
        self._listed += len(found)
        if len(found) > limits.EVENTS:
            raise too_many("variables in a list", limits.EVENTS, element.line)
        if self._listed > limits.VALUES:
            raise too_many("values", limits.VALUES, element.line)
        return found

    def _declare(self, element: Element) -> None:
        name = element.attributes.get("id", "")
        if not re.fullmatch(r"[^\s\[\]%]{1,200}", name):
            raise element.refusal(f"{element} needs a name as its id, not {quoted(name)}")
        if name in self._shapes:
            raise element.refusal(f"{quoted(name)} is declared twice")
        if (kind := element.attributes.get("type", "integer")) != "integer":
            raise element.refusal(f"variables of type {quoted(kind)} are not supported")
        self._shapes[name] = _shape(element) if element.tag == "array" else ()
        self._cells += prod(self._shapes[name])
        if self._cells > limits.EVENTS:
            raise too_many("events", limits.EVENTS, element.line)
        cells = _cells(name, map(range, self._shapes[name]))
        if element.tag == "array" and element.children:
            self._declare_mixed(element, list(cells))
        else:
            self._declared[name] = self._domain(element)
            self.domains.update(dict.fromkeys(cells, self._declared[name]))

    def _domain(self, element: Element) -> IntegerSet:
        text = element.text(("type", "as", "size") if element.tag == "array" else ("type", "as"))
        model = element.attributes.get("as")
        if model is None:
            return read_values(text, element)
        if text or model not in self._declared:
            raise element.refusal('"as" must name an earlier plain domain, and stand in its place')
        return self._declared[model]

    def _declare_mixed(self, array: Element, cells: list[str]) -> None:
        """Cells that no `<domain>` names do not exist."""
        found: dict[str, IntegerSet | None] = dict.fromkeys(cells)
        parts = array.parts(("domain",), ("type", "size"))
        for part in parts:
            values = read_values(part.text(("for",)), part)
            words = part.attributes.get("for", "").split()
            named = (cell for word in words for cell in _cells(*self._spans(word, part)))
            if words == ["others"] and part is parts[-1]:
                named = (cell for cell in cells if found[cell] is None)
            for cell in named:
                if found.get(cell, values) is not None:
                    raise part.refusal(f"{quoted(cell)} has a domain already")
                found[cell] = values
        self.domains.update({cell: domain for cell, domain in found.items() if domain is not None})

    def _spans(self, word: str, element: Element) -> tuple[str, list[range]]:
        match = _REFERENCE.fullmatch(word)
        if not match or match[1] not in self._shapes:
            raise element.refusal(unknown("variable", match[1] if match else word, self._shapes))
        shape, indices = self._shapes[match[1]], re.findall(r"\[(.*?)\]", match[2])
        if len(indices) != len(shape):
            raise element.refusal(f"{quoted(word)}: expected {len(shape)} indices")
        spans = []
        for index, size in zip(indices, shape, strict=True):
            low, high = _range(index, element) if index else (0, size - 1)
            if low < 0 or high >= size:
                raise element.refusal(f"{quoted(word)} lies outside its array")
            spans.append(range(low, high + 1))
        return match[1], spans


def _shape(array: Element) -> tuple[int, ...]:
    size = array.attributes.get("size", "")
    if not re.fullmatch(r"(\[[1-9][0-9]{0,14}\]){1,20}", size):
        raise array.refusal(f"expected a size like [4][7], not {quoted(size)}")
    return tuple(map(int, re.findall(r"\d+", size)))


def _cells(name: str, spans: Iterable[range]) -> Iterator[str]:
    return (name + "".join(f"[{index}]" for index in cell) for cell in product(*spans))
