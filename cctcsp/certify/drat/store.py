# cython: language_level=3
"""The clauses of a formula and its proof in one array, with each deletion tied to its clause.

A clause is known by its position in `arena`. There stand its size and its distinct literals, and
before them two words: its pivot, and one that links a hash chain here and holds the clause's state
in `backward`. Variable v has the literals 2v and 2v + 1, the second negative.
"""

from typing import Any

import cython
import numpy as np

from cctcsp.certify.drat import tokens as token_kinds
from cctcsp.errors import Undecided

DELETE = cython.declare(cython.int, token_kinds.DELETE)
LINK = cython.declare(cython.int, -1)
PIVOT = cython.declare(cython.int, -2)
HEADER = cython.declare(cython.int, 3)

_MOST_WORDS = 2**31 - 1


def _grown(array: Any, needed: int) -> Any:
    if needed <= len(array):
        return array
    if needed > _MOST_WORDS:
        raise Undecided("the proof is too large for the checker")
    larger = np.zeros(min(2 * needed, _MOST_WORDS), np.int32)
    larger[: len(array)] = array
    return larger


@cython.cfunc
@cython.inline
@cython.nogil
def _scrambled(literal: cython.int) -> cython.ulonglong:
    mixed: cython.ulonglong = cython.cast(cython.ulonglong, literal) * 1597334677
    return (mixed ^ (mixed >> 15)) * 1812433253 >> 24


@cython.final
@cython.cclass
class Store:
    """`steps` has a clause for its addition, and minus a clause for its deletion."""

    arena = cython.declare(cython.int[::1], visibility="readonly")
    steps = cython.declare(cython.int[::1], visibility="readonly")
    step_count = cython.declare(cython.int, visibility="readonly")
    occurrences = cython.declare(cython.int[::1], visibility="readonly")  # by literal
    arena_size: cython.int
    buckets: cython.int[::1]  # the newest clause of each hash chain, among those not yet deleted
    bucket_mask: cython.ulonglong
    marked: cython.int[::1]  # by literal: whether the clause in hand holds it

    def __init__(self, expected_clauses: int) -> None:
        self.arena, self.steps, self.occurrences, self.marked = (
            np.zeros(2, np.int32) for _ in range(4)
        )
        self.arena_size = self.step_count = 0
        self.buckets = np.zeros(1 << expected_clauses.bit_length(), np.int32)
        self.bucket_mask = len(self.buckets) - 1

    def take(self, tokens: cython.int[::1], variables: int) -> None:
        """`tokens` are whole clauses, over the variables from 1 to `variables`."""
        size: cython.int = len(tokens)
        clauses = size - int(np.count_nonzero(tokens))
        self.arena = _grown(self.arena, int(size) + self.arena_size + HEADER * clauses)
        self.steps = _grown(self.steps, self.step_count + clauses)
        self.occurrences = _grown(self.occurrences, 2 * variables + 2)
        self.marked = _grown(self.marked, 2 * variables + 2)
        at: cython.int = 0
        with cython.nogil:
            while at < size:
                deleting: cython.bint = tokens[at] == DELETE
                at += deleting
                clause: cython.int = self.arena_size + HEADER - 1
                self.arena[clause] = 0
                while tokens[at]:
                    self._append(clause, 2 * tokens[at] if tokens[at] > 0 else 1 - 2 * tokens[at])
                    at += 1
                at += 1
                self._finish(clause, deleting)

    @cython.cfunc
    @cython.nogil
    def _append(self, clause: cython.int, literal: cython.int) -> cython.void:
        if not self.marked[literal]:
            self.marked[literal] = True
            self.arena[clause] += 1
            self.arena[clause + self.arena[clause]] = literal

    @cython.cfunc
    @cython.nogil
    def _finish(self, clause: cython.int, deleting: cython.bint) -> cython.void:
        """The clause in hand stands just past the arena's end. It stays only if it is added."""
        size: cython.int = self.arena[clause]
        code: cython.ulonglong = 0
        at: cython.int
        for at in range(clause + 1, clause + 1 + size):
            code += _scrambled(self.arena[at])
        bucket: cython.Py_ssize_t = code & self.bucket_mask
        if deleting:
            self._delete(bucket, size)
        else:
            self.arena[clause + PIVOT] = self.arena[clause + 1] if size else 0
            self.arena[clause + LINK] = self.buckets[bucket]
            self.buckets[bucket] = clause
            self.arena_size += HEADER + size
            self._record(clause)
        for at in range(clause + 1, clause + 1 + size):
            self.marked[self.arena[at]] = False
            self.occurrences[self.arena[at]] += not deleting

    @cython.cfunc
    @cython.nogil
    def _delete(self, bucket: cython.Py_ssize_t, size: cython.int) -> cython.void:
        """Deletes one copy of the marked clause. Without one, there is nothing to do."""
        previous: cython.int = 0
        clause: cython.int = self.buckets[bucket]
        while clause and not self._is_marked(clause, size):
            previous = clause
            clause = self.arena[clause + LINK]
        if not clause:
            return
        if previous:
            self.arena[previous + LINK] = self.arena[clause + LINK]
        else:
            self.buckets[bucket] = self.arena[clause + LINK]
        self._record(-clause)

    @cython.cfunc
    @cython.nogil
    def _is_marked(self, clause: cython.int, size: cython.int) -> cython.bint:
        if self.arena[clause] != size:
            return False
        at: cython.int = clause + size
        while at > clause and self.marked[self.arena[at]]:
            at -= 1
        return at == clause

    @cython.cfunc
    @cython.nogil
    def _record(self, step: cython.int) -> cython.void:
        self.steps[self.step_count] = step
        self.step_count += 1
