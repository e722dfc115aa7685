# cython: language_level=3, infer_types=True
# distutils: language = c++
"""A variable equals an expression of parameters, and is absent if that divides by zero.

It works forwards only, by interval arithmetic, so no bound can creep through it. The search bisects
the parameters, and what it learns narrows them.
"""

from array import array
from typing import Any

import cython
from cython.cimports.cctcsp.invariants import ensure
from cython.cimports.native_search.kernel.bits import Bool, i32, i64
from cython.cimports.native_search.lcg.kernel.containers import LongSpan
from cython.cimports.native_search.lcg.kernel.state import (
    Literal,
    Propagator,
    Range,
    Reason,
    Store,
    at_least,
    at_most,
    caused_by,
    floor_divide,
    infinity,
    lower_before,
    subscribe,
)
from cython.cimports.native_search.lcg.kernel.trail import infer
from cython.cimports.native_search.lcg.propagators.expression import Instruction, InstructionSpan

INSTRUCTION = cython.declare(Instruction)
LARGEST = cython.declare(i64, 10**15)  # the format lets no part of an expression go beyond it


@cython.final
@cython.cclass
class Expression(Propagator):
    result: i32
    program: InstructionSpan
    parameters: LongSpan
    bounds: LongSpan  # of each parameter in turn, and of its negative
    stack: LongSpan

    def __init__(self, *, result: i32, program: Any, parameters: Any) -> None:
        """The program is in postfix order. A parameter's operand is its place in `parameters`."""
        self.result = result
        self.program.view(self.borrow(program, INSTRUCTION))
        self.parameters.view(self.borrow(parameters, ()))
        self.bounds.view(self.borrow(array("q", [0, 0]) * len(parameters), ()))
        self.stack.view(self.borrow(array("q", [0, 0]) * self.program.size(), ()))

    def extent(self, ranges: Any) -> tuple[int, int]:
        """Its bounds, given a range for each parameter. They cross if it has no value."""
        for place in range(self.parameters.size()):
            low, high = ranges[place]
            self.bounds[2 * place], self.bounds[2 * place + 1] = low, -high
        extent = self._evaluate()
        return extent.low, extent.high

    @cython.cfunc
    @cython.nogil
    def attach(self, s: Store) -> cython.void:
        for index in range(self.bounds.size()):
            subscribe(s, self.number, self._view(index))

    @cython.cfunc
    @cython.nogil
    def propagate(self, s: Store) -> Bool:
        s.work += 4 * self.program.size()
        for index in range(self.bounds.size()):
            self.bounds[index] = s.lower[self._view(index)]
        extent, cause = self._evaluate(), caused_by(self.number, 0)
        return infer(s, at_least(self.result, extent.low), cause) and infer(
            s, at_most(self.result, extent.high), cause
        )

    @cython.cfunc
    @cython.nogil
    def explain(
        self, s: Store, literal: Literal, detail: i32, position: i64, reason: Reason
    ) -> cython.void:
        """Leaves out each bound of a parameter that the literal can do without."""
        s.work += self.bounds.size() * self.program.size()
        for index in range(self.bounds.size()):
            self.bounds[index] = lower_before(s, self._view(index), position)
        for index in range(self.bounds.size()):
            bound: i64 = self.bounds[index]
            self.bounds[index] = lower_before(s, self._view(index), 0)
            extent = self._evaluate()
            if (extent.low if literal.view == self.result else -extent.high) < literal.bound:
                self.bounds[index] = bound
                reason.push_back(at_least(self._view(index), bound))

    @cython.cfunc
    @cython.nogil
    def _view(self, index: i64) -> i64:
        return self.parameters[index >> 1] ^ (index & 1)

    @cython.cfunc
    @cython.nogil
    def _evaluate(self) -> Range:
        top: i64 = -2
        for step in range(self.program.size()):
            code, operand = self.program[step].code, self.program[step].operand
            if code == ord("#"):
                value = _range(operand, operand)
            elif code == ord("p"):
                value = _range(self.bounds[2 * operand], -self.bounds[2 * operand + 1])
            elif code == ord("~"):
                value = _range(-self.stack[top + 1], -self.stack[top])
                top -= 2
            else:
                left = _range(self.stack[top - 2], self.stack[top - 1])
                value = _apply(code, left, _range(self.stack[top], self.stack[top + 1]))
                top -= 4
            if value.low > value.high:
                return _range(infinity(), -infinity())
            top += 2
            self.stack[top], self.stack[top + 1] = value.low, value.high
        ensure(top == 0, "an expression leaves one value")
        return _range(self.stack[0], self.stack[1])


@cython.cfunc
@cython.nogil
def _range(low: i64, high: i64) -> Range:
    made = cython.declare(Range)
    made.low, made.high = low, high
    return made


@cython.cfunc
@cython.nogil
def _apply(code: i64, left: Range, right: Range) -> Range:
    if code == ord("+"):
        return _range(_clamp(left.low + right.low), _clamp(left.high + right.high))
    if code == ord("-"):
        return _range(_clamp(left.low - right.high), _clamp(left.high - right.low))
    hull = _range(infinity(), -infinity())
    if code == ord("*"):
        return _with_corners(hull, code, left, right)
    # A quotient is monotonic on each side of a divisor of zero.
    hull = _with_corners(hull, code, left, _range(right.low, min(right.high, -1)))
    return _with_corners(hull, code, left, _range(max(right.low, 1), right.high))


@cython.cfunc
@cython.nogil
def _with_corners(hull: Range, code: i64, left: Range, right: Range) -> Range:
    for corner in range(4 if right.low <= right.high else 0):
        first: i64 = left.high if corner & 1 else left.low
        second: i64 = right.high if corner & 2 else right.low
        value: i64 = _product(first, second) if code == ord("*") else floor_divide(first, second)
        hull = _range(min(hull.low, value), max(hull.high, value))
    return hull


@cython.cfunc
@cython.nogil
def _product(first: i64, second: i64) -> i64:
    if first and max(second, -second) > LARGEST // max(first, -first):
        return LARGEST if (first < 0) == (second < 0) else -LARGEST
    return first * second


@cython.cfunc
@cython.nogil
def _clamp(value: i64) -> i64:
    return max(-LARGEST, min(value, LARGEST))
