"""What the kernel loads. `kernel/state.pxd` explains views, Booleans and optional variables."""

from array import array
from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import partial
from typing import Any

from native_search.lcg.lowering import rows
from native_search.lcg.propagators.machine import Machine

NONE = -1
TRUE, FALSE = 0, 1
ZERO = 2
"""The view of the constant 0, from which the bounds of a single variable are differences."""

LARGEST_SUM = 2**60
"""The kernel's sums stay clear of overflow up to this."""


class Branching(IntEnum):
    """As in `kernel/state.pxd`."""

    DERIVED = 0
    PREFERS_LOW = 1
    PREFERS_HIGH = 2
    ORDER = 3


class Model:
    """A solution gives each present variable its lower bound. Workers share one model."""

    def __init__(self) -> None:
        self.variables = rows.Variables()
        self.differences = rows.Differences()
        self.clauses = array("q")
        self.ordered = rows.TaskPairs()
        """Tasks that differences already keep apart, so that no machine need order them."""
        self.objective = NONE
        self.objective_offset = 0
        """The problem's objective is the value of `objective` plus this."""
        self.parameters = array("q")
        self.jobs, self.options, self.uses = rows.Jobs(), rows.Options(), rows.Uses()
        self.machines = 0
        self.shown = rows.Shown()
        self._makers: list[Callable[[], object]] = []
        self._machine_tasks: list[rows.Tasks] = []
        self._constants: dict[int, int] = {}
        self.constant(1)
        self.constant(0)

    @property
    def views(self) -> int:
        return len(self.variables) >> 1

    def variable(
        self, low: int, high: int, presence: int = TRUE, branching: Branching = Branching.DERIVED
    ) -> int:
        """Gives its positive view."""
        view = len(self.variables) >> 1
        self.variables.extend((low, high, presence, branching))
        return view

    def boolean(self, branching: Branching = Branching.PREFERS_LOW) -> int:
        return self.variable(0, 1, TRUE, branching)

    def constant(self, value: int) -> int:
        if value not in self._constants:
            self._constants[value] = self.variable(value, value)
        return self._constants[value]

    def bounds(self, view: int) -> tuple[int, int]:
        """Of a positive view."""
        return self.variables[2 * view], self.variables[2 * view + 1]

    def presence(self, view: int) -> int:
        presence: int = self.variables[(view >> 1 << 2) + 2]
        return presence

    def propagate_with(self, kind: Callable[..., object], **arguments: object) -> None:
        self._makers.append(partial(kind, **arguments))

    def keep_apart(self, tasks: rows.Tasks) -> None:
        self._machine_tasks.append(tasks)

    def propagators(self, differences: Any) -> list[object]:
        """New ones for each worker, since they keep state."""
        machines = [Machine(differences=differences, tasks=tasks) for tasks in self._machine_tasks]
        return [*machines, *(make() for make in self._makers)]


def is_true(lower: Sequence[int], boolean: int) -> bool:
    """In a solution or a box."""
    return lower[boolean & ~1] != boolean & 1
