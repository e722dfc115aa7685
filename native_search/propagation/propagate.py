"""Runs the steps of propagation until none learns anything from the others."""

from cctcsp.engines.protocol import Propagation, Remainder
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from cctcsp.model import Problem
from native_search.propagation.activity import Activity
from native_search.propagation.algebra import relations_in
from native_search.propagation.arcs import make_arcs_consistent
from native_search.propagation.knowledge import Contradiction, Knowledge
from native_search.propagation.relations import Relations

_MOST_ROUNDS = 16
"""Bounds can creep on for as long as a window is wide. Stopping early only leaves more."""


def propagate(problem: Problem, run: Run) -> Propagation:
    """Raises `Undecided` only when the run stops."""
    try:
        known = Knowledge(problem, run)
        relations = Relations(known, run)
        return _remains(known, relations, _narrow(known, relations, run), run)
    except Contradiction:
        return Propagation(False, {}, {}, {}, frozenset())


def _narrow(known: Knowledge, relations: Relations, run: Run) -> dict[str, int]:
    """Returns the counts of values by arc consistency, if that had the last word."""
    activity = Activity(known, relations, run)
    _settle_bounds(known, relations, activity, run)
    for _ in range(_MOST_ROUNDS):
        try:
            counts = make_arcs_consistent(known, relations, run)
        except Undecided:  # too wide to list the values, unless the run has stopped
            run.check()
            break
        before = _news_for_arcs(known, relations)
        _settle_bounds(known, relations, activity, run)
        if _news_for_arcs(known, relations) == before:
            return counts
    return {}


def _settle_bounds(known: Knowledge, relations: Relations, activity: Activity, run: Run) -> None:
    for _ in range(_MOST_ROUNDS):
        version = known.version
        activity.follow()
        relations.match_windows()
        relations.close_paths()
        run.check()
        if known.version == version:
            return


def _news_for_arcs(known: Knowledge, relations: Relations) -> object:
    events = known.extents[: len(known.problem.events)]
    composed = [relations.labels[pair] for pair in relations.composed]
    return events, dict(known.parameters), known.sure_roots(), composed


def _remains(
    known: Knowledge, relations: Relations, counts: dict[str, int], run: Run
) -> Propagation:
    names = known.problem.variables
    events = {
        name: Remainder(counts[name] if counts else extent.size(run.check), *extent[:2])
        for name, extent in zip(known.problem.events, known.extents, strict=False)
    }
    labels = {
        (names[first], names[second]): relations_in(label)
        for (first, second), label in relations.labels.items()
    }
    active = frozenset(name for name, is_sure in zip(names, known.sure, strict=True) if is_sure)
    return Propagation(True, events, known.parameters, labels, active)
