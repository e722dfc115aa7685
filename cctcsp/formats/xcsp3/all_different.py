"""`<allDifferent>`. Events of duration 1 have different starts just if they are disjoint."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from cctcsp.formats.xcsp3.elements import Element
from cctcsp.formats.xcsp3.variables import read_values
from cctcsp.model import Constraint, Disjoint, IntegerSet, Unary


def parts_of(element: Element) -> tuple[Element, IntegerSet]:
    """The element that names the variables, and the values that may repeat."""
    parts = element.parts(("list", "matrix", "except")) if element.children else [element]
    if [part.tag == "except" for part in parts] not in ([False], [False, True]):
        raise element.refusal(f"{element} is supported on one <list> or <matrix>, then <except>")
    if parts[0].tag != "matrix" and "(" in parts[0].text():
        raise element.refusal(f"{element} on expressions is not supported, only on variables")
    return parts[0], read_values(parts[1].text() if parts[1:] else "", parts[-1])


def all_different(names: list[str], exempt: IntegerSet, label: str | None) -> Iterator[Constraint]:
    mentions = Counter(names)
    for name, times in mentions.items():
        if times > 1:
            yield Constraint(Unary(name, start=exempt, label=label))
    if exempt:
        guards = {name: (Unary(name, start=~exempt),) for name in mentions}
        for pair in combinations(mentions, 2):
            yield Constraint(Disjoint(pair, label), guards[pair[0]])
    elif len(mentions) > 1:
        yield Constraint(Disjoint(tuple(mentions), label))
