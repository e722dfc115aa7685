"""Text on a terminal: escaping, tables, colour and the progress line."""

import os
import re
import sys
import threading
import time
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import ClassVar, Literal, Self, TextIO

# Control characters, line separators, direction overrides and lone surrogates: with these a name
# could move the cursor, fake a line or reorder its neighbours.
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_SHORT_ESCAPES = {"\n": r"\n", "\r": r"\r", "\t": r"\t"}

Colour = Literal["green", "red", "yellow"]
_COLOUR_CODES = {"green": 32, "red": 31, "yellow": 33}

_WIDEST_COLUMN = 48
"""A longer cell overflows, rather than push every other row to the right."""

_screen = threading.RLock()


def printable(text: str) -> str:
    """One line of harmless text. The escapes are those of JSON."""
    return _UNSAFE.sub(lambda hit: _SHORT_ESCAPES.get(hit[0], f"\\u{ord(hit[0]):04x}"), text)


def width(text: str) -> int:
    """The columns that printable text takes up."""
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)


def table(rows: Iterable[Sequence[object]], *, right: Collection[int] = ()) -> list[str]:
    """Printable lines in columns; those numbered in `right` are flush right. None is blank."""
    cells = [["" if cell is None else printable(str(cell)) for cell in row] for row in rows]
    padded_columns = []
    for number, column in enumerate(zip(*cells, strict=True)):
        widths = [width(cell) for cell in column]
        if not any(widths):
            continue
        full = max((w for w in widths if w <= _WIDEST_COLUMN), default=0)
        padded = zip(column, (" " * (full - w) for w in widths), strict=True)
        padded_columns.append(
            [gap + cell if number in right else cell + gap for cell, gap in padded]
        )
    return ["  ".join(row).rstrip() for row in zip(*padded_columns, strict=True)]


def wrapped(line: str, room: int) -> list[str]:
    """Breaks a long line between words. The last column of a table's row stays a column."""
    if width(line) <= room:
        return [line]
    import textwrap

    head, gap, _ = line.rpartition("  ")
    indent = width(head + gap) if width(head) < room // 2 else 4
    return textwrap.wrap(
        line, room, subsequent_indent=" " * indent, break_long_words=False, break_on_hyphens=False
    )


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def coloured(text: str, colour: Colour, stream: TextIO | None) -> str:
    """The text in colour, if the stream shows colours and the user has not declined them."""
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb" or not is_terminal(stream):
        return text
    return f"\x1b[1;{_COLOUR_CODES[colour]}m{text}\x1b[0m"


def write(stream: TextIO | None, text: str) -> None:
    """Writes whole lines at once, from any thread, and never into the progress line."""
    if stream is None:  # the process was started without it
        return
    with _screen:
        if ProgressLine.on_screen and stream.isatty():
            ProgressLine.erase()
        stream.write(text)
        stream.flush()


class ProgressLine:
    """Within its block, one line on standard error says that the work goes on, and for how long.

    It appears after two seconds, only on a terminal, and leaves nothing behind. It needs no colour
    or cursor codes. `label` and `note` may be set at any time, from any thread.
    """

    DELAY_SECONDS = 2.0
    REDRAW_SECONDS = 0.25
    on_screen: ClassVar[int] = 0
    """How many columns are to be erased."""

    def __init__(self, label: str, *, enabled: bool = True) -> None:
        self.label = label
        self.note = ""
        self._enabled = enabled and is_terminal(sys.stderr)
        self._started = time.monotonic()
        self._over = threading.Event()

    def __enter__(self) -> Self:
        if self._enabled:
            threading.Thread(target=self._redraw, name="progress", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        with _screen, suppress(OSError):
            self._over.set()
            self.erase()

    @staticmethod
    def erase() -> None:
        if ProgressLine.on_screen:
            sys.stderr.write(f"\r{' ' * ProgressLine.on_screen}\r")
            sys.stderr.flush()
            ProgressLine.on_screen = 0

    def _redraw(self) -> None:
        pause = self.DELAY_SECONDS
        while not self._over.wait(pause):
            pause = self.REDRAW_SECONDS
            with _screen, suppress(OSError):
                if not self._over.is_set():
                    self._draw()

    def _draw(self) -> None:
        seconds = time.monotonic() - self._started
        line = printable(f"{self.label}, {seconds:.0f} s{': ' if self.note else ''}{self.note}")
        room = columns(sys.stderr) - 1  # a line that wraps cannot be taken back
        line = line[:room]
        while width(line) > room:
            line = line[:-1]
        sys.stderr.write(f"\r{line}{' ' * (ProgressLine.on_screen - width(line))}")
        sys.stderr.flush()
        ProgressLine.on_screen = max(ProgressLine.on_screen, width(line))


def columns(stream: TextIO) -> int:
    try:
        return os.get_terminal_size(stream.fileno()).columns or 80
    except OSError:
        return 80
