"""What the library promises of every engine, as seen by one script in a process of its own."""

import json
from pathlib import Path

import pytest

from cctcsp.engines.run import INTERRUPTED, TIME_IS_UP
from tests.compare.processes import TIMEOUT, running
from tests.known import CASES, COMPLETE, LOCAL

ENGINES = [*COMPLETE, *LOCAL, "native"]
every_engine = pytest.mark.parametrize("engine", ENGINES)


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    script = Path(__file__).with_name("script.py")
    report = tmp_path_factory.mktemp("promises") / "seen.json"
    with running(script, report, CASES / "movie.json", *ENGINES, start_new_session=True) as process:
        printed = process.communicate(timeout=5 * TIMEOUT)
    assert process.returncode == 0, printed
    return {"printed": printed, **json.loads(report.read_text())}


def test_nothing_is_printed(seen):
    assert seen["printed"] == ("", "")


@every_engine
def test_it_works_from_any_thread(seen, engine):
    assert seen[engine]["from threads"] == 2 * [seen[engine]["from the main thread"]]
    assert seen[engine]["from the main thread"] == "feasible"


@every_engine
def test_signal_handlers_stay_as_they_were(seen, engine):
    assert seen[engine]["handlers kept"]


@every_engine
def test_a_time_limit_ends_it_and_leaves_nothing_behind(seen, engine):
    assert seen[engine]["time limit"] == ["unknown", TIME_IS_UP, []]


@every_engine
def test_ctrl_c_ends_it_and_leaves_nothing_behind(seen, engine):
    assert seen[engine]["ctrl-c"] == [INTERRUPTED, []]
