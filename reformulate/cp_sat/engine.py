"""The `cp-sat` engine."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING

from cctcsp.engines.options import Option
from cctcsp.engines.protocol import Answer, Capability, Conflict, Engine, Status
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from reformulate.cp_sat.encoding import Encoding
from reformulate.cp_sat.installed import require_ortools
from reformulate.null_form.build import Purpose

if TYPE_CHECKING:
    from pathlib import Path

    from cctcsp.model import Problem, Scenario
    from reformulate.cp_sat.solver import Outcome

PRESOLVE = Option(
    "presolve", bool, True, "Let CP-SAT simplify the model where that pays.", (True, False)
)


class CpSat(Engine):
    description = "the OR-Tools encoding"
    capabilities = frozenset(
        {
            Capability.COMPLETE,
            Capability.OPTIMIZES,
            Capability.ENUMERATES,
            Capability.EXPORTS,
            Capability.CORES,
            Capability.RELAXES,
        }
    )

    def options(self) -> Sequence[Option]:
        return (PRESOLVE,)

    def warm_up(self) -> None:
        with suppress(Undecided):  # each call gives the reason
            require_ortools()
            import_module("reformulate.cp_sat.search")

    def solve(self, problem: Problem, run: Run) -> Answer:
        return _best(Encoding(problem, Purpose.SOLVE, run.check), run)

    def relax(self, problem: Problem, run: Run) -> Answer:
        return _best(Encoding(problem, Purpose.RELAX, run.check), run)

    def enumerate(self, problem: Problem, run: Run, emit: Callable[[Scenario], None]) -> None:
        outcome = _search(Encoding(problem, Purpose.LIST, run.check), run, emit)
        if not outcome.finished:
            raise Undecided(outcome.reason)

    def core(self, problem: Problem, run: Run) -> Conflict | Scenario:
        encoding = Encoding(problem, Purpose.EXPLAIN, run.check)
        outcome = _search(encoding, run)
        if outcome.solution is not None:
            return encoding.scenario(outcome.solution)
        if not outcome.finished:
            raise Undecided(outcome.reason)
        form = encoding.form
        constraints, rules = (
            tuple(position for position, literal in enumerate(selectors) if literal in outcome.core)
            for selectors in (form.constraint_selectors, form.rule_selectors)
        )
        return Conflict(constraints, rules)

    def export(self, problem: Problem, run: Run, path: Path) -> None:
        """A `CpModelProto` in protobuf's text format."""
        encoding = Encoding(problem, Purpose.SOLVE, run.check, whole_windows=True)
        encoding.name_variables()
        with path.open("w", encoding="ascii") as file:
            for chunk in encoding.model.chunks():
                run.check()
                file.write(chunk)


def _best(encoding: Encoding, run: Run) -> Answer:
    optimizes = encoding.model.objective is not None
    outcome = _search(encoding, run, run.found if optimizes else None)
    if outcome.solution is None:
        if not outcome.finished:
            raise Undecided(outcome.reason)
        return Answer(Status.INFEASIBLE)
    scenario = encoding.scenario(outcome.solution)
    if not outcome.finished:
        return Answer(Status.FEASIBLE, scenario, outcome.reason)
    return Answer(Status.OPTIMAL if optimizes else Status.FEASIBLE, scenario)


def _search(
    encoding: Encoding, run: Run, on_scenario: Callable[[Scenario], None] | None = None
) -> Outcome:
    require_ortools()
    from reformulate.cp_sat.search import search

    return search(encoding, run, run.option(PRESOLVE), on_scenario)
