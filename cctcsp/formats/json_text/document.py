"""A JSON text: its value, and the line of each part of it."""

from collections.abc import Iterator, Sequence

from cctcsp.formats import limits
from cctcsp.formats.findings import Findings, Path, Refusal, quoted, too_many
from cctcsp.formats.json_text.objects import Repeating, canonical
from cctcsp.formats.json_text.parser import Parser
from cctcsp.formats.json_text.words import Unexpected
from cctcsp.formats.source import Source


class JsonText:
    def __init__(self, text: str, *, compact: bool = False) -> None:
        """See `Parser` for `compact`."""
        self._data = text.encode()
        self._parser = Parser(self._data, compact)
        self._children: dict[int, dict[str | int, int]] = {}

    def value(self) -> object:
        """Raises `Refusal`."""
        self._check_size()
        try:
            return self._parser.document()
        except Unexpected as error:
            offset = min(error.offset, len(self._data.rstrip()))
            line = self._data.count(b"\n", 0, offset) + 1
            before = self._data[self._data.rfind(b"\n", 0, offset) + 1 : offset]
            column = len(before.decode(errors="ignore")) + 1
            raise Refusal(f"column {column}: {error.cause(self._data)}", line=line) from None

    def lines(self, paths: Sequence[Path]) -> list[int]:
        """The line of each path, or of as much of it as the text has."""
        offsets = [self._offset(path) for path in paths]
        lines, line, counted = {}, 1, 0
        for offset in sorted(offsets):
            line += self._data.count(b"\n", counted, offset)
            lines[offset], counted = line, offset
        return [lines[offset] for offset in offsets]

    def _check_size(self) -> None:
        if len(self._data) <= min(limits.VALUES, limits.TABLE_ROWS):
            return
        values, rows = self._parser.census()
        if values > limits.VALUES:
            raise too_many("values outside its tables", limits.VALUES)
        if rows > limits.TABLE_ROWS:
            raise too_many("table rows", limits.TABLE_ROWS)

    def _offset(self, path: Path) -> int:
        offset = self._parser.start()
        for step in path:
            if offset not in self._children:
                self._children[offset] = self._parser.children(offset)
            children = self._children[offset]
            spellings = (key for key in children if isinstance(key, str) and canonical(key) == step)
            key = step if step in children else next(spellings, None)
            if key is None:
                break
            offset = children[key]
        return offset


def read_plain(source: Source) -> object:
    """Plain dicts and lists. A key given twice is a fault."""
    text = JsonText(source.text)
    value = text.value()
    findings = Findings(source.name, text.lines)
    for path in _repeated_keys(value, ()):
        findings.fault(path, f"{quoted(str(path[-1]))} is given twice")
    findings.raise_faults()
    return value


def _repeated_keys(value: object, path: Path) -> Iterator[Path]:
    if isinstance(value, Repeating):
        yield from ((*path, key) for key in value.repeated)
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _repeated_keys(item, (*path, key))
