"""AC-3-CCTCSP: the propagation of MAC+, run on what the other steps have left of the problem."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from cctcsp.model import Binary, Constraint, Event, IntegerSet, Problem, Unary
from native_search.backtracking.kernel.search import Outcome
from native_search.backtracking.layout import lay_out
from native_search.backtracking.worker import Strategy, Worker
from native_search.network.budget import require
from native_search.network.domains import Domains, Segment
from native_search.network.network import lower
from native_search.propagation.algebra import relations_in
from native_search.propagation.domain_store import Contradiction, DomainStore
from native_search.propagation.extent import Extent, union
from native_search.propagation.relations import Pair, Relations

# Each related pair of durations costs tens of microseconds to build. Beyond this many, arc
# consistency goes without the relations that path consistency found, and then is left out.
_SPARE_DURATION_PAIRS = 50_000
_DURATION_PAIRS_PER_CONSTRAINT = 8


def make_arcs_consistent(store: DomainStore, relations: Relations, run: Run) -> dict[str, int]:
    """Returns how many values each event has left. Raises `Undecided` if they are too many."""
    layout = lay_out(lower(_narrowed_problem(store, relations), run), run)
    worker = Worker(layout, Strategy(maintain=True, plus=True), run)
    worker.search.single_steps = True
    worker.start()
    while (outcome := worker.advance()) is Outcome.SLICE_ENDED:
        pass
    if outcome is not Outcome.AT_FIXPOINT:
        raise Contradiction
    domains, counts = layout.network.domains, {}
    words, is_active = worker.memory.arrays["bits"], worker.memory.arrays["status"]
    first_words = layout.each_variable.word
    for variable, name in enumerate(domains.names):
        run.check()
        own = words[first_words[variable] :].view(np.uint8)
        left = np.unpackbits(own, count=domains.size(variable), bitorder="little")
        for member in store.problem.composites.get(name, (name,)):
            counts[member] = _keep_only(store, domains, member, left)
        if is_active[variable] and name not in store.parameters:
            store.activate(store.numbers[name])
    return counts


def _narrowed_problem(store: DomainStore, relations: Relations) -> Problem:
    """Every scenario of the problem is one of this."""
    problem = store.problem
    events, constraints = {}, list(problem.constraints)
    for (name, event), extent in zip(problem.events.items(), store.extents, strict=False):
        events[name] = event if event.parameters else _narrowed_event(extent)
        constraints.append(Constraint(Unary(name, *extent[:3])))
    limit = _SPARE_DURATION_PAIRS + _DURATION_PAIRS_PER_CONSTRAINT * len(problem.constraints)
    stated = _duration_pairs(store, relations.stated)
    require(stated, limit, "{} pairs of durations are related")
    if stated + _duration_pairs(store, relations.composed) <= limit:
        for pair in relations.composed:
            source, target = (problem.variables[variable] for variable in pair)
            allen = relations_in(relations.labels[pair])
            constraints.append(Constraint(Binary(source, target, allen)))
    initial = store.sure_roots()
    return replace(problem, events=events, constraints=tuple(constraints), initial=initial)


def _duration_pairs(store: DomainStore, pairs: Iterable[Pair]) -> int:
    durations = [extent.durations.size for extent in store.extents]
    for composite, members in store.members.items():
        durations[composite] = sum(durations[member] for member in members)
    return sum(durations[first] * durations[second] for first, second in pairs)


def _narrowed_event(extent: Extent) -> Event:
    if not extent.starts:
        return Event(0, 0, IntegerSet.single(1))
    return Event(extent.starts.min, extent.ends.max, extent.durations, extent.step)


def _keep_only(store: DomainStore, domains: Domains, name: str, left: NDArray[np.uint8]) -> int:
    """Narrows an event or a parameter to the values `left` of its variable, and counts them."""
    place = domains.places[name]
    found = [(s.duration, starts) for s in domains.segments_of(place) if (starts := _runs(s, left))]
    starts = union(starts for _, starts in found)
    if name in store.parameters:
        store.narrow_parameter(name, starts)
    else:
        ends = union(starts.shifted(duration) for duration, starts in found)
        durations = IntegerSet.of((duration, duration) for duration, _ in found)
        store.narrow(store.numbers[name], starts, ends, durations)
    return int(np.count_nonzero(left[place.values.start : place.values.stop]))


def _runs(segment: Segment, left: NDArray[np.uint8]) -> IntegerSet:
    """From the first to the last start of each stretch of values that is left."""
    padded = np.zeros(segment.size + 2, np.uint8)
    padded[1:-1] = left[segment.low : segment.low + segment.size]
    stretches = np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2) - (0, 1)
    return IntegerSet.of(map(tuple, (segment.start + stretches * segment.step).tolist()))
