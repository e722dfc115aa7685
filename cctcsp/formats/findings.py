"""What a reader has to say about its input, and how that is worded."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple, TypeVar

from cctcsp.errors import InputError
from cctcsp.formats import limits

T = TypeVar("T")

Path = tuple[str | int, ...]
"""The keys and positions that lead to a value of a JSON document."""

Locator = Callable[[Sequence[Path]], Sequence[int]]
"""Gives the line of each path."""

_LONGEST_QUOTE = 60


class Refusal(Exception):
    """One fault. Whoever catches it knows the file, and the path if it is a JSON document."""

    def __init__(self, cause: str, *, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


def too_many(what: str, limit: int, line: int | None = None) -> Refusal:
    return Refusal(f"a file may have at most {limit:,} {what}", line=line)


class Findings:
    """Collects the faults and warnings of a document, so that all are reported at once."""

    def __init__(self, source: str | None = None, locate: Locator | None = None) -> None:
        self._source = source
        self._locate = locate
        self._faults: list[_Finding] = []
        self._warnings: list[_Finding] = []

    def fault(self, path: Path, cause: str) -> None:
        if len(self._faults) == limits.FAULTS:
            more = located(self._source, None, f"stopped after {limits.FAULTS} faults")
            raise InputError([*self._worded(self._faults), more])
        self._faults.append(_Finding(path, cause))

    def __len__(self) -> int:
        """How many faults and warnings there are so far."""
        return len(self._faults) + len(self._warnings)

    def warn(self, path: Path, cause: str) -> None:
        self._warnings.append(_Finding(path, cause))

    def attempt(self, read: Callable[[object, Path], T], value: object, path: Path) -> T | None:
        """What `read` makes of the value; None, and a fault at `path`, if it refuses."""
        try:
            return read(value, path)
        except Refusal as refusal:
            self.fault(path, str(refusal))
            return None

    def raise_faults(self) -> None:
        if self._faults:
            raise InputError(self._worded(self._faults))

    def warnings(self) -> tuple[str, ...]:
        shown = self._worded(self._warnings[: limits.FAULTS])
        if more := len(self._warnings) - len(shown):
            shown.append(located(self._source, None, f"and {more} more warnings"))
        return tuple(shown)

    def _worded(self, findings: Sequence["_Finding"]) -> list[str]:
        texts = [f"{show_path(path)}: {cause}" if path else cause for path, cause in findings]
        if not (findings and self._locate):
            return [located(self._source, None, text) for text in texts]
        lines = self._locate([finding.path for finding in findings])
        in_order = sorted(zip(lines, texts, strict=True), key=lambda pair: pair[0])
        return [located(self._source, line, text) for line, text in in_order]


class _Finding(NamedTuple):
    path: Path
    cause: str


def located(source: str | None, line: int | None, text: str) -> str:
    """`plan.json, line 3: text`."""
    place = ", ".join(part for part in (source, line and f"line {line}") if part)
    return f"{place}: {text}" if place else text


def show_path(path: Path) -> str:
    """Such as `constraints[2].allen` or `events["pick up"]`."""

    def step(key: str | int) -> str:
        if isinstance(key, int):
            return f"[{key}]"
        return f".{key}" if key.isidentifier() and len(key) < _LONGEST_QUOTE else f"[{quoted(key)}]"

    return "".join(map(step, path)).removeprefix(".")


def escaped(text: str) -> str:
    """With what is invisible, or would drive a terminal, spelt out."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def quoted(text: str) -> str:
    return f'"{escaped(text[:_LONGEST_QUOTE])}{"..." * (len(text) > _LONGEST_QUOTE)}"'


def described(value: object) -> str:
    """A value in JSON's terms, short whatever its size."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple) or bool(getattr(value, "ndim", 0)):
        return "a list"
    if isinstance(value, int) and abs(value) >= 10**_LONGEST_QUOTE:
        return f"a number of over {_LONGEST_QUOTE} digits"
    if hasattr(value, "__float__"):
        return quoted(str(value))[1:-1].replace("nan", "NaN")
    return f"a Python {type(value).__name__}"


def unknown(kind: str, word: str, known: Collection[str], *, listing: bool = False) -> str:
    """Says that `word` is unknown, and names the nearest known one; with `listing`, or else all."""
    from cctcsp.formats.nearest import differ_in_encoding_only, nearest

    text = f"unknown {kind} {quoted(word)}"
    meant = nearest(word, known)
    if meant is None:
        return f"{text}; expected one of {', '.join(known)}" if listing else text
    remark = " Its accents are encoded in another way." * differ_in_encoding_only(word, meant)
    return f"{text}; did you mean {quoted(meant)}?{remark}"
