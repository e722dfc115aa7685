"""Plans whose optimum a person sees at once, at any size."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import Any

from cctcsp.model import Problem
from compare.bench.instances import FIRST_SEED, Known, written

_HORIZON = 10**9

Plan = tuple[dict[str, Any], int]
"""The events and constraints, and the least makespan."""


def _chain(size: int, random: Random) -> Plan:
    lengths = {f"t{number}": random.randint(1, 60) for number in range(size)}
    links = [{"from": a, "to": b, "allen": ["before", "meets"]} for a, b in pairwise(lengths)]
    random.shuffle(links)
    events = {name: {"duration": length} for name, length in lengths.items()}
    return {"events": events, "constraints": links}, sum(lengths.values())


def _one_machine(size: int, random: Random) -> Plan:
    """It ends no sooner than any release plus all the work that is released from then on."""
    tasks = [(random.randrange(25 * size), random.randint(1, 60)) for _ in range(size)]
    makespan = work = 0
    for release, length in sorted(tasks, reverse=True):
        work += length
        makespan = max(makespan, release + work)
    events = {f"t{n}": [release, _HORIZON, length] for n, (release, length) in enumerate(tasks)}
    return {"events": events, "constraints": [{"disjoint": list(events)}]}, makespan


def _five_machines(size: int, random: Random) -> Plan:
    """Equal jobs, with one more than fills whole rounds."""
    ways = {f"j{job}": [f"j{job}m{m}" for m in range(5)] for job in range(size // 25 * 5 + 1)}
    events = {way: {"duration": 45} for own in ways.values() for way in own}
    machines = [{"disjoint": column} for column in zip(*ways.values(), strict=True)]
    return {"events": events, "composites": ways, "constraints": machines}, 45 * (size // 25 + 1)


KINDS: dict[str, Callable[[int, Random], Plan]] = {
    "chain": _chain,
    "one machine": _one_machine,
    "five machines": _five_machines,
}


@dataclass(frozen=True)
class Plain:
    """`size` is about the number of events."""

    kind: str
    size: int

    @property
    def name(self) -> str:
        return f"{self.kind} {self.size}"

    @property
    def known(self) -> Known:
        _, makespan = self._plan()
        return Known(feasible=True, lower=makespan, upper=makespan)

    def problem(self) -> Problem:
        document, _ = self._plan()
        return Problem.from_dict(document | {"horizon": _HORIZON, "minimize": "makespan"})

    def file(self, scratch: Path) -> Path:
        return written(self.problem(), scratch)

    def _plan(self) -> Plan:
        return KINDS[self.kind](self.size, Random(FIRST_SEED))
