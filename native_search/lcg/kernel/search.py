# cython: language_level=3, infer_types=True
# distutils: language = c++
"""The search loop: propagate, learn from a conflict or decide, and restart now and then.

It begins with greedy dives. Only if they do not settle the matter do the machines expand into
order literals. With an objective it goes on after each solution, and demands a better one.
"""

from typing import Any

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import Bool, i64
from cython.cimports.native_search.lcg.kernel.analysis import Analyzer
from cython.cimports.native_search.lcg.kernel.branching import Brancher
from cython.cimports.native_search.lcg.kernel.containers import Address
from cython.cimports.native_search.lcg.kernel.greedy import (
    BY_DEADLINE,
    BY_RELEASE,
    DISPATCHING,
    Greedy,
)
from cython.cimports.native_search.lcg.kernel.nogoods import learn, reduce_nogoods
from cython.cimports.native_search.lcg.kernel.propagation import propagate, wake
from cython.cimports.native_search.lcg.kernel.retracing import Retracer
from cython.cimports.native_search.lcg.kernel.search import (
    BEFORE_DISPATCHING,
    BEFORE_EXPANSION,
    BEFORE_LAST_DIVE,
    EXHAUSTED,
    FREE,
    PAUSED,
    SOLVED,
    Outcome,
    Stage,
)
from cython.cimports.native_search.lcg.kernel.state import (
    DECISION,
    NONE,
    Literal,
    Propagator,
    Reason,
    Store,
    at_least,
    at_most,
    buffer_of,
    caused_by,
    holds,
    infinity,
    is_fixed,
    is_refuted,
    opposite,
    position_of,
    true_literal,
    upper,
)
from cython.cimports.native_search.lcg.kernel.trail import infer, open_level, poll_stop, undo_to
from cython.cimports.native_search.lcg.kernel.verification import verify_conflict
from cython.cimports.native_search.lcg.propagators.differences import Differences

FIRST_RESTART = cython.declare(cython.double, 100)
RESTART_GROWTH = cython.declare(cython.double, 1.05)
FIRST_MOST_LEARNT = cython.declare(cython.double, 4000)
LEARNT_GROWTH = cython.declare(cython.double, 1.03)
DIVE_CONFLICTS = cython.declare(i64, 30)
EASY_CONFLICTS = cython.declare(i64, 3)


@cython.cclass
class Search:
    def __init__(self, model: Any, store: Store, differences: Differences, brancher: Brancher):
        self.store, self.differences, self.brancher = store, differences, brancher
        self.analyzer, self.greedy, self.retracer = Analyzer(brancher), Greedy(model), Retracer()
        self.parameters.view(buffer_of(model.parameters, ()))
        self.model_views, self.objective = model.views, model.objective
        self.bound = -infinity()
        self.restart_interval, self.most_learnt = FIRST_RESTART, FIRST_MOST_LEARNT
        self.next_restart = cython.cast(i64, FIRST_RESTART)

    @cython.cfunc
    @cython.nogil
    def advance(self, work: i64) -> Outcome:
        """At a solution, the lower bounds are the variables' values."""
        limit: i64 = self.store.work + work
        outcome: Outcome = PAUSED
        while outcome == PAUSED and self.store.work < limit:
            outcome = EXHAUSTED if self.is_infeasible else self._step()
        return outcome

    @cython.cfunc
    @cython.nogil
    def assume(self, assumptions: Reason) -> cython.void:
        """Each also says that its variable is present. What was learnt stays valid."""
        self.brancher.backtrack(self.store, 0)
        self.retracer.left.clear()
        self.assumptions = assumptions[0]
        self.core.clear()
        self.dive_conflicts = 0

    @cython.cfunc
    @cython.nogil
    def decide(self, decision: Literal) -> cython.void:
        ensure(not holds(self.store, decision), "a decision changes something")
        ensure(not is_refuted(self.store, decision), "a decision is possible")
        self.decisions += 1
        open_level(self.store)
        infer(self.store, decision, caused_by(DECISION, 0))

    @cython.cfunc
    @cython.nogil
    def demand_better(self) -> cython.void:
        """Than the incumbent."""
        self.retracer.left.clear()
        self.brancher.backtrack(self.store, 0)
        better = at_most(self.objective, self.store.incumbent[self.objective] - 1)
        self.is_infeasible |= not infer(self.store, better, caused_by(DECISION, 0))
        self.dive_conflicts, self.restart_interval = 0, FIRST_RESTART
        self.next_restart = self.analyzer.conflicts + cython.cast(i64, FIRST_RESTART)

    @cython.cfunc
    @cython.nogil
    def _step(self) -> Outcome:
        self.store.work += 8
        if not propagate(self.store, self.differences, False):
            return self._handle_conflict()
        if self.analyzer.conflicts >= self.next_restart and not self.dive_conflicts:
            self._restart()
        if self.retracer.is_due(self.store):
            self.retracer.record(self.store)
            self.brancher.backtrack(self.store, 0)
        if self.store.levels.empty():
            if self.retracer.left.empty() and self._work_at_root():
                return PAUSED
            if not self.assumptions.empty():
                return self._make_assumptions()
        decision = self._choose()
        if decision.view != NONE:
            self.decide(decision)
        elif not self.dive_conflicts and self._all_accept():
            return self._keep_solution()
        return PAUSED

    @cython.cfunc
    @cython.nogil
    def _handle_conflict(self) -> Outcome:
        self.retracer.left.clear()
        level: i64 = self.analyzer.conflict_level(self.store)
        if level == 0:
            self.is_infeasible = True
            return EXHAUSTED
        if level == 1 and not self.assumptions.empty():
            self.analyzer.trace_to_assumptions(self.store)
            self.core = self.analyzer.nogood
            self.brancher.backtrack(self.store, 0)
            return EXHAUSTED
        self.analyzer.analyze(self.store, level)
        self.brancher.backtrack(self.store, self.analyzer.backjump_level)
        nogood = cython.address(self.analyzer.nogood)
        is_asserted: Bool = learn(self.store, nogood, self.analyzer.glue, self.analyzer.increment)
        ensure(is_asserted, "a learnt nogood leaves its first variable a value")
        self.learnt += nogood.size() > 1
        if self.dive_conflicts:
            self.dive_conflicts -= 1
            self.greedy.resume(self.store)
            self.next_restart = self.next_restart if self.dive_conflicts else 0
        return PAUSED

    @cython.cfunc
    @cython.nogil
    def _restart(self) -> cython.void:
        self.brancher.backtrack(self.store, 0)
        self.restarts += 1
        self.stride = 0
        self.restart_interval *= RESTART_GROWTH
        self.next_restart = self.analyzer.conflicts + cython.cast(i64, self.restart_interval)

    @cython.cfunc
    @cython.nogil
    def _work_at_root(self) -> Bool:
        """True says that it changed something, which must be propagated first."""
        if self.objective != NONE:
            self.bound = self.store.lower[self.objective]
        if self.stage != FREE and not self.dive_conflicts and self._next_stage():
            return True
        if self.learnt > self.most_learnt:
            self.learnt = cython.cast(i64, self.most_learnt / 2)
            self.most_learnt *= LEARNT_GROWTH
            self.is_infeasible = not reduce_nogoods(self.store, self.learnt)
            self.wants_probing = not self.store.incumbent.empty() and self.objective != NONE
            return True
        if self.wants_probing:
            self.wants_probing = False
            self._probe_objective()
            return True
        return False

    @cython.cfunc
    @cython.nogil
    def _next_stage(self) -> Bool:
        stage: Stage = self.stage
        self.stage = cython.cast(Stage, stage + 1)
        if stage == BEFORE_EXPANSION:
            for number in range(self.store.slots.size()):
                poll_stop(self.store)
                cython.cast(Propagator, self.store.slots[number].propagator).expand(self.store)
            self.brancher.grow(self.store)
            self.differences.grow(self.store)
            wake(self.store, self.differences.number)
        elif stage == BEFORE_DISPATCHING:
            if self.objective != NONE:
                self.greedy.begin(self.store, DISPATCHING)
                self.dive_conflicts = DIVE_CONFLICTS
        elif self.store.incumbent.empty():
            self.greedy.begin(self.store, BY_DEADLINE if stage == BEFORE_LAST_DIVE else BY_RELEASE)
            self.dive_conflicts = DIVE_CONFLICTS
        return stage == BEFORE_EXPANSION

    @cython.cfunc
    @cython.nogil
    def _probe_objective(self) -> cython.void:
        """Bisects for the least objective that propagation alone does not refute.

        It begins at the top, since on a plain plan the first solution is often the best.
        """
        high: i64 = upper(self.store, self.objective)
        middle: i64 = high - 1
        while not self.is_infeasible and self.store.lower[self.objective] < high:
            probe = at_most(self.objective, middle)
            self.decide(probe)
            is_possible: Bool = propagate(self.store, self.differences, True)
            if not is_possible and self.store.verifies:
                verify_conflict(self.store)
            undo_to(self.store, 0)
            if not is_possible:
                infer(self.store, opposite(probe), caused_by(DECISION, 0))
                self.is_infeasible = not propagate(self.store, self.differences, True)
            high = min(-probe.bound if is_possible else high, upper(self.store, self.objective))
            middle = (self.store.lower[self.objective] + high) >> 1

    @cython.cfunc
    @cython.nogil
    def _make_assumptions(self) -> Outcome:
        """All on the first level, so that a chain of them is propagated once."""
        open_level(self.store)
        self.store.work += 8 * self.assumptions.size()
        for index in range(2 * self.assumptions.size()):
            literal = self.assumptions[index >> 1]
            if not index & 1:
                literal = true_literal(self.store.presence[literal.view >> 1])
            if is_refuted(self.store, literal):
                self.core.assign(1, literal)
                if position_of(self.store, opposite(literal)) != NONE:
                    self.core.push_back(opposite(literal))
                self.brancher.backtrack(self.store, 0)
                return EXHAUSTED
            infer(self.store, literal, caused_by(DECISION, 0))
        return PAUSED

    @cython.cfunc
    @cython.nogil
    def _choose(self) -> Literal:
        retraced = self.retracer.choose(self.store)
        if retraced.view != NONE:
            return retraced
        if self.dive_conflicts:
            return self._choose_in_dive()
        if self.stride > 1 and self.store.levels.empty():
            # Improvements come easily, so ask for a larger one; but for half the gap at most.
            low, high = self.store.lower[self.objective], upper(self.store, self.objective)
            if low < high:
                return at_most(self.objective, max(high + 1 - self.stride, (low + high) >> 1))
        return self.brancher.choose(self.store, self.differences)

    @cython.cfunc
    @cython.nogil
    def _choose_in_dive(self) -> Literal:
        for index in range(self.parameters.size() if self.greedy.cursor == 0 else 0):
            if not is_fixed(self.store, self.parameters[index]):
                return self.brancher.split(self.store, self.differences, self.parameters[index])
        decision = self.greedy.choose(self.store)
        if decision.view != NONE:
            return decision
        self.dive_conflicts = 0
        if self.greedy.is_stuck:
            self.next_restart = 0
        return self.brancher.choose(self.store, self.differences)

    @cython.cfunc
    @cython.nogil
    def _all_accept(self) -> Bool:
        """If not, it makes a decision or has new variables to decide."""
        count: i64 = self.store.slots.size()
        variables: i64 = self.store.presence.size()
        are_content: Bool = True
        for _ in range(count):
            decision = at_least(NONE, 0)
            self.next_check = (self.next_check + 1) % count
            self.store.work += 4
            address: Address = self.store.slots[self.next_check].propagator
            if cython.cast(Propagator, address).accepts(self.store, cython.address(decision)):
                continue
            if decision.view != NONE and are_content:
                self.decide(decision)
                return False
            are_content = False
        ensure(are_content or self.store.presence.size() > variables, "there is more to decide")
        self.brancher.grow(self.store)
        return are_content

    @cython.cfunc
    @cython.nogil
    def _keep_solution(self) -> Outcome:
        self.solutions += 1
        self.store.work += self.model_views
        if self.objective != NONE:
            is_easy: Bool = self.analyzer.conflicts - self.conflicts_at_solution <= EASY_CONFLICTS
            self.stride = min(2 * self.stride + 1, infinity()) if is_easy else 0
            self.conflicts_at_solution = self.analyzer.conflicts
            self.wants_probing = self.store.incumbent.empty()
        self.store.incumbent.resize(self.model_views)
        for view in range(self.model_views):
            self.store.incumbent[view] = self.store.lower[view]
        if self.objective == NONE:
            return SOLVED
        self.demand_better()
        return PAUSED
