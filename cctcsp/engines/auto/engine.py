"""`auto`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar, cast

from cctcsp.engines.auto.selection import LCG, NATIVE, is_mostly_tables, portfolio_for
from cctcsp.engines.auto.shape import shape_of
from cctcsp.engines.gate import engine_for
from cctcsp.engines.options import Option
from cctcsp.engines.portfolio import Entry, solve_in_portfolio
from cctcsp.engines.protocol import (
    Answer,
    Capability,
    Conflict,
    Cores,
    Engine,
    Enumerates,
    Relaxes,
    Status,
)
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario

T = TypeVar("T")

_COMPLETE = ("mac+", LCG, "cp-sat", "sat")
"""In the order of their speed at listing."""

_SMALL_CORE = 60
"""Up to this many constraints and rules, dropping them one by one is quick, and repeats."""

_EFFORT_FOR_A_CORE = 0.5
"""Under assumptions `lcg` has fewer counting arguments, and may stall where a solve is quick."""

_LOOK_BEFORE_RELAXING = 0.5

_MOST_STARTS_FOR_MAC = 5_000
"""On wider windows, `lcg` lists and counts sooner than `mac+`."""


class Auto(Engine):
    description = "picks and combines the others by the instance's shape"
    capabilities = frozenset(
        {
            Capability.COMPLETE,
            Capability.OPTIMIZES,
            Capability.TRACES,
            Capability.ENUMERATES,
            Capability.COUNTS,
            Capability.CORES,
            Capability.RELAXES,
        }
    )

    def options(self) -> Sequence[Option]:
        return [option for name in _COMPLETE for option in get_engine(name).options()]

    def warm_up(self) -> None:
        for name in (NATIVE, *_COMPLETE):
            get_engine(name).warm_up()

    def solve(self, problem: Problem, run: Run) -> Answer:
        entries = [Entry("mac+")] if run.trace else portfolio_for(problem, shape_of(problem))
        answer = solve_in_portfolio(problem, run, entries)
        if answer.status is Status.UNKNOWN:
            raise Undecided(answer.reason)
        return answer

    def enumerate(self, problem: Problem, run: Run, emit: Callable[[Scenario], None]) -> None:
        def work(name: str, report: Callable[[Scenario], None]) -> None:
            cast(Enumerates, engine_for(problem, name)).enumerate(problem, run, report)

        self._exhaust(problem, run, work, emit)

    def count(self, problem: Problem, run: Run, add: Callable[[int], None]) -> None:
        from cctcsp.engines.checking import count_within

        self._exhaust(problem, run, lambda name, to: count_within(problem, name, run, to), add)

    def core(self, problem: Problem, run: Run) -> Conflict | Scenario:
        constraints, rules = range(len(problem.constraints)), range(len(problem.activations))
        is_small = len(constraints) + len(rules) <= _SMALL_CORE
        if not is_small and not is_mostly_tables(shape_of(problem)):
            with suppress(Undecided), run.child() as attempt:
                attempt.effort = _EFFORT_FOR_A_CORE
                return cast(Cores, engine_for(problem, LCG)).core(problem, attempt)
        return self.solve(problem, run).scenario or Conflict(tuple(constraints), tuple(rules))

    def relax(self, problem: Problem, run: Run) -> Answer:
        # If nothing need be broken, an engine of our own may well find that out first.
        first = portfolio_for(problem, shape_of(problem))[0]
        if first.engine in (NATIVE, LCG):
            look = Entry(first.engine, limit=min(first.limit, _LOOK_BEFORE_RELAXING))
            answer = solve_in_portfolio(problem, run, [look])
            if answer.status is Status.FEASIBLE:
                return Answer(Status.OPTIMAL, answer.scenario)
        return cast(Relaxes, engine_for(problem, "cp-sat")).relax(problem, run)

    def _exhaust(
        self,
        problem: Problem,
        run: Run,
        work: Callable[[str, Callable[[T], None]], None],
        report: Callable[[T], None],
    ) -> None:
        """Lists or counts. Once an engine has reported something, no other may start over."""
        if self.solve(problem, run).status is Status.INFEASIBLE:  # far sooner than by listing
            return None
        has_reported = False

        def pass_on(found: T) -> None:
            nonlocal has_reported
            has_reported = has_reported or bool(found)
            report(found)

        reasons = []
        is_wide = shape_of(problem).starts > _MOST_STARTS_FOR_MAC * len(problem.events)
        for name in dict.fromkeys((LCG, *_COMPLETE) if is_wide else _COMPLETE):
            try:
                return work(name, pass_on)
            except Undecided as reason:
                if has_reported:
                    raise
                run.check()
                reasons.append(f"{name}: {reason}")
        raise Undecided("; ".join(reasons))
