"""GQR's interval networks: the highest node, lines `i j ( relations )`, and a `.` at the end."""

import re
from collections.abc import Iterator
from functools import lru_cache

from cctcsp.formats import limits
from cctcsp.formats.benchmarks.lines import Line, lines_of
from cctcsp.formats.findings import quoted, too_many
from cctcsp.formats.instance.vocabulary import ALLEN_WORDS
from cctcsp.formats.source import Source
from cctcsp.model import Allen, Binary, Constraint, Event, IntegerSet, Problem, Unary

_EDGE = re.compile(r"([^\s(]++)\s++([^\s(]++)\s*+\(([^()]{0,1000})\)")
_NAMES = ("=", "<", ">", "d", "di", "o", "oi", "m", "mi", "s", "si", "f", "fi")


def read_gqr(source: Source) -> list[Problem]:
    problems = []
    events = 0
    lines = lines_of(source.text)
    for header in lines:
        if len(header.words()) != 1:
            raise header.refusal(f"expected a network's highest node, not {quoted(header.text)}")
        nodes = header.natural(header.text) + 1
        events += nodes
        if events > limits.EVENTS:
            raise too_many("events", limits.EVENTS, header.number)
        problems.append(_network(header, nodes, lines))
    return problems


def _network(header: Line, nodes: int, lines: Iterator[Line]) -> Problem:
    """Node i is the event `xi`."""
    constraints = []
    line = header
    for line in lines:
        if line.text == ".":
            break
        constraints += _edge(line, nodes)
    else:
        raise line.refusal(f'the file ends before the "." of the network of line {header.number}')
    # Only the order of the endpoints matters, and 2n of them fit in the times 0 to 2n - 1.
    last = 2 * nodes - 1
    event = Event(0, last, IntegerSet.between(1, last))
    events = {f"x{node}": event for node in range(nodes)}
    return Problem(
        events=events,
        initial=tuple(events),
        constraints=tuple(constraints),
        name=header.comment or None,
    )


def _edge(line: Line, nodes: int) -> list[Constraint]:
    match = _EDGE.fullmatch(line.text)
    if not match:
        raise line.refusal(f'expected "i j ( relations )" or ".", not {quoted(line.text)}')
    first, second = line.natural(match[1]), line.natural(match[2])
    if max(first, second) >= nodes:
        raise line.refusal(f"there is no node {max(first, second)}: the highest is {nodes - 1}")
    try:
        relations = _relations(match[3])
    except KeyError as error:
        raise line.refusal(
            f"unknown relation {quoted(error.args[0])}; "
            f"only Allen's calculus is supported, with {' '.join(_NAMES)}"
        ) from None
    if first != second:
        return [Constraint(Binary(f"x{first}", f"x{second}", relations))]
    # An interval equals itself, so such a line says nothing, or what cannot be.
    return [] if Allen.EQUALS in relations else [Constraint(Unary(f"x{first}", IntegerSet(())))]


@lru_cache(maxsize=8192)
def _relations(text: str) -> frozenset[Allen]:
    known = {name: ALLEN_WORDS[name] for name in _NAMES}
    return frozenset(
        known[word.lower() if word.lower() in known else word] for word in text.split()
    )
