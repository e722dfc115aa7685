"""Settings that only some engines take."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import NamedTuple, cast

from cctcsp.errors import InputError


class Option(NamedTuple):
    """A keyword argument of `solve`, and with dashes a flag of the commands.

    `choices` are all the legal values of a text or Boolean option. For a number they are the values
    that the fuzzer tries, and `limits` bounds it.
    """

    name: str
    kind: type[str] | type[bool] | type[int] | type[float]
    default: object
    help: str
    choices: tuple[object, ...]
    limits: tuple[float, float] = (0, 10**15)


def checked_number(
    name: str, value: object, kind: type[int] | type[float], limits: tuple[float, float]
) -> int | float:
    """The value as a plain `kind`, or an `InputError`."""
    low, high = limits
    if isinstance(value, Integral if kind is int else Real) and not isinstance(value, bool):
        with suppress(OverflowError):  # an integer beyond the floats
            number = kind(cast(float, value))
            if low <= number <= high:
                return number
    what = "a whole number" if kind is int else "a number"
    span = f"of {low} or more" if high == math.inf else f"from {low} to {high}"
    raise InputError(f"{name} must be {what} {span}, not {value!r:.40}")


def checked_options(
    engine: str, declared: Sequence[Option], given: Mapping[str, object]
) -> dict[str, object]:
    known = {option.name: option for option in declared}
    for name in given:
        if name not in known:
            takes = f"it takes {', '.join(known)}" if known else "it takes none"
            raise InputError(f"engine {engine} has no option {name}; {takes}")
    return {name: _checked_value(known[name], value) for name, value in given.items()}


def _checked_value(option: Option, value: object) -> object:
    if option.kind in (int, float):
        kind = int if option.kind is int else float
        return checked_number(option.name, value, kind, option.limits)
    if not isinstance(value, option.kind) or value not in option.choices:
        choices = ", ".join(map(str, option.choices))
        raise InputError(f"{option.name} must be one of {choices}, not {value!r}")
    return value
