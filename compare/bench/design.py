"""The design of a suite: parts, made of points, at which contenders meet on instances."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from cctcsp.errors import InputError
from compare.bench.instances import Instance
from compare.bench.measurement import Measurement
from compare.bench.public_data import PublicData

if TYPE_CHECKING:
    from compare.bench.report.page import Page
    from compare.bench.results import Results


class Contender(Protocol):
    """Its `repr` names all of its settings."""

    @property
    def name(self) -> str: ...

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        """Runs in a worker process. Raises `Undecided` if it cannot take the instance."""


class Point(NamedTuple):
    """A row of a table. `label` is what `--points` calls it by."""

    label: str
    instances: Sequence[Instance]
    contenders: Sequence[Contender]


@dataclass(frozen=True)
class Part:
    """One experiment. `cores` are set aside for each run, and `limit` is in seconds a run."""

    name: str
    title: str
    points: Sequence[Point]
    limit: float
    report: Callable[[Results, Page], None]
    cores: int = 1

    def __post_init__(self) -> None:
        """The user names some points and contenders, and a table needs each name to be unique."""
        groups = [[contender.name for contender in point.contenders] for point in self.points]
        for names in (*groups, [point.label for point in self.points]):
            if repeated := [name for name, times in Counter(names).items() if times > 1]:
                raise InputError(f"part {self.name}: the name {repeated[0]!r} is taken twice")

    @property
    def run_count(self) -> int:
        return sum(len(point.instances) * len(point.contenders) for point in self.points)

    def runs_at_once(self, jobs: int) -> int:
        return max(1, jobs // self.cores)

    def runs(self) -> Iterator[tuple[Point, Instance, Contender]]:
        for point in self.points:
            for instance in point.instances:
                for contender in point.contenders:
                    yield point, instance, contender


@dataclass(frozen=True)
class Settings:
    """The preset, and what the user put in the place of its figures."""

    full: bool = False
    instances: int | None = None
    time_limit: float | None = None
    data: PublicData = field(default_factory=lambda: PublicData(None))
    yardsticks: Sequence[Contender] = ()
    files: Sequence[Path] = ()

    def count(self, *, quick: int, full: int) -> int:
        return self.instances or (full if self.full else quick)

    def limit(self, *, quick: float, full: float) -> float:
        return self.time_limit or (full if self.full else quick)
