"""What can be told of the pages without a browser."""

from datetime import time
from html.parser import HTMLParser

import pytest

from cctcsp.model import Clock, Interval
from cctcsp.report.html.axis import span, ticks
from cctcsp.report.html.markup import tag
from cctcsp.report.html.page import result_page
from tests.known import problem
from tests.report.plans import AWKWARD_NAMES, one_after_another, result_of


class Parsed(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_text_and_attributes_are_escaped_once():
    inner = tag("b", "<&>", title='"')
    assert tag("p.x", [inner, None]) == '<p class="x"><b title="&quot;">&lt;&amp;&gt;</b></p>'


def test_notebooks_get_names_as_text_and_no_script():
    result = one_after_another(AWKWARD_NAMES)
    for answer in (result, result.problem):
        parsed = Parsed(answer._repr_html_())
        assert set(AWKWARD_NAMES) <= set(parsed.texts)
        assert not {"script", "img", "html", "body"} & set(parsed.tags)


def test_a_window_that_depends_on_parameters_is_not_drawn_for_a_problem():
    drawn = problem(parameters={"p": 3}, events={"a": ["p", 9, 1]})._repr_html_()
    assert "set by parameters" in drawn
    assert 'class="window"' not in drawn


@pytest.mark.parametrize("times", [(0, 0), (-(10**15), 10**15), (10**15 - 1, 10**15)])
@pytest.mark.parametrize("origin", ["9:00", "2026-12-21"])
def test_extreme_times_are_drawn(times, origin):
    event = {"earliest_start": times[0], "latest_end": times[1], "duration": {"min": 0}}
    plan = problem(clock={"origin": origin, "unit": "second"}, events={"a": event})
    assert 'class="bar' in result_page(result_of(plan, {"a": times}))


def test_a_window_without_a_bar_is_in_view():
    events = {"early": [0, 10, 10], "late": [100, 120, "p"]}
    drawn = problem(parameters={"p": 3}, events=events)._repr_html_()
    assert 'class="window" style="left:83.3333%;width:16.6667%"' in drawn  # 100 to 120 of 120


def test_a_far_horizon_does_not_squeeze_the_bars():
    assert span([Interval(0, 100)], [Interval(0, 10**9)]) == Interval(0, 150)
    result = result_of(problem(events={"a": [0, 10**9, 100]}), {"a": (0, 100)})
    assert 'class="window cut-end"' in result_page(result)


def test_ticks_are_round_on_the_clock():
    # From 19:10 to 22:10, the full hours lie 50, 110 and 170 minutes in.
    assert list(ticks(Interval(0, 180), Clock("minute", time(19, 10)), 4)) == [50, 110, 170]
    assert list(ticks(Interval(-7, 13), None, 4)) == [-5, 0, 5, 10]
