"""Directed graphs, as lists of edges."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def nodes_among_cycles(edges: Iterable[tuple[Node, Node]]) -> list[Node]:
    """Those on a cycle, or on a path from one cycle to another."""
    kept = _without_sources((target, source) for source, target in _without_sources(edges))
    return list(dict.fromkeys(node for edge in kept for node in edge))


def _without_sources(edges: Iterable[tuple[Node, Node]]) -> list[tuple[Node, Node]]:
    """The edges that a cycle reaches."""
    targets: dict[Node, list[Node]] = defaultdict(list)
    for source, target in edges:
        targets[source].append(target)
    entering = Counter(target for each in targets.values() for target in each)
    free = [source for source in targets if not entering[source]]
    for source in free:
        for target in targets.pop(source, ()):
            entering[target] -= 1
            if not entering[target]:
                free.append(target)
    return [(source, target) for source, each in targets.items() for target in each]
