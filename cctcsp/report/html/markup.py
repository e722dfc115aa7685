"""Builds HTML so that text can never become markup: whatever is not `Html` gets escaped."""

from collections.abc import Iterable
from html import escape
from typing import TypeAlias

from cctcsp.report.terminal import printable


class Html(str):
    """Finished markup."""

    __slots__ = ()


Content: TypeAlias = "str | Iterable[Content] | None"

_WITHOUT_END_TAG = ("input", "meta", "link")
_ON_A_LINE = ("details", "li", "section", "tr")


def joined(*parts: Content) -> Html:
    return Html("".join(map(_markup, parts)))


def _markup(part: Content) -> str:
    if isinstance(part, str):
        return part if isinstance(part, Html) else escape(printable(part))
    return "" if part is None else joined(*part)


def tag(selector: str, /, *children: Content, **attributes: str | None) -> Html:
    """`tag("p.note.wide", text, aria_label=label)`. An attribute that is None is left out."""
    name, *classes = selector.split(".")
    given = {"class": " ".join(classes).strip() or None, **attributes}
    pairs = "".join(
        f' {key.replace("_", "-")}="{escape(printable(value))}"'
        for key, value in given.items()
        if value is not None
    )
    if name in _WITHOUT_END_TAG:
        return Html(f"<{name}{pairs}>")
    return Html(f"<{name}{pairs}>{joined(*children)}</{name}>" + "\n" * (name in _ON_A_LINE))
