import math

import pytest

from cctcsp import Undecided
from cctcsp.engines.run import EFFORT_IS_SPENT, TIME_IS_UP, Listener, Run


def test_without_a_limit_it_runs_until_stopped_and_the_first_reason_stands():
    run = Run()
    assert (run.stopped, run.stop_flag[0], run.seconds_left) == (False, 0, math.inf)
    run.stop("first")
    run.stop("second")
    assert (run.stopped, run.stop_flag[0]) == (True, 1)
    with pytest.raises(Undecided, match="first"):
        run.check()


def test_effort_adds_up_and_ends_the_search_without_stopping_the_run():
    run, heard = Run(), []
    run.effort, run.listener = 3, Listener()
    run.listener.spent = heard.append
    run.spend(1)
    run.spend(1.5)
    with pytest.raises(Undecided, match=EFFORT_IS_SPENT):
        run.spend(0.5)
    assert (heard, run.stopped) == ([1, 2.5], False)


def test_a_callback_hears_every_stop_within_its_block_and_an_earlier_one():
    run, heard = Run(), []
    with run.on_stop(lambda: heard.append("during")):
        assert heard == []
        run.stop("now")
        run.stop("again")
    with run.on_stop(lambda: heard.append("late")):
        pass
    run.stop("unheard")
    assert heard == ["during", "during", "late"]


def test_a_child_inherits_the_settings():
    run = Run(time_limit=1000, seed=7, workers=4, options={"a": 1, "b": 2}, trace=print)
    run.built()
    with run.child(time_limit=5000, options={"b": 3}) as child:
        assert (child.seed, child.workers, child.trace) == (7, 4, print)
        assert (child.deadline, child.options, child.stats) == (run.deadline, {"a": 1, "b": 3}, {})


def test_a_stop_passes_down_and_never_up():
    run = Run()
    with run.child(time_limit=0) as brief, pytest.raises(Undecided, match=TIME_IS_UP):
        brief.check()
    with run.child() as child:
        child.stop("its own")
    assert not run.stopped
    with run.child() as child, child.child() as grandchild:
        run.stop("all")
    assert (grandchild.stop_reason, grandchild.stop_flag[0]) == ("all", 1)
