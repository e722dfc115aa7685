"""The parser's rare cases: escapes, fractions, constants, and what is no JSON at all."""

import re

from cctcsp.formats.findings import quoted

_CONSTANTS = {b"true": True, b"false": False, b"null": None}
_NUMBER = rb"-?(?:0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]{1,6})?"
_LONGEST_INTEGER = 100

_HINTS = {
    r"/\*": "this comment is never closed",
    "```": "remove the Markdown fence around the JSON",
    "NaN|-?Infinity": "numbers must be finite",
    "['`\u2018\u2019\u201c\u201d\u201e\u00ab\u00bb]": 'text goes in straight double quotes (")',
    r"-?0[0-9]+": "a number has no leading zero",
    r"True|False|None|NULL|TRUE|FALSE": "the constants are true, false and null",
    r"[0-9]*[^\W\d]": "text goes in double quotes",
    r":[0-9]{2}": "a clock time goes in double quotes",
}


class Unexpected(Exception):
    """At this offset the text holds something other than what was `wanted`."""

    def __init__(self, offset: int, wanted: str) -> None:
        super().__init__(offset, wanted)
        self.offset, self.wanted = offset, wanted

    def cause(self, data: bytes) -> str:
        rest = data[self.offset : self.offset + 80].decode(errors="ignore")
        if not rest:
            return f"expected {self.wanted}, but the file ends here; is it cut short?"
        if rest[0] == "\n":
            return f"expected {self.wanted}, but the line ends here"
        token = re.match(r'"[^"\n]*"|[^\s,:\[\]{}"]+|.', rest)
        found = token[0] if token else rest[0]
        shown = f"the text {quoted(found[1:-1])}" if found[1:].endswith('"') else quoted(found)
        if not rest[0].isprintable():
            from unicodedata import name

            shown = f"the invisible character U+{ord(rest[0]):04X} {name(rest[0], '')}".strip()
        hint = next((f"; {hint}" for start, hint in _HINTS.items() if re.match(start, rest)), "")
        return f"expected {self.wanted}, not {shown}{hint}"


def read_escapes(string: bytes, offset: int) -> str:
    """A string, given with its quotes."""
    import json

    try:
        text: str = json.loads(string.decode())
    except json.JSONDecodeError as error:
        place = offset + len(error.doc[: error.pos].encode())
        raise Unexpected(place, r"an escape such as \n, \u00e9 or \\ for a backslash") from None
    return text


def read_word(word: bytes, offset: int) -> object:
    """A number or a constant. A fraction that a float would round to a whole is a `Decimal`."""
    if word in _CONSTANTS:
        return _CONSTANTS[word]
    match = re.fullmatch(_NUMBER, word)
    if not match:
        raise Unexpected(offset, "a value")
    if not any(match.groups()) and len(word) <= _LONGEST_INTEGER:
        return int(word)
    from decimal import Decimal

    exact, near = Decimal(word.decode()), float(word)
    return near if near % 1 > 0 or exact == Decimal.from_float(near) else exact
