"""Edits of a document. One may yield what is no instance: the reader then refuses it."""

from collections.abc import Callable, Iterator
from typing import Any

from compare.fuzz.documents import Document

Edit = Callable[[Document], Document]
"""It is given a copy, which it may change."""

Pass = Callable[[Document], Iterator[Edit]]
Path = tuple[str | int, ...]


def nodes(value: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Every part of a document, outer ones first."""
    yield path, value
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from nodes(part, (*path, key))


def setting(path: Path, value: object) -> Edit:
    """The reader takes None for a key left out."""

    def edit(document: Document) -> Document:
        parent: Any = document
        for key in path[:-1]:
            parent = parent[key]
        parent[path[-1]] = value
        return document

    return edit


def chunks(length: int) -> Iterator[slice]:
    """The whole, then halves, quarters and so on, down to single items."""
    size = length
    while size:
        yield from (slice(start, start + size) for start in range(0, length, size))
        size //= 2
