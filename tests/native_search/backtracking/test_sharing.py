"""Restarts, beams and threads must not change an answer."""

import random
import threading
from itertools import combinations
from types import SimpleNamespace

import pytest

import cctcsp
from cctcsp.engines import scheduler
from cctcsp.engines.run import Run
from cctcsp.generate.rb import generate_rb
from native_search.backtracking import beams, methods, solver, worker
from native_search.backtracking.kernel.search import Outcome
from native_search.backtracking.tightness import constrainedness, counts_worth_following
from native_search.backtracking.worker import Strategy, Worker
from tests.known import BACKTRACKING, all_cases, problem
from tests.native_search.backtracking.layouts import layout_of


@pytest.mark.parametrize("strategy", [Strategy(True, True), Strategy(False, False)])
def test_parts_handed_on_at_any_moment_hold_each_scenario_once(strategy):
    chance = random.Random(0)
    splits = 0
    for name, instance, answer in all_cases():
        if answer["count"] > 300:
            continue
        layout, found = layout_of(instance), []
        parts = [Worker(layout, strategy, Run())]
        parts[0].start()
        while parts:
            outcome = parts[-1].advance(chance.randrange(1, 400))
            if outcome is Outcome.AT_SCENARIO:
                found.append(parts[-1].scenario())
            if outcome is Outcome.TREE_ENDED:
                parts.pop()
            elif chance.random() < 0.1 and parts[-1].hand_half_to(
                other := Worker(layout, strategy, Run())
            ):
                parts.insert(0, other)
                splits += 1
        assert len(found) == len(set(found)) == answer["count"], name
    assert splits > 100


def test_a_tree_of_tables_is_split_once_its_root_has_refuted_a_value():
    equal = [[value, value] for value in range(5)]
    six_pigeons = problem(
        events={f"e{k}": [0, 5, 1] for k in range(6)},
        constraints=[
            {"from": f"e{a}", "to": f"e{b}", "forbidden": equal}
            for a, b in combinations(range(6), 2)
        ],
    )
    lead, spare = (Worker(layout_of(six_pigeons), Strategy(True, True), Run()) for _ in range(2))
    lead.start()
    lead.search.single_steps = True
    tree = methods.WholeTree(lead, lambda: spare, most_parts=2, share=1)
    stakes = []
    while tree.acquire() is lead and tree.acquire() is None:
        assert lead.advance() is not Outcome.TREE_ENDED
        stakes.append(lead.search.values_to_refute())
        tree.release(lead, scheduler.Slice(effort=1e-9))
    # The first pigeon has five holes to try, until one of them is refuted.
    assert [stake for stake in dict.fromkeys(stakes) if stake is not None] == [5, 0]
    assert stakes.count(0) == 1


@pytest.fixture
def eager(monkeypatch):
    """Makes small instances restart, start beams and split as large ones do."""
    monkeypatch.setattr(worker.Worker.advance, "__defaults__", (3000, None))
    monkeypatch.setattr(scheduler, "_EFFORT_ALONE", 0)
    monkeypatch.setattr(methods, "_EFFORT_BEFORE_SPLITTING", 0)
    monkeypatch.setattr(beams, "_EFFORT_BEFORE_STARTING", 0)
    monkeypatch.setattr(solver, "_TREE_RESTARTS", (1, 1.2))


@pytest.fixture(scope="module")
def near_the_threshold():
    instances = [
        generate_rb(16, p / 100, composites=2, members=2, initial=0.6, activity=0.05, seed=p)
        for p in range(62, 88)
    ]
    verdicts = [cctcsp.solve(instance, engine="sat").status for instance in instances]
    assert min(verdicts.count("feasible"), verdicts.count("infeasible")) >= 5
    return list(zip(instances, verdicts, strict=True))


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("engine", [*BACKTRACKING, "native"])
@pytest.mark.usefixtures("eager")
def test_verdicts_agree_with_the_cnf_encoding(engine, workers, near_the_threshold):
    for instance, verdict in near_the_threshold:
        assert cctcsp.solve(instance, engine=engine, workers=workers).status == verdict


@pytest.mark.usefixtures("eager")
def test_optima_on_several_threads():
    for name, instance, answer in all_cases():
        if "optimum" in answer:
            result = cctcsp.solve(instance, engine="mac+", workers=3)
            assert (result.status, result.objective) == ("optimal", answer["optimum"]), name


@pytest.mark.parametrize("engine", ["mac+", "native", "auto"])
def test_one_worker_and_a_seed_repeat_exactly(engine):
    instance = generate_rb(70, 0.64, seed=1)
    first, second = (cctcsp.solve(instance, engine=engine, workers=1, seed=7) for _ in range(2))
    assert first.stats["failures"] == second.stats["failures"] > 100
    assert first.scenario == second.scenario


def ring_of(rows, size=24, values=4):
    tables = [{"from": f"e{k}", "to": f"e{(k + 1) % size}", "forbidden": rows} for k in range(size)]
    return problem(events={f"e{k}": [0, values, 1] for k in range(size)}, constraints=tables)


def test_constrainedness_is_bits_of_constraint_over_bits_of_choice():
    # Each variable chooses 2 bits, and each table, allowing half of the pairs, takes 1.
    half = [[u, v] for u in range(4) for v in range(4) if (u + v) % 2]
    assert constrainedness(layout_of(ring_of(half))) == pytest.approx(0.5)


def test_propagation_is_skipped_on_scattered_tables_and_not_on_orders():
    pairs = [(u, v) for u in range(32) for v in range(32)]
    scattered = ring_of([[u, v] for u, v in pairs if (u + v) % 2], values=32)
    ordered = ring_of([[u, v] for u, v in pairs if u > v], values=32)
    # 0.5^5 is the first power under 5%.
    assert set(counts_worth_following(layout_of(scattered))) == {5}
    assert set(counts_worth_following(layout_of(ordered))) == {32}


@pytest.mark.usefixtures("eager")
def test_the_search_goes_on_where_no_more_threads_start(monkeypatch, near_the_threshold):
    class Refused(threading.Thread):
        def start(self):
            raise RuntimeError("can't start new thread")

    monkeypatch.setattr(
        scheduler, "threading", SimpleNamespace(**vars(threading) | {"Thread": Refused})
    )
    for instance, verdict in near_the_threshold[::5]:
        assert cctcsp.solve(instance, engine="mac+", workers=3).status == verdict
