"""Events whose four numbers are expressions over parameters."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cctcsp.model import LARGEST, Expression, IntegerSet, Operator
from reformulate.cnf.formula import Formula, Numbers
from reformulate.cnf.times.differences import require_difference, require_lag
from reformulate.cnf.times.ladder import Ladder
from reformulate.null_form.arithmetic import fold
from reformulate.null_form.form import Dependent

_Operation = Callable[[Numbers, Numbers], Numbers]

# An event whose divisor is 0 is inactive, so any result will do there.
_OPERATIONS: dict[Operator, _Operation] = {
    Operator.ADD: np.add,
    Operator.SUBTRACT: np.subtract,
    Operator.MULTIPLY: np.multiply,
    Operator.DIVIDE: lambda left, right: left // np.where(right == 0, 1, right),
}


class _Quantity(NamedTuple):
    """A function of one ladder: a result for each of its values.

    So arithmetic on a single parameter takes no clause. Only joining two ladders does.
    """

    base: Ladder
    results: Numbers


def require_dependent(
    dependent: Dependent, ladders: Sequence[Ladder], parameters: Mapping[str, int]
) -> None:
    (active, start_variable, (end_variable, end_offset), _), event = dependent
    start, end, when = ladders[start_variable], ladders[end_variable], [active]
    formula = start.formula

    def leaf(item: int | str) -> _Quantity:
        base = ladders[parameters[item]] if isinstance(item, str) else _constant(formula, item)
        return _Quantity(base, base.values)

    def apply(sign: Operator, left: _Quantity, right: _Quantity) -> _Quantity:
        if sign is Operator.DIVIDE:
            formula.add_columns(-right.base.equals()[right.results == 0], when=when)
        return _combined(_OPERATIONS[sign], left, right)

    earliest, step = fold(event.earliest_start, leaf, apply), fold(event.step, leaf, apply)
    require_lag(_as_ladder(earliest), start, 0, when)
    require_lag(end, _as_ladder(fold(event.latest_end, leaf, apply)), end_offset, when)
    _require_grid(start, earliest, step, active)
    if isinstance(event.duration, Expression):
        durations = _cases(fold(event.duration, leaf, apply))
        formula.expect(words=5 * len(durations) * min(start.size, end.size))
        for duration, chosen in durations:
            gap = IntegerSet.single(duration - end_offset)
            require_difference(start, end, gap, [active, chosen])


def _require_grid(start: Ladder, earliest: _Quantity, step: _Quantity, active: int) -> None:
    remainder = _combined(lambda left, right: left % np.maximum(right, 1), earliest, step)
    origins, sizes = _cases(remainder), _cases(step)
    grids = sum(min(size, len(origins)) for size, _ in sizes if size > 1)
    start.formula.expect(words=3 * grids * start.size)
    for size, chosen in sizes:
        if size < 1:
            start.formula.add([-active, -chosen])
        for origin, offset in origins[:size] if size > 1 else ():
            if origin < size:
                start.keep_on_grid(origin, size, [active, chosen, offset])


def _constant(formula: Formula, value: int) -> Ladder:
    return Ladder(formula, np.array([value]))


def _combined(operation: _Operation, left: _Quantity, right: _Quantity) -> _Quantity:
    if left.base is right.base or 1 in (left.base.size, right.base.size):
        base = right.base if left.base.size == 1 else left.base
        return _Quantity(base, _clipped(operation(left.results, right.results)))
    formula = left.base.formula
    formula.expect(words=4 * left.base.size * right.base.size)
    results = _clipped(operation(left.results[:, None], right.results[None, :]).ravel())
    joined = Ladder(formula, np.unique(results))
    formula.add_columns(
        -np.repeat(left.base.equals(), right.base.size),
        -np.tile(right.base.equals(), left.base.size),
        joined.equals()[joined.values.searchsorted(results)],
    )
    return _Quantity(joined, joined.values)


def _clipped(results: Numbers) -> Numbers:
    """Only operands that never occur together can pass the reader's limit, or even overflow."""
    return np.clip(results, -LARGEST, LARGEST)


def _as_ladder(quantity: _Quantity) -> Ladder:
    base, results = quantity
    if np.array_equal(results, base.values):
        return base
    ladder = Ladder(base.formula, np.unique(results))
    base.formula.add_columns(-base.equals(), ladder.equals()[ladder.values.searchsorted(results)])
    return ladder


def _cases(quantity: _Quantity) -> list[tuple[int, int]]:
    """Each value that the quantity can take, with the literal that says so."""
    ladder = _as_ladder(quantity)
    return list(zip(ladder.values.tolist(), ladder.equals().tolist(), strict=True))
