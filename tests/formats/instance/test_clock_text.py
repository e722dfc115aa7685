import pytest

import cctcsp
from tests import known

EVENING, DATED = "7:00 pm", "2028-02-28T08:00"


def event(origin, start=0, duration=0, unit="minute", end=10**9):
    clock = {"origin": origin, "unit": unit}
    return known.problem(clock=clock, events={"a": [start, end, duration]})


@pytest.mark.parametrize(
    ("origin", "text", "minutes"),
    [
        (EVENING, "19:30", 30),
        (EVENING, "7:30 PM", 30),
        (EVENING, "7:30\u202fp.m.", 30),
        (EVENING, "8pm", 60),
        (EVENING, "19:30:00", 30),
        (EVENING, "12:00 am+1d", 5 * 60),
        (EVENING, "06:00+1d", 11 * 60),
        (EVENING, "45", 45),
        (DATED, "12:15 pm", 4 * 60 + 15),
        (DATED, "2028-03-01", 2 * 1440 - 8 * 60),  # 2028 is a leap year
        (DATED, "2028-02-29 08:01", 1441),
        (DATED, "2028-02-28T07:00", -60),
    ],
)
def test_a_time(origin, text, minutes):
    assert event(origin, start=text).events["a"].earliest_start == minutes


@pytest.mark.parametrize(
    ("text", "minutes"),
    [("15m", 15), ("1h30m", 90), ("1.5h", 90), ("2d", 2880), ("PT15M", 15), ("P1DT1H", 1500)],
)
def test_a_duration(text, minutes):
    assert list(event(EVENING, duration=text).events["a"].duration) == [minutes]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"start": "06:00"}, 'write "06:00\\+1d"'),
        ({"start": "2026-12-21"}, "origin has a date"),
        ({"start": "9.00"}, "cannot tell what time"),
        ({"start": "15m"}, "cannot tell what time"),
        ({"start": "20:00Z"}, "time zones"),
        ({"start": "13:00 pm"}, "1 to 12"),
        ({"start": "24:00"}, "00:00\\+1d"),
        ({"start": "19:60"}, "does not exist"),
        ({"start": "19:30", "unit": "hour"}, "no whole number of hours"),
        ({"duration": "1:30"}, "cannot tell what duration"),
        ({"duration": "90s"}, "no whole number of minutes"),
        ({"duration": "P1M"}, "months and years"),
        ({"duration": "-5m"}, "cannot be negative"),
        ({"unit": "minutes"}, 'did you mean "minute"'),
    ],
)
def test_what_is_in_doubt_is_refused(arguments, cause):
    with pytest.raises(cctcsp.InputError, match=cause):
        event(EVENING, **arguments)


def test_a_date_as_a_deadline_draws_a_warning():
    assert "the day itself is left out" in event(DATED, end="2028-03-01").warnings[0]


def test_clock_text_serves_wherever_a_time_or_a_distance_stands():
    def plan(time, distance):
        tests = {"end_to_start": {"min": distance}, "allowed": [[time, time]]}
        return known.problem(
            clock={"origin": EVENING, "unit": "minute"},
            parameters={"pm": 1},
            horizon=time,
            events={"a": {"duration": 1}, "b": [0, time, 1]},
            constraints=[{"from": "a", "to": "b", **tests}, {"of": "a", "end": {"in": [time]}}],
        )

    assert plan("8:00 pm", "-1h") == plan(60, -60)


@pytest.mark.parametrize(("digits", "meant"), [("1930", "19:30"), ("20280301", "2028-03-01")])
def test_digits_that_resemble_a_time_count_units_and_draw_a_warning(digits, meant):
    plan = event(DATED, end=digits)
    assert plan.events["a"].latest_end == int(digits)
    (warning,) = plan.warnings
    assert f'write "{meant}"' in warning
