"""One search on one thread, with scenarios in place of value numbers."""

from collections.abc import Callable
from typing import NamedTuple, assert_never

from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.run import Run
from cctcsp.engines.scheduler import SLICE, Slice
from cctcsp.errors import Undecided
from cctcsp.model import Objective, Scenario
from native_search.backtracking.kernel.memory import Memory
from native_search.backtracking.kernel.search import Outcome, Search
from native_search.backtracking.layout import Ints, Layout
from native_search.backtracking.paper_order import paper_order
from native_search.network.budget import require

WORK_PER_EFFORT = 500_000_000
"""The kernels' count of work in about a second."""

SLICE_WORK = round(SLICE * WORK_PER_EFFORT)

_FAILURES_OF_A_HARD_ONE = 50
_MOST_COST = 1 << 62

Advance = Callable[[int], Outcome]


class Strategy(NamedTuple):
    maintain: bool
    plus: bool
    paper_order: bool = False


class Worker:
    def __init__(self, layout: Layout, strategy: Strategy, run: Run, number: int = 0) -> None:
        self.run = run
        self.strategy = strategy
        self.layout = layout
        self.domains = layout.network.domains
        self.seed = seed = (run.seed + (number << 48)) % 2**64
        self.memory = Memory(layout, strategy.maintain, strategy.plus, seed, run.stop_flag)
        if strategy.paper_order:
            self.memory.order_as_the_paper(paper_order(layout.network))
        self.search = Search(self.memory)
        self.shortcut: Ints | None = None
        """Counts for `follow_up_only_below`, which hold once the search has proved hard."""
        self._needs_an_event = False

    def start(
        self, below: int | None = None, restart_interval: float = 0, growth: float = 1
    ) -> None:
        """Starts a search for scenarios whose objective is under `below`.

        It restarts after `restart_interval` failures, unless that is 0. Each restart multiplies
        the interval by `growth`.
        """
        self.search.reset(restart_interval, growth)
        self._needs_an_event = False
        if below is None:
            return
        problem = self.domains.problem
        if problem.minimize is Objective.COST:
            total = sum(event.cost for event in problem.events.values())
            require(total, _MOST_COST, "the costs add up to {}")
            self.search.limit_cost(below - 1)
        elif problem.minimize is Objective.MAKESPAN:
            for variable, name in enumerate(self.domains.names):
                if name not in problem.parameters:
                    self.search.limit_end(variable, below - 1)
            self._needs_an_event = below <= 0  # without events, the makespan is 0
        elif problem.minimize is not None:
            assert_never(problem.minimize)

    def advance(self, work: int = SLICE_WORK, search: Advance | None = None) -> Outcome:
        """Another kind of `search` may work on this worker's memory, in the place of its own."""
        self.run.check()
        outcome = (search or self.search.advance)(work)
        if outcome is Outcome.TRAIL_FULL:
            raise Undecided("too wide for the native engines: the search narrows too many times")
        if outcome is Outcome.AT_SCENARIO and self._needs_an_event and not self.scenario().events:
            return Outcome.SLICE_ENDED
        return outcome

    def work_a_slice(self, search: Advance | None = None) -> Slice:
        # Until then, full propagation makes for good choices, which matter more than speed.
        if self.shortcut is not None and self.memory.stats()["failures"] >= _FAILURES_OF_A_HARD_ONE:
            self.memory.follow_up_only_below(self.shortcut)
            self.shortcut = None
        before = self.memory.work()
        outcome = self.advance(search=search)
        effort = (self.memory.work() - before) / WORK_PER_EFFORT
        if outcome is Outcome.TREE_ENDED:
            return Slice(effort, Answer(Status.INFEASIBLE))  # in this worker's part of the tree
        if outcome is not Outcome.AT_SCENARIO:
            return Slice(effort)
        # A better scenario is likely to lie near this one.
        values = self.memory.arrays["saved"][:] = self.search.values()
        return Slice(effort, Answer(Status.FEASIBLE, self.domains.scenario(values)))

    def hand_half_to(self, other: "Worker") -> bool:
        other._needs_an_event = self._needs_an_event
        return bool(self.search.hand_half_to(other.search))

    def scenario(self) -> Scenario:
        return self.domains.scenario(self.search.values())
