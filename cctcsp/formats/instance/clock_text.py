"""Clock times and durations written as text. Whatever could mean two things is refused."""

import re
from datetime import date, time
from fractions import Fraction
from typing import NamedTuple

from cctcsp.formats.findings import Refusal, quoted
from cctcsp.model.clock import SECONDS_PER_UNIT, Clock

_FLAGS = re.ASCII | re.IGNORECASE | re.VERBOSE
_DAY = SECONDS_PER_UNIT["day"]
_LONGEST = 80

_MOMENT = re.compile(
    r"""(?: (?P<date> \d{4}-\d\d-\d\d ) (?: [T\ ] (?=\d) | $ ) )?
        (?: (?P<hour> \d\d? ) (?= : | \ ?[ap] )
            (?: : (?P<minute> \d\d ) (?: : (?P<second> \d\d ) (?: \.0+ )? )? )?
            (?: \ ? (?P<half> [ap] ) (?: m | \.m\. ) )?
            (?: \ ? (?P<days> [+-]\d+ ) d )?
        )?""",
    _FLAGS,
)
_ZONE = re.compile(r":\d\d (\.\d+)? \ ? ( Z | UTC | GMT | [+-]\d\d(:?\d\d)? ) $", _FLAGS)

_AMOUNT = r"(\d+(?:\.\d+)?)"
_SPANS = (
    re.compile("".join(rf"(?: {_AMOUNT} \ ? {unit} \ ? )?" for unit in "dhms"), _FLAGS),
    re.compile(
        rf"P (?:{_AMOUNT}D)? (?: T (?=\d) (?:{_AMOUNT}H)? (?:{_AMOUNT}M)? (?:{_AMOUNT}S)? )?",
        _FLAGS,
    ),
)
_CALENDAR_SPAN = re.compile(r"P[^T]*[YM] | [\d.]+ \ ? (y|mo)", _FLAGS)


class _Moment(NamedTuple):
    day: date | None
    time_of_day: time
    twelve_hour: bool
    days_later: int | None


def read_clock(origin: str, unit: str) -> Clock:
    moment = _moment(origin)
    if moment.days_later is not None:
        raise Refusal(f"the origin {quoted(origin)} cannot lie on another day than its own")
    return Clock(unit, moment.time_of_day, moment.day, moment.twelve_hour)


def read_time(text: str, clock: Clock | None) -> int:
    """Units from the origin."""
    if clock is None:
        raise _needs_clock(text)
    day, time_of_day, _, days = _moment(text)
    seconds = time_of_day.hour * 3600 + time_of_day.minute * 60 + time_of_day.second
    seconds -= clock.origin_seconds
    if day is not None:
        if clock.day is None:
            raise Refusal(f"the date in {quoted(text)} needs a clock whose origin has a date")
        days = (day - clock.day).days
    elif days is None and seconds < 0:
        raise Refusal(
            f"{quoted(text)} lies before the origin, {clock.show_time(0)}; "
            f"for the next day write {quoted(_tidy(text) + '+1d')}"
        )
    return _whole_units(Fraction(seconds + (days or 0) * _DAY), text, clock)


def read_duration(text: str, clock: Clock | None) -> int:
    """Units; negative after a leading minus."""
    if clock is None:
        raise _needs_clock(text)
    tidy = _tidy(text)
    amounts = _amounts(tidy.removeprefix("-"))
    if amounts is None:
        if _CALENDAR_SPAN.match(tidy):
            raise Refusal(f"{quoted(text)}: months and years differ in length; count in days")
        raise Refusal(
            f'cannot tell what duration {quoted(text)} means; write it like "15m", "1h30m" or "2d"'
        )
    units = reversed(SECONDS_PER_UNIT.values())
    seconds = sum(Fraction(amount or 0) * unit for amount, unit in zip(amounts, units, strict=True))
    return _whole_units(Fraction(-seconds if tidy.startswith("-") else seconds), text, clock)


def _tidy(text: str) -> str:
    """Any run of spaces, such as the narrow one that some systems put before `pm`, becomes one."""
    if len(text) > _LONGEST:
        raise Refusal(f"{quoted(text)} is too long for a number, a time or a duration")
    return " ".join(text.split())


def _amounts(text: str) -> tuple[str | None, ...] | None:
    """Days, hours, minutes and seconds."""
    matches = (pattern.fullmatch(text) for pattern in _SPANS)
    return next((match.groups() for match in matches if match and any(match.groups())), None)


def _moment(text: str) -> _Moment:
    match = _MOMENT.fullmatch(_tidy(text))
    if not match or not match[0] or (match["date"] and match["days"]):
        if _ZONE.search(_tidy(text)):
            raise Refusal(f"{quoted(text)}: time zones and offsets are not supported")
        raise Refusal(
            f"cannot tell what time {quoted(text)} means; "
            'write it like "19:30", "7:30 pm", "2026-12-21" or "2026-12-21T19:30"'
        )
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"]:
        if not 1 <= hour <= 12:
            raise Refusal(f"{quoted(text)}: with am or pm the hour is 1 to 12")
        hour = hour % 12 + 12 * (match["half"] in "pP")
    if (hour, minute, second) == (24, 0, 0):
        midnight = "the next day's date" if match["date"] else '"00:00+1d"'
        raise Refusal(f"{quoted(text)}: for the end of the day write {midnight}")
    try:
        day = date.fromisoformat(match["date"]) if match["date"] else None
        time_of_day = time(hour, minute, second)
    except ValueError as error:
        raise Refusal(f"{quoted(text)} does not exist: {error}") from None
    days_later = int(match["days"]) if match["days"] else None
    return _Moment(day, time_of_day, bool(match["half"]), days_later)


def _whole_units(seconds: Fraction, text: str, clock: Clock) -> int:
    units = seconds / clock.unit_seconds
    if units.denominator != 1:
        raise Refusal(f"{quoted(text)} is no whole number of {clock.unit}s, the clock's unit")
    return int(units)


def _needs_clock(text: str) -> Refusal:
    tidy = _tidy(text)
    if tidy and (_MOMENT.fullmatch(tidy) or _amounts(tidy.removeprefix("-"))):
        example = '{"origin": "2026-12-21T08:00", "unit": "minute"}'
        return Refusal(f'{quoted(text)} needs a "clock" at the top of the file, such as {example}')
    if re.fullmatch(r"[-+*/() 0-9]*[0-9] ?[-+*/][-+*/() 0-9]+", tidy):
        return Refusal(
            f"{quoted(text)} names no parameter, so it is no expression; "
            'write one number, or a time under a "clock"'
        )
    return Refusal(f"expected a whole number, not {quoted(text)}")
