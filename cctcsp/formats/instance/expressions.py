"""Expressions: parsed without recursion, and held to the limit on numbers."""

import operator
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import prod

from cctcsp.formats import limits
from cctcsp.formats.findings import Refusal, quoted, unknown
from cctcsp.formats.instance.shapes import integer
from cctcsp.model import LARGEST, Expression, IntegerSet, Operator

_TOKEN = re.compile(r"[-+*/()]|[^-+*/()\s]+")
_BINDING = {
    Operator.ADD: 1,
    Operator.SUBTRACT: 1,
    Operator.MULTIPLY: 2,
    Operator.DIVIDE: 2,
    Operator.NEGATE: 3,
}
_ARITHMETIC: dict[Operator, Callable[[int, int], int]] = {
    Operator.ADD: operator.add,
    Operator.SUBTRACT: operator.sub,
    Operator.MULTIPLY: operator.mul,
    Operator.DIVIDE: operator.floordiv,
}
_MOST_STEPS = 100_000  # spent on trying each value, where bounds alone cannot clear an expression

Range = tuple[int, int]


def names_in(text: str) -> list[str]:
    if len(text) > limits.EXPRESSION_LENGTH:
        raise Refusal(f"an expression may have at most {limits.EXPRESSION_LENGTH:,} characters")
    return [token for token in _TOKEN.findall(text) if token.isidentifier()]


def read_expression(text: str, parameters: Mapping[str, IntegerSet]) -> Expression:
    expression = Expression(text, tuple(_postfix(text)))
    for name in expression.parameters:
        if name not in parameters:
            raise Refusal(f"in {quoted(text)}: {unknown('parameter', name, parameters)}")
    domains = {name: parameters[name] for name in expression.parameters}
    if _can_pass_limit(expression, domains):
        raise Refusal(f"{quoted(text)}, or a part of it, can go beyond the limit of ±10^15")
    return expression


def evaluate(expression: Expression, values: Mapping[str, int]) -> int | None:
    """None if it divides by zero."""
    stack: list[int] = []
    for item in expression.postfix:
        if not isinstance(item, Operator):
            stack.append(values[item] if isinstance(item, str) else item)
        elif item is Operator.NEGATE:
            stack.append(-stack.pop())
        elif item is Operator.DIVIDE and not stack[-1]:
            return None
        else:
            right = stack.pop()
            stack.append(_ARITHMETIC[item](stack.pop(), right))
    return stack[0]


def _postfix(text: str) -> Iterator[int | str | Operator]:
    """Dijkstra's shunting yard. None, among the waiting operators, is an open parenthesis."""
    waiting: list[Operator | None] = []

    def release(binding: int) -> Iterator[Operator]:
        while waiting and (last := waiting[-1]) and _BINDING[last] >= binding:
            waiting.pop()
            yield last

    wants_operand = True
    for token in _TOKEN.findall(text):
        if wants_operand and token in "-(":
            waiting.append(Operator.NEGATE if token == "-" else None)
        elif wants_operand:
            yield _operand(token, text)
            wants_operand = False
        elif token in ("+", "-", "*", "/"):
            yield from release(_BINDING[Operator(token)])
            waiting.append(Operator(token))
            wants_operand = True
        else:
            yield from release(0)
            if token != ")" or not waiting:
                raise _malformed(text, f"{quoted(token)} is out of place")
            waiting.pop()
    yield from release(0)
    if wants_operand or waiting:
        raise _malformed(text, "it ends too early" if wants_operand else 'a ")" is missing')


def _operand(token: str, text: str) -> int | str:
    if token.isidentifier():
        return token
    if token.isascii() and token.isdigit():
        return integer(token.lstrip("0") or "0")
    raise _malformed(text, f"{quoted(token)} is neither a whole number nor a parameter")


def _malformed(text: str, cause: str) -> Refusal:
    return Refusal(f"cannot read the expression {quoted(text)}: {cause}")


def _can_pass_limit(expression: Expression, domains: Mapping[str, IntegerSet]) -> bool:
    if not _bounds_pass_limit(expression, {name: (s.min, s.max) for name, s in domains.items()}):
        return False
    # Bounds overstate where a parameter recurs, as in X - X, or has gaps.
    if prod(values.size for values in domains.values()) * len(expression.postfix) > _MOST_STEPS:
        return True
    return any(
        _bounds_pass_limit(expression, {n: (v, v) for n, v in zip(domains, values, strict=True)})
        for values in product(*domains.values())
    )


def _bounds_pass_limit(expression: Expression, ranges: Mapping[str, Range]) -> bool:
    stack: list[Range] = []
    for item in expression.postfix:
        if not isinstance(item, Operator):
            stack.append(ranges[item] if isinstance(item, str) else (item, item))
        elif item is Operator.NEGATE:
            low, high = stack.pop()
            stack.append((-high, -low))
        else:
            right = stack.pop()
            values = _extremes(item, stack.pop(), right)
            if not values:  # always a division by zero, so there is no value at all
                return False
            if max(map(abs, values)) > LARGEST:
                return True
            stack.append((min(values), max(values)))
    return False


def _extremes(operation: Operator, left: Range, right: Range) -> list[int]:
    """Values of the operation among which are its least and its greatest."""
    operands = list(right)
    if operation is Operator.DIVIDE:
        operands = [value for value in (*right, -1, 1) if value and right[0] <= value <= right[1]]
    return [_ARITHMETIC[operation](a, b) for a in left for b in operands]
