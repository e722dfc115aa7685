# cython: language_level=3, infer_types=True
# distutils: language = c++
"""The decisions of a serial schedule generator: each job in turn goes where it first fits.

It keeps its own list of each machine's busy time, so a first solution needs no order literal.
They are decisions like any other, so nothing here bears on correctness.
"""

from typing import Any

import cython
from cython.cimports.native_search.kernel.bits import Bool, i64
from cython.cimports.native_search.lcg.kernel.containers import keyed
from cython.cimports.native_search.lcg.kernel.greedy import (
    BY_DEADLINE,
    DISPATCHING,
    Job,
    Option,
    Rule,
    Use,
)
from cython.cimports.native_search.lcg.kernel.state import (
    NONE,
    Literal,
    Store,
    at_least,
    at_most,
    buffer_of,
    infinity,
    is_fixed,
    is_true,
    true_literal,
    upper,
)

JOB = cython.declare(Job)
OPTION = cython.declare(Option)
USE = cython.declare(Use)
PASSES = cython.declare(i64, 4)  # since one job's time may activate a job that came before it
LONGEST_DISPATCH = cython.declare(i64, 900_000)  # a long queue moves up at each step: quadratic


@cython.cclass
class Greedy:
    def __init__(self, model: Any) -> None:
        self.model, self.machines = model, model.machines
        self.jobs.view(buffer_of(model.jobs, JOB))
        self.options.view(buffer_of(model.options, OPTION))
        self.uses.view(buffer_of(model.uses, USE))

    @cython.cfunc
    @cython.nogil
    def begin(self, s: Store, rule: Rule) -> cython.void:
        """Each rule puts a job after its predecessors."""
        self.rule = rule
        self.order.clear()
        for number in range(self.jobs.size()):
            low, high = s.lower[self.jobs[number].start], upper(s, self.jobs[number].start)
            self.order.push_back(
                keyed(high, low, number) if rule == BY_DEADLINE else keyed(low, high, number)
            )
        self.order.sort()
        self.resume(s)

    @cython.cfunc
    @cython.nogil
    def resume(self, s: Store) -> cython.void:
        """After a backjump: what is still fixed counts as placed."""
        s.work += 32 * self.options.size()
        self.cursor, self.passes, self.is_stuck = 0, 0, False
        self.waiting.clear()
        if self.rule == DISPATCHING:
            self.waiting = self.order  # what is sorted is a heap
        self.busy.clear()
        self.busy.resize(self.machines)
        self.is_placed.assign(self.jobs.size(), False)
        for number in range(self.jobs.size()):
            for index in range(self.jobs[number].first_option, self.jobs[number].end_option):
                option = self.options[index]
                is_timed: Bool = is_fixed(s, option.start) and is_fixed(s, option.end)
                if is_timed and is_true(s, option.presence):
                    self._occupy(s, option)
                    self.is_placed[number] = True

    @cython.cfunc
    @cython.nogil
    def choose(self, s: Store) -> Literal:
        """A decision, or a literal on the view NONE once it is done or `is_stuck`."""
        decision = self._dispatch(s)
        if decision.view != NONE:
            return decision
        while self.passes < PASSES and not self.is_stuck:
            if self.cursor == self.order.size():
                self.cursor, self.passes = 0, self.passes + 1
                continue
            number: i64 = self.order[self.cursor].item
            if not self.is_placed[number] and is_true(s, self.jobs[number].presence):
                decision = self._place(s, number)
                if decision.view != NONE:
                    return decision
            self.cursor += 1
        return at_least(NONE, 0)

    @cython.cfunc
    @cython.nogil
    def _dispatch(self, s: Store) -> Literal:
        """A job that has to wait goes back into the heap, with its new earliest start."""
        while not self.waiting.empty() and not self.is_stuck:
            s.work += 16
            self.is_stuck = s.trail.size() > LONGEST_DISPATCH
            first = self.waiting[0]
            job = self.jobs[first.item]
            if self.is_placed[first.item] or not is_true(s, job.presence):
                self.waiting.pop()
            elif s.lower[job.start] > first.key:
                self.waiting.pop()
                self.waiting.push(keyed(s.lower[job.start], first.tie, first.item))
            else:
                decision = self._place(s, first.item)
                if decision.view != NONE:
                    return decision
        return at_least(NONE, 0)

    @cython.cfunc
    @cython.nogil
    def _place(self, s: Store, number: i64) -> Literal:
        """The next decision that the job needs: its pick, its start, then its end."""
        option = self.options[self._best_option(s, self.jobs[number])]
        if not is_true(s, option.presence):
            return true_literal(option.presence)
        start: i64 = self._first_fit(s, option)
        if start > upper(s, option.start):
            self.is_stuck = True
        elif start > s.lower[option.start]:
            return at_least(option.start, start)
        elif not is_fixed(s, option.start):
            return at_most(option.start, start)
        elif not is_fixed(s, option.end):
            return at_most(option.end, s.lower[option.end])
        self._occupy(s, option)
        self.is_placed[number] = True
        return at_least(NONE, 0)

    @cython.cfunc
    @cython.nogil
    def _best_option(self, s: Store, job: Job) -> i64:
        """Of those that fit, the cheapest, and then the first to end."""
        best = keyed(infinity() + 1, 0, job.first_option)
        for index in range(
            job.first_option, job.end_option if job.end_option > best.item + 1 else 0
        ):
            option = self.options[index]
            if is_true(s, option.presence ^ 1):
                continue
            start: i64 = self._first_fit(s, option)
            cost: i64 = option.cost if start <= upper(s, option.start) else infinity()
            end: i64 = start + _length(s, option)
            if cost < best.key or (cost == best.key and end < best.tie):
                best = keyed(cost, end, index)
        return best.item

    @cython.cfunc
    @cython.nogil
    def _first_fit(self, s: Store, option: Option) -> i64:
        start: i64 = s.lower[option.start]
        tried: i64 = start - 1
        while tried < start <= upper(s, option.start):
            tried = start
            for index in range(option.first_use, option.end_use):
                use = self.uses[index]
                start = self.busy[use.machine].skip(start, start + _length(s, option) + use.gap)
                s.work += 16
        return start

    @cython.cfunc
    @cython.nogil
    def _occupy(self, s: Store, option: Option) -> cython.void:
        start: i64 = s.lower[option.start]
        for index in range(option.first_use, option.end_use):
            end: i64 = start + _length(s, option) + self.uses[index].gap
            if end > start:
                self.busy[self.uses[index].machine].add(start, end)


@cython.cfunc
@cython.nogil
def _length(s: Store, option: Option) -> i64:
    return s.lower[option.end] + option.end_offset - s.lower[option.start]
