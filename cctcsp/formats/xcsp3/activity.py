"""Holds the active variables to exactly the least set that the rules give."""

from collections import Counter
from collections.abc import Mapping

from cctcsp.formats.xcsp3.logic import FALSE, POSITIVE, ZERO, Formula, Logic, Term
from cctcsp.formats.xcsp3.relations import Relations
from cctcsp.formats.xcsp3.timeline import Timeline
from cctcsp.model import IntegerSet, Problem

Cause = tuple[Formula, list[str]]
"""That a rule fires, and the variables it waits for. A member stands for its composite."""


def require_least_set(
    problem: Problem, timeline: Timeline, relations: Relations, logic: Logic
) -> None:
    """A variable that may lie on a cycle of causes gets a rank: the round that activates it."""
    settled = {*problem.initial, *problem.owner}
    causes: dict[str, list[Cause]] = {name: [] for name in problem.variables if name not in settled}
    for conditions, target, _, _ in problem.activations:
        if target in causes and (fires := relations.fires(conditions)) != FALSE:
            names = (problem.owner.get(name, name) for c in conditions for name in c.variables)
            causes[target].append((fires, [name for name in names if name in causes]))
    cyclic = _after_cycles(causes)
    rounds = IntegerSet.between(0, len(cyclic) - 1)
    ranks = {name: Term(logic.sheet.auxiliary(rounds)) for name in cyclic}
    for name, its_causes in causes.items():
        active = timeline.spans[name].active
        for fires, _ in its_causes:
            logic.require(~fires, active)
        if name in ranks:
            _require_first_round(active, ranks[name], its_causes, ranks, logic)
        else:
            logic.require(~active, *(fires for fires, _ in its_causes))


def _require_first_round(
    active: Formula, rank: Term, causes: list[Cause], ranks: Mapping[str, Term], logic: Logic
) -> None:
    is_first = logic.within(rank, ZERO)
    supports = []
    for fires, sources in causes:
        before = [ranks[source] for source in sources if source in ranks]
        supports.append(logic.all_of([fires, *(logic.differ(rank, r, POSITIVE) for r in before)]))
        promptly = (logic.differ(rank, r, IntegerSet.between(high=1)) for r in before)
        logic.require(~fires, is_first, *promptly)
    logic.require(~active, *supports)
    logic.require(active, is_first)


def _after_cycles(causes: Mapping[str, list[Cause]]) -> list[str]:
    """The variables that a topological sort leaves over."""
    effects: dict[str, list[str]] = {name: [] for name in causes}
    for name, its_causes in causes.items():
        for _, sources in its_causes:
            for source in sources:
                effects[source].append(name)
    waiting = Counter(effect for its_effects in effects.values() for effect in its_effects)
    free = [name for name in causes if not waiting[name]]
    while free:
        for effect in effects[free.pop()]:
            waiting[effect] -= 1
            if not waiting[effect]:
                free.append(effect)
    return [name for name in causes if waiting[name]]
