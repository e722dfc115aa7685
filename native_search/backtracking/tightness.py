"""What the tables' tightness says of an instance, if they are taken to be random.

These are guesses that share out time and skip weak propagation. No answer rests on them.
"""

import heapq
from math import log

import numpy as np
from numpy.typing import NDArray

from native_search.backtracking.layout import Ints, Layout

_WORTHWHILE_PRUNING = 0.05
"""A domain is followed up once it is expected to remove this share of a neighbour's values."""

_SAMPLE = 16
_POWER_ITERATIONS = 30
_LEAST_WEIGHT, _CORE_WEIGHT = 0.1, 25


def constrainedness(layout: Layout) -> float:
    """Gent and Walsh's kappa of the most constrained part, found by peeling off loose variables.

    It is the part's bits of constraint for each bit of choice. Above 1, it should have no solution.
    """
    choice = [log(max(2, count)) for count in layout.counts.tolist()]
    load = [0.0] * len(choice)
    neighbours: list[list[tuple[int, float]]] = [[] for _ in choice]
    for first, second, looseness, _ in layout.tables:
        for variable, other in ((first, second), (second, first)):
            neighbours[variable].append((other, -log(looseness)))
            load[variable] -= log(looseness)
    left = {variable for variable, others in enumerate(neighbours) if others}
    loosest = [(load[variable] / choice[variable], variable) for variable in left]
    heapq.heapify(loosest)
    constraint, freedom, highest = sum(load) / 2, sum(choice[v] for v in left), 0.0
    while len(left) > 1:
        _, variable = heapq.heappop(loosest)
        if variable not in left:
            continue
        highest = max(highest, constraint / freedom)
        left.remove(variable)
        constraint, freedom = constraint - load[variable], freedom - choice[variable]
        for other, bits in neighbours[variable]:
            load[other] -= bits
            heapq.heappush(loosest, (load[other] / choice[other], other))
    return highest


def core_weights(layout: Layout) -> NDArray[np.float64]:
    """First weights for the edges, highest in the densest core, by eigenvector centrality.

    Failures weigh the place where the search already is, so a search that starts elsewhere may
    never find the part that is quickest to refute.
    """
    bits_of_choice = np.log(np.maximum(2, layout.counts))
    arcs = layout.each_arc
    sources, targets, edges = arcs.source, arcs.target, arcs.edge
    load = -np.log(layout.looseness[edges]) / bits_of_choice[sources]
    centrality = np.ones(len(bits_of_choice))
    for _ in range(_POWER_ITERATIONS):
        centrality += np.bincount(sources, load * centrality[targets], len(centrality))
        centrality /= centrality.max()
    weights = np.empty(len(layout.looseness))
    weights[edges] = _LEAST_WEIGHT + _CORE_WEIGHT * centrality[sources] * centrality[targets]
    return weights


def mean_looseness(layout: Layout) -> float:
    return sum(table.looseness for table in layout.tables) / len(layout.tables)


def counts_worth_following(layout: Layout) -> Ints:
    """For each variable, how few values it must have before its losses matter to its neighbours.

    Of a table that forbids a share p, k values leave p^k of the other side without support. Full
    arc consistency spends half its time on domains for which that is next to nothing.
    """
    every = np.maximum(layout.counts, 1)
    if not looks_random(layout):
        return every
    tables, tightness = np.zeros(len(every), np.int32), np.zeros(len(every))
    for first, second, looseness, _ in layout.tables:
        for variable in (first, second):
            tables[variable] += 1
            tightness[variable] += 1 - looseness
    mean = np.clip(tightness / np.maximum(tables, 1), 1e-9, 1 - 1e-6)
    worth = np.maximum(1, np.ceil(log(_WORTHWHILE_PRUNING) / np.log(mean))).astype(np.int32)
    has_tables_only = tables == np.bincount(layout.each_arc.source, minlength=len(every))
    return np.where(has_tables_only & (tables > 0), worth, every)


def looks_random(layout: Layout) -> bool:
    """Tables that encode an order or a distance prune even from large domains.

    Their rows have long runs, where those of a random table change between neighbouring cells.
    """
    changes = expected = 0.0
    for _, _, looseness, arc in layout.tables[:: 1 + len(layout.tables) // _SAMPLE]:
        supports = layout.supports(arc)
        changes += np.count_nonzero(supports[:, 1:] != supports[:, :-1])
        expected += supports[:, 1:].size * 2 * looseness * (1 - looseness)
    return changes >= 0.8 * expected
