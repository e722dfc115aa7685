import io
import pickle
import subprocess
import sys
import time

import psutil
import pytest

import cctcsp
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Run
from cctcsp.engines.supervise import Task
from reformulate.cnf.encoding import encode
from reformulate.cnf.engine import SAT_SOLVER
from reformulate.cnf.solver import child as child_program
from reformulate.cnf.solver import session
from reformulate.cnf.solver.backend import Settings
from tests.known import case, problem
from tests.reformulate.cnf.answers import listed, verdict


def crowd(size, room):
    """Pigeons and holes: without room, exponentially hard for any of the solvers."""
    events = {f"e{k}": [0, room, 1] for k in range(size)}
    return problem(events=events, constraints=[{"disjoint": list(events)}], minimize="makespan")


def solvers_under(process):
    def is_solver(child):
        try:
            return "reformulate.cnf.solver.child" in " ".join(child.cmdline())
        except psutil.Error:
            return False

    return [child for child in process.children() if is_solver(child)]


def eventually(probe):
    give_up = time.monotonic() + 60
    while not (found := probe()):
        assert time.monotonic() < give_up
        time.sleep(0.02)
    return found


@pytest.mark.parametrize("name", SAT_SOLVER.choices)
@pytest.mark.parametrize("words_here", [0, session.MOST_WORDS_HERE])
def test_every_back_end_here_and_in_a_child(monkeypatch, name, words_here):
    monkeypatch.setattr(session, "MOST_WORDS_HERE", words_here)
    assert verdict(crowd(5, 9), "sat", sat_solver=name) == ("optimal", 5)


@pytest.mark.parametrize("name", SAT_SOLVER.choices)
def test_every_back_end_gives_way_when_its_conflicts_are_spent(monkeypatch, name):
    monkeypatch.setattr(session, "MOST_CONFLICTS_HERE", 1)
    assert verdict(crowd(7, 6), "sat", sat_solver=name) == ("infeasible", None)


def test_a_listing_survives_the_move_to_a_child(monkeypatch):
    monkeypatch.setattr(session, "MOST_WORDS_HERE", 400)
    assert len(listed(crowd(4, 5), "sat")) == 5 * 4 * 3 * 2


def test_a_tiny_instance_starts_no_process(monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    assert verdict(case("movie"), "sat") == ("feasible", None)


def hard_task():
    run = Run()
    task = Task(lambda: get_engine("sat").solve(crowd(30, 29), run), run)
    return task, *eventually(lambda: solvers_under(psutil.Process()))


def test_a_stop_ends_the_child():
    task, child = hard_task()
    task.run.stop("enough")
    assert task.done.wait(60)
    assert not child.is_running()
    with pytest.raises(cctcsp.Undecided, match="enough"):
        task.outcome()


def test_a_killed_child_is_no_verdict():
    task, child = hard_task()
    child.kill()
    with pytest.raises(cctcsp.Undecided, match="process ended: signal 9"):
        task.wait()


def test_a_child_that_cannot_start_is_no_verdict(monkeypatch, tmp_path):
    monkeypatch.setattr(session, "MOST_WORDS_HERE", 0)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert "did not start" in cctcsp.solve(case("movie"), engine="sat").reason


def test_the_child_does_not_outlive_a_killed_parent():
    document = crowd(30, 29).to_dict()
    script = f"import cctcsp; cctcsp.solve(cctcsp.Problem.from_dict({document}), engine='sat')"
    with psutil.Popen([sys.executable, "-c", script]) as parent:
        try:
            (child,) = eventually(lambda: solvers_under(parent))
            eventually(lambda: child.cpu_times().user > 0.4)  # it is searching by now
        finally:
            parent.kill()

    def ended():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert eventually(ended)


@pytest.mark.parametrize("effort", [0.01, 0.25])
def test_spent_effort_is_no_verdict_and_falls_at_the_same_point(effort):
    runs = Run(), Run()
    for run in runs:
        run.effort = effort
        with pytest.raises(cctcsp.Undecided, match="effort"):
            get_engine("sat").solve(crowd(13, 12), run)
    assert runs[0].stats["conflicts"] == runs[1].stats["conflicts"] < 3000


def test_the_time_limit_covers_encoding():
    with pytest.raises(cctcsp.Undecided, match="time limit"):
        get_engine("sat").solve(crowd(30, 29), run := Run(time_limit=0))
    assert "clauses" not in run.stats


@pytest.mark.parametrize(("release", "optimum"), [(0, 10), (4000, 4005)])
def test_a_wide_horizon_is_encoded_only_as_far_as_needed(release, optimum):
    # The release is a guarded constraint, so no window knows of it and the short horizons fail.
    events = {name: [0, 6000, length] for name, length in {"a": 2, "b": 3, "c": 5}.items()}
    late = {"of": "c", "start": {"min": release}, "if": ["a"]}
    plan = problem(
        events=events, constraints=[{"disjoint": list(events)}, late], minimize="makespan"
    )
    result = cctcsp.solve(plan, engine="sat")
    assert (result.status, result.objective) == ("optimal", optimum)
    assert (result.stats["variables"] < 6000) == (release == 0)


def test_without_help_from_the_system_the_child_looks_for_its_parent(monkeypatch):
    monkeypatch.setattr(child_program, "_die_with_parent", lambda: False)
    monkeypatch.setattr(child_program, "_CONFLICTS_BETWEEN_LOOKS", 10)
    parents = iter([7, 7, 7, 7, 1, 1])
    monkeypatch.setattr(child_program.os, "getppid", lambda: next(parents))
    formula = encode(crowd(12, 11), lambda: None, None).formula
    requests = map(pickle.dumps, [Settings("cadical195", 0), formula.words, ([], None)])
    child_program.serve(7, io.BytesIO(b"".join(requests)), replies := io.BytesIO())
    assert pickle.loads(replies.getvalue()).satisfiable is None
