"""Python's times, durations and sets, in the file's form. Nothing is ever rounded."""

from collections.abc import Callable, Mapping, Set
from datetime import date, time, timedelta
from typing import Any, TypeAlias, TypeVar

import numpy as np

from cctcsp.errors import InputError
from cctcsp.formats.findings import Findings, Path
from cctcsp.formats.instance.quantities import Quantities
from cctcsp.model import Clock, IntegerSet

T = TypeVar("T")

Whole: TypeAlias = int | np.integer[Any]
Time: TypeAlias = Whole | str | date | time | np.datetime64
Duration: TypeAlias = Whole | str | timedelta | np.timedelta64
Amount: TypeAlias = Time | Duration
Values: TypeAlias = Amount | range | Set[Amount] | Mapping[str, Any]
"""One value, a `range`, a `set`, or the file's form: `{"min": "1h"}`."""

_SECOND = timedelta(seconds=1)


def as_text(value: object) -> object:
    """A date, time or duration as a file would spell it. Anything else is returned as it is."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = _from_numpy(value)
    if not isinstance(value, date | time | timedelta):
        return value
    # pandas adds nanoseconds to both, and has a "not a time" that equals nothing.
    fractions = ("microsecond", "microseconds", "nanosecond", "nanoseconds")
    if value != value or any(getattr(value, fraction, 0) for fraction in fractions):
        raise InputError(f"{value!r} is no whole number of seconds")
    if isinstance(value, timedelta):
        return f"{value // _SECOND}s"
    if getattr(value, "tzinfo", None) is not None:
        raise InputError(f"{value}: time zones are not supported; give local times without one")
    return value.isoformat()


def _from_numpy(value: "np.datetime64 | np.timedelta64") -> object:
    unit = np.datetime_data(value.dtype)[0]
    if isinstance(value, np.timedelta64) and unit in ("Y", "M", "generic"):
        raise InputError(f"{value!r} has no fixed length; count in days or a shorter unit")
    seconds = value.astype(f"{value.dtype.kind}8[{'D' if unit == 'D' else 's'}]")
    if seconds != value:
        raise InputError(f"{value!r} is no whole number of seconds")
    if isinstance(found := seconds.item(), int):
        raise InputError(f"{value!r} lies beyond the years 1 to 9999")
    return found


class Units:
    """Reads values by a model's clock, through the file reader's own code."""

    def __init__(self, clock: Clock | None) -> None:
        self._clock = clock

    def spelt(self, value: object) -> object:
        """A value or a set of values in the file's form, not yet validated."""
        if isinstance(value, range):
            if value and value.step == 1:
                return {"min": value.start, "max": value.stop - 1}
            return {"in": list(value)}
        if isinstance(value, Set):
            return {"in": [self.spelt(item) for item in value]}
        if isinstance(value, Mapping):
            return {key: self.spelt(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [self.spelt(item) for item in value]
        if isinstance(value, np.ndarray) and value.ndim:
            return value.copy() if value.dtype.kind in "iu" else [*map(self.spelt, value)]
        text = as_text(value)
        if text is not value and self._clock is None:
            raise InputError(f'{value!r} needs a clock: Model(origin="08:00", unit="minute")')
        return text

    def time(self, value: object) -> int:
        return self._read(lambda reader: reader.time, value)

    def duration(self, value: object) -> int:
        return self._read(lambda reader: reader.distance, value)

    def times(self, values: object) -> IntegerSet:
        return self._read(lambda reader: reader.times, values)

    def durations(self, values: object) -> IntegerSet:
        return self._read(lambda reader: reader.distances, values)

    def _read(self, way: Callable[[Quantities], Callable[[object, Path], T]], value: object) -> T:
        findings = Findings()
        found = findings.attempt(way(Quantities(findings, self._clock)), self.spelt(value), ())
        findings.raise_faults()
        assert found is not None
        return found
