"""Parts of a problem, cut down to the variables that matter so that engines build them quickly."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from cctcsp.model import Constraint, Problem, Rule, names_in
from cctcsp.model.components import components


class Part(NamedTuple):
    """Positions in a problem's `constraints`, `activations` and `initial`."""

    constraints: tuple[int, ...]
    activations: tuple[int, ...]
    initial: tuple[int, ...]


def whole(problem: Problem) -> Part:
    lists = (problem.constraints, problem.activations, problem.initial)
    return Part(*(tuple(range(len(items))) for items in lists))


def with_families(problem: Problem, names: Iterable[str]) -> set[str]:
    """The names, with the composite and all members wherever one of those is among them."""
    heads = {problem.owner.get(name, name) for name in names}
    return heads.union(*(problem.composites.get(name, ()) for name in heads))


def excerpt(problem: Problem, part: Part) -> Problem:
    """A problem that is feasible exactly if the part is.

    It leaves out each variable that the part does not mention, unless that is initial and might
    lack a value.
    """
    kept = problem.keeping(part.constraints, part.activations)
    initial = tuple(problem.initial[position] for position in part.initial)
    mentioned = {name for item in kept.constraints + kept.activations for name in names_in(item)}
    mentioned.update(name for name in initial if not surely_has_a_value(problem, name))
    return among(replace(kept, initial=initial), with_families(problem, mentioned))


def surely_has_a_value(problem: Problem, variable: str) -> bool:
    """Whatever the parameters are."""
    events = (problem.events[name] for name in problem.composites.get(variable, (variable,)))
    return any(not event.parameters and not event.never_fits for event in events)


def among(problem: Problem, names: Collection[str]) -> Problem:
    events = {name: event for name, event in problem.events.items() if name in names}
    parameters = {*names}.union(*(event.parameters for event in events.values()))
    return replace(
        problem,
        events=events,
        composites={name: m for name, m in problem.composites.items() if name in names},
        parameters={name: s for name, s in problem.parameters.items() if name in parameters},
        initial=tuple(name for name in problem.initial if name in names),
    )


def independent_problems(problem: Problem) -> Iterator[Problem]:
    """Problems that share no name. Any scenarios of theirs, put together, make one of the whole."""
    group_of = _groups(problem)
    names: defaultdict[str, list[str]] = defaultdict(list)
    constraints: defaultdict[str, list[Constraint]] = defaultdict(list)
    rules: defaultdict[str, list[Rule]] = defaultdict(list)
    for name, group in group_of.items():
        names[group].append(name)
    for constraint in problem.constraints:
        if first := next(names_in(constraint), None):  # an empty `disjoint` mentions nothing
            constraints[group_of[first]].append(constraint)
    for rule in problem.activations:
        rules[group_of[rule.target]].append(rule)
    initial = set(problem.initial)
    for group, own in names.items():
        yield Problem(
            events={name: problem.events[name] for name in own if name in problem.events},
            composites={n: problem.composites[n] for n in own if n in problem.composites},
            parameters={n: problem.parameters[n] for n in own if n in problem.parameters},
            initial=tuple(name for name in own if name in initial),
            constraints=tuple(constraints[group]),
            activations=tuple(rules[group]),
        )


def _groups(problem: Problem) -> dict[str, str]:
    """For each name, one that stands for all that are tied to it."""
    names = (*problem.variables, *problem.parameters)
    ties = [
        *((name,) for name in names),
        *((name, *members) for name, members in problem.composites.items()),
        *((name, *event.parameters) for name, event in problem.events.items()),
        *(tuple(names_in(item)) for item in problem.constraints + problem.activations),
    ]
    leader = {name: group[0] for group in components(ties) for name in group}
    return {name: leader[name] for name in names}
