"""The examples, against the known cases or against answers reasoned in the comments."""

import runpy

import pytest

import cctcsp
from tests.known import EXAMPLES, case


def example(name):
    return cctcsp.load(EXAMPLES / f"{name}.json")


def timetable(result):
    times = result.to_dict()["clock_times"]
    return {name: f"{at['start']}-{at['end']}" for name, at in times.items()}


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_no_example_draws_a_warning(path):
    assert cctcsp.load(path).warnings == ()


@pytest.mark.parametrize(
    ("name", "count"), [("movie", 6), ("movie_too_late", 0), ("commute", 2916), ("car", 198)]
)
def test_the_published_examples_have_the_scenarios_of_the_cases(name, count):
    found = set(cctcsp.scenarios(example(name)))
    assert len(found) == count
    assert found == set(cctcsp.scenarios(case(name)))


def test_the_movie_in_python_is_the_same_plan(capsys):
    model = runpy.run_path(str(EXAMPLES / "movie.py"))["model"]
    assert set(cctcsp.scenarios(model.build())) == set(cctcsp.scenarios(case("movie")))
    assert "7:15 pm" in capsys.readouterr().out


def test_john_went_to_the_main_office():
    # To the local office he arrives by 7:29, and Fred leaves at 7:30 at the earliest.
    variables = cctcsp.analyze(example("commute")).variables
    assert (variables["John_Main"].active, variables["John_Local"].active) == ("always", "never")


def test_the_slower_scan_gives_the_shorter_day():
    # The CT ends at 09:30, its drip at 11:30, the consultation at 12:00, and the infusion at 15:30.
    # The MRI ends at 10:30, so all is an hour sooner, and the infusion spans lunch.
    result = cctcsp.solve(example("clinic"))
    assert result.status == "optimal"
    times = timetable(result)
    assert (times["MRI"], times["infusion"]) == ("09:30-10:30", "11:30-14:30")
    assert set(times) == {"blood test", "MRI", "consultation", "infusion", "lunch tray"}


def test_the_cheapest_day_has_the_ct_and_its_drip():
    result = cctcsp.solve(example("clinic"), minimize="cost")
    assert (result.status, result.objective) == ("optimal", 200 + 60)


def test_the_dearer_machine_gives_the_cheaper_order():
    # The other steps cost 200. The old mill takes 2 + 4 + 1 + 2 + 1 + 2 + 1 hours, until 19:00, so
    # it costs 300 + 120 for rework + 200 for the courier. The CNC centre costs 500.
    result = cctcsp.solve(example("production"))
    assert (result.status, result.objective) == ("optimal", 700)
    assert result.scenario.picks == {"milling": "CNC centre"}
    variables = cctcsp.analyze(example("production")).variables
    assert variables["rework"].start == (7, 9)  # the courier is done at 20:00, two hours early


def test_the_cheapest_train_gives_a_dear_trip():
    # Noon train: 39 + 30 + 95 for the hotel. Flight: 79 + 18 for the bus + 40. Morning: 89 + 40.
    result = cctcsp.solve(example("trip"))
    assert (result.status, result.objective) == ("optimal", 129)
    assert set(result.scenario.events) == {"morning train", "evening ferry"}
    # Three ferries after the morning train and one after the noon train. After the flight, three
    # with the 11:00 bus and two with the 11:30.
    assert cctcsp.count(example("trip")).count == 3 + 1 + 3 + 2
