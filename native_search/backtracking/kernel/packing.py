# cython: language_level=3, infer_types=True
"""Packs tables and triggers into rows of bits."""

from typing import Any

import cython
from cython.cimports.native_search.backtracking.kernel.packing import (
    Block,
    Blocks,
    Trigger,
    Triggers,
)
from cython.cimports.native_search.kernel.arrays import bytes_of, int_rows, words_of
from cython.cimports.native_search.kernel.bits import Bytes, Words, bit, has_bit, i64, u64


@cython.final
@cython.cclass
class Packer:
    """Writes to `rows`. A row's place is an offset and a stride in words."""

    _owner: object
    _rows: Words

    def __init__(self, rows: Any) -> None:
        self._owner = rows
        self._rows = words_of(rows)

    def pack_supports(
        self, conflicts: Any, forward: i64, forward_stride: i64, back: i64, back_stride: i64
    ) -> int:
        """Sets a bit for each cell that is no conflict, both ways, and returns their number."""
        cells = bytes_of(conflicts)
        height: i64 = conflicts.shape[0]
        width: i64 = conflicts.shape[1]
        supports: i64 = 0
        for u in range(height):
            row, column = self._rows + forward + u * forward_stride, self._rows + back + (u >> 6)
            for v in range(width):
                supported: u64 = not cells[u * width + v]
                row[v >> 6] |= supported << (v & 63)
                column[v * back_stride] |= supported << (u & 63)
                supports += supported
        return int(supports)

    def pack_triggers(self, *, masks: Any, triggers: Any) -> None:
        """Columns start as ones. A bit stays set where the value lets the target stay dormant."""
        words = words_of(masks)
        fields = cython.cast(Triggers, int_rows(triggers, cython.sizeof(Trigger)))
        count: i64 = len(triggers)
        for index in range(count):
            trigger = fields + index
            for value in range(trigger.values):
                if has_bit(words + trigger.mask, value):
                    self._rows[trigger.offset + value * trigger.stride] &= ~bit(trigger.target)


def pack_blocks(*, blocks: Any, rows: Any, links: Any) -> None:
    """For each word of receivers and each byte of their rows, those 64 bytes come together."""
    packed = bytes_of(blocks)
    words = words_of(rows)
    fields = cython.cast(Blocks, int_rows(links, cython.sizeof(Block)))
    count: i64 = len(links)
    for index in range(count):
        link = fields + index
        groups: i64 = (link.senders + 7) // 8
        for value in range(link.receivers):
            row = cython.cast(Bytes, words + link.offset + value * link.stride)
            column = packed + link.place + (value >> 6) * 64 * groups + (value & 63)
            for group in range(groups):
                column[64 * group] = row[group]
