"""One PySAT solver. The child process imports this, so it leaves NumPy and `cctcsp` alone."""

import shutil
from array import array
from typing import NamedTuple

import pysolvers  # type: ignore[import-not-found]
from pysat.solvers import Solver

_EMPTY_CLAUSE = b"a\0"


class Settings(NamedTuple):
    """`proof` is where a refutation goes, in binary DRAT. That takes a CaDiCaL."""

    solver: str
    seed: int
    proof: str | None = None


class Outcome(NamedTuple):
    """`satisfiable` is None if the budget ran out."""

    satisfiable: bool | None
    model: "array[int]"
    conflicts: int


class Backend:
    def __init__(self, settings: Settings) -> None:
        self._proof = settings.proof
        self._solver = Solver(name=settings.solver, with_proof=self._proof is not None)
        if settings.solver.startswith("cadical"):
            self._solver.configure({"seed": settings.seed % 10**9})

    def add(self, batch: "array[int]") -> None:
        words, start, add_clause = batch.tolist(), 0, self._solver.solver.add_clause
        while start < len(words):
            end = words.index(0, start)
            add_clause(words[start:end])
            start = end + 1

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> Outcome:
        before = self._conflicts()
        if conflicts is None:
            satisfiable = self._solver.solve(assumptions)
        else:
            self._solver.conf_budget(conflicts)
            satisfiable = self._solver.solve_limited(assumptions)
        if satisfiable is False and self._proof is not None:
            self._write_proof(self._proof)
        model = array("i", self._solver.get_model() if satisfiable else ())
        return Outcome(satisfiable, model, self._conflicts() - before)

    def close(self) -> None:
        self._solver.delete()

    def _conflicts(self) -> int:
        return int(self._solver.accum_stats()["conflicts"])

    def _write_proof(self, path: str) -> None:
        # `get_proof` would hold it all in memory. Some checkers want the empty clause last.
        pysolvers.flushpr(self._solver.solver.prfp)
        self._solver.solver.prfile.seek(0)
        with open(path, "wb") as file:
            shutil.copyfileobj(self._solver.solver.prfile, file)
            file.write(_EMPTY_CLAUSE)
