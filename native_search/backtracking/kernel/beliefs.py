# cython: language_level=3, infer_types=True
"""Belief propagation over the tables: an estimate of how many scenarios each value leads to.

It only orders the search, so its errors cost time and never an answer.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.libc.math import log
from cython.cimports.libc.string import memset
from cython.cimports.native_search.backtracking.kernel.beliefs import (
    LEFT_OUT,
    QUEUED,
    SWEPT,
    UNSEEN,
    WHOLE,
    BeliefStates,
    Estimate,
    Link,
    Links,
    add_share,
    gather_messages,
    leave_each_out,
    sum_supports,
    sureness,
)
from cython.cimports.native_search.backtracking.kernel.state import (
    NONE,
    OPEN,
    SETTLED,
    States,
)
from cython.cimports.native_search.kernel.arrays import (
    allocate,
    bytes_of,
    data_of,
    doubles_of,
    int_rows,
    ints_of,
)
from cython.cimports.native_search.kernel.bits import Bool, Floats, Ints, f32, f64, i64


@cython.cclass
class Beliefs:
    """Allocates one worker's state."""

    def __init__(self, graph: Any, *, words: Any) -> None:
        self.graph, self.importance = graph, graph.loads.copy()
        self.most_words = words[graph.nodes].max()
        owners: list[object] = []
        self._owners = owners
        b = cython.address(self.state)
        b.node_count, b.nodes = len(graph.nodes), ints_of(graph.nodes)
        b.first_links = ints_of(graph.first_links)
        b.links = cython.cast(Links, int_rows(graph.links, cython.sizeof(Link)))
        b.looseness = cython.cast(Floats, data_of(graph.looseness, "float32"))
        b.blocks = bytes_of(graph.blocks)
        b.importance = doubles_of(self.importance)
        b.progress = allocate(owners, len(words))
        b.order = cython.cast(Ints, allocate(owners, 4 * (b.node_count + 1)))
        parts = int((np.diff(graph.first_links) * words).max())
        b.live = cython.cast(Ints, allocate(owners, 4 * parts))
        b.inboxes = cython.cast(Ints, allocate(owners, 4 * parts))
        b.sums = cython.cast(Floats, allocate(owners, 4 * parts))
        b.roundings = cython.cast(Floats, allocate(owners, 4 * parts))
        b.beliefs = cython.cast(Floats, allocate(owners, 4 * 64 * parts))
        b.factors = cython.cast(Floats, allocate(owners, 4 * 64 * parts))
        b.weights = allocate(owners, 64 * (parts + 1))


@cython.cfunc
@cython.nogil
def forget(b: BeliefStates, s: States) -> cython.void:
    """Every value gets the support that its table gives on average."""
    for index in range(b.first_links[s.variable_count]):
        link = b.links + index
        mean = cython.cast(cython.int, WHOLE * b.looseness[index] + 0.5)
        memset(b.messages + link.outbox, mean, 64 * s.variables[link.receiver].words)


@cython.cfunc
@cython.nogil
def sweep(b: BeliefStates, s: States, changed: i64) -> Estimate:
    """Renews each message once, outwards from a variable so that its change reaches them all."""
    for node in range(b.node_count):
        b.progress[b.nodes[node]] = UNSEEN if _takes_part(s, b.nodes[node]) else LEFT_OUT
    b.queued = 0
    for index in range(b.first_links[changed], b.first_links[changed + 1]):
        _reach(b, b.links[index].receiver)
    log_overlap: f64 = 0
    swept: i64 = 0
    for node in range(b.node_count):
        while swept < b.queued:
            log_overlap += _send_all(b, s, b.order[swept])
            swept += 1
        _reach(b, b.nodes[node])
    if swept < b.queued:
        log_overlap += _send_all(b, s, b.order[swept])
    estimate = _estimate(b, s)
    estimate.log_count -= log_overlap
    return estimate


@cython.cfunc
@cython.nogil
def gather(b: BeliefStates, s: States, variable: i64) -> f32:
    """Leaves in `beliefs` the product of the messages to each value, and returns their sum."""
    layout = s.variables + variable
    degree: i64 = 0
    for index in range(b.first_links[variable], b.first_links[variable + 1]):
        b.live[degree], b.inboxes[degree] = index, b.links[index].inbox
        degree += b.progress[b.links[index].receiver] != LEFT_OUT
    b.degree = degree
    s.work += 20 + 10 * degree * layout.words
    domain, words = s.bits + layout.word, layout.words
    return gather_messages(b.beliefs, b.factors, domain, words, b.messages, b.inboxes, degree)


@cython.cfunc
@cython.inline
@cython.nogil
def _takes_part(s: States, variable: i64) -> Bool:
    """A dormant variable is taken to become active, which errs on the safe side."""
    return (s.status[variable] != SETTLED) & (s.counts[variable] > 0)


@cython.cfunc
@cython.inline
@cython.nogil
def _reach(b: BeliefStates, variable: i64) -> cython.void:
    # Without a branch, which would be hard to predict.
    ensure(b.queued <= b.node_count, "the order has a spare place")
    is_new: i64 = b.progress[variable] == UNSEEN
    b.order[b.queued] = variable
    b.queued += is_new
    b.progress[variable] += is_new * (QUEUED - UNSEEN)


@cython.cfunc
@cython.nogil
def _send_all(b: BeliefStates, s: States, variable: i64) -> f64:
    """Returns the log of what both ends count, for the links whose other end is done already."""
    words: i64 = s.variables[variable].words
    total = gather(b, s, variable)
    leave_each_out(b.weights, b.sums, b.roundings, b.beliefs, b.factors, words, b.degree)
    b.progress[variable] = SWEPT
    overlap: f64 = 1
    for k in range(b.degree):
        link = b.links + b.live[k]
        sent: f64 = 0
        without: f64 = 0
        for part in range(k * words, (k + 1) * words):
            without += b.sums[part]
            sent += b.sums[part] * b.roundings[part]
        _send(b, s, variable, k, without)
        # The message is too large by `sent / without`, and the receiver will count that in.
        counted_twice: f64 = total * sent / (without * without)
        overlap *= counted_twice if b.progress[link.receiver] == SWEPT else 1
        _reach(b, link.receiver)
    return log(min(max(overlap, 1e-300), 1e300))


@cython.cfunc
@cython.inline
@cython.nogil
def _send(b: BeliefStates, s: States, variable: i64, k: i64, total: f64) -> cython.void:
    """Follows `leave_each_out`, for the variable's k-th live link."""
    link, words = b.links + b.live[k], s.variables[variable].words
    groups: i64 = (s.variables[variable].size + 7) // 8
    weights, part = b.weights + 64 * k * words, b.weights + 64 * b.degree * words
    for word in range(s.variables[link.receiver].words):
        message, block = b.messages + link.outbox + 64 * word, b.blocks + link.block
        block += 64 * groups * word
        s.work += 20 + 3 * groups
        if words == 1:
            sum_supports(message, weights, block, groups)
            continue
        memset(message, 0, 64)
        for own in range(words):
            sum_supports(part, weights + 64 * own, block + 512 * own, min(8, groups - 8 * own))
            add_share(message, part, b.sums[k * words + own] / total)


@cython.cfunc
@cython.nogil
def _estimate(b: BeliefStates, s: States) -> Estimate:
    """Prefers a variable that is sure of its value, and has many important neighbours."""
    estimate: Estimate = Estimate(0, 0, NONE)
    best_score: f64 = -1
    for index in range(b.queued):
        variable = b.order[index]
        total = gather(b, s, variable)
        sure = sureness(b.beliefs, s.variables[variable].words, total)
        estimate.log_count += log(total)
        estimate.log_sureness += log(sure)
        reach: f64 = 0
        for k in range(b.degree):
            reach += b.importance[b.links[b.live[k]].receiver]
        if s.status[variable] == OPEN and sure * reach * reach > best_score:
            estimate.variable, best_score = variable, sure * reach * reach
    return estimate
