import threading

import pytest

from cctcsp import Undecided
from cctcsp.engines import supervise as supervision
from cctcsp.engines.run import INTERRUPTED, TIME_IS_UP, Run
from cctcsp.engines.supervise import Task, supervise

TIMEOUT = 120


def until_stopped(run):
    stopped = threading.Event()
    with run.on_stop(stopped.set):
        assert stopped.wait(TIMEOUT)
    return run.stop_reason


def test_work_runs_on_another_thread():
    assert supervise(threading.current_thread, Run()) is not threading.current_thread()


@pytest.mark.parametrize(("raised", "heard"), [(KeyError, KeyError), (MemoryError, Undecided)])
def test_what_the_work_raises_reaches_the_caller(raised, heard):
    def work():
        raise raised

    with pytest.raises(heard):
        supervise(work, Run())


def test_the_time_limit_stops_the_work_and_its_last_word_counts(monkeypatch):
    monkeypatch.setattr(supervision, "_GRACE_SECONDS", TIMEOUT)
    run = Run(time_limit=0.01)
    assert supervise(lambda: until_stopped(run), run) == TIME_IS_UP


def test_work_that_ignores_the_stop_is_left_behind(monkeypatch):
    monkeypatch.setattr(supervision, "_GRACE_SECONDS", 0.01)
    release = threading.Event()
    task = Task(lambda: release.wait(TIMEOUT), Run(time_limit=0))
    with pytest.raises(Undecided, match=TIME_IS_UP):
        task.wait()
    assert not task.done.is_set()
    release.set()


def test_ctrl_c_while_the_thread_starts_stops_the_work_too(monkeypatch):
    start = threading.Thread.start

    def interrupted_start(thread):
        start(thread)
        raise KeyboardInterrupt

    monkeypatch.setattr(threading.Thread, "start", interrupted_start)
    run = Run()
    with pytest.raises(KeyboardInterrupt):
        supervise(lambda: until_stopped(run), run)
    assert run.stop_reason == INTERRUPTED
