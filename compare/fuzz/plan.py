"""Which question each engine is asked about a case, and under which settings.

The questions follow from what an engine declares, so any registered engine takes part.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from itertools import islice, product
from math import prod
from random import Random
from typing import Any

from cctcsp.engines.brute import values_of
from cctcsp.engines.protocol import Capability
from cctcsp.engines.registry import get_engine
from cctcsp.model import Problem, Scenario
from compare.fuzz.draw import Tier
from compare.fuzz.rewrite import REWRITES

REFERENCE = "brute"
SECONDS = {Tier.SMALL: 10.0, Tier.LARGE: 1.0, Tier.WIDE: 0.5}
"""The default time limit of one question."""

_WIDE_ENGINE = "cp-sat"
"""Its known faults show on wide cases, and each only under some settings."""

_SHARE_REWRITTEN = 0.12
_SHARE_WITH_QUERY = 0.2
_SHARE_WITH_TWO_WORKERS = {Tier.SMALL: 0.05, Tier.LARGE: 0.4, Tier.WIDE: 0.2}
_MOST_VALUES, _MOST_ASSIGNMENTS = 200, 10**7
"""Beyond these, a large case is only solved: it would be too long to count."""


class Question(StrEnum):
    SOLVE = "solve"
    LIST = "list"
    COUNT = "count"
    # The queries, whose answers only the reference can check.
    PROVE = "prove"
    EXPLAIN = "explain"
    RELAX = "relax"
    ANALYZE = "analyze"
    PROPAGATE = "propagate"


_NEEDS = {
    Question.SOLVE: None,
    Question.LIST: Capability.ENUMERATES,
    Question.COUNT: Capability.ENUMERATES,
    Question.PROVE: Capability.COMPLETE,
    Question.EXPLAIN: Capability.COMPLETE,
    Question.RELAX: None,
    Question.ANALYZE: Capability.COMPLETE,
    Question.PROPAGATE: Capability.PROPAGATES,
}
BASICS = (Question.SOLVE, Question.LIST, Question.COUNT)
QUERIES = tuple(question for question in Question if question not in BASICS)


@dataclass(frozen=True)
class Probe:
    """One question to one engine, about the instance or about a rewrite of it."""

    question: Question
    engine: str
    seed: int = 0
    workers: int = 1
    options: Mapping[str, Any] = field(default_factory=dict)
    rewrite: str | None = None


@dataclass(frozen=True)
class Plan:
    """Without the reference, which is of no use on a large instance, engines check each other.

    They are also held against the `witness`, a scenario that was planted or has been found before.
    """

    probes: tuple[Probe, ...]
    seconds: float = SECONDS[Tier.SMALL]
    with_reference: bool = True
    witness: Scenario | None = None

    @property
    def engines(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(probe.engine for probe in self.probes))

    def only(self, *probes: Probe) -> "Plan":
        return replace(self, probes=probes)

    def to_dict(self) -> dict[str, Any]:
        document = asdict(replace(self, witness=None))
        return document | {"witness": self.witness and self.witness.to_dict()}

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> "Plan":
        probes = (Probe(**p | {"question": Question(p["question"])}) for p in document["probes"])
        seconds, with_reference = float(document["seconds"]), bool(document["with_reference"])
        witness = Scenario.from_dict(document["witness"]) if document.get("witness") else None
        return Plan(tuple(probes), seconds, with_reference, witness)


def draw_plan(
    random: Random, problem: Problem, tier: Tier, engines: Sequence[str], seconds: float | None
) -> Plan:
    """Every engine gets one basic question. Now and then one of them gets a query too."""
    is_small = tier is Tier.SMALL
    # Without a reference, a listing or a count tells little unless others give one too.
    shared = None if is_small else _shared_question(random, problem)
    probes = [
        probe
        for engine in engines
        if (probe := _basic_probe(random, problem, engine, shared)).engine != REFERENCE
        or (is_small and probe.rewrite)
    ]
    if is_small and random.random() < _SHARE_WITH_QUERY:
        question = random.choice(QUERIES)
        if able := [engine for engine in engines if _can(engine, question)]:
            probes.append(Probe(question, random.choice(able)))
    varied = tuple(_varied(random, probe, tier) for probe in probes)
    if tier is Tier.WIDE:
        varied = tuple(each for probe in varied for each in _second_opinions(probe))
    return Plan(varied, SECONDS[tier] if seconds is None else seconds, is_small)


def thorough_plan(engines: Sequence[str]) -> Plan:
    """Every question, and every rewrite, for each engine that can take it."""

    def probes(engine: str) -> Iterator[Probe]:
        yield from (Probe(question, engine) for question in Question if _can(engine, question))
        question = Question.LIST if _can(engine, Question.LIST) else Question.SOLVE
        yield from (Probe(question, engine, rewrite=rewrite) for rewrite in REWRITES)

    return Plan(tuple(probe for engine in engines for probe in probes(engine)))


def _second_opinions(probe: Probe) -> list[Probe]:
    if probe.engine != _WIDE_ENGINE:
        return [probe]
    return [
        replace(probe, workers=workers, options={"presolve": presolve})
        for workers, presolve in product((1, 2), (True, False))
    ]


def _can(engine: str, question: Question) -> bool:
    return _NEEDS[question] in (None, *get_engine(engine).capabilities)


def _shared_question(random: Random, problem: Problem) -> Question:
    def values(name: str) -> int:
        events = (problem.events[each] for each in problem.composites.get(name, (name,)))
        setting = {parameter: own.min for parameter, own in problem.parameters.items()}
        return sum(1 for e in events for _ in islice(values_of(e, setting), _MOST_VALUES + 1))

    sizes = [values(name) for name in problem.variables if name not in problem.owner]
    is_countable = max(sizes) <= _MOST_VALUES and prod(filter(None, sizes)) <= _MOST_ASSIGNMENTS
    return random.choice(BASICS) if is_countable else Question.SOLVE


def _basic_probe(random: Random, problem: Problem, engine: str, shared: Question | None) -> Probe:
    question = shared or random.choices(BASICS, (9 if problem.minimize else 3, 5, 2))[0]
    if not _can(engine, question):
        question = Question.SOLVE
    rewrite = random.choice(list(REWRITES)) if random.random() < _SHARE_REWRITTEN else None
    return Probe(question, engine, rewrite=rewrite)


def _varied(random: Random, probe: Probe, tier: Tier) -> Probe:
    options = {
        option.name: random.choice(option.choices)
        for option in get_engine(probe.engine).options()
        if option.choices and random.random() < 0.8
    }
    workers = 2 if random.random() < _SHARE_WITH_TWO_WORKERS[tier] else 1
    return replace(probe, seed=random.randrange(2**20), workers=workers, options=options)
