"""The paper's random family (section 5.2): model RB, with composites and activations."""

import math
from itertools import product

import numpy as np
from numpy.random import Generator

from cctcsp.generate.arguments import checked_seed, real, refuse_above, whole
from cctcsp.model import Binary, Constraint, Event, IntegerSet, Problem, Rule, Table, Unary

# Each of these takes up to about a gigabyte.
_MOST_EVENTS = 1_000_000
_MOST_TABLES = 1_000_000
_MOST_CELLS = 50_000_000
_MOST_RULES = 5_000_000


def generate_rb(
    n: int = 140,
    p: float = 0.5,
    *,
    alpha: float = 0.8,
    r: float = 0.6,
    composites: int = 10,
    members: int = 5,
    initial: float = 0.8,
    activity: float = 0.2,
    seed: int = 0,
) -> Problem:
    """`n` events of d = n^alpha values, under tables that each forbid the share `p` of pairs.

    `composites`, `members`, `initial` and `activity` are the paper's N, D, I and a. Every count is
    the paper's formula, rounded to the nearest whole number.
    """
    n, p = whole("n", n, 2, _MOST_EVENTS), real("p", p, 0, 1)
    alpha, r = real("alpha", alpha, 0, 10), real("r", r, 0, 1000)
    composites = whole("composites", composites, 0, _MOST_EVENTS)
    members = whole("members", members, 1, _MOST_EVENTS)
    initial, activity = real("initial", initial, 0, 1), real("activity", activity, 0, 1)
    seed = checked_seed(seed)

    d, size = round(n**alpha), n + composites
    optional_count = size - round(initial * size)
    rule_count = round(activity * (n * d + composites * members) * optional_count)
    refuse_above(_MOST_EVENTS, n + composites * members, "events", "n, composites or members")
    refuse_above(_MOST_CELLS, d * d, "pairs of values in a table", "n or alpha")
    refuse_above(_MOST_TABLES, r * size * math.log(size), "constraints", "n, composites or r")
    refuse_above(_MOST_RULES, rule_count, "rules", "n, alpha or activity")

    random = np.random.default_rng(seed)
    groups = {f"x{i}": tuple(f"x{i}m{j}" for j in range(members)) for i in range(composites)}
    names = [*(f"e{i}" for i in range(n)), *groups]
    events_of = [groups.get(name, (name,)) for name in names]
    constraints = _constraints(random, events_of, _scopes(random, n, size, r), d, p)
    optional = np.sort(random.choice(size, optional_count, replace=False)).tolist()
    targets = {names[position]: place for place, position in enumerate(optional)}
    event = Event(0, d, IntegerSet.single(1))
    return Problem(
        name=f"RB n={n} p={p:g} alpha={alpha:g} r={r:g} N={composites} D={members} "
        f"I={initial:g} a={activity:g} seed={seed}",
        events={name: event for group in events_of for name in group},
        composites=groups,
        initial=tuple(name for name in names if name not in targets),
        constraints=constraints,
        activations=_rules(random, _triggers(names[:n], d, groups), targets, rule_count)
        if rule_count
        else (),
    )


def _scopes(random: Generator, n: int, size: int, r: float) -> list[list[int]]:
    """Pairs of different variables, with repetition: first among events, then among all."""
    among = np.full(round(r * size * math.log(size)), size)
    among[: round(r * n * math.log(n))] = n
    first = random.integers(among)
    second = (first + random.integers(1, among)) % among
    pairs: list[list[int]] = np.column_stack([first, second]).tolist()
    return pairs


def _constraints(
    random: Generator, events_of: list[tuple[str, ...]], scopes: list[list[int]], d: int, p: float
) -> tuple[Constraint, ...]:
    """A constraint on a composite is a table for each of its members."""
    count = sum(len(events_of[i]) * len(events_of[j]) for i, j in scopes)
    refuse_above(_MOST_TABLES, count, "tables", "n, r, composites or members")
    refuse_above(_MOST_CELLS, count * d * d, "pairs of values in its tables", "n, alpha or r")
    forbidden = round(p * d * d)
    marks = np.zeros((count, d * d), bool)
    marks[:, :forbidden] = True
    random.permuted(marks, axis=1, out=marks)
    cells = np.indices((d, d), np.int64).reshape(2, -1).T.copy()
    pairs = (pair for i, j in scopes for pair in product(events_of[i], events_of[j]))
    return tuple(
        Constraint(Binary(source, target, forbidden=Table(cells.compress(marked, axis=0))))
        for (source, target), marked in zip(pairs, marks, strict=True)
    )


def _triggers(events: list[str], d: int, groups: dict[str, tuple[str, ...]]) -> list[Unary]:
    """Every `variable = value`."""
    starts = [IntegerSet.single(start) for start in range(d)]
    return [
        *(Unary(name, start=start) for name in events for start in starts),
        *(Unary(name, picks=(member,)) for name, group in groups.items() for member in group),
    ]


def _rules(
    random: Generator, triggers: list[Unary], targets: dict[str, int], count: int
) -> tuple[Rule, ...]:
    """`count` different pairs of a trigger and a target, numbered trigger by trigger.

    The paper's number of possible rules includes those by which a variable activates itself. They
    can never take effect, so they are drawn only once all others are taken.
    """
    width = len(targets)
    own = [k * width + targets[t.of] for k, t in enumerate(triggers) if t.of in targets]
    idle = np.array(own, np.int64)
    useful_count = len(triggers) * width - len(idle)
    ranks = random.choice(useful_count, min(count, useful_count), replace=False)
    useful = ranks + np.searchsorted(idle - np.arange(len(idle)), ranks, side="right")
    chosen = np.sort(np.concatenate([useful, random.permutation(idle)[: count - len(useful)]]))
    conditions, names = [(trigger,) for trigger in triggers], list(targets)
    return tuple(Rule(conditions[k // width], names[k % width]) for k in chosen.tolist())
