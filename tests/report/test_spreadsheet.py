import csv
import io

import pytest

from cctcsp.report.spreadsheet import scenario_csv
from tests.known import problem
from tests.report.plans import evening, one_after_another, result_of


def rows(result):
    text = scenario_csv(result.problem, result.scenario).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_a_row_for_each_event_in_order_of_time():
    soup, walk = rows(evening())
    assert soup == {
        "event": "soup",
        "start": "15",
        "end": "45",
        "duration": "30",
        "composite": "dinner",
        "cause": "picked by dinner",
        "name": "soup",
        "start_time": "6:15 pm",
        "end_time": "6:45 pm",
    }
    assert walk["cause"].startswith('activated by rule "early"')


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", " =1"])
def test_a_formula_stays_text(name):
    (row,) = rows(one_after_another([name]))
    assert row["event"] == row["name"] == f"'{name}"


@pytest.mark.parametrize("name", ['a,"b";=c', "Zoë 会議"])
def test_other_names_come_back_unchanged(name):
    assert rows(one_after_another([name]))[0]["event"] == name


def test_a_negative_time_stays_a_number():
    result = result_of(problem(events={"a": [-5, 0, 2]}), {"a": (-5, -3)})
    assert b'"a",-5,-3,2,' in scenario_csv(result.problem, result.scenario)


def test_without_a_scenario_there_is_only_the_header():
    assert len(scenario_csv(evening().problem, None).splitlines()) == 1
