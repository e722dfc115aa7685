"""The engine, apart from its solver, so that importing it loads no kernel."""

from collections.abc import Callable
from importlib import import_module

from cctcsp.engines.protocol import Answer, Capability, Conflict, Engine
from cctcsp.engines.run import Run
from cctcsp.model import Problem, Scenario


class Lcg(Engine):
    description = "clause learning over time bounds, for plans with wide windows and machines"
    capabilities = frozenset(
        {
            Capability.COMPLETE,
            Capability.OPTIMIZES,
            Capability.ENUMERATES,
            Capability.COUNTS,
            Capability.CORES,
        }
    )

    def warm_up(self) -> None:
        import_module("native_search.lcg.solver")

    def solve(self, problem: Problem, run: Run) -> Answer:
        from native_search.lcg.solver import solve

        return solve(problem, run)

    def enumerate(self, problem: Problem, run: Run, emit: Callable[[Scenario], None]) -> None:
        from native_search.lcg.solver import list_boxes

        for reader, box in list_boxes(problem, run):
            for scenario in reader.scenarios(box):
                run.check()
                emit(scenario)

    def count(self, problem: Problem, run: Run, add: Callable[[int], None]) -> None:
        from native_search.lcg.solver import list_boxes

        for reader, box in list_boxes(problem, run):
            add(reader.size(box))

    def core(self, problem: Problem, run: Run) -> Conflict | Scenario:
        from native_search.lcg.solver import find_core

        return find_core(problem, run)
