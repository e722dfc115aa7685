"""A whole problem in atoms."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cctcsp.engines.run import Run
from cctcsp.model import Condition, Constraint, Disjoint, Problem
from native_search.network.atoms import Among, Atom, Atoms, conjunction
from native_search.network.budget import Budget
from native_search.network.domains import Domains
from native_search.network.links import Link, links


class Implication(NamedTuple):
    """When the atoms are all true, the variable `target` is active."""

    atoms: tuple[Atom, ...]
    target: int


@dataclass(frozen=True)
class Network:
    """`breaches[k]` has the ways to break constraint k: each is atoms that are all true.

    Rules that test one variable only are merged into `triggers[source][target]`, a mask of values.
    The others are `rules`. Rules that cannot fire or whose target is initial are left out.
    """

    domains: Domains
    links: list[Link]
    breaches: list[list[tuple[Atom, ...]]]
    triggers: dict[int, dict[int, int]]
    rules: list[Implication]
    budget: Budget


def lower(problem: Problem, run: Run) -> Network:
    """Raises `Undecided` if the problem is too wide. Tables and bands are not built yet."""
    budget = Budget()
    domains = Domains(problem, run, budget)
    atoms = Atoms(domains, budget)
    breaches = [list(_breaches(atoms, constraint, run)) for constraint in problem.constraints]
    triggers, rules = _rules(problem, domains, atoms, run)
    return Network(domains, list(links(domains, run, budget)), breaches, triggers, rules, budget)


def _all_fire(atoms: Atoms, conditions: tuple[Condition, ...]) -> tuple[Atom, ...] | None:
    return conjunction([atoms.of(condition, holds=True) for condition in conditions])


def _breaches(atoms: Atoms, constraint: Constraint, run: Run) -> Iterator[tuple[Atom, ...]]:
    relation = constraint.relation
    guard = _all_fire(atoms, constraint.guard) if constraint.guard else ()
    if guard is None:
        return
    if isinstance(relation, Disjoint):
        failures = atoms.overlaps(relation)
    else:
        failures = iter([atoms.of(relation, holds=False)])
    for failure in failures:
        run.check()
        if breach := conjunction((*guard, failure)):
            yield breach


def _rules(
    problem: Problem, domains: Domains, atoms: Atoms, run: Run
) -> tuple[dict[int, dict[int, int]], list[Implication]]:
    # Rules often share their conditions, as one object, which is then lowered once.
    groups: dict[int, tuple[tuple[Condition, ...], list[int]]] = {}
    places = domains.places
    for conditions, target, _, _ in problem.activations:
        if (group := groups.get(id(conditions))) is None:
            group = groups[id(conditions)] = (conditions, [])
        group[1].append(places[target].variable)
    triggers: defaultdict[int, dict[int, int]] = defaultdict(dict)
    rules: list[Implication] = []
    for conditions, all_targets in groups.values():
        run.check()
        targets = [target for target in all_targets if target < domains.optional]
        fired = _all_fire(atoms, conditions) if targets else None
        if fired is None:
            continue
        if len(fired) == 1 and isinstance(fired[0], Among):
            masks, mask = triggers[fired[0].variable], fired[0].mask
            for variable in targets:
                masks[variable] = masks.get(variable, 0) | mask
        else:
            rules.extend(Implication(fired, variable) for variable in targets)
    return dict(triggers), rules
