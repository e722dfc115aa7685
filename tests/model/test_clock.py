from datetime import date, datetime, time

import pytest

from cctcsp.model import Clock

EVENING = Clock("minute", time(19))
TWELVE_HOUR = Clock("minute", time(19), twelve_hour=True)
DATED = Clock("hour", time(23), date(2028, 2, 28))
DAYS = Clock("day", day=date(2026, 12, 21))


@pytest.mark.parametrize(
    ("clock", "units", "shown"),
    [
        (EVENING, 30, "19:30"),
        (EVENING, 11 * 60, "06:00+1d"),
        (EVENING, -19 * 60 - 1, "23:59-1d"),
        (TWELVE_HOUR, -7 * 60, "12:00 pm"),
        (TWELVE_HOUR, 5 * 60 + 5, "12:05 am+1d"),
        (Clock("second"), 60, "00:01:00"),
        (Clock("minute", time(8, 0, 30)), 1, "08:01:30"),
        (DATED, 1, "2028-02-29 00:00"),
        (DAYS, 11, "2027-01-01"),
        (DAYS, 10**15, "2026-12-21+1000000000000000d"),
        (DAYS, -(10**6), "2026-12-21-1000000d"),
    ],
)
def test_a_time(clock, units, shown):
    assert clock.show_time(units) == shown


def test_a_duration():
    shown = [EVENING.show_duration(minutes) for minutes in (0, 90, -60, 1441)]
    assert shown == ["0m", "1h30m", "-1h", "1d1m"]


def test_a_datetime_needs_a_date():
    assert DATED.to_datetime(25) == datetime(2028, 3, 1)
    with pytest.raises(ValueError, match="no date"):
        EVENING.to_datetime(0)
