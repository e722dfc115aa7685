# cython: language_level=3, infer_types=True
"""Packs tables and triggers into rows of bits."""

from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import (
    Bytes,
    Ints,
    Words,
    address_of,
    bit,
    has_bit,
    i64,
    u64,
)


@cython.final
@cython.cclass
class Packer:
    """Writes to `rows`. A row's place is an offset and a stride in words."""

    _owner: object
    _rows: Words

    def __init__(self, rows: Any) -> None:
        self._owner = rows
        self._rows = cython.cast(Words, address_of(rows))

    def pack_supports(
        self, conflicts: Any, forward: i64, forward_stride: i64, back: i64, back_stride: i64
    ) -> int:
        """Sets a bit for each cell that is no conflict, both ways, and returns their number."""
        cells = cython.cast(Bytes, address_of(conflicts))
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

    def pack_triggers(self, masks: Any, triggers: Any) -> None:
        """Each trigger is (mask, values, offset, stride, target).

        Its column starts as ones. A bit stays set where the value lets the target stay dormant.
        """
        words = cython.cast(Words, address_of(masks))
        fields = cython.cast(Ints, address_of(triggers))
        count: i64 = len(triggers)
        for index in range(count):
            trigger = fields + 5 * index
            for value in range(trigger[1]):
                if has_bit(words + trigger[0], value):
                    self._rows[trigger[2] + value * trigger[3]] &= ~bit(trigger[4])


def pack_blocks(blocks: Any, rows: Any, links: Any) -> None:
    """Each link is (place, offset, stride, senders, receivers), with the rows of the receivers.

    For each word of receivers and each byte of their rows, those 64 bytes come to lie together.
    """
    packed = cython.cast(Bytes, address_of(blocks))
    words = cython.cast(Words, address_of(rows))
    fields = cython.cast(Ints, address_of(links))
    count: i64 = len(links)
    for index in range(count):
        link = fields + 5 * index
        groups: i64 = (link[3] + 7) // 8
        for value in range(link[4]):
            row = cython.cast(Bytes, words + link[1] + value * link[2])
            column = packed + link[0] + (value >> 6) * 64 * groups + (value & 63)
            for group in range(groups):
                column[64 * group] = row[group]
