"""The part of a layout on which beliefs are propagated, as the arrays of `kernel/beliefs.pxd`."""

from dataclasses import dataclass
from math import log

import numpy as np
from numpy.typing import NDArray

from native_search.backtracking.kernel.packing import pack_blocks
from native_search.backtracking.layout import Ints, Layout
from native_search.backtracking.structs import Arc, Block, Link
from native_search.kernel.aligned import aligned_zeros
from native_search.kernel.rows import array_of_columns, columns_of

_PLENTY = 4
"""A variable is left out if it should keep so many values whatever its neighbours take. It would
add to the count of scenarios, and say nothing of whether there is one."""

_MOST_PEELINGS = 20
"""A long chain loses only its two ends in each."""

_MOST_BLOCK_BYTES = 1 << 25


@dataclass(frozen=True, kw_only=True)
class BeliefGraph:
    """`links` are sorted by their sender. Those of variable v start at `first_links[v]`."""

    nodes: Ints
    first_links: Ints
    links: Ints
    looseness: NDArray[np.float32]
    blocks: NDArray[np.uint8]
    message_bytes: int
    loads: NDArray[np.float64]
    """For each variable, how much its tables constrain it."""


def belief_graph(layout: Layout) -> BeliefGraph | None:
    """None if no variable is hard to satisfy, or the tables are too large."""
    numbers = _core_arcs(layout)
    arcs, variables = columns_of(Arc, layout.arcs[numbers]), layout.each_variable
    senders, receivers, edges = arcs.source, arcs.target, arcs.edge
    words, sizes = variables.words.astype(np.int64), variables.size.astype(np.int64)
    message_bytes = 64 * words[receivers]
    block_bytes = message_bytes * -(-sizes[senders] // 8)
    if not 0 < block_bytes.sum() <= _MOST_BLOCK_BYTES:
        return None
    outboxes, places = _starts(message_bytes), _starts(block_bytes)
    inboxes = outboxes[np.searchsorted(numbers, arcs.reverse)]
    blocks = aligned_zeros(block_bytes.sum(), np.uint8)
    back = columns_of(Arc, layout.arcs[arcs.reverse])
    sources = array_of_columns(
        Block,
        place=places,
        offset=back.rows,
        stride=back.stride,
        senders=sizes[senders],
        receivers=sizes[receivers],
    )
    pack_blocks(blocks=blocks, rows=layout.rows, links=sources)
    return BeliefGraph(
        nodes=np.flatnonzero(np.bincount(senders)).astype(np.int32),
        first_links=np.searchsorted(senders, np.arange(len(sizes) + 1)).astype(np.int32),
        links=array_of_columns(
            Link, receiver=receivers, inbox=inboxes, outbox=outboxes, block=places
        ),
        looseness=layout.looseness[edges].astype(np.float32),
        blocks=blocks,
        message_bytes=int(message_bytes.sum()),
        loads=np.bincount(senders, -np.log(layout.looseness[edges]), len(sizes)).astype(np.float64),
    )


def _core_arcs(layout: Layout) -> NDArray[np.intp]:
    """The dense arcs that remain once the variables with plenty of values are peeled off."""
    arcs = layout.each_arc
    senders, receivers, edges = arcs.source, arcs.target, arcs.edge
    is_bundled = np.arange(len(senders)) < layout.each_variable.loose_arc[senders]
    numbers = np.flatnonzero(is_bundled & (arcs.stride > 0))
    room = np.log(np.maximum(layout.counts, 1)) - log(_PLENTY)
    bits = -np.log(layout.looseness[edges])
    for _ in range(_MOST_PEELINGS):
        is_hard = np.bincount(senders[numbers], bits[numbers], len(room)) > room
        stays = is_hard[senders[numbers]] & is_hard[receivers[numbers]]
        if stays.all():
            break
        numbers = numbers[stays]
    return numbers


def _starts(lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.cumsum(lengths) - lengths
