"""What the library asks of an engine.

Every method runs on a thread of its own, returns soon after `run.stopped` turns true, and raises
`Undecided` with the reason when it cannot finish. One engine object serves many runs, some at the
same time, so it keeps no state.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple, Protocol

from cctcsp.model import FORMAT_1, Allen, Feature, IntegerSet, Problem, Scenario

if TYPE_CHECKING:
    from pathlib import Path

    from cctcsp.engines.options import Option
    from cctcsp.engines.run import Run


class Status(StrEnum):
    """Equals its text. `feasible` has a scenario, and `optimal` one that none can better."""

    FEASIBLE = "feasible"
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Capability(StrEnum):
    """What an engine declares. From `ENUMERATES` on, each promises one of the protocols below."""

    COMPLETE = "complete"  # may answer infeasible
    OPTIMIZES = "optimizes"  # `solve` heeds `problem.minimize`, and may answer optimal
    TRACES = "traces"  # tells its steps to `run.trace`
    ENUMERATES = "enumerates"
    COUNTS = "counts"
    PROVES = "proves"
    EXPORTS = "exports"
    CORES = "cores"
    RELAXES = "relaxes"
    PROPAGATES = "propagates"


class Answer(NamedTuple):
    """An engine's word, not yet checked.

    With `unknown` comes the `reason`, and `scenario` may be the best assignment of a local search,
    which breaks constraints and nothing else.
    """

    status: Status
    scenario: Scenario | None = None
    reason: str | None = None


class Engine(ABC):
    """Register a subclass under the entry-point group `cctcsp.engines`.

    Importing its module must be cheap. Heavy libraries load in `warm_up` or on first use.
    """

    description: str = ""
    capabilities: frozenset[Capability] = frozenset()
    features: frozenset[Feature] = FORMAT_1

    def options(self) -> Sequence[Option]:
        """The settings that it takes. Each becomes a keyword of the calls and a flag."""
        return ()

    def warm_up(self) -> None:  # noqa: B027 - most engines have nothing to load
        """Loads libraries, so that a comparison can time the engine apart from its imports."""

    @abstractmethod
    def solve(self, problem: Problem, run: Run) -> Answer:
        """Its verdict, which the library checks. Raises `Undecided` if it cannot give one."""


class Enumerates(Protocol):
    def enumerate(self, problem: Problem, run: Run, emit: Callable[[Scenario], None]) -> None:
        """Emits every scenario exactly once. Whatever `emit` raises ends the listing."""


class Counts(Protocol):
    def count(self, problem: Problem, run: Run, add: Callable[[int], None]) -> None:
        """Adds up the scenarios as it finds them, so that a count cut short is a lower bound."""


class Proves(Protocol):
    """The formula says that a scenario exists, with an objective under `below` if that is given.

    It depends on `encoding_version`, the problem and `below`, and on nothing else.
    """

    encoding_version: int

    def write_formula(self, problem: Problem, run: Run, below: int | None, formula: Path) -> None:
        """Writes DIMACS."""

    def refute(
        self, problem: Problem, run: Run, below: int | None, formula: Path, proof: Path
    ) -> Scenario | None:
        """Writes the formula and its DRAT refutation, or returns a scenario that satisfies it."""


class Exports(Protocol):
    def export(self, problem: Problem, run: Run, path: Path) -> None:
        """Writes the engine's own model of the problem, for other programs."""


class Conflict(NamedTuple):
    """Positions of constraints and of rules."""

    constraints: tuple[int, ...]
    activations: tuple[int, ...]


class Cores(Protocol):
    def core(self, problem: Problem, run: Run) -> Conflict | Scenario:
        """A scenario, or else a part that should be infeasible alone. The caller verifies that."""


class Relaxes(Protocol):
    def relax(self, problem: Problem, run: Run) -> Answer:
        """Like `solve`, with the number of broken constraints as the objective."""


class Remainder(NamedTuple):
    """What is left of an event's values."""

    count_of_values: int
    start: IntegerSet
    end: IntegerSet


class Propagation(NamedTuple):
    """What propagation leaves. An event without values can never be active.

    `relations` holds for each pair while both are active; `active` is sure to be.
    """

    consistent: bool
    events: Mapping[str, Remainder]
    parameters: Mapping[str, IntegerSet]
    relations: Mapping[tuple[str, str], frozenset[Allen]]
    active: frozenset[str]


class Propagates(Protocol):
    def propagate(self, problem: Problem, run: Run) -> Propagation: ...
