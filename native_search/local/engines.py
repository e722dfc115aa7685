"""The engines `mcrw`, `sdrw`, `tabu` and `walk`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from cctcsp.engines.options import Option
from cctcsp.engines.protocol import Answer, Engine, Status
from cctcsp.engines.run import TIME_IS_UP, Run
from cctcsp.errors import Undecided

if TYPE_CHECKING:
    from cctcsp.model import Problem
    from native_search.local.search import LocalSearch
    from native_search.network.domains import Domains

MAX_MOVES = Option(
    "max_moves",
    int,
    10_000,
    "Moves before local search gives up. Left out beside a time limit, there is no such limit.",
    (0, 30, 300),
)
WALK = Option("walk", float, 0.1, "The share of moves made at random.", (0.0, 0.1, 1.0), (0, 1))
TABU_SIZE = Option(
    "tabu_size", int, 20, "How many recent moves may not be repeated.", (0, 2, 20), (0, 100_000)
)

_FIRST_PORTION = 1024
_PORTION_SECONDS = 0.02
_FIRST_REPORT_SECONDS = 0.25


class _LocalEngine(Engine):
    method: str
    settings: tuple[Option, ...] = ()

    def options(self) -> Sequence[Option]:
        return (MAX_MOVES, *self.settings)

    def warm_up(self) -> None:
        import_module("native_search.local.search")

    def solve(self, problem: Problem, run: Run) -> Answer:
        from native_search.local.search import LocalSearch
        from native_search.network.network import lower

        network = lower(problem, run)
        _require_initial_values(network.domains)
        settings = {option.name: run.option(option) for option in self.settings}
        search = LocalSearch(network, run, self.method, **settings)
        run.built()
        until_deadline = run.deadline < math.inf and MAX_MOVES.name not in run.options
        _advance(search, run, math.inf if until_deadline else run.option(MAX_MOVES))
        return _answer(problem, search, run)


class Mcrw(_LocalEngine):
    description = "the paper's min-conflicts local search, with a random walk"
    method = "mcrw"
    settings = (WALK,)


class Sdrw(_LocalEngine):
    description = "the paper's steepest-descent local search, with a random walk"
    method = "sdrw"
    settings = (WALK,)


class Tabu(_LocalEngine):
    description = "the paper's tabu search"
    method = "tabu"
    settings = (TABU_SIZE,)


class Walk(_LocalEngine):
    description = "a fast local search with constraint weights, after Rosin's ULSA"
    method = "walk"


def _require_initial_values(domains: Domains) -> None:
    for variable in range(domains.optional, len(domains.names)):
        if not domains.size(variable):
            name = domains.names[variable]
            raise Undecided(f"{name} has no value, so local search has no assignment to start from")


def _advance(search: LocalSearch, run: Run, limit: float) -> None:
    """Moves in portions. Reports the best now and then, in case a stop leaves no time for that."""
    loop = search.loop
    portion, reported, report_at = _FIRST_PORTION, -1, run.seconds + _FIRST_REPORT_SECONDS
    while loop.fewest and (left := limit - loop.stats["moves"]) and not run.stopped:
        began = run.seconds
        loop.advance(int(min(portion, left)))
        if run.seconds - began < _PORTION_SECONDS:
            portion *= 2
        run.stats.update(loop.stats)
        if run.seconds >= report_at and loop.fewest != reported and (best := search.best()):
            run.found(best)
            reported, report_at = loop.fewest, 2 * run.seconds


def _answer(problem: Problem, search: LocalSearch, run: Run) -> Answer:
    run.stats.update(search.stats)
    best = search.best()
    if search.loop.fewest == 0:
        reason = "local search stops at the first scenario" if problem.minimize else None
        return Answer(Status.FEASIBLE, best, reason)
    if not run.stopped:
        return Answer(Status.UNKNOWN, best, f"no scenario within {search.stats['moves']:,} moves")
    if best is not None:
        run.found(best)  # after Ctrl-C nobody reads the answer
    return Answer(Status.UNKNOWN, best, run.stop_reason or TIME_IS_UP)
