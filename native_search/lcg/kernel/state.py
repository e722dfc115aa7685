# cython: language_level=3, infer_types=True
# distutils: language = c++
"""The domain store, and the interface of a propagator. `state.pxd` declares their data."""

from typing import Any

import cython
from cython.cimports.cpython.buffer import (
    PyBUF_C_CONTIGUOUS,
    PyBUF_FORMAT,
    PyBuffer_Release,
    PyObject_GetBuffer,
)
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.containers import Buffer, report_fault
from cython.cimports.native_search.lcg.kernel.state import QUEUED, Literal, Literals, Reason


@cython.cclass
class Store:
    """Bounds, the trail of their changes, the nogoods, and who waits for which change."""


@cython.cclass
class Propagator:
    """A constraint. Its constructor takes its data, and all else runs without the GIL."""

    def __cinit__(self) -> None:
        self.priority = QUEUED
        self.borrowed = []  # type: ignore[var-annotated]

    @cython.cfunc
    @cython.exceptval(check=True)
    def borrow(self, rows: Any, layout: Any) -> Buffer:
        """Like `buffer_of`, and keeps the rows alive."""
        self.borrowed.append(rows)
        return buffer_of(rows, layout)

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        """Subscribes to the views whose changes matter to it."""

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        """Raises bounds. False says that there is a conflict, which is then in the store."""
        return True

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        """Adds literals that held before `position` on the trail, and that imply `literal`.

        That is the literal which it inferred there, or a weaker one. A propagator that stores
        its reasons is never asked.
        """
        report_fault("a propagator has no reason for its inference")

    @cython.cfunc
    @cython.nogil
    def replay(self, s: Store, detail: i32) -> Bool:
        """Makes an inference again, for the verification of its reason."""
        return self.propagate(s)

    @cython.cfunc
    @cython.nogil
    def period(self, s: Store, detail: i32) -> i64:
        """For cycle detection: 0, or a shift under which the inference stays valid.

        The shift applies to the inferred literal and to the first one of its reason.
        """
        return 0

    @cython.cfunc
    @cython.nogil
    def expand(self, s: Store) -> cython.void:
        """At the root, once the search proves to need it: adds variables to branch on."""

    @cython.cfunc
    @cython.nogil
    def accepts(self, s: Store, decision: Literals) -> Bool:
        """With nothing left to branch on: whether the lower bounds satisfy the constraint.

        If not, it gives a decision, or adds variables to branch on.
        """
        return True


@cython.cfunc
@cython.exceptval(check=True)
def buffer_of(rows: Any, layout: Any) -> Buffer:
    """The memory of an array of 64-bit integers, which the caller keeps alive and unchanged.

    `layout` has the names of a struct's fields, which must be those of the rows; or none.
    """
    if tuple(layout) != getattr(rows, "fields", ()):
        raise TypeError(f"expected rows of {tuple(layout)}")
    view = cython.declare(cython.Py_buffer)
    PyObject_GetBuffer(rows, cython.address(view), PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
    buffer = cython.declare(Buffer)
    buffer.data, buffer.bytes = view.buf, view.len
    is_whole = view.itemsize == 8 and cython.cast(bytes, view.format) in (b"q", b"l")
    PyBuffer_Release(cython.address(view))
    if not is_whole or buffer.bytes % (8 * max(1, len(layout))):
        raise TypeError("expected whole rows of 64-bit integers")
    return buffer
