"""Connected components, for whatever ties names or numbers together."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def components(groups: Iterable[Iterable[Node]]) -> list[list[Node]]:
    """The unions of the groups that share a node, directly or through others."""
    component_of: dict[Node, list[Node]] = {}
    for group in groups:
        joined: list[Node] = []
        for node in group:
            other = component_of.setdefault(node, [node])
            if other is not joined:
                other, joined = sorted((other, joined), key=len)  # the smaller one moves
                joined += other
                component_of.update(dict.fromkeys(other, joined))
    return list({id(each): each for each in component_of.values()}.values())
