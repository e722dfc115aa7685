"""What all pages share: the file around the content, the heading, sections and tables."""

import base64
import hashlib
from collections.abc import Iterable, Sequence
from importlib.resources import files

from cctcsp import __version__
from cctcsp.report.html.markup import Content, Html, joined, tag
from cctcsp.report.verdict import TONES, Verdict


def _asset(name: str) -> Html:
    return Html(files("cctcsp.report.html").joinpath(name).read_text(encoding="utf-8"))


def _style() -> Html:
    return tag("style", _asset("page.css"), _asset("chart.css"))


def document(title: str, content: Content) -> str:
    """A whole file. Its policy lets the browser run our script alone, and fetch nothing."""
    script = _asset("chart.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        _style(),
    )
    main = tag("main", content, tag("footer", f"cctcsp {__version__}"))
    page = tag("html", head, tag("body.cctcsp", main, tag("script", script)), lang="en")
    return f"<!doctype html>\n{page}\n"


def fragment(content: Content) -> str:
    """For a notebook: no script, and styles that reach nothing outside."""
    return str(tag("div.cctcsp.tex2jax_ignore.mathjax_ignore", _style(), content))


def badge(word: str) -> Html:
    return tag(f"strong.badge.{TONES.get(word, 'yellow')}", word)


def verdict_block(verdict: Verdict) -> Html:
    gist = tag("p.verdict", badge(verdict.word), " ", verdict.summary)
    return joined(gist, (tag("p.note", note) for note in verdict.notes))


def heading(title: str, description: str | None, verdict: Verdict | None) -> Html:
    about = description and tag("p.note", " ".join(description.split()))
    return tag("header", tag("h1", title), about, verdict and verdict_block(verdict))


def section(title: str, content: Content, style: str = "") -> Html:
    """Nothing if it has no content."""
    body = joined(content)
    return tag(f"section.{style}", tag("h2", title), body) if body else body


def bullets(items: Iterable[str]) -> Html:
    entries = [tag("li", item) for item in items]
    return tag("ul", entries) if entries else Html()


def facts(rows: Iterable[tuple[Content, Content]]) -> Html:
    """Names, each with what is said of it."""
    pairs = [tag("div", tag("dt", name), tag("dd", value)) for name, value in rows]
    return tag("dl", pairs) if pairs else Html()


def grid(titles: Sequence[str], rows: Iterable[Sequence[Content]]) -> Html:
    """A table whose first column names the rows."""
    head = tag("tr", (tag("th", title, scope="col") for title in titles))
    body = (
        tag("tr", tag("th", name, scope="row"), (tag("td", cell) for cell in cells))
        for name, *cells in rows
    )
    return tag("div.scrolls", tag("table", tag("thead", head), tag("tbody", body)))
