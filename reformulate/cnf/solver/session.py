"""Solves one formula many times, as it grows."""

import math

from cctcsp.engines.run import EFFORT_IS_SPENT, Run
from cctcsp.errors import Undecided
from reformulate.cnf.formula import Formula, Model
from reformulate.cnf.solver.backend import Backend, Outcome, Settings
from reformulate.cnf.solver.process import BackendProcess

# Within these, a call holds the GIL for a few hundredths of a second, about what a process takes
# to start. They are counts and not times, so that a run repeats exactly.
MOST_WORDS_HERE = 60_000
MOST_CONFLICTS_HERE = 1_000

_CONFLICTS_PER_EFFORT = 10_000
_LARGEST_BUDGET = 2**31 - 1


class Session:
    """Close it on the thread that used it."""

    def __init__(self, formula: Formula, settings: Settings, run: Run) -> None:
        self._formula = formula
        self._settings = settings
        self._run = run
        self._backend: Backend | BackendProcess = Backend(settings)
        self._loaded = 0
        self._unreported = 0  # effort is reported a call late, so that it never costs an answer
        run.stats.update(variables=formula.variables, clauses=formula.clauses)
        run.stats.setdefault("conflicts", 0)

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> Model | None:
        """None if there is no model, or none within so many conflicts. `Undecided` on a stop."""
        outcome = self._attempt(assumptions, conflicts)
        if outcome.satisfiable is None and isinstance(self._backend, Backend):
            self._move_out()
            outcome = self._attempt(assumptions, conflicts)
        if outcome.satisfiable is None and conflicts is None:
            raise Undecided(EFFORT_IS_SPENT)
        return Model(outcome.model, self._formula.variables) if outcome.satisfiable else None

    def close(self) -> None:
        self._backend.close()

    def _attempt(self, assumptions: list[int], conflicts: int | None) -> Outcome:
        self._run.spend(self._unreported / _CONFLICTS_PER_EFFORT)
        if isinstance(self._backend, Backend) and len(self._formula.words) > MOST_WORDS_HERE:
            self._move_out()
        for batch in self._formula.batches(self._loaded):
            self._backend.add(batch)
        self._loaded = len(self._formula.words)
        self._run.check()
        self._run.built()
        outcome = self._backend.solve(assumptions, self._budget(conflicts))
        self._unreported = outcome.conflicts
        self._run.stats["conflicts"] += outcome.conflicts
        return outcome

    def _budget(self, conflicts: int | None) -> int | None:
        if isinstance(self._backend, Backend):
            return MOST_CONFLICTS_HERE
        left = self._run.effort * _CONFLICTS_PER_EFFORT - self._run.stats["conflicts"]
        budget = min(left, conflicts or math.inf)
        return None if budget > _LARGEST_BUDGET else max(1, math.ceil(budget))

    def _move_out(self) -> None:
        self._backend.close()
        self._backend = BackendProcess(self._settings, self._run)
        self._loaded = 0
