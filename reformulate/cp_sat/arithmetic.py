"""Events whose domains depend on parameters, and steps.

CP-SAT's own division truncates, refuses a divisor that can be 0, and is wrong under a guard. So
all arithmetic here is linear or a product, and is computed whether or not the event is active.
Only the comparison with the event's times is guarded. Each auxiliary variable is a function of
the others, as listing needs.
"""

from collections.abc import Mapping, Sequence
from typing import assert_never

from cctcsp.model import Event, Expression, IntegerSet, Operator
from reformulate.cp_sat.model import Linear, Model
from reformulate.null_form.arithmetic import combined_extent, fold

_ZERO = IntegerSet.single(0)
_NOT_NEGATIVE = IntegerSet.between(low=0)
_POSITIVE = IntegerSet.between(low=1)


def require_value(
    model: Model,
    event: Event,
    active: int,
    times: tuple[Linear, Linear],
    parameters: Mapping[str, Linear],
) -> None:
    """While `active`, the start and end in `times` are a value of the event."""
    start, end = times

    def leaf(item: int | str) -> Linear:
        return parameters[item] if isinstance(item, str) else Linear((), item)

    def apply(sign: Operator, left: Linear, right: Linear) -> Linear:
        if sign is Operator.DIVIDE:
            model.require((active,), right, ~_ZERO)
            return _divided(model, left, _or_one(model, right, ~_ZERO))[0]
        if sign is Operator.MULTIPLY:
            return _product(model, left, right)
        if sign is Operator.ADD:
            return left.plus(right)
        if sign is Operator.SUBTRACT or sign is Operator.NEGATE:
            return left.minus(right)
        assert_never(sign)

    waited = start.minus(fold(event.earliest_start, leaf, apply))
    model.require((active,), waited, _NOT_NEGATIVE)
    model.require((active,), fold(event.latest_end, leaf, apply).minus(end), _NOT_NEGATIVE)
    if isinstance(event.duration, Expression):
        model.require((active,), end.minus(start).minus(fold(event.duration, leaf, apply)), _ZERO)
    if event.step != 1:
        step = fold(event.step, leaf, apply)
        model.require((active,), step, _POSITIVE)
        require_multiple(model, (active,), waited, _or_one(model, step, _POSITIVE))


def require_multiple(model: Model, when: Sequence[int], value: Linear, step: Linear) -> None:
    model.require(when, _divided(model, value, step)[1], _ZERO)


def _divided(model: Model, dividend: Linear, divisor: Linear) -> tuple[Linear, Linear]:
    """The quotient rounded down, and the remainder. The divisor is never 0."""
    extents = model.extent(dividend), model.extent(divisor)
    quotient = model.integer(IntegerSet.between(*combined_extent(Operator.DIVIDE, *extents)))
    remainder = dividend.minus(_product(model, quotient, divisor))
    positive = model.boolean()
    model.define(positive, divisor, _POSITIVE)
    for literal, sign in ((positive, 1), (-positive, -1)):
        model.require((literal,), remainder.times(sign), _NOT_NEGATIVE)
        model.require((literal,), divisor.minus(remainder).times(sign), _POSITIVE)
    return quotient, remainder


def _product(model: Model, left: Linear, right: Linear) -> Linear:
    if not left.terms or not right.terms:
        return left.times(right.constant) if left.terms else right.times(left.constant)
    extent = combined_extent(Operator.MULTIPLY, model.extent(left), model.extent(right))
    product = model.integer(IntegerSet.between(*extent))
    model.product(product, _single_term(model, left), _single_term(model, right))
    return product


def _single_term(model: Model, linear: Linear) -> Linear:
    if len(linear.terms) <= 1:
        return linear
    variable = model.integer(IntegerSet.between(*model.extent(linear)))
    model.require((), variable.minus(linear), _ZERO)
    return variable


def _or_one(model: Model, linear: Linear, usable: IntegerSet) -> Linear:
    """`linear` where it lies in `usable`, and 1 elsewhere."""
    values = IntegerSet.between(*model.extent(linear))
    if values & usable == values:
        return linear
    stand_in = model.integer(values & usable | IntegerSet.single(1))
    is_usable = model.boolean()
    model.define(is_usable, linear, usable)
    model.require((is_usable,), stand_in.minus(linear), _ZERO)
    model.require((-is_usable,), stand_in.minus(1), _ZERO)
    return stand_in
