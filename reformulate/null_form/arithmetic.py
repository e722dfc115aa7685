"""What expressions over parameters come to."""

import operator
from collections.abc import Callable, Mapping
from typing import TypeVar

from cctcsp.model import LARGEST, Expression, IntegerSet, Operator

T = TypeVar("T")
Range = tuple[int, int]

_ON_INTEGERS: dict[Operator, Callable[[int, int], int]] = {
    Operator.ADD: operator.add,
    Operator.SUBTRACT: operator.sub,
    Operator.MULTIPLY: operator.mul,
    Operator.DIVIDE: operator.floordiv,
}


def fold(
    expression: int | Expression,
    leaf: Callable[[int | str], T],
    apply: Callable[[Operator, T, T], T],
) -> T:
    """Evaluates in any algebra. `apply` sees a negation as a subtraction from 0."""
    stack: list[T] = []
    for item in (expression,) if isinstance(expression, int) else expression.postfix:
        if item is Operator.NEGATE:
            stack.append(apply(Operator.SUBTRACT, leaf(0), stack.pop()))
        elif isinstance(item, Operator):
            right = stack.pop()
            stack.append(apply(item, stack.pop(), right))
        else:
            stack.append(leaf(item))
    return stack[0]


def evaluate(expression: int | Expression, values: Mapping[str, int]) -> int | None:
    """None if it divides by zero."""
    try:
        return fold(
            expression,
            lambda item: values[item] if isinstance(item, str) else item,
            lambda sign, left, right: _ON_INTEGERS[sign](left, right),
        )
    except ZeroDivisionError:
        return None


def extent(expression: int | Expression, parameters: Mapping[str, IntegerSet]) -> Range:
    """A range that holds every value of the expression."""

    def leaf(item: int | str) -> Range:
        if isinstance(item, int):
            return item, item
        values = parameters[item]
        return (values.min, values.max) if values else (0, 0)

    low, high = fold(expression, leaf, combined_extent)
    return max(low, -LARGEST), min(high, LARGEST)


def combined_extent(sign: Operator, left: Range, right: Range) -> Range:
    """Each operation is monotone in each operand, but for a divisor's leap across 0."""
    seconds = list(right)
    if sign is Operator.DIVIDE:
        seconds = [d for d in (*right, -1, 1) if d and right[0] <= d <= right[1]] or [1]
    corners = [_ON_INTEGERS[sign](first, second) for first in left for second in seconds]
    return min(corners), max(corners)
