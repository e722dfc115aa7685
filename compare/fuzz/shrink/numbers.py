"""Edits that narrow windows and bring numbers nearer to 0."""

from collections.abc import Iterator
from functools import partial

from compare.fuzz.documents import Document
from compare.fuzz.rewrite.times import shifted
from compare.fuzz.shrink.edits import Edit, nodes, setting


def magnitude(document: Document) -> tuple[int, int]:
    """The total width of the windows, and the total size of all numbers."""
    width = sum(abs(end - start) for _, start, end in _windows(document))
    return width, sum(abs(value) for _, value in nodes(document) if isinstance(value, int))


def most_starts(document: Document) -> int:
    """Of any one event, roughly."""
    sizes = ((end - start) // _step(document, name) for name, start, end in _windows(document))
    return max(sizes, default=0)


def _step(document: Document, name: str) -> int:
    step = document["events"][name].get("step", 1)
    return step if isinstance(step, int) else 1


def _windows(document: Document) -> Iterator[tuple[str, int, int]]:
    for name, event in document["events"].items():
        start, end = event["earliest_start"], event["latest_end"]
        if isinstance(start, int) and isinstance(end, int):
            yield name, start, end


def _cuts(amount: int) -> Iterator[int]:
    """All of a positive amount, half of it, a quarter and so on."""
    while amount > 0:
        yield amount
        amount //= 2


def _nearer_origin(document: Document) -> Iterator[Edit]:
    starts = sorted({start for _, start, _ in _windows(document)})
    return (partial(shifted, offset=-start) for start in starts[:1] + starts[-1:] if start)


def _narrower_windows(document: Document) -> Iterator[Edit]:
    for name, start, end in _windows(document):
        step = _step(document, name)
        for cut in _cuts(end - start):
            yield setting(("events", name, "latest_end"), end - cut)
        for cut in _cuts((end - start) // step):
            yield setting(("events", name, "earliest_start"), start + cut * step)


def _nearer_windows(document: Document) -> Iterator[Edit]:
    for name, start, end in _windows(document):
        for cut in _cuts(abs(start)):
            move = cut if start < 0 else -cut
            window = {"earliest_start": start + move, "latest_end": end + move}
            yield setting(("events", name), document["events"][name] | window)


def _plainest_events(document: Document) -> Iterator[Edit]:
    """A leap that saves many steps, each of which costs a new process if the engine crashes."""
    point = {"earliest_start": 0, "latest_end": 0, "duration": 0}
    return (setting(("events", name), point) for name in document["events"])


def _simpler_sets(document: Document) -> Iterator[Edit]:
    for path, value in nodes(document):
        if isinstance(value, dict) and len(path) > 1 and value.keys() <= {"min", "max"}:
            yield from (setting(path, end) for end in value.values())


def _smaller_numbers(document: Document) -> Iterator[Edit]:
    for path, value in nodes(document):
        if isinstance(value, int) and path != ("format",):
            sign = 1 if value > 0 else -1
            yield from (setting(path, value - sign * cut) for cut in _cuts(abs(value)))


NUMBER_PASSES = (
    _plainest_events,
    _nearer_origin,
    _narrower_windows,
    _nearer_windows,
    _simpler_sets,
    _smaller_numbers,
)
