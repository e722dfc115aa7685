"""Relations as atoms. An atom is true only while its variables are active."""

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple, assert_never

from cctcsp.model import (
    Active,
    Binary,
    Condition,
    Disjoint,
    IntegerSet,
    ParameterIn,
    Relation,
    Table,
    Unary,
)
from native_search.network.budget import Budget
from native_search.network.domains import Domains, Place, Segment
from native_search.network.offsets import offsets


class ValueIn(NamedTuple):
    """The variable's value is one of the bits of `mask`."""

    variable: int
    mask: int


class Pairing(NamedTuple):
    """Two different variables have values in these places, on which the test comes out `holds`."""

    first: Place
    second: Place
    test: Binary | Disjoint
    holds: bool

    @property
    def variables(self) -> tuple[int, int]:
        return self.first.variable, self.second.variable

    @property
    def has_table(self) -> bool:
        test = self.test
        return isinstance(test, Binary) and (test.allowed, test.forbidden) != (None, None)


Atom = ValueIn | Pairing


def bits(values: range) -> int:
    return ((1 << len(values)) - 1) << values.start


def conjunction(atoms: Sequence[Atom]) -> tuple[Atom, ...] | None:
    """One `ValueIn` for each variable, then the pairings. None if they can never all be true."""
    if len(atoms) == 1 and isinstance(atoms[0], ValueIn):  # as in most rules
        return (atoms[0],) if atoms[0].mask else None
    masks: dict[int, int] = {}
    pairings = []
    for atom in atoms:
        if isinstance(atom, Pairing):
            pairings.append(atom)
        else:
            masks[atom.variable] = masks.get(atom.variable, -1) & atom.mask
    if all(masks.values()) and all(p.first.values and p.second.values for p in pairings):
        return (*(ValueIn(*item) for item in masks.items()), *pairings)
    return None


class Atoms:
    """Makes the atoms of one network."""

    def __init__(self, domains: Domains, budget: Budget, check: Callable[[], None]) -> None:
        self._domains = domains
        self._budget = budget
        self._check = check

    def of(self, relation: Condition, *, holds: bool) -> Atom:
        """The relation's variables are active, and it holds, or it fails."""
        places = self._domains.places
        if isinstance(relation, Binary):
            return self._pair(places[relation.source], places[relation.target], relation, holds)
        if not isinstance(relation, Unary | ParameterIn | Active):
            assert_never(relation)
        place = places[relation.of]
        self._budget.spend_bytes(place.values.stop // 4)
        mask = self._mask(relation, place)
        return ValueIn(place.variable, mask if holds else bits(place.values) & ~mask)

    def overlaps(self, relation: Disjoint) -> Iterator[Atom]:
        """One atom for each pair whose windows let them overlap, found by a sweep over time."""
        open_places: list[tuple[int, Place]] = []
        for (start, end), place in self._by_start(relation):
            open_places = [item for item in open_places if item[0] > start]
            for _, earlier in open_places:
                yield self._pair(earlier, place, relation, holds=False)
            open_places.append((end, place))

    def segment_pairs(self, relation: Relation | Condition) -> int:
        """How many its atoms relate. That is known far sooner than the atoms are made."""
        places = self._domains.places
        if isinstance(relation, Binary):
            return len(places[relation.source].segments) * len(places[relation.target].segments)
        if not isinstance(relation, Disjoint):
            return 0
        pairs = open_segments = 0
        ends: list[tuple[int, int]] = []
        for (start, end), place in self._by_start(relation):
            while ends and ends[0][0] <= start:
                open_segments -= heappop(ends)[1]
            pairs += open_segments * len(place.segments)
            open_segments += len(place.segments)
            heappush(ends, (end, len(place.segments)))
        return pairs

    def _by_start(self, relation: Disjoint) -> list[tuple[tuple[int, int], Place]]:
        places = [self._domains.places[name] for name in relation.variables]
        spans = [(self._span(place), place) for place in places if place.values]
        return sorted(spans, key=lambda item: item[0])

    def _span(self, place: Place) -> tuple[int, int]:
        segments = self._domains.segments_of(place)
        return min(s.start for s in segments), max(s.last_start + s.duration for s in segments)

    def _pair(self, first: Place, second: Place, test: Binary | Disjoint, holds: bool) -> Atom:
        if first.variable != second.variable:
            return Pairing(first, second, test, holds)
        # A composite and its member have one interval. Two members are never both active.
        mask = 0
        for index in set(first.segments) & set(second.segments):
            segment = self._domains.segments[index]
            starts = _starts_related_to_themselves(test, segment.duration)
            mask |= _starting(segment, starts if holds else ~starts)
        return ValueIn(first.variable, mask)

    def _mask(self, relation: Unary | ParameterIn | Active, place: Place) -> int:
        if isinstance(relation, Active):
            return bits(place.values)
        mask = 0
        for index in place.segments:
            self._check()
            segment = self._domains.segments[index]
            if isinstance(relation, ParameterIn):
                mask |= _starting(segment, relation.value)
            elif relation.picks is None or self._domains.segment_names[index] in relation.picks:
                mask |= _passing(segment, relation)
        return mask


def _passing(segment: Segment, relation: Unary) -> int:
    if relation.duration is not None and segment.duration not in relation.duration:
        return 0
    mask = ((1 << segment.size) - 1) << segment.low
    if relation.start is not None:
        mask &= _starting(segment, relation.start)
    if relation.end is not None:
        mask &= _starting(segment._replace(start=segment.start + segment.duration), relation.end)
    return mask


def _starting(segment: Segment, starts: IntegerSet) -> int:
    low, _, start, step, _, _ = segment
    spans = []
    for earliest, latest in (starts & IntegerSet.between(start, segment.last_start)).ranges:
        first, last = -((start - earliest) // step), (latest - start) // step
        if first <= last:
            spans.append((first, last))
    return _bits_of(spans, -low) if spans else 0


def _bits_of(spans: list[tuple[int, int]], origin: int) -> int:
    """By halves, as adding each span to one long integer would take quadratic time."""
    first, last = spans[0]
    if len(spans) == 1:
        return ((2 << last - first) - 1) << first - origin
    half = len(spans) // 2
    return (_bits_of(spans[:half], first) | _bits_of(spans[half:], first)) << first - origin


def _starts_related_to_themselves(test: Binary | Disjoint, duration: int) -> IntegerSet:
    if 0 not in offsets(test, duration, duration):
        return IntegerSet(())
    starts = IntegerSet.between()
    if isinstance(test, Binary) and test.allowed is not None:
        starts &= _diagonal(test.allowed)
    if isinstance(test, Binary) and test.forbidden is not None:
        starts &= ~_diagonal(test.forbidden)
    return starts


def _diagonal(table: Table) -> IntegerSet:
    rows = table.rows
    return IntegerSet.of((start, start) for start in rows[rows[:, 0] == rows[:, 1], 0].tolist())
