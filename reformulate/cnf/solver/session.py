"""Solves one formula many times, as it grows."""

from cctcsp.engines.run import Run
from reformulate.cnf.formula import Formula, Model
from reformulate.cnf.solver.backend import Backend, Outcome, Settings
from reformulate.cnf.solver.process import BackendProcess

# Within these, a call holds the GIL for a few hundredths of a second, about what a process takes
# to start. They are counts and not times, so that a run repeats exactly.
MOST_WORDS_HERE = 60_000
MOST_CONFLICTS_HERE = 1_000


class Session:
    """Close it on the thread that used it."""

    def __init__(self, formula: Formula, settings: Settings, run: Run) -> None:
        self._formula = formula
        self._settings = settings
        self._run = run
        self._backend: Backend | BackendProcess = Backend(settings)
        self._loaded = 0
        run.stats.update(variables=formula.variables, clauses=formula.clauses)

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> Model | None:
        """None if there is no model, or none within so many conflicts. `Undecided` on a stop."""
        outcome = self._attempt(assumptions, conflicts)
        if outcome.satisfiable is None and isinstance(self._backend, Backend):
            self._move_out()
            outcome = self._attempt(assumptions, conflicts)
        return Model(outcome.model, self._formula.variables) if outcome.satisfiable else None

    def close(self) -> None:
        self._backend.close()

    def _attempt(self, assumptions: list[int], conflicts: int | None) -> Outcome:
        if isinstance(self._backend, Backend) and len(self._formula.words) > MOST_WORDS_HERE:
            self._move_out()
        for batch in self._formula.batches(self._loaded):
            self._backend.add(batch)
        self._loaded = len(self._formula.words)
        self._run.check()
        self._run.built()
        here = isinstance(self._backend, Backend)
        outcome = self._backend.solve(assumptions, MOST_CONFLICTS_HERE if here else conflicts)
        self._run.stats["conflicts"] = self._run.stats.get("conflicts", 0) + outcome.conflicts
        return outcome

    def _move_out(self) -> None:
        self._backend.close()
        self._backend = BackendProcess(self._settings, self._run)
        self._loaded = 0
