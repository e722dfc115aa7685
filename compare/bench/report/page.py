"""A part's report: Markdown with its plots, made to be pasted into the docs."""

import re
from collections.abc import Callable, Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path

from cctcsp.formats.output import write_whole
from cctcsp.report.terminal import printable, width

_MARKUP = re.compile(r"[\\|<>\[\]*`]")


def can_plot() -> bool:
    return find_spec("matplotlib") is not None


def escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text))


class Page:
    """Its files are `stem` with an ending."""

    def __init__(self, stem: Path, title: str) -> None:
        self._stem = stem
        self._title = escaped(title)
        self.lines = [f"### {self._title}"]

    def say(self, text: str) -> None:
        self.lines += ["", escaped(text)]

    def bullets(self, items: Iterable[str]) -> None:
        self.lines += ["", *(f"- {escaped(item)}" for item in items)]

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Padded, so that it also reads well on a terminal."""
        cells = [[escaped(str(cell)) for cell in row] for row in (header, *rows)]
        widths = [max(3, *map(width, column)) for column in zip(*cells, strict=True)]
        cells.insert(1, ["-" * full for full in widths])
        self.lines.append("")
        for row in cells:
            padded = (c + " " * (full - width(c)) for c, full in zip(row, widths, strict=True))
            self.lines.append(f"| {' | '.join(padded)} |")

    def plot(self, draw: Callable[[], bytes]) -> None:
        """`draw` yields a PNG. Without matplotlib there is no plot."""
        if can_plot():
            path = self._stem.with_suffix(".png")
            write_whole(path, draw())
            self.lines += ["", f"![{self._title}]({path.name})"]

    def save(self) -> None:
        write_whole(self._stem.with_suffix(".md"), "\n".join(self.lines) + "\n")
