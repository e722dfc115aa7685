# cython: language_level=3, boundscheck=True
"""Bytes to tokens: literals as in DIMACS, 0 to end a clause, `DELETE` to begin a deletion.

These are the only loops that see a stranger's bytes, so they keep their bounds checks. Each takes
room for `len(data)` tokens, and returns how many it wrote and where it stopped: at `len(data)`, or
at the first byte that makes no sense.
"""

import cython

DELETE = -(2**31)

_LARGEST_VARIABLE = cython.declare(cython.longlong, 2**31 - 1)


def from_text(data: cython.uchar[::1], tokens: cython.int[::1]) -> tuple[int, int]:
    """`data` is whole lines."""
    size: cython.Py_ssize_t = len(data)
    at: cython.Py_ssize_t = 0
    count: cython.Py_ssize_t = 0
    while at < size:
        first: cython.Py_ssize_t = at
        if _is_space(data[at]):
            at += 1
            continue
        if data[at] == ord("c"):
            while at < size and data[at] != ord("\n"):
                at += 1
            continue
        if data[at] == ord("d"):
            tokens[count] = DELETE
            at += 1
        else:
            negative: cython.bint = data[at] == ord("-")
            at += negative
            variable: cython.longlong = 0
            while at < size and ord("0") <= data[at] <= ord("9") and variable <= _LARGEST_VARIABLE:
                variable = 10 * variable + data[at] - ord("0")
                at += 1
            if variable > _LARGEST_VARIABLE or (negative and variable == 0):
                return count, first
            tokens[count] = -variable if negative else variable
        if at < size and not _is_space(data[at]):
            return count, first
        count += 1
    return count, at


def from_binary(data: cython.uchar[::1], tokens: cython.int[::1]) -> tuple[int, int]:
    """`data` starts at a step: `a` or `d`, then numbers in base 128, low digit first, then 0."""
    count: cython.Py_ssize_t = 0
    at: cython.Py_ssize_t
    in_clause: cython.bint = False
    number: cython.longlong = 0
    shift: cython.int = 0
    for at in range(len(data)):
        byte: cython.longlong = data[at]
        if not in_clause:
            if byte == ord("d"):
                tokens[count] = DELETE
                count += 1
            elif byte != ord("a"):
                return count, at
            in_clause = True
            continue
        number |= (byte & 127) << shift
        if number == 1 and byte < 128:  # minus zero
            return count, at
        if number >> 1 > _LARGEST_VARIABLE or (shift and byte == 0) or shift > 28:
            return count, at
        if byte >= 128:
            shift += 7
            continue
        tokens[count] = -(number >> 1) if number & 1 else number >> 1
        count += 1
        in_clause = number != 0
        number = shift = 0
    return count, len(data)


@cython.cfunc
@cython.inline
def _is_space(byte: cython.uchar) -> cython.bint:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r")
