"""The paper's five rules for ordering variables and values. They do not change during a search."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.model import Problem
from native_search.backtracking.layout import Ints
from native_search.network.network import Network


class PaperOrder(NamedTuple):
    degrees: Ints
    rank_starts: Ints  # where each variable's values start in `ranks`, or -1
    ranks: Ints


def paper_order(network: Network) -> PaperOrder:
    """The variable of the highest degree goes first, and its value of the lowest rank."""
    domains = network.domains
    problem = domains.problem
    event_degrees = _event_degrees(problem)
    # Rules 1 and 2: a composite has the least degree of its members.
    own = [min(event_degrees[m] for m in problem.composites.get(n, (n,))) for n in domains.names]
    degrees = np.zeros(len(domains), np.int32)
    rank_starts = np.full(len(domains), -1, np.int32)
    ranks, length = [np.zeros(0, np.int32)], 0
    for variable, name in enumerate(domains.names):
        degrees[variable] = own[variable]
        size = domains.size(variable)
        if not size or (variable not in network.triggers and name not in problem.composites):
            continue
        network.budget.spend_bytes(8 * size)
        activated = np.zeros(size, np.int64)
        for target, mask in network.triggers.get(variable, {}).items():
            activated[_flags(mask, size)] += own[target]
        degrees[variable] += activated.min()  # rule 3
        member_degrees = np.zeros(size, np.int64)
        for member in problem.composites.get(name, ()):
            values = domains.places[member].values
            member_degrees[values.start : values.stop] = event_degrees[member]
        order = np.lexsort((activated, -member_degrees))  # rule 4, then rule 5
        ranks.append(np.argsort(order).astype(np.int32))
        rank_starts[variable], length = length, length + size
    return PaperOrder(degrees=degrees, rank_starts=rank_starts, ranks=np.concatenate(ranks))


def _event_degrees(problem: Problem) -> Counter[str]:
    """The constraints that each event shares with others, its composite's among them."""
    degrees: Counter[str] = Counter()
    for relation, _ in problem.constraints:
        for name in relation.variables:
            for event in problem.composites.get(name, (name,)):
                degrees[event] += len(relation.variables) - 1
    return degrees


def _flags(mask: int, size: int) -> NDArray[np.bool_]:
    packed = np.frombuffer(mask.to_bytes((size + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little").view(np.bool_)
