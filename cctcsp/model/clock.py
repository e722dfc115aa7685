"""What time units mean on a wall clock, and how people are shown them."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

SECONDS_PER_UNIT = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}
_DAY = SECONDS_PER_UNIT["day"]


@dataclass(frozen=True, slots=True)
class Clock:
    """Time 0 is `time_of_day`, on `day` if the origin has a date.

    `twelve_hour` says that the origin was written with am or pm, so that times are shown that way.
    """

    unit: str
    time_of_day: time = time(0)
    day: date | None = None
    twelve_hour: bool = False

    @property
    def unit_seconds(self) -> int:
        return SECONDS_PER_UNIT[self.unit]

    @property
    def origin_seconds(self) -> int:
        """Seconds from midnight to the origin."""
        return self.time_of_day.hour * 3600 + self.time_of_day.minute * 60 + self.time_of_day.second

    def show_time(self, units: int) -> str:
        """Such as `7:15 pm`, `06:00+1d` or `2026-12-21 19:30`."""
        days, seconds = divmod(self.origin_seconds + units * self.unit_seconds, _DAY)
        shown = self._show_time_of_day(seconds)
        if self.day is None:
            return f"{shown}{days:+}d" if days else shown
        try:
            day = (self.day + timedelta(days)).isoformat()
        except OverflowError:  # outside the years 1 to 9999
            day = f"{self.day.isoformat()}{days:+}d"
        return day if self.unit == "day" and not seconds else f"{day} {shown}"

    def show_duration(self, units: int) -> str:
        """Such as `1h30m`."""
        rest, parts = abs(units) * self.unit_seconds, []
        for unit, seconds in reversed(SECONDS_PER_UNIT.items()):
            count, rest = divmod(rest, seconds)
            if count:
                parts.append(f"{count}{unit[0]}")
        return "-" * (units < 0) + ("".join(parts) or f"0{self.unit[0]}")

    def to_datetime(self, units: int) -> datetime:
        """The moment of a time. Raises `ValueError` if the origin has no date."""
        if self.day is None:
            raise ValueError("the clock's origin has no date")
        origin = datetime.combine(self.day, self.time_of_day)
        return origin + timedelta(seconds=units * self.unit_seconds)

    def _show_time_of_day(self, seconds: int) -> str:
        hour, minute, second = seconds // 3600, seconds // 60 % 60, seconds % 60
        rest = f"{minute:02}:{second:02}" if second or self.unit == "second" else f"{minute:02}"
        if self.twelve_hour:
            return f"{hour % 12 or 12}:{rest} {'am' if hour < 12 else 'pm'}"
        return f"{hour:02}:{rest}"
