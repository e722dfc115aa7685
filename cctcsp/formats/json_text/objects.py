"""What the parser hands to the readers, beside plain dicts and lists."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np


class Repeating(dict[str, object]):
    """An object that gave some keys twice. A plain dict would keep the last one in silence."""

    def __init__(self, entries: Mapping[str, object], repeated: Iterable[str]) -> None:
        super().__init__(entries)
        self.repeated = list(dict.fromkeys(repeated))


class Rows(np.ndarray[Any, np.dtype[np.int64]]):
    """A list of pairs of integers, each within the format's limit, that nobody else holds."""


def canonical(word: str) -> str:
    """Keys and other fixed words may come in any letter case, with `-` or a space for `_`."""
    return word.lower().replace("-", "_").replace(" ", "_")
