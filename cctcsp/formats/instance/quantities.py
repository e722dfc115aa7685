"""Times and durations, as numbers or as clock text, and sets of them."""

import re
from collections.abc import Mapping

from cctcsp.formats.findings import Findings, Path, Refusal, quoted
from cctcsp.formats.instance import shapes
from cctcsp.formats.instance.shapes import WHOLE_NUMBER, Fields, Reader, integer
from cctcsp.formats.instance.vocabulary import SET_KEYS
from cctcsp.model import UNBOUNDED, Clock, IntegerSet


class Quantities:
    def __init__(self, findings: Findings, clock: Clock | None) -> None:
        self._findings = findings
        self._clock = clock

    def time(self, value: object, path: Path) -> int:
        if not isinstance(value, str):
            return integer(value)
        if WHOLE_NUMBER.fullmatch(value):
            if self._clock and (meant := _other_reading(value)):
                self._findings.warn(path, f'"{value}" counts units from the origin; {meant}')
            return integer(value)
        from cctcsp.formats.instance.clock_text import read_time

        return integer(read_time(value, self._clock))

    def deadline(self, value: object, path: Path) -> int:
        """A `latest_end` or the horizon."""
        time = self.time(value, path)
        if isinstance(value, str) and re.fullmatch(r"\s*\d{4}-\d\d-\d\d\s*", value):
            cause = f"{quoted(value)} means 00:00 on that day, so the day itself is left out"
            self._findings.warn(path, cause)
        return time

    def distance(self, value: object, path: Path) -> int:
        if not isinstance(value, str) or WHOLE_NUMBER.fullmatch(value):
            return integer(value)
        from cctcsp.formats.instance.clock_text import read_duration

        return integer(read_duration(value, self._clock))

    def times(self, value: object, path: Path) -> IntegerSet:
        return self.set_of(self.time, value, path)

    def distances(self, value: object, path: Path) -> IntegerSet:
        return self.set_of(self.distance, value, path)

    def numbers(self, value: object, path: Path) -> IntegerSet:
        return self.set_of(integer, value, path)

    def set_of(self, number: Reader[int], value: object, path: Path) -> IntegerSet:
        if shapes.is_list(value):
            raise Refusal(
                'a list could mean a range or single values: write {"min": 0, "max": 5} '
                'for a range, or {"in": [0, 5]} for the values'
            )
        if not isinstance(value, dict | Mapping):
            return IntegerSet.single(number(value, path))
        fields = Fields(value, SET_KEYS, path, self._findings)
        if "in" not in fields:
            return IntegerSet.between(*_range(number, fields))
        if len(fields) > 1:
            raise Refusal('"in" cannot stand beside "min" or "max"; put the range into its list')

        def part(item: object, place: Path) -> tuple[int, int]:
            if isinstance(item, dict | Mapping):
                return _range(number, Fields(item, ("min", "max"), place, self._findings))
            single = number(item, place)
            return single, single

        return IntegerSet.of(shapes.each(fields["in"], part, (*path, "in"), self._findings))


def _range(number: Reader[int], fields: Fields) -> tuple[int, int]:
    low, high = fields.read("min", number), fields.read("max", number)
    if low is not None and high is not None and low > high:
        raise Refusal(f'"min" ({low}) lies above "max" ({high})')
    return -UNBOUNDED if low is None else low, UNBOUNDED if high is None else high


def _other_reading(digits: str) -> str | None:
    """How to write the time or the date that these digits resemble."""
    if time := re.fullmatch(r"(1[0-9]|2[0-3])([0-5][0-9])", digits):
        return f'for a time of day write "{":".join(time.groups())}"'
    if date := re.fullmatch(r"(20[0-9][0-9])(0[1-9]|1[0-2])([0-3][0-9])", digits):
        return f'for a date write "{"-".join(date.groups())}"'
    return None
