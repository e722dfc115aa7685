"""The engine, apart from its solver, so that importing it loads no kernel."""

from collections.abc import Sequence
from importlib import import_module

from cctcsp.engines.options import Option
from cctcsp.engines.protocol import Answer, Capability, Engine, Status
from cctcsp.engines.run import Run
from cctcsp.model import Problem
from native_search.backtracking.engines import ORDERING


class Native(Engine):
    description = "mac+ without its weakest propagation, and walk, sharing the workers"
    capabilities = frozenset({Capability.COMPLETE, Capability.OPTIMIZES})

    def options(self) -> Sequence[Option]:
        return (ORDERING,)

    def warm_up(self) -> None:
        for module in ("portfolio.solver", "propagation.refute", "local.search"):
            import_module(f"native_search.{module}")

    def solve(self, problem: Problem, run: Run) -> Answer:
        from native_search.backtracking.worker import Strategy
        from native_search.portfolio.solver import PortfolioSolver
        from native_search.propagation.refute import refutes

        if refutes(problem, run):
            return Answer(Status.INFEASIBLE)
        strategy = Strategy(maintain=True, plus=True, paper_order=run.option(ORDERING) == "paper")
        return PortfolioSolver(problem, strategy, run).solve()
