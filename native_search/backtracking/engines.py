"""The four backtracking engines."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from cctcsp.engines.options import Option
from cctcsp.engines.protocol import Answer, Capability, Engine, Propagation

if TYPE_CHECKING:
    from cctcsp.engines.run import Run
    from cctcsp.model import Problem, Scenario
    from native_search.backtracking.solver import Solver

ORDERING = Option(
    "ordering",
    str,
    "weighted",
    "How backtracking picks variables and values: by weighted degree with restarts, or by the "
    "paper's five rules.",
    ("weighted", "paper"),
)

_CAPABILITIES = frozenset(
    {
        Capability.COMPLETE,
        Capability.OPTIMIZES,
        Capability.ENUMERATES,
        Capability.COUNTS,
        Capability.TRACES,
    }
)


class _Backtracking(Engine):
    capabilities = _CAPABILITIES
    maintain: bool
    plus: bool

    def options(self) -> Sequence[Option]:
        return (ORDERING,)

    def warm_up(self) -> None:
        import_module("native_search.backtracking.solver")

    def solve(self, problem: Problem, run: Run) -> Answer:
        return self._solver(problem, run).solve()

    def enumerate(self, problem: Problem, run: Run, emit: Callable[[Scenario], None]) -> None:
        self._solver(problem, run).enumerate(emit)

    def count(self, problem: Problem, run: Run, add: Callable[[int], None]) -> None:
        self._solver(problem, run).count(add)

    def _solver(self, problem: Problem, run: Run) -> Solver:
        from native_search.backtracking.solver import Solver
        from native_search.backtracking.worker import Strategy

        strategy = Strategy(self.maintain, self.plus, run.option(ORDERING) == "paper")
        return Solver(problem, strategy, run)


class MacPlus(_Backtracking):
    description = "backtracking with arc consistency on active and inactive variables"
    capabilities = _CAPABILITIES | {Capability.PROPAGATES}
    maintain, plus = True, True

    def propagate(self, problem: Problem, run: Run) -> Propagation:
        from native_search.propagation.propagate import propagate

        return propagate(problem, run)


class Mac(_Backtracking):
    description = "backtracking with arc consistency on the active variables"
    maintain, plus = True, False


class FcPlus(_Backtracking):
    description = "backtracking with forward checking on active and inactive variables"
    maintain, plus = False, True


class Fc(_Backtracking):
    description = "backtracking with forward checking on the active variables"
    maintain, plus = False, False
