"""One search on one thread, with scenarios in place of value numbers."""

from collections.abc import Callable
from typing import NamedTuple

from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from cctcsp.model import Objective, Scenario
from native_search.backtracking.kernel.memory import Memory
from native_search.backtracking.kernel.search import Outcome, Search
from native_search.backtracking.layout import Ints, Layout
from native_search.backtracking.paper_order import paper_order
from native_search.crew import SLICE, Slice
from native_search.network.budget import require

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
        self.domains = layout.network.domains
        self.seed = seed = (run.seed + (number << 48)) % 2**64
        self.memory = Memory(layout, strategy.maintain, strategy.plus, seed, run.stop_flag)
        if strategy.paper_order:
            self.memory.order_as_the_paper(*paper_order(layout.network))
        self.search = Search(self.memory)
        self.shortcut: Ints | None = None
        """Counts for `follow_up_only_below`, which hold once the search has proved hard."""
        self._needs_an_event = False

    def start(self, below: int | None = None, patience: float = 0, growth: float = 1) -> None:
        """Starts a search for scenarios whose objective is under `below`.

        It restarts after `patience` failures, if that is not 0, and `growth` times more each time.
        """
        self.search.reset(patience, growth)
        self._needs_an_event = False
        if below is None:
            return
        problem = self.domains.problem
        if problem.minimize is Objective.COST:
            total = sum(event.cost for event in problem.events.values())
            require(total, _MOST_COST, "the costs add up to {}")
            self.search.limit_cost(below - 1)
            return
        for variable, name in enumerate(self.domains.names):
            if name not in problem.parameters:
                self.search.limit_end(variable, below - 1)
        self._needs_an_event = below <= 0  # without events, the makespan is 0

    def advance(self, work: int = SLICE, search: Advance | None = None) -> Outcome:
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
        work = self.memory.work() - before
        if outcome is not Outcome.AT_SCENARIO:
            return Slice(work, is_exhausted=outcome is Outcome.TREE_ENDED)
        # A better scenario is likely to lie near this one.
        values = self.memory.arrays["saved"][:] = self.search.values()
        return Slice(work, self.domains.scenario(values))

    def hand_half_to(self, other: "Worker") -> bool:
        other._needs_an_event = self._needs_an_event
        return bool(self.search.hand_half_to(other.search))

    def scenario(self) -> Scenario:
        return self.domains.scenario(self.search.values())
