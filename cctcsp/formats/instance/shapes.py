"""The plain shapes of a document: objects, lists, text and whole numbers."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from cctcsp.formats.findings import Findings, Path, Refusal, described, quoted, unknown
from cctcsp.formats.json_text.objects import Repeating, canonical
from cctcsp.model import LARGEST

T = TypeVar("T")

Reader = Callable[[object, Path], T]
"""Makes sense of the value at a path, or raises `Refusal`."""

WHOLE_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)")


def expected(what: str, value: object) -> Refusal:
    return Refusal(f"expected {what}, not {described(value)}")


def entries(value: object, path: Path, findings: Findings) -> Iterator[tuple[str, object]]:
    """The keys and values of an object, as written."""
    if not isinstance(value, dict | Mapping):
        raise expected("an object", value)
    if isinstance(value, Repeating):
        for key in value.repeated:
            findings.fault((*path, key), f"{quoted(key)} is given twice")
    for key, item in value.items():
        if isinstance(key, str):
            yield key, item
        else:
            findings.fault(path, f"expected text as a key, not {described(key)}")


class Fields(dict[str, object]):
    """An object with fixed keys, by their canonical spelling and without the nulls."""

    __slots__ = ("_misspelt", "findings", "path")

    def __init__(self, value: object, keys: Sequence[str], path: Path, findings: Findings) -> None:
        self.path, self.findings, self._misspelt = path, findings, False
        if type(value) is dict and all(key in keys and value[key] is not None for key in value):
            self.update(value)
            return
        spellings: dict[str, str] = {}
        for spelling, item in entries(value, path, findings):
            key = spelling if spelling in keys else canonical(spelling)
            if key not in keys:
                self._misspelt = True
                findings.fault((*path, spelling), unknown("key", spelling, keys, listing=True))
            elif key in spellings:
                twice = f"{quoted(spelling)} is given twice, first as {quoted(spellings[key])}"
                findings.fault((*path, spelling), twice)
            else:
                spellings[key] = spelling
                if item is not None:
                    self[key] = item

    def read(self, key: str, read: Reader[T]) -> T | None:
        """None if the key was left out or is at fault."""
        if key not in self:
            return None
        return self.findings.attempt(read, self[key], (*self.path, key))

    def require(self, key: str, read: Reader[T]) -> T | None:
        if key not in self:
            self.lacks(f'"{key}" is missing')
        return self.read(key, read)

    def lacks(self, cause: str) -> None:
        """Reports what is missing, unless a misspelt key, already reported, may be that."""
        if not self._misspelt:
            self.findings.fault(self.path, cause)

    def notes(self) -> tuple[str | None, str | None]:
        """The `name` and the `description`."""
        return self.read("name", text), self.read("description", text)


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def items(value: Any, path: Path = ()) -> Sequence[object]:
    if not is_list(value):
        raise expected("a list", value)
    found: Sequence[object] = value.tolist() if isinstance(value, np.ndarray) else value
    return found


def each(value: object, read: Reader[T | None], path: Path, findings: Findings) -> list[T]:
    """The sound items of a list."""
    found = (findings.attempt(read, item, (*path, k)) for k, item in enumerate(items(value)))
    return [item for item in found if item is not None]


def one_or_each(value: object, read: Reader[T], path: Path, findings: Findings) -> list[T]:
    """As `each`, where a single item may stand for a list of one."""
    return each(value, read, path, findings) if is_list(value) else [read(value, path)]


def text(value: object, path: Path = ()) -> str:
    if not isinstance(value, str):
        raise expected("text", value)
    if not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError:
            raise Refusal(f"{quoted(value)} holds half of a surrogate pair") from None
    return value if type(value) is str else "".join(value)


def word(value: object, kind: str, known: Mapping[str, T]) -> T:
    """The meaning of a fixed word."""
    spelling = text(value)
    meaning = known.get(spelling) or known.get(canonical(spelling))
    if meaning is None:
        raise Refusal(unknown(kind, spelling, known, listing=True))
    return meaning


def integer(value: object, path: Path = ()) -> int:
    """A whole number, also as `15.0` or `"15"`. Nothing is ever rounded."""
    number = value if type(value) is int else _as_integer(value)
    if not -LARGEST <= number <= LARGEST:
        raise _too_large(value)
    return number


def _as_integer(value: Any) -> int:
    if isinstance(value, str) and WHOLE_NUMBER.fullmatch(value):
        if len(value) > len(str(-LARGEST)):
            raise _too_large(value)
        return int(value)
    if isinstance(value, int | np.integer) and not isinstance(value, bool | np.timedelta64):
        return int(value)
    is_fraction = hasattr(value, "as_integer_ratio") and not isinstance(value, bool)
    if is_fraction and value == value:  # floats and decimals, but for NaN
        if not -LARGEST <= value <= LARGEST:
            raise _too_large(value)
        if value == int(value):
            return int(value)
    raise expected("a whole number", value)


def _too_large(value: object) -> Refusal:
    return Refusal(f"{described(value)} lies beyond the limit of ±10^15")
