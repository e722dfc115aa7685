import itertools
import time

import pytest

import cctcsp
from cctcsp import EngineFault, Interval, Scenario, Undecided
from cctcsp.engines.run import TIME_IS_UP
from tests.known import COMPLETE, problem

ENDLESS = problem(events={"a": [0, 10**15, 0]})


def at(moment):
    return Scenario({"a": Interval(moment, moment)})


def two_then(ending):
    def listing(problem, run, emit):
        emit(at(0))
        emit(at(1))
        ending(run, emit)

    return listing


def raising(error):
    def ending(run, emit):
        raise error

    return ending


def returning_at_a_stop(run, emit):
    run.stop("stopped")


def test_a_listing_starts_on_demand_stays_near_its_reader_and_stops_when_closed(engine_with):
    runs, numbers = [], itertools.count()

    def listing(problem, run, emit):
        runs.append(run)
        for number in numbers:
            emit(at(number))

    stream = cctcsp.scenarios(ENDLESS, engine=engine_with(enumerate=listing))
    assert runs == []
    assert [next(stream), next(stream)] == [at(0), at(1)]
    time.sleep(0.05)
    stream.close()
    assert runs[0].stopped
    assert next(numbers) < 100


@pytest.mark.parametrize("engine", sorted({*COMPLETE} - {"brute"}))
def test_the_first_of_very_many_scenarios_can_be_had(engine):
    plan = problem(events={f"e{k}": [0, 10, 1] for k in range(20)})
    assert len(set(itertools.islice(cctcsp.scenarios(plan, engine=engine), 3))) == 3


@pytest.mark.parametrize(
    ("ending", "error"),
    [
        (raising(Undecided("tired")), Undecided),
        (raising(KeyError("bug")), KeyError),
        (returning_at_a_stop, Undecided),
        (lambda run, emit: emit(at(-1)), EngineFault),
        (lambda run, emit: emit(None), EngineFault),
    ],
)
def test_a_listing_raises_rather_than_end_early(engine_with, ending, error):
    stream = cctcsp.scenarios(ENDLESS, engine=engine_with(enumerate=two_then(ending)))
    assert [next(stream), next(stream)] == [at(0), at(1)]
    with pytest.raises(error):
        next(stream)


def test_an_engine_may_reuse_its_mapping(engine_with):
    def listing(problem, run, emit):
        events = {}
        for moment in range(3):
            events["a"] = Interval(moment, moment)
            emit(Scenario(events))

    listed = list(cctcsp.scenarios(ENDLESS, engine=engine_with(enumerate=listing)))
    assert listed == [at(0), at(1), at(2)]


@pytest.mark.parametrize(
    ("ending", "reason"),
    [
        (raising(Undecided("tired")), "tired"),
        (raising(KeyboardInterrupt()), "interrupted"),
        (returning_at_a_stop, "stopped"),
    ],
)
def test_a_count_cut_short_says_so(engine_with, ending, reason):
    counted = cctcsp.count(ENDLESS, engine=engine_with(enumerate=two_then(ending)))
    assert counted.to_dict() == {"count": 2, "complete": False, "reason": reason}
    assert counted.interrupted == (reason == "interrupted")


def test_a_count_checks_what_the_engine_lists(engine_with):
    engine = engine_with(enumerate=two_then(lambda run, emit: emit(at(-1))))
    with pytest.raises(EngineFault, match="before its earliest start"):
        cctcsp.count(ENDLESS, engine=engine)


def test_an_engine_may_count_without_listing(engine_with):
    engine = engine_with(["counts"], count=lambda problem, run, add: add(10**15 + 1))
    assert cctcsp.count(ENDLESS, engine=engine).to_dict() == {"count": 10**15 + 1, "complete": True}
    assert cctcsp.count(ENDLESS, engine=engine, time_limit=0).reason == TIME_IS_UP
    with pytest.raises(cctcsp.InputError, match="lacks the capability 'enumerates'"):
        cctcsp.scenarios(ENDLESS, engine=engine)
