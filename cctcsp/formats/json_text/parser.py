# cython: language_level=3, infer_types=True
"""The JSON parser.

The standard one takes no comments, knows no positions once it has succeeded, and spends most of
a large instance on the two-item lists of its tables.

Offsets count UTF-8 bytes. The zero byte that ends every `bytes` object stops each loop.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.cctcsp.formats.json_text.c_types import (
    Bool,
    Letter,
    Number,
    Numbers,
    Offset,
    Text,
)

from cctcsp.formats import limits
from cctcsp.formats.json_text.objects import Repeating, Rows
from cctcsp.formats.json_text.words import Unexpected, read_escapes, read_word


@cython.cfunc
@cython.inline
def _skip_blanks(text: Text, at: Offset) -> Offset:
    """Past spaces and comments. Stops at a comment that is never closed."""
    while text[at] <= ord("#") or text[at] == ord("/"):
        if text[at] in b" \n\t\r":
            at += 1
            continue
        end: Offset = _skip_comment(text, at)
        if end == at:
            break
        at = end
    return at


@cython.cfunc
def _skip_comment(text: Text, start: Offset) -> Offset:
    at: Offset = start
    if text[at] == ord("#") or (text[at] == ord("/") and text[at + 1] == ord("/")):
        while text[at] and text[at] != ord("\n"):
            at += 1
        return at
    if text[at] == ord("/") and text[at + 1] == ord("*"):
        at += 2
        while text[at]:
            if text[at] == ord("*") and text[at + 1] == ord("/"):
                return at + 2
            at += 1
    return start


@cython.cfunc
def _closing_quote(text: Text, at: Offset) -> Offset:
    """Of the string that opens at `at`, or else the control character that cuts it short."""
    at += 1
    while text[at] != ord('"') and text[at] >= ord(" "):
        at += 2 if text[at] == ord("\\") and text[at + 1] >= ord(" ") else 1
    return at


@cython.cfunc
def _skip_word(text: Text, at: Offset) -> Offset:
    while text[at] > ord(" ") and text[at] not in b',:[]{}"/#':
        at += 1
    return at


@cython.cfunc
@cython.inline
def _scan_integer(text: Text, at: Offset, number: Numbers) -> Offset:
    """Past an integer of at most 15 digits, which lies within the format's limit; or else 0."""
    negative: Bool = text[at] == ord("-")
    at += negative
    first: Offset = at
    size: Number = 0
    while ord("0") <= text[at] <= ord("9") and at - first < 15:
        size = 10 * size + text[at] - ord("0")
        at += 1
    if at == first or (text[first] == ord("0") and at - first > 1):
        return 0
    number[0] = -size if negative else size
    return at


@cython.cfunc
@cython.inline
def _scan_cell(text: Text, at: Offset, number: Numbers, mark: Letter) -> Offset:
    """Past an integer and the mark after it, or else 0."""
    at = _scan_integer(text, _skip_blanks(text, at), number)
    if not at:
        return 0
    at = _skip_blanks(text, at)
    return at + 1 if text[at] == mark else 0


@cython.cfunc
def _scan_rows(text: Text, at: Offset, out: Numbers, count: Numbers) -> Offset:
    """Past a list of pairs of integers, or else 0. Counts the rows, and stores them if `out`."""
    spare = cython.declare(cython.longlong[2])
    rows: Number = 0
    at = _skip_blanks(text, at + 1)
    while text[at] == ord("["):
        row: Numbers = out + 2 * rows if out else cython.address(spare[0])
        at = _scan_cell(text, at + 1, row, ord(","))
        if at:
            at = _scan_cell(text, at, row + 1, ord("]"))
        if not at:
            return 0
        rows += 1
        at = _skip_blanks(text, at)
        if text[at] != ord(","):
            break
        at = _skip_blanks(text, at + 1)
    count[0] = rows
    return at + 1 if rows and text[at] == ord("]") else 0


@cython.final
@cython.cclass
class Parser:
    """With `compact`, tables come as `Rows`, and each `"if"` of the same text as one object."""

    _data: bytes
    _text: Text
    _at: Offset
    _compact: Bool
    _deepest: Offset
    _conditions: dict[bytes, Any]
    _in_condition: Bool
    _values: Number
    _rows: Number

    def __init__(self, data: bytes, compact: bool) -> None:
        self._data = data
        self._text = data
        self._compact = compact
        self._deepest = limits.NESTING
        self._conditions = {}

    def document(self) -> object:
        """Raises `Unexpected`."""
        self._at = 0
        value = self._value(0)
        if self._next() or self._at < len(self._data):
            raise Unexpected(self._at, "the end of the file")
        return value

    def census(self) -> tuple[int, int]:
        """How many values and table rows `document` would build at most, without building any."""
        self._values = self._rows = 0
        self._skip_value(_skip_blanks(self._text, 0))
        return self._values, self._rows

    def start(self) -> int:
        """Where the document's value starts."""
        return int(_skip_blanks(self._text, 0))

    def children(self, start: Offset) -> dict[str | int, int]:
        """Where each value of a list or object starts. The text must have passed `document`."""
        self._at = start
        opening = self._next()
        found: dict[str | int, int] = {}
        if opening in b"[{":
            self._at += 1
            while self._next() not in b"]}":
                key = self._key() if opening == ord("{") else len(found)
                self._next()
                found[key] = self._at
                self._at = self._skip_value(self._at)
                if self._next() == ord(","):
                    self._at += 1
        return found

    @cython.cfunc
    def _skip_value(self, at: Offset) -> Offset:
        """Follows the brackets alone, so it gets through what is malformed too."""
        text = self._text
        depth: Offset = 0
        rows: Number = 0
        while text[at]:
            letter = text[at]
            end: Offset = 0
            if letter == ord("[") and self._compact:
                end = _scan_rows(text, at, cython.NULL, cython.address(rows))
            if end:
                self._rows += rows
            elif letter == ord('"'):
                end = _closing_quote(text, at)
                end += text[end] != 0
            elif letter == ord("/"):  # a comment that is never closed, or a stray
                break
            else:
                depth += (letter in b"[{") - (letter in b"]}")
                end = max(at + 1, _skip_word(text, at))
            self._values += (letter not in b",:]}") - (letter == ord(":"))
            if depth <= 0:
                return end
            at = _skip_blanks(text, end)
        return at

    @cython.cfunc
    @cython.inline
    def _next(self) -> Letter:
        self._at = _skip_blanks(self._text, self._at)
        return self._text[self._at]

    @cython.cfunc
    def _value(self, depth: Offset) -> object:
        letter = self._next()
        if letter == ord('"'):
            return self._string()
        if letter not in b"[{":
            return self._word()
        if depth == self._deepest:
            raise Unexpected(self._at, f"at most {limits.NESTING} levels of nesting")
        if letter == ord("{"):
            return self._object(depth + 1)
        table = self._table() if self._compact else None
        return self._list(depth + 1) if table is None else table

    @cython.cfunc
    def _string(self) -> str:
        start = self._at
        end = _closing_quote(self._text, start)
        if self._text[end] != ord('"'):
            raise Unexpected(end, "a closing quote")
        self._at = end + 1
        for at in range(start + 1, end):
            if self._text[at] == ord("\\"):
                return read_escapes(self._data[start : end + 1], start)
        string: str = self._text[start + 1 : end].decode("utf-8")
        return string

    @cython.cfunc
    def _word(self) -> object:
        start = self._at
        number: Number = 0
        self._at = _skip_word(self._text, start)
        if (
            self._at > start
            and _scan_integer(self._text, start, cython.address(number)) == self._at
        ):
            return number
        return read_word(self._data[start : self._at], start)

    @cython.cfunc
    def _table(self) -> object:
        count: Number = 0
        if not _scan_rows(self._text, self._at, cython.NULL, cython.address(count)):
            return None
        rows = Rows((count, 2), np.int64)
        address = cython.cast(cython.size_t, rows.__array_interface__["data"][0])
        out = cython.cast(Numbers, address)
        self._at = _scan_rows(self._text, self._at, out, cython.address(count))
        return rows

    @cython.cfunc
    def _list(self, depth: Offset) -> list[object]:
        items = []
        self._at += 1
        while self._next() != ord("]"):
            items.append(self._value(depth))
            if self._next() == ord(","):
                self._at += 1
            elif self._next() != ord("]"):
                raise Unexpected(self._at, 'a comma or "]"')
        self._at += 1
        return items

    @cython.cfunc
    def _object(self, depth: Offset) -> object:
        entries: dict[str, object] = {}
        repeated = None
        self._at += 1
        while self._next() != ord("}"):
            key = self._key()
            if key in entries:
                repeated = repeated or []
                repeated.append(key)
            is_shared = self._compact and not self._in_condition and key == "if"
            entries[key] = self._condition(depth) if is_shared else self._value(depth)
            if self._next() == ord(","):
                self._at += 1
            elif self._next() != ord("}"):
                raise Unexpected(self._at, 'a comma or "}"')
        self._at += 1
        return Repeating(entries, repeated) if repeated else entries

    @cython.cfunc
    def _key(self) -> str:
        if self._next() != ord('"'):
            raise Unexpected(self._at, "a key in double quotes")
        key = self._string()
        if self._next() != ord(":"):
            raise Unexpected(self._at, "a colon")
        self._at += 1
        return key

    @cython.cfunc
    def _condition(self, depth: Offset) -> object:
        self._next()
        end = self._skip_value(self._at)
        spelling = self._data[self._at : end]
        value = self._conditions.get(spelling)
        if value is None:
            self._in_condition = True
            value = self._conditions[spelling] = self._value(depth)
            self._in_condition = False
        else:
            self._at = end
        return value
