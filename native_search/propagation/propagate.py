"""Runs the steps of propagation until none learns anything from the others."""

from cctcsp.engines.protocol import Propagation, Remainder
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from cctcsp.model import Problem
from native_search.propagation.activity import Activity
from native_search.propagation.algebra import relations_in
from native_search.propagation.arcs import make_arcs_consistent
from native_search.propagation.domain_store import Contradiction, DomainStore
from native_search.propagation.relations import Relations

_MOST_ROUNDS = 16
"""Bounds can creep on for as long as a window is wide. Stopping early only leaves more."""


def propagate(problem: Problem, run: Run) -> Propagation:
    """Raises `Undecided` only when the run stops."""
    try:
        store = DomainStore(problem, run)
        relations = Relations(store, run)
        return _remains(store, relations, _narrow(store, relations, run), run)
    except Contradiction:
        return Propagation(False, {}, {}, {}, frozenset())


def _narrow(store: DomainStore, relations: Relations, run: Run) -> dict[str, int]:
    """Returns the counts of values by arc consistency, if that had the last word."""
    activity = Activity(store, relations, run)
    _settle_bounds(store, relations, activity, run)
    for _ in range(_MOST_ROUNDS):
        try:
            counts = make_arcs_consistent(store, relations, run)
        except Undecided:  # too wide to list the values, unless the run has stopped
            run.check()
            break
        before = _state_for_arcs(store, relations)
        _settle_bounds(store, relations, activity, run)
        if _state_for_arcs(store, relations) == before:
            return counts
    return {}


def _settle_bounds(store: DomainStore, relations: Relations, activity: Activity, run: Run) -> None:
    for _ in range(_MOST_ROUNDS):
        version = store.version
        activity.follow()
        relations.match_windows()
        relations.close_paths()
        run.check()
        if store.version == version:
            return


def _state_for_arcs(store: DomainStore, relations: Relations) -> object:
    events = store.extents[: len(store.problem.events)]
    composed = [relations.labels[pair] for pair in relations.composed]
    return events, dict(store.parameters), store.sure_roots(), composed


def _remains(
    store: DomainStore, relations: Relations, counts: dict[str, int], run: Run
) -> Propagation:
    names = store.problem.variables
    events = {
        name: Remainder(counts[name] if counts else extent.size(run.check), *extent[:2])
        for name, extent in zip(store.problem.events, store.extents, strict=False)
    }
    labels = {
        (names[first], names[second]): relations_in(label)
        for (first, second), label in relations.labels.items()
    }
    active = frozenset(name for name, is_sure in zip(names, store.sure, strict=True) if is_sure)
    return Propagation(True, events, store.parameters, labels, active)
