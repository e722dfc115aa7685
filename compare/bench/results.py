"""The measurements of one part, and the figures that sum them up."""

from collections.abc import Iterable
from statistics import geometric_mean
from typing import Literal, NamedTuple

from cctcsp.engines.protocol import Status
from compare.bench.design import Part, Point
from compare.bench.instances import Instance
from compare.bench.measurement import Measurement

Stage = Literal["seconds", "build", "search", "check", "process"]

SHORTEST_SECONDS = 1e-4
"""A shorter time counts as this long: it is noise, and a zero would swallow a geometric mean."""


class Timing(NamedTuple):
    """A mean over runs, of which `undecided` were counted at the limit."""

    seconds: float
    undecided: int


class Results:
    def __init__(self, part: Part) -> None:
        self.part = part
        self._measured: dict[tuple[str, str, str], Measurement] = {}

    def add(self, point: Point, instance: Instance, name: str, measured: Measurement) -> None:
        self._measured[point.label, instance.name, name] = measured

    def __len__(self) -> int:
        return len(self._measured)

    def names(self) -> list[str]:
        """Of the contenders at any point."""
        return list(dict.fromkeys(c.name for point in self.part.points for c in point.contenders))

    def on(self, point: Point, instance: Instance) -> dict[str, Measurement]:
        return {
            c.name: self._measured[point.label, instance.name, c.name] for c in point.contenders
        }

    def by(self, name: str, *points: Point) -> list[Measurement]:
        """The contender's runs at these points."""
        keys = ((p.label, instance.name, name) for p in points for instance in p.instances)
        return [self._measured[key] for key in keys if key in self._measured]

    def charged(self, run: Measurement, stage: Stage) -> float:
        """A run that decided nothing counts at the limit, however early it gave up."""
        seconds = getattr(run, stage) or 0.0
        if not run.decided:
            return max(self.part.limit, seconds) if stage == "process" else self.part.limit
        return max(seconds, SHORTEST_SECONDS)

    def timing(self, name: str, stage: Stage, *points: Point) -> Timing | None:
        """The geometric mean. None if the contender did not run there."""
        if not (runs := self.by(name, *points)):
            return None
        mean = geometric_mean(self.charged(run, stage) for run in runs)
        return Timing(mean, sum(not run.decided for run in runs))

    def fastest(self, names: Iterable[str], stage: Stage, *points: Point) -> Timing | None:
        return min(
            filter(None, (self.timing(name, stage, *points) for name in names)), default=None
        )

    def verdicts(self, point: Point) -> tuple[int, int, int]:
        """How many instances are feasible, infeasible and open, by all contenders together."""
        feasible = infeasible = 0
        for instance in point.instances:
            runs = self.on(point, instance).values()
            if any(run.status in (Status.FEASIBLE, Status.OPTIMAL) for run in runs):
                feasible += 1
            elif any(run.status == Status.INFEASIBLE and not run.all_active for run in runs):
                infeasible += 1
        return feasible, infeasible, len(point.instances) - feasible - infeasible
