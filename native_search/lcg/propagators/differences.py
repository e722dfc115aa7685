# cython: language_level=3, infer_types=True
# distutils: language = c++
"""All constraints `on → target ≥ source + weight`, as one graph over views.

A difference is two edges: one raises the target's lower bound, and its mirror image lowers the
source's upper bound. An edge pushes only once its guard holds, so an inactive variable never
prunes an active one. Where the bounds leave it no room, it switches `on` off. That is sound because
`on` is either TRUE, or present only while both ends are.

The detail of an inference is twice the edge's number, plus 1 if it was switched off.
"""

import cython
from cython.cimports.native_search.kernel.bits import Bool, Longs, i32, i64
from cython.cimports.native_search.lcg.kernel.containers import IntVector, give_up
from cython.cimports.native_search.lcg.kernel.state import (
    NONE,
    TRUE,
    Literal,
    Propagator,
    Reason,
    Store,
    add_true,
    at_least,
    caused_by,
    is_absent,
    is_true,
    lower_before,
    true_literal,
    upper,
)
from cython.cimports.native_search.lcg.kernel.trail import infer
from cython.cimports.native_search.lcg.propagators.differences import Arc, Difference, Edge

MOST_EDGES = cython.declare(i64, 1 << 29)


@cython.cclass
class Differences(Propagator):
    @cython.cfunc
    @cython.nogil
    def grow(self, s: Store) -> cython.void:
        """Makes room for the variables that were added."""
        self.outgoing.resize(s.lower.size())
        self.enabled_by.resize(s.lower.size())

    @cython.cfunc
    @cython.nogil
    def add(self, s: Store, difference: Difference) -> cython.void:
        d = difference
        if self.edges.size() >= MOST_EDGES:
            give_up("the instance needs too many differences")
        self.grow(s)
        self._add_edge(d.source, d.target, d.weight, d.on, d.source_guard)
        self._add_edge(d.target ^ 1, d.source ^ 1, d.weight, d.on, d.target_guard)

    @cython.cfunc
    @cython.nogil
    def _add_edge(self, source: i64, target: i64, weight: i64, on: i64, guard: i64) -> cython.void:
        edge, arc = cython.declare(Edge), cython.declare(Arc)
        edge.source, edge.target, edge.weight = source, target, weight
        edge.on, edge.guard = on, guard
        arc.target, arc.weight, arc.on, arc.guard = target, weight, on, guard
        arc.edge = self.edges.size()
        self.edges.push_back(edge)
        self.outgoing[source].push_back(arc)
        if on != TRUE:
            self.enabled_by[on].push_back(arc.edge)
        if guard != TRUE:
            self.enabled_by[guard].push_back(arc.edge)

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        """Takes in the edges that are new. `follow` keeps them consistent from then on."""
        while self.relaxed < self.edges.size():
            self.relaxed += 1
            if not self._relax(s, self.relaxed - 1):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def follow(self, s: Store, view: i32) -> Bool:
        """The view's lower bound has risen. This is the hottest loop of the search."""
        waiting = cython.address(self.enabled_by[view])
        for index in range(waiting.size()):
            if not self._relax(s, waiting[0][index]):
                return False
        lower = s.lower.data()
        bound: i64 = lower[view]
        arcs = self.outgoing[view].data()
        count: i64 = self.outgoing[view].size()
        s.work += count + waiting.size()
        for index in range(count):
            arc = arcs + index
            reach: i64 = bound + arc.weight
            if reach <= lower[arc.target] or is_true(s, arc.on ^ 1):
                continue
            if is_true(s, arc.on) and is_true(s, arc.guard):
                if not infer(s, at_least(arc.target, reach), caused_by(self.number, 2 * arc.edge)):
                    return False
            elif reach + lower[arc.target ^ 1] > 0 and not self._relax(s, arc.edge):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def _relax(self, s: Store, number: i32) -> Bool:
        edge = cython.address(self.edges[number])
        reach: i64 = s.lower[edge.source] + edge.weight
        if reach <= s.lower[edge.target]:
            return True
        if is_true(s, edge.on) and is_true(s, edge.guard):
            return infer(s, at_least(edge.target, reach), caused_by(self.number, 2 * number))
        if reach > upper(s, edge.target) and edge.on != TRUE:
            return infer(s, true_literal(edge.on ^ 1), caused_by(self.number, 2 * number + 1))
        return True

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        edge = cython.address(self.edges[detail >> 1])
        if not detail & 1:
            reason.push_back(at_least(edge.source, literal.bound - edge.weight))
            add_true(reason, edge.on)
            add_true(reason, edge.guard)
            return
        source: i64 = lower_before(s, edge.source, position)
        target: i64 = lower_before(s, edge.target ^ 1, position)
        slack: i64 = source + edge.weight + target - 1  # shared out between the two bounds
        reason.push_back(at_least(edge.source, source - (slack >> 1)))
        reason.push_back(at_least(edge.target ^ 1, target - slack + (slack >> 1)))

    @cython.cfunc
    @cython.nogil
    def replay(self, s: Store, detail: i32) -> Bool:
        return self._relax(s, detail >> 1)

    @cython.cfunc
    @cython.nogil
    def period(self, s: Store, detail: i32) -> i64:
        return 1 - (detail & 1)

    @cython.cfunc
    @cython.nogil
    def sort_views(self, s: Store, order: cython.pointer[IntVector]) -> cython.void:
        """In the postorder of a depth-first search along the edges that push."""
        next_arc, path = cython.declare(IntVector), cython.declare(IntVector)
        next_arc.assign(self.outgoing.size(), NONE)
        s.work += self.outgoing.size() + self.edges.size()
        for root in range(self.outgoing.size()):
            if next_arc[root] == NONE and not self.outgoing[root].empty():
                next_arc[root] = 0
                path.push_back(root)
            while not path.empty():
                view: i32 = path.back()
                if next_arc[view] == self.outgoing[view].size():
                    order.push_back(view)
                    path.pop_back()
                    continue
                arc = self.outgoing[view][next_arc[view]]
                next_arc[view] += 1
                # A maximum lag with room to spare would only hide the order of the other edges.
                may_push: Bool = arc.weight >= min(0, s.lower[arc.target] - s.lower[view])
                is_on: Bool = is_true(s, arc.on) and is_true(s, arc.guard)
                if next_arc[arc.target] == NONE and is_on and may_push:
                    next_arc[arc.target] = 0
                    path.push_back(arc.target)

    @cython.cfunc
    @cython.nogil
    def leaves_free(self, s: Store, view: i32) -> Bool:
        """At a solution: whether the edges out of the view hold for all values of both ends."""
        for index in range(self.outgoing[view].size()):
            arc = self.outgoing[view][index]
            binds: Bool = is_true(s, arc.on) and not is_absent(s, arc.on)
            is_open: Bool = upper(s, view) + arc.weight > s.lower[arc.target]
            if binds and is_open and not is_absent(s, arc.target):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def violation(self, values: Longs, boolean: i32) -> i64:
        """By how much the variables' values miss the difference that an order literal enforces."""
        edge = cython.address(self.edges[self.enabled_by[boolean][0]])
        source: i64 = -values[edge.source ^ 1] if edge.source & 1 else values[edge.source]
        target: i64 = -values[edge.target ^ 1] if edge.target & 1 else values[edge.target]
        return source + edge.weight - target
