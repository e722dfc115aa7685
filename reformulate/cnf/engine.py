"""The `sat` engine. PySAT and the encoder load on first use."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from cctcsp.engines.options import Option
from cctcsp.engines.protocol import Answer, Capability, Engine

if TYPE_CHECKING:
    from pathlib import Path

    from cctcsp.engines.run import Run
    from cctcsp.model import Problem, Scenario
    from reformulate.cnf.encoding import OrderEncoding, TimeEncoding
    from reformulate.cnf.solver.backend import Settings

_PROVER = "cadical195"

SAT_SOLVER = Option(
    "sat_solver",
    str,
    _PROVER,
    "The PySAT back end.",
    (_PROVER, "cadical153", "cadical300", "glucose4", "glucose42", "maplechrono", "minisat22"),
)


class Sat(Engine):
    description = "the CNF encoding on PySAT; makes the proofs"
    capabilities = frozenset(
        {
            Capability.COMPLETE,
            Capability.OPTIMIZES,
            Capability.ENUMERATES,
            Capability.PROVES,
            Capability.EXPORTS,
        }
    )

    encoding_version = 1
    """Raise it with any change, here or in the null form, that alters a clause of any formula."""

    def options(self) -> Sequence[Option]:
        return (SAT_SOLVER,)

    def warm_up(self) -> None:
        import_module("reformulate.cnf.search")

    def solve(self, problem: Problem, run: Run) -> Answer:
        from reformulate.cnf.search import solve

        return solve(problem, _settings(run), run)

    def enumerate(self, problem: Problem, run: Run, emit: Callable[[Scenario], None]) -> None:
        from reformulate.cnf.search import list_all

        list_all(problem, _settings(run), run, emit)

    def export(self, problem: Problem, run: Run, path: Path) -> None:
        from reformulate.cnf.dimacs import legend, write_dimacs
        from reformulate.cnf.encoding import encode_exactly

        encoding = encode_exactly(problem, run.check)
        write_dimacs(encoding.formula, legend(problem, encoding), path)

    def write_formula(self, problem: Problem, run: Run, below: int | None, formula: Path) -> None:
        self._encode_to(problem, run, below, formula)

    def refute(
        self, problem: Problem, run: Run, below: int | None, formula: Path, proof: Path
    ) -> Scenario | None:
        from reformulate.cnf.search import find_one

        encoding = self._encode_to(problem, run, below, formula)
        return find_one(encoding, _settings(run)._replace(solver=_PROVER, proof=str(proof)), run)

    def _encode_to(
        self, problem: Problem, run: Run, below: int | None, path: Path
    ) -> TimeEncoding | OrderEncoding:
        from reformulate.cnf.dimacs import write_dimacs
        from reformulate.cnf.encoding import encode

        encoding = encode(problem, run.check, below)
        bound = "" if below is None else f" with a {problem.minimize} below {below}"
        claim = f"cctcsp encoding {self.encoding_version}: there is a scenario{bound}"
        write_dimacs(encoding.formula, [claim], path)
        return encoding


def _settings(run: Run) -> Settings:
    from reformulate.cnf.solver.backend import Settings

    return Settings(run.option(SAT_SOLVER), run.seed)
