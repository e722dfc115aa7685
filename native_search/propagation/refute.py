"""Path consistency alone, as a quick look before a search."""

from collections import defaultdict

from cctcsp.engines.run import Run
from cctcsp.model import Allen, Binary, IntegerSet, Problem

_MOST_VARIABLES = 300
"""So many take some tenths of a second at worst."""


def refutes(problem: Problem, run: Run) -> bool:
    """Whether the Allen relations among the initial variables contradict each other.

    Without a cycle among them, this is one pass over the constraints, and loads no kernel.
    """
    initial = set(problem.initial)
    stated = [
        (relation.source, relation.target, relation.allen)
        for relation, guard in problem.constraints
        if isinstance(relation, Binary) and relation.allen is not None and not guard
        if relation.source in initial and relation.target in initial
    ]
    core = _on_cycles(stated)
    if not 0 < len(core) <= _MOST_VARIABLES:
        return False

    import numpy as np

    from native_search.propagation.algebra import ANY, converse, label_of
    from native_search.propagation.paths import close_paths

    places = {name: place for place, name in enumerate(core)}
    labels = np.full((len(core), len(core)), ANY, np.int32)
    for source, target, allen in stated:
        if source in places and target in places:
            labels[places[source], places[target]] &= label_of(allen)
            labels[places[target], places[source]] &= converse(label_of(allen))
    sure = np.ones(len(core), np.bool_)
    proper = np.array([_is_never_a_point(problem, name) for name in core])
    return not close_paths(labels, run.stop_flag, pending=labels != ANY, sure=sure, proper=proper)


def _on_cycles(stated: list[tuple[str, str, frozenset[Allen]]]) -> list[str]:
    """The variables left once those in a single relation are peeled off, again and again."""
    neighbours = defaultdict(list)
    for source, target, _ in stated:
        neighbours[source].append(target)
        neighbours[target].append(source)
    degrees = {name: len(others) for name, others in neighbours.items()}
    peeled = [name for name, degree in degrees.items() if degree == 1]
    for name in peeled:  # grows
        for other in neighbours[name]:
            degrees[other] -= 1
            if degrees[other] == 1:
                peeled.append(other)
    return [name for name, degree in degrees.items() if degree > 1]


def _is_never_a_point(problem: Problem, name: str) -> bool:
    durations = (problem.events[each].duration for each in problem.composites.get(name, (name,)))
    return all(isinstance(each, IntegerSet) and 0 not in each for each in durations)
