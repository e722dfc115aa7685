"""Requires a variable to be active, which the format has no constraint for.

Making it initial would activate it without a cause. Instead the problem gets a second, invisible
plan that works backwards: a *need* for the variable is a composite that picks one of its possible
causes. That pick makes the cause's conditions into constraints, and activates the needs for their
variables. Where causes form a cycle, each need must come before the one it serves, so that the
chain ends at an initial variable.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from cctcsp.model import (
    Active,
    Allen,
    Binary,
    Condition,
    Constraint,
    Event,
    IntegerSet,
    Problem,
    Rule,
    Unary,
)

Causes = Mapping[str, list[tuple[Condition, ...]]]

_BEFORE = frozenset({Allen.BEFORE})


def requiring(problem: Problem, variable: str) -> Problem | None:
    """A problem whose scenarios extend just those in which the variable is active.

    None if no chain of causes leads to it.
    """
    if variable in problem.initial:
        return problem
    causes = _causes_behind(problem, variable)
    if variable not in causes:
        return None
    prefix = _unused_prefix(problem)
    need = {name: f"{prefix}{number}" for number, name in enumerate(causes)}
    ranked = _has_cycle(causes)
    rank = Event(0, len(causes) - 1 if ranked else 0, IntegerSet.single(0))
    composites: dict[str, tuple[str, ...]] = {}
    constraints, rules = list(problem.constraints), list(problem.activations)
    for name, ways in causes.items():
        picks = composites[need[name]] = tuple(f"{need[name]}.{k}" for k in range(len(ways)))
        for pick, conditions in zip(picks, ways, strict=True):
            picked = (Active(pick),)
            constraints += (Constraint(c, picked) for c in conditions if not isinstance(c, Active))
            for earlier in (need[other] for other in _variables(conditions) if other in need):
                rules.append(Rule(picked, earlier))
                if ranked:
                    constraints.append(Constraint(Binary(earlier, pick, _BEFORE)))
    return replace(
        problem,
        events={**problem.events, **{p: rank for picks in composites.values() for p in picks}},
        composites={**problem.composites, **composites},
        initial=(need[variable], *problem.initial),
        constraints=tuple(constraints),
        activations=tuple(rules),
    )


def _causes_behind(problem: Problem, variable: str) -> Causes:
    """The ways to activate the variable, and whatever those wait for that is not initial."""
    ways: defaultdict[str, list[tuple[Condition, ...]]] = defaultdict(list)
    for member, composite in problem.owner.items():
        ways[member].append((Unary(composite, picks=(member,)),))
    for rule in problem.activations:
        if rule.target not in _variables(rule.conditions):
            ways[rule.target].append(rule.conditions)
    initial = set(problem.initial)
    causes: dict[str, list[tuple[Condition, ...]]] = {}
    pending = [variable]
    while pending:
        name = pending.pop()
        if name not in causes and name not in initial:
            causes[name] = ways[name]
            pending += (other for conditions in ways[name] for other in _variables(conditions))
    while unreachable := {name for name, own in causes.items() if not own}:
        causes = {
            name: [
                conditions for conditions in own if unreachable.isdisjoint(_variables(conditions))
            ]
            for name, own in causes.items()
            if own
        }
    return causes


def _variables(conditions: Iterable[Condition]) -> list[str]:
    return list(dict.fromkeys(name for condition in conditions for name in condition.variables))


def _has_cycle(causes: Causes) -> bool:
    graph = {name: [v for way in ways for v in _variables(way)] for name, ways in causes.items()}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        return True
    return False


def _unused_prefix(problem: Problem) -> str:
    prefix = "need#"
    while any(name.startswith(prefix) for name in (*problem.variables, *problem.parameters)):
        prefix += "#"
    return prefix
