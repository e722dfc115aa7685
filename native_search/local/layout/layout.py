"""Numbers the conjunctions of a network, and indexes them by variable."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from copy import copy
from itertools import accumulate, chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from native_search.kernel.rows import array_of
from native_search.local.layout.lanes import Arc, Edge, Lanes, Variable
from native_search.local.layout.views import View, Views
from native_search.network.atoms import ValueIn
from native_search.network.domains import Domains
from native_search.network.network import Implication, Network

_HARD = -1


class Conjunction(NamedTuple):
    """True when its views are. A conflict should be false; a rule that is true activates `target`.

    A conflict breaks `constraint`, which is `shared` if other conjunctions can break it too.
    Without one it is hard: a link, by which `target` follows `leader`, or an event without a value.
    """

    first_view: int
    end_view: int
    constraint: int = _HARD
    shared: bool = False
    leader: int = -1
    target: int = -1


class Lists(NamedTuple):
    starts: NDArray[np.int32]
    items: NDArray[np.int32]


class Layout:
    """The arrays of kernel/state.pxd. Raises `Undecided` if they would be too large."""

    def __init__(self, network: Network, run: Run) -> None:
        domains = network.domains
        budget = copy(network.budget)  # another engine may be building on the same network
        lanes, views = Lanes(network, run, budget), Views(domains, budget, run.check)
        conjunctions = _Conjunctions(len(domains), run)
        for scope in lanes.scopes:
            conjunctions.add_edge(scope)
        _add_constraints(conjunctions, views, network, lanes.taken)
        _add_hard_conflicts(conjunctions, views, network)
        self.conflict_count = len(conjunctions.rows)
        self.degrees_are_even = _are_even(
            Counter(chain.from_iterable(conjunctions.scopes)).values()
        )
        for atoms, target in sorted(_rules(network), key=lambda rule: rule.target):
            conjunctions.add_rule(views.of(atoms), target)

        sizes = [variable.size for variable in lanes.variables]
        self.variables = array_of(Variable, lanes.variables)
        self.sizes = np.array(sizes, np.int32)
        self.optional, self.widest = domains.optional, max(sizes, default=0)
        self.constraint_count, self.lane_count = len(network.violations), lanes.lane_count
        self.edges, self.arcs = array_of(Edge, lanes.edges), array_of(Arc, lanes.arcs)
        self.cells, self.segments = lanes.cells, domains.segment_rows
        self.conjunctions = array_of(Conjunction, conjunctions.rows)
        self.views = array_of(View, conjunctions.views, np.int64)
        self.bits = np.frombuffer(views.bits, np.uint64)
        self.bands = np.frombuffer(views.bands, np.int64).reshape(-1, 4)
        self.scopes = _lists(conjunctions.scopes)
        self.conflicts_of = _lists(conjunctions.conflicts_of)
        self.rules_from = _lists(conjunctions.rules_from)
        self.rules_to = _lists(conjunctions.rules_to)
        self.leaders, self.members = _lists(conjunctions.leaders), _lists(_member_bounds(domains))


class _Conjunctions:
    """Each index lists conjunctions in the order in which they were added."""

    def __init__(self, variable_count: int, run: Run) -> None:
        self.rows: list[Conjunction] = []
        self.views: list[View] = []
        self.scopes: list[Sequence[int]] = []
        self.conflicts_of: list[list[int]] = [[] for _ in range(variable_count)]
        self.rules_from: list[list[int]] = [[] for _ in range(variable_count)]
        self.rules_to: list[list[int]] = [[] for _ in range(variable_count)]
        self.leaders: list[list[int]] = [[] for _ in range(variable_count)]
        self._run = run

    def add_edge(self, scope: Sequence[int]) -> None:
        self.rows.append(Conjunction(0, 0, constraint=0))
        self.scopes.append(scope)

    def add_conflict(self, views: Sequence[View], constraint: int, shared: bool = False) -> None:
        self._add(views, self.conflicts_of, constraint=constraint, shared=shared)

    def add_link(self, views: Sequence[View], leader: int, follower: int) -> None:
        self.leaders[follower].append(leader)
        self._add(views, self.conflicts_of, leader=leader, target=follower)

    def add_rule(self, views: Sequence[View], target: int) -> None:
        self.rules_to[target].append(len(self.rows))
        self._add(views, self.rules_from, target=target)

    def _add(self, views: Sequence[View], index: list[list[int]], **fields: Any) -> None:
        self._run.check()
        scope = list({view.variable: None for view in views})
        for variable in scope:
            index[variable].append(len(self.rows))
        self.rows.append(Conjunction(len(self.views), len(self.views) + len(views), **fields))
        self.views += views
        self.scopes.append(scope)


def _add_constraints(
    conjunctions: _Conjunctions, views: Views, network: Network, taken: set[int]
) -> None:
    for position, violations in enumerate(network.violations):
        if position not in taken:
            for atoms in violations:
                conjunctions.add_conflict(views.of(atoms), position, shared=len(violations) > 1)


def _add_hard_conflicts(conjunctions: _Conjunctions, views: Views, network: Network) -> None:
    domains = network.domains
    parameters = {domains.joints[name,] for name in domains.problem.parameters}
    for first, second, conflicts in network.links:
        if conflicts.size:
            leader, follower = (second, first) if second in parameters else (first, second)
            conjunctions.add_link(views.of_table(first, second, conflicts), leader, follower)
    for variable in range(len(domains)):
        if not domains.size(variable):
            conjunctions.add_conflict(views.of([ValueIn(variable, 1)]), _HARD)


def _rules(network: Network) -> Iterator[Implication]:
    for source, masks in network.triggers.items():
        for target, mask in masks.items():
            yield Implication((ValueIn(source, mask),), target)
    yield from network.rules


def _member_bounds(domains: Domains) -> list[list[int]]:
    """For a composite, the first value of each member that has one, and then its size."""
    bounds: list[list[int]] = [[] for _ in range(len(domains))]
    for name, members in domains.problem.composites.items():
        stops = (domains.places[member].values.stop for member in members)
        bounds[domains.places[name].variable] = sorted({0, *stops})
    return bounds


def _are_even(degrees: Collection[int]) -> bool:
    """Whether their standard deviation is under 0.3 of their mean."""
    return len(degrees) * sum(degree**2 for degree in degrees) < (1 + 0.3**2) * sum(degrees) ** 2


def _lists(lists: Sequence[Sequence[int]]) -> Lists:
    starts = np.fromiter(accumulate(map(len, lists), initial=0), np.int32)
    return Lists(starts=starts, items=np.fromiter(chain.from_iterable(lists), np.int32))
