"""Between two given durations, a temporal relation is a set of values of B.start - A.start."""

from functools import lru_cache

from cctcsp.model import UNBOUNDED, Allen, Binary, Disjoint, Distance, Endpoint, IntegerSet

_NONE = (1, 0)


def offsets(test: Binary | Disjoint, a: int, b: int) -> IntegerSet:
    """Where the test holds, tables apart, if A lasts `a` and B lasts `b`."""
    if isinstance(test, Disjoint):
        return _apart(a, b)
    return _related(test.allen, test.distances, a, b)


@lru_cache(1 << 14)
def _apart(a: int, b: int) -> IntegerSet:
    return IntegerSet.of([(-UNBOUNDED, -b), (a, UNBOUNDED)])


@lru_cache(1 << 14)
def _related(
    allen: frozenset[Allen] | None, distances: tuple[Distance, ...], a: int, b: int
) -> IntegerSet:
    sets = [
        allowed.shifted(a * (source is Endpoint.END) - b * (target is Endpoint.END))
        for source, target, allowed in distances
    ]
    if allen is not None:
        ranges = allen_offsets(a, b)
        sets.append(IntegerSet.of(ranges[relation] for relation in allen))
    result = sets.pop() if sets else IntegerSet.between()
    for other in sets:
        result &= other
    return result


@lru_cache(1 << 12)
def allen_offsets(a: int, b: int) -> dict[Allen, tuple[int, int]]:
    """The 13 ranges partition the integers. Some are empty: a point never meets, for one."""
    same_end = a - b
    return {
        Allen.BEFORE: (a + 1, UNBOUNDED),
        Allen.MEETS: (a, a) if a and b else _NONE,
        Allen.OVERLAPS: (max(1, same_end + 1), a - 1),
        Allen.STARTS: (0, 0) if a < b else _NONE,
        Allen.DURING: (same_end + 1, -1),
        Allen.FINISHES: (same_end, same_end) if a < b else _NONE,
        Allen.EQUALS: (0, 0) if a == b else _NONE,
        Allen.FINISHED_BY: (same_end, same_end) if a > b else _NONE,
        Allen.CONTAINS: (1, same_end - 1),
        Allen.STARTED_BY: (0, 0) if a > b else _NONE,
        Allen.OVERLAPPED_BY: (1 - b, min(-1, same_end - 1)),
        Allen.MET_BY: (-b, -b) if a and b else _NONE,
        Allen.AFTER: (-UNBOUNDED, -b - 1),
    }
