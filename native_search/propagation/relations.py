"""What every scenario agrees on, for pairs of variables while both are active."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from cctcsp.model import UNBOUNDED, Allen, Binary, Disjoint, Endpoint
from native_search.propagation.algebra import ANY, converse, label_of
from native_search.propagation.columns import LABEL, PAIR_WIDTH
from native_search.propagation.domain_store import Contradiction, DomainStore
from native_search.propagation.paths import close_paths

Pair = tuple[int, int]

_MOST_CONNECTED = 500
"""Path consistency is cubic. A larger connected part gets it in pieces of `_PIECE` variables."""
_PIECE = 64
_MOST_DISJOINT = 300

# A cycle of distances can creep across a wide window one unit at a time.
_REVISIONS_PER_PAIR = 30
_SPARE_REVISIONS = 20_000

_EQUAL = label_of([Allen.EQUALS])
_APART = label_of([Allen.BEFORE, Allen.MEETS, Allen.MET_BY, Allen.AFTER])
_POINT_AT_AN_END = _EQUAL | label_of(
    [Allen.STARTS, Allen.STARTED_BY, Allen.FINISHES, Allen.FINISHED_BY]
)
_FREE_GAPS = (-UNBOUNDED, UNBOUNDED) * 4


class Relations:
    """`labels` has each pair one way round.

    Constraints tie the pairs in `stated`, and path consistency narrowed those in `composed`.
    """

    def __init__(self, store: DomainStore, run: Run) -> None:
        self.labels: dict[Pair, int] = {}
        self.stated: set[Pair] = set()
        self.composed: dict[Pair, None] = {}
        self._gaps: dict[Pair, list[int]] = {}
        self._closed: dict[int, object] = {}  # each group's state when its paths were last closed
        self._store = store
        self._run = run

    def between(self, first: int, second: int) -> int:
        if (second, first) in self.labels:
            return converse(self.labels[second, first])
        return self.labels.get((first, second), ANY) & self._store.boxes.label(first, second)

    def impose(self, relation: Binary | Disjoint) -> None:
        """Takes what labels and bounds can say of it. The rest is left to arc consistency."""
        variables = [self._store.numbers[name] for name in relation.variables]
        if isinstance(relation, Binary):
            first, second = variables
            label = ANY if relation.allen is None else label_of(relation.allen)
            self.stated.add(self._restrict(first, second, label))
            self._add_distances(first, second, relation)
        elif len(variables) <= _MOST_DISJOINT:
            points = set(filter(self._store.may_be_a_point, variables))
            for first, second in combinations(variables, 2):
                self._run.check()
                label = _APART | _POINT_AT_AN_END if {first, second} & points else _APART
                if self._store.boxes.label(first, second) & ~label:
                    self.stated.add(self._restrict(first, second, label))

    def match_windows(self) -> None:
        rows = np.array(
            [(*p, label, *self._gaps.get(p, _FREE_GAPS)) for p, label in self.labels.items()],
            np.int64,
        ).reshape(-1, PAIR_WIDTH)
        self._store.narrow_by_pairs(rows, _SPARE_REVISIONS + _REVISIONS_PER_PAIR * len(rows))
        self.labels = dict(zip(self.labels, rows[:, LABEL].tolist(), strict=True))

    def close_paths(self) -> None:
        for group, pairs in self._groups():
            if (state := self._state_of(group, pairs)) != self._closed.get(group[0]):
                self._closed[group[0]] = state
                self._close(group, pairs)

    def _state_of(self, group: list[int], pairs: list[Pair]) -> object:
        store = self._store
        variables = [(each, store.extents[each], store.sure[each]) for each in group]
        return variables, [self.labels[pair] for pair in pairs]

    def _restrict(self, first: int, second: int, label: int) -> Pair:
        if (second, first) in self.labels:
            first, second, label = second, first, converse(label)
        self.labels[first, second] = self.labels.get((first, second), ANY) & label
        return first, second

    def _add_distances(self, first: int, second: int, relation: Binary) -> None:
        for source, target, allowed in relation.distances:
            pair = self._restrict(first, second, ANY if allowed else 0)
            if pair != (first, second):
                source, target, allowed = target, source, -allowed
            if allowed:
                gaps = self._gaps.setdefault(pair, list(_FREE_GAPS))
                place = 4 * (source is Endpoint.END) + 2 * (target is Endpoint.END)
                gaps[place] = max(gaps[place], allowed.min)
                gaps[place + 1] = min(gaps[place + 1], allowed.max)

    def _groups(self) -> Iterator[tuple[list[int], list[Pair]]]:
        """Connected variables that may be active, with the labelled pairs among them."""
        store = self._store
        links = [*self.labels, *((c, m) for c, members in store.members.items() for m in members)]
        groups = list(_pieces([link for link in links if all(map(store.may_be_active, link))]))
        homes = {variable: home for home, group in enumerate(groups) for variable in group}
        pairs: list[list[Pair]] = [[] for _ in groups]
        for first, second in self.labels:
            if first in homes and homes[first] == homes.get(second):
                pairs[homes[first]].append((first, second))
        return ((group, inside) for group, inside in zip(groups, pairs, strict=True) if inside)

    def _close(self, group: list[int], pairs: list[Pair]) -> None:
        store, places = self._store, {variable: place for place, variable in enumerate(group)}
        by_windows = store.boxes.labels(group)
        self._run.check()  # a stop leaves that matrix unfinished
        np.fill_diagonal(by_windows, _EQUAL)
        stated = by_windows.copy()
        for first, second in pairs:
            stated[places[first], places[second]] &= self.labels[first, second]
            stated[places[second], places[first]] &= converse(self.labels[first, second])
        labels = stated.copy()
        for composite in group:
            members = store.members.get(composite)
            if members and all(m in places for m in filter(store.may_be_active, members)):
                _tie_members(labels, places[composite], [places[m] for m in members if m in places])
        # Labels that the windows imply say nothing new about each other.
        pending = labels != by_windows
        proper = np.array([not store.may_be_a_point(variable) for variable in group])
        sure = store.sure[group]
        if not close_paths(labels, self._run.stop_flag, pending=pending, sure=sure, proper=proper):
            raise Contradiction
        for row, column in np.argwhere(np.triu(labels != stated)).tolist():
            self._run.check()
            self._learn(group[row], group[column], int(labels[row, column]))

    def _learn(self, first: int, second: int, label: int) -> None:
        store, problem = self._store, self._store.problem
        names = problem.variables[first], problem.variables[second]
        if len({problem.owner.get(name, name) for name in names}) == 1:
            return  # the relations within one composite go without saying
        # Every member would repeat what is found for its composite.
        is_known = (first, second) in self.labels or (second, first) in self.labels
        if is_known or not label or not any(name in problem.owner for name in names):
            self.composed[self._restrict(first, second, label)] = None
            store.version += 1


def _tie_members(labels: NDArray[np.int32], composite: int, members: list[int]) -> None:
    """A composite's relations are those of its members together."""
    labels[np.ix_(members, members)] &= np.eye(len(members), dtype=np.int32) * _EQUAL
    labels[members, composite] &= _EQUAL
    labels[composite, members] &= _EQUAL
    for facing in (labels, labels.T):
        facing[members] &= facing[composite]
        facing[composite] &= np.bitwise_or.reduce(facing[members])


def _pieces(links: list[Pair]) -> Iterator[list[int]]:
    neighbours = defaultdict(list)
    for first, second in links:
        neighbours[first].append(second)
        neighbours[second].append(first)
    seen: set[int] = set()
    for root in neighbours:
        part = [] if root in seen else [root]
        seen.add(root)
        for variable in part:  # grows, breadth first, so that a piece holds near neighbours
            found = [other for other in dict.fromkeys(neighbours[variable]) if other not in seen]
            seen.update(found)
            part += found
        size = _MOST_CONNECTED if len(part) <= _MOST_CONNECTED else _PIECE
        yield from (sorted(part[low : low + size]) for low in range(0, len(part), size))
