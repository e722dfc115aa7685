"""An event's four numbers under given parameter values."""

import operator
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import prod
from typing import NamedTuple

from cctcsp.model import Event, Expression, IntegerSet, Operator, Problem
from native_search.network.budget import require

_MOST_COMBINATIONS = 1 << 16

_OPERATIONS = {
    Operator.ADD: operator.add,
    Operator.SUBTRACT: operator.sub,
    Operator.MULTIPLY: operator.mul,
    Operator.DIVIDE: operator.floordiv,
}


class Window(NamedTuple):
    """`durations` holds only those that fit."""

    earliest: int
    latest: int
    step: int
    durations: IntegerSet

    def starts(self, duration: int) -> range:
        return range(self.earliest, self.latest - duration + 1, self.step)


_NO_WINDOW = Window(0, 0, 1, IntegerSet(()))


def combinations(problem: Problem, parameters: tuple[str, ...]) -> Iterator[tuple[int, ...]]:
    """The values that the parameters can take together. Of no parameters there is one."""
    sets = [problem.parameters[name] for name in parameters]
    count = prod(values.size for values in sets)
    require(count, _MOST_COMBINATIONS, "an event depends on {} combinations of parameter values")
    return product(*sets)


def windows(problem: Problem, event: Event, check: Callable[[], None]) -> list[Window]:
    """One for each combination of the event's parameters, in the order of `combinations`."""
    names, found = event.parameters, []
    for values in combinations(problem, names):
        check()
        found.append(_window(event, dict(zip(names, values, strict=True))))
    return found


def _window(event: Event, values: Mapping[str, int]) -> Window:
    try:
        earliest = _value(event.earliest_start, values)
        latest = _value(event.latest_end, values)
        step = _value(event.step, values)
        durations = event.duration
        if isinstance(durations, Expression):
            durations = IntegerSet.single(_value(durations, values))
    except ZeroDivisionError:
        return _NO_WINDOW
    if step < 1:
        return _NO_WINDOW
    if durations and (durations.min < 0 or durations.max > latest - earliest):
        durations &= IntegerSet.between(0, latest - earliest)
    return Window(earliest, latest, step, durations)


def _value(term: int | Expression, values: Mapping[str, int]) -> int:
    if not isinstance(term, Expression):
        return term
    operands: list[int] = []
    for item in term.postfix:
        if isinstance(item, int):
            operands.append(item)
        elif isinstance(item, str):
            operands.append(values[item])
        elif item is Operator.NEGATE:
            operands.append(-operands.pop())
        else:
            operands[-2:] = [_OPERATIONS[item](*operands[-2:])]
    return operands[0]
