"""Portfolios of engines that follow a script."""

import threading

import pytest

import cctcsp
from cctcsp import Interval, Scenario, Status, Undecided
from cctcsp.engines import registry
from cctcsp.engines.portfolio import Entry, solve_in_portfolio
from cctcsp.engines.scheduler import Independent, Slice, schedule
from cctcsp.plugin import Answer, Capability, Engine
from tests.known import problem

# The least makespan is 2.
ONE_EVENT = problem(events={"a": [0, 9, 2]}, minimize="makespan")
BEST = Scenario({"a": Interval(0, 2)})


class Scripted(Engine):
    capabilities = frozenset({Capability.COMPLETE, Capability.OPTIMIZES})

    def __init__(self, act):
        self.act = act

    def solve(self, problem, run):
        return self.act(run)


@pytest.fixture
def solve(monkeypatch):
    def solve(leader, second, instance=ONE_EVENT, **settings):
        entries = [Entry("leader"), Entry("second", share=0.25, wait=2)]
        acts = {
            "leader": leader,
            "second": second,
            "both": lambda run: solve_in_portfolio(instance, run, entries),
        }
        for name, act in acts.items():
            monkeypatch.setitem(registry._registered, name, Scripted(act))
        return cctcsp.solve(instance, engine="both", **settings)

    return solve


def for_ever(run):
    while True:
        run.spend(0.5)


def decline(run):
    raise Undecided("not for me")


def test_the_leader_keeps_its_state_while_the_second_gets_growing_slices(solve):
    steps, slices = [], []

    def leader(run):
        for step in range(20):
            steps.append(step)
            run.spend(1)
        return Answer(Status.OPTIMAL, BEST)

    result = solve(leader, lambda run: slices.append((len(steps), run.effort)) or for_ever(run))
    assert (result.status, result.stats["engine"], steps) == ("optimal", "leader", [*range(20)])
    # A slice of 1 at a share of a quarter pays for 4 steps. The leader goes first in a tie.
    assert [effort for _, effort in slices] == [1, 3, 9]
    assert [at for at, _ in slices] == pytest.approx([2.5, 6.5, 18.5], abs=0.5)


def test_the_second_never_starts_if_the_leader_is_quick(solve):
    result = solve(lambda run: run.spend(1) or Answer(Status.OPTIMAL, BEST), None)
    assert (result.status, result.stats["engine"]) == ("optimal", "leader")


def test_the_second_takes_over_without_a_limit(solve):
    result = solve(decline, lambda run: run.spend(10**6) or Answer(Status.OPTIMAL, BEST))
    assert (result.status, result.stats["engine"]) == ("optimal", "second")


def test_the_text_of_a_reason_means_nothing(solve):
    def leader(run):
        raise Undecided(cctcsp.engines.run.EFFORT_IS_SPENT)

    reason = solve(leader, decline).reason
    assert reason == "leader: its share of the effort was spent; second: not for me"


@pytest.mark.parametrize("leader_finds", [True, False])
@pytest.mark.parametrize("closer", ["leader", "second"])
def test_one_engines_bound_meets_the_others_scenario(solve, leader_finds, closer):
    threads = []

    def report(run, finds):
        run.found(BEST) if finds else run.bounded(2)

    def leader(run):
        threads.append(threading.current_thread())
        if closer == "leader":
            run.spend(3)
        report(run, leader_finds)
        while True:
            run.check()
            run.spend(0.5)

    result = solve(leader, lambda run: report(run, not leader_finds) or for_ever(run))
    assert (result.status, result.objective, result.stats["engine"]) == ("optimal", 2, closer)
    assert not threads[0].is_alive()


def test_an_assignment_that_breaks_a_constraint_meets_no_bound(solve):
    apart = problem(
        events={"a": [0, 9, 2], "b": [0, 9, 2]},
        constraints=[{"disjoint": ["a", "b"]}],
        minimize="makespan",
    )

    def second(run):
        run.bounded(2)
        run.found(Scenario({"a": Interval(0, 2), "b": Interval(0, 2)}))
        decline(run)

    assert solve(lambda run: run.spend(3) or decline(run), second, apart).status == "unknown"


def test_all_threads_of_the_leader_pause_and_end(solve):
    threads = set()

    class Endless:
        def work_a_slice(self):
            threads.add(threading.current_thread())
            return Slice(0.01)

    def leader(run):
        return schedule([Independent(lambda _: Endless())], run, run.workers)

    result = solve(leader, lambda run: Answer(Status.OPTIMAL, BEST), workers=3)
    assert (result.status, result.stats["engine"]) == ("optimal", "second")
    assert not any(thread.is_alive() for thread in threads)


def test_a_stop_reaches_a_paused_leader_and_its_last_scenario_stands(solve):
    def leader(run):
        try:
            for_ever(run)
        except Undecided:
            return Answer(Status.FEASIBLE, BEST)

    def second(run):
        while True:
            run.check()

    result = solve(leader, second, time_limit=0.2)
    assert (result.status, result.objective) == ("feasible", 2)


@pytest.mark.parametrize("failing", [0, 1])
def test_what_either_engine_raises_passes_on(solve, failing):
    acts = [for_ever, for_ever]
    acts[failing] = lambda run: {}["planted"]
    with pytest.raises(KeyError, match="planted"):
        solve(*acts)
