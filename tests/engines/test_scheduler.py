"""The scheduler, on searchers that follow a script."""

import threading

import pytest

from cctcsp import Status, Undecided
from cctcsp.engines.protocol import Answer
from cctcsp.engines.run import Incumbent, Listener, Run
from cctcsp.engines.scheduler import Independent, Slice, schedule

INFEASIBLE = Answer(Status.INFEASIBLE)


class Scripted:
    def __init__(self, act):
        self.work_a_slice = act


def logging(name, log, share=1, wait=0, answers_at=None):
    def act():
        log.append(name)
        return Slice(1, INFEASIBLE if log.count(name) == answers_at else None)

    return Independent(lambda _: Scripted(act), share, wait)


def test_effort_goes_by_shares_once_the_wait_is_over():
    log = []
    methods = [logging("a", log, answers_at=12), logging("b", log, share=0.25, wait=2.5)]
    assert schedule(methods, run := Run()) == INFEASIBLE
    # b is due when a has had 2.5, 6.5 and 10.5 slices.
    assert "".join(log) == "aaabaaaabaaaaba"
    assert run.spent == 14  # the slice that answers is not charged


def test_the_runs_effort_ends_the_search():
    log, run = [], Run()
    run.effort = 3
    with pytest.raises(Undecided, match="effort"):
        schedule([logging("a", log)], run)
    assert log == ["a"] * 3


def test_each_thread_gets_a_searcher_of_its_own_and_none_outlives_the_search():
    together, made, threads = threading.Barrier(3, timeout=120), [], set()

    def act():
        if not threads:
            threads.add(threading.current_thread())
            return Slice(1)
        threads.add(threading.current_thread())
        together.wait()
        return Slice(1, INFEASIBLE)

    method = Independent(lambda number: made.append(number) or Scripted(act))
    assert schedule([method], Run(), threads=3) == INFEASIBLE
    assert made == [0, 1, 2]
    assert [thread for thread in threads if thread.is_alive()] == [threading.current_thread()]


def test_what_a_searcher_raises_on_another_thread_passes_on():
    caller = threading.current_thread()

    def act():
        if threading.current_thread() is not caller:
            raise KeyError("planted")
        return Slice(1)

    with pytest.raises(KeyError, match="planted"):
        schedule([Independent(lambda _: Scripted(act))], Run(), threads=2)


def test_the_search_goes_on_after_a_scenario_until_it_meets_the_bound():
    objectives = [9, 7, 5, 3]

    class Keeping(Listener):
        incumbent = Incumbent()

    def act():
        objective = objectives.pop(0)
        run.listener.incumbent = Incumbent(f"scenario of {objective}", objective, bound=5)
        return Slice(1)

    run = Run()
    run.listener = Keeping()
    answer = schedule([Independent(lambda _: Scripted(act))], run)
    assert (answer, objectives) == (Answer(Status.OPTIMAL, "scenario of 5"), [3])
