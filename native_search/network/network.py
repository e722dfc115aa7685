"""A whole problem in atoms."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, assert_never

from cctcsp.engines.run import Run
from cctcsp.model import Binary, Condition, Constraint, Disjoint, ParameterIn, Problem, Unary
from native_search.network.atoms import Atom, Atoms, ValueIn, conjunction
from native_search.network.budget import MOST_SEGMENT_PAIRS, Budget, require
from native_search.network.domains import Domains
from native_search.network.links import Link, links


class Implication(NamedTuple):
    """When the atoms are all true, the variable `target` is active."""

    atoms: tuple[Atom, ...]
    target: int


@dataclass(frozen=True)
class Network:
    """`violations[k]` has the ways to break constraint k: each is atoms that are all true.

    Rules that test one variable only are merged into `triggers[source][target]`, a mask of values.
    The others are `rules`. Rules that cannot fire or whose target is initial are left out.
    """

    domains: Domains
    links: list[Link]
    violations: list[list[tuple[Atom, ...]]]
    triggers: dict[int, dict[int, int]]
    rules: list[Implication]
    budget: Budget


def lower(problem: Problem, run: Run) -> Network:
    """Raises `Undecided` if the problem is too wide. Tables and bands are not built yet."""
    budget = Budget()
    domains = Domains(problem, run, budget)
    atoms = Atoms(domains, budget, run.check)
    _require_few_pairs(problem, atoms)
    violations = [list(_violations(atoms, constraint, run)) for constraint in problem.constraints]
    triggers, rules = _rules(problem, domains, atoms, run)
    return Network(domains, list(links(domains, run, budget)), violations, triggers, rules, budget)


def _require_few_pairs(problem: Problem, atoms: Atoms) -> None:
    # A guard is lowered once for each pair of a `disjoint`.
    pairs = 0
    for relation, guard in problem.constraints:
        own = atoms.segment_pairs(relation)
        copies = own if isinstance(relation, Disjoint) else 1
        pairs += own + copies * sum(map(atoms.segment_pairs, guard))
    conditions = (condition for rule in problem.activations for condition in rule.conditions)
    pairs += sum(atoms.segment_pairs(each) for each in conditions if isinstance(each, Binary))
    require(pairs, MOST_SEGMENT_PAIRS, "{} pairs of events and durations are related")


def _all_fire(atoms: Atoms, conditions: tuple[Condition, ...]) -> tuple[Atom, ...] | None:
    return conjunction([atoms.of(condition, holds=True) for condition in conditions])


def _violations(atoms: Atoms, constraint: Constraint, run: Run) -> Iterator[tuple[Atom, ...]]:
    relation = constraint.relation
    guard = _all_fire(atoms, constraint.guard) if constraint.guard else ()
    if guard is None:
        return
    if isinstance(relation, Disjoint):
        failures = atoms.overlaps(relation)
    elif isinstance(relation, Binary | Unary | ParameterIn):
        failures = iter([atoms.of(relation, holds=False)])
    else:
        assert_never(relation)
    for failure in failures:
        run.check()
        if violation := conjunction((*guard, failure)):
            yield violation


def _rules(
    problem: Problem, domains: Domains, atoms: Atoms, run: Run
) -> tuple[dict[int, dict[int, int]], list[Implication]]:
    triggers: defaultdict[int, dict[int, int]] = defaultdict(dict)
    rules: list[Implication] = []
    optional = {name: variable for variable, name in enumerate(domains.names[: domains.optional])}
    # Rules in a row often share their conditions, which are then lowered once.
    for conditions, group in groupby(problem.activations, itemgetter(0)):
        run.check()
        targets = [optional[rule.target] for rule in group if rule.target in optional]
        fired = _all_fire(atoms, conditions) if targets else None
        if fired is None:
            continue
        if len(fired) == 1 and isinstance(fired[0], ValueIn):
            masks, mask = triggers[fired[0].variable], fired[0].mask
            for variable in targets:
                masks[variable] = masks.get(variable, 0) | mask
        else:
            rules.extend(Implication(fired, variable) for variable in targets)
    return dict(triggers), rules
