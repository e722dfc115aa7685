"""Text as numbered lines, without blank ones and `#` comments."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cctcsp.formats import limits
from cctcsp.formats.findings import Refusal, quoted, too_many
from cctcsp.model import LARGEST


class Line(NamedTuple):
    number: int
    text: str
    comment: str

    def refusal(self, cause: str) -> Refusal:
        return Refusal(cause, line=self.number)

    def natural(self, word: str) -> int:
        """A whole number from 0, also as a spreadsheet writes it: `15.0`."""
        digits = word.removesuffix(".0")
        if not (digits.isascii() and digits.isdigit()):
            raise self.refusal(f"expected a whole number from 0, not {quoted(word)}")
        if len(digits) > len(str(LARGEST)) or int(digits) > LARGEST:
            raise self.refusal(f"{quoted(word)} lies beyond the limit of 10^15")
        return int(digits)

    def words(self) -> list[str]:
        words = self.text.split(maxsplit=limits.VALUES)
        if len(words) > limits.VALUES:
            raise too_many("values", limits.VALUES, self.number)
        return words

    def naturals(self) -> list[int]:
        return [self.natural(word) for word in self.words()]


def lines_of(text: str) -> Iterator[Line]:
    """Raises `Refusal` if there are none."""
    if text.count("\n") > limits.VALUES:
        raise too_many("lines", limits.VALUES)
    number, counted = 1, None
    for match in re.finditer(r"(?m)^[^\S\n]*+([^#\s][^#\n]*)#?(.*)", text):
        number += text.count("\n", counted, match.start())
        counted = match.start()
        yield Line(number, match[1].rstrip(), match[2].strip())
    if counted is None:
        raise Refusal("the file is empty but for comments")
