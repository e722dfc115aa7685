"""Sets of integers as unions of ranges."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

LARGEST = 10**15
"""No number in an instance lies beyond plus or minus this."""

UNBOUNDED = 2**61
"""Stands for an end that was left out. Two of them, plus any time, still fit 64 bits."""


@dataclass(frozen=True, slots=True)
class IntegerSet:
    """Inclusive ranges, sorted, that neither overlap nor touch. `of` brings any ranges to that."""

    ranges: tuple[tuple[int, int], ...]

    @staticmethod
    def of(ranges: Iterable[tuple[int, int]]) -> IntegerSet:
        merged: list[tuple[int, int]] = []
        for low, high in sorted(ranges):
            if low > high:
                continue
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        return IntegerSet(tuple(merged))

    @staticmethod
    def single(value: int) -> IntegerSet:
        return IntegerSet(((value, value),))

    @staticmethod
    def between(low: int = -UNBOUNDED, high: int = UNBOUNDED) -> IntegerSet:
        return IntegerSet(((low, high),) if low <= high else ())

    @property
    def min(self) -> int:
        return self.ranges[0][0]

    @property
    def max(self) -> int:
        return self.ranges[-1][1]

    @property
    def size(self) -> int:
        return sum(high - low + 1 for low, high in self.ranges)

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __contains__(self, value: int) -> bool:
        after = bisect_right(self.ranges, (value, UNBOUNDED))
        return after > 0 and value <= self.ranges[after - 1][1]

    def __iter__(self) -> Iterator[int]:
        for low, high in self.ranges:
            yield from range(low, high + 1)

    def __or__(self, other: IntegerSet) -> IntegerSet:
        return IntegerSet.of(self.ranges + other.ranges)

    def __and__(self, other: IntegerSet) -> IntegerSet:
        if len(self.ranges) == len(other.ranges) == 1:  # the usual case, once for each event
            (low, high), (other_low, other_high) = self.ranges[0], other.ranges[0]
            return IntegerSet.between(max(low, other_low), min(high, other_high))
        few, many = sorted((self.ranges, other.ranges), key=len)
        common = []
        for low, high in few:
            first = max(0, bisect_right(many, (low, UNBOUNDED)) - 1)
            near = many[first : bisect_right(many, (high, UNBOUNDED))]
            common += [(max(a, low), min(b, high)) for a, b in near if b >= low]
        return IntegerSet(tuple(common))

    def __invert__(self) -> IntegerSet:
        lows = [-UNBOUNDED, *(high + 1 for _, high in self.ranges)]
        highs = [*(low - 1 for low, _ in self.ranges), UNBOUNDED]
        gaps = zip(lows, highs, strict=True)
        return IntegerSet(tuple((low, high) for low, high in gaps if low <= high))

    def __neg__(self) -> IntegerSet:
        return IntegerSet(tuple((-high, -low) for low, high in reversed(self.ranges)))

    def shifted(self, offset: int) -> IntegerSet:
        """Every value plus `offset`. An end that was left out stays so."""

        def move(end: int) -> int:
            return end if abs(end) == UNBOUNDED else end + offset

        return IntegerSet(tuple((move(low), move(high)) for low, high in self.ranges))
