import subprocess
import sys
from itertools import islice
from random import Random

import pytest
from ortools.sat.python import cp_model_helper

import cctcsp
from cctcsp.engines.protocol import Conflict
from cctcsp.engines.run import EFFORT_IS_SPENT, Listener, Run
from cctcsp.engines.supervise import supervise
from cctcsp.errors import Undecided
from cctcsp.generate.plan import generate_plan
from cctcsp.generate.rb import generate_rb
from cctcsp.model import Objective
from reformulate.cp_sat.engine import CpSat
from tests.known import ROOT, all_cases, case, problem, public_data


def job_shop(size):
    random = Random(size)
    events, constraints = {}, []
    for job in range(size):
        route = [f"{job}/{machine}" for machine in random.sample(range(size), size)]
        events |= {name: {"duration": random.randint(1, 99)} for name in route}
        constraints += [
            {"from": route[k - 1], "to": route[k], "end_to_start": {"min": 0}}
            for k in range(1, size)
        ]
    constraints += [{"disjoint": [f"{job}/{m}" for job in range(size)]} for m in range(size)]
    return problem(
        horizon=99 * size**2, events=events, constraints=constraints, minimize="makespan"
    )


def run_python(script):
    return subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=120
    )


def test_the_known_answers_hold_without_presolve():
    for name, plan, answer in all_cases():
        result = cctcsp.solve(plan, engine="cp-sat", workers=1, presolve=False)
        assert (result.scenario is not None) == answer["feasible"], name
        assert result.objective == answer.get("optimum"), name


def test_cores_are_infeasible_and_relaxations_fewest():
    for name, plan, answer in all_cases():
        if not answer["feasible"]:
            part = plan.keeping(*CpSat().core(plan, Run()))
            assert cctcsp.solve(part, engine="brute").status == "infeasible", name
            relaxed = cctcsp.relax(plan, engine="cp-sat", workers=1)
            assert (relaxed.scenario and len(relaxed.broken)) == answer["fewest_broken"], name


def test_a_core_leaves_out_the_rest_of_a_plan_with_an_objective():
    plan = generate_plan(200, feasible=False).minimizing(Objective.MAKESPAN)
    core = CpSat().core(plan, Run(workers=2))
    assert isinstance(core, Conflict)
    assert {"audit_filing", "audit_overtime"} <= {
        plan.activations[k].target for k in core.activations
    }
    assert len(core.constraints) + len(core.activations) < 10


def test_a_feasible_problem_gives_a_scenario_for_a_core():
    assert cctcsp.check(case("movie"), CpSat().core(case("movie"), Run())) == []


def test_several_workers_list_every_scenario():
    assert cctcsp.count(case("car"), engine="cp-sat", workers=4).count == 198


@pytest.mark.parametrize("workers", [1, 2, 4])
@pytest.mark.parametrize(("name", "optimum"), [("jobshop/la02", 655), ("fjsp/Mk01.fjs", 40)])
def test_proves_published_optima(name, optimum, workers):
    result = cctcsp.solve(cctcsp.load(public_data(name)), engine="cp-sat", workers=workers)
    assert (result.status, result.objective) == ("optimal", optimum)


@pytest.mark.parametrize("workers", [1, 2])
def test_the_full_search_relaxes_what_the_first_look_leaves_open(workers):
    # At best, 9 events share 4 slots as 3, 2, 2 and 2.
    same = [[slot, slot] for slot in range(4)]
    plan = problem(
        events={f"e{k}": [0, 4, 1] for k in range(9)},
        constraints=[
            {"from": f"e{k}", "to": f"e{m}", "forbidden": same} for k in range(9) for m in range(k)
        ],
    )
    relaxed = cctcsp.relax(plan, engine="cp-sat", workers=workers)
    assert (relaxed.status, len(relaxed.broken)) == ("optimal", 3 + 1 + 1 + 1)


def test_solves_the_papers_family():
    assert cctcsp.solve(generate_rb(40, 0.5), engine="cp-sat").status == "feasible"


def test_one_worker_repeats_its_scenarios_and_bounds():
    def history():
        steps = []
        cctcsp.solve(job_shop(7), engine="cp-sat", workers=1, seed=2**40, on_progress=steps.append)
        return [(step.scenario, step.objective, step.bound) for step in steps]

    first = history()
    assert len({objective for _, objective, _ in first} - {None}) > 1
    assert len({bound for _, _, bound in first} - {None}) > 1
    assert first == history()


def test_stops_when_its_effort_is_spent():
    run = Run()
    run.effort = 0.02
    answer = CpSat().solve(job_shop(15), run)
    assert (answer.status, answer.reason) == ("feasible", EFFORT_IS_SPENT)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_stop_keeps_the_best_so_far(workers):
    class StopAtTheSecond(Listener):
        def found(self, scenario):
            found.append(scenario)
            if len(found) == 2:
                run.stop("enough")

    found, run = [], Run(workers=workers)
    run.listener = StopAtTheSecond()
    answer = CpSat().solve(job_shop(15), run)
    assert (answer.status, answer.reason) == ("feasible", "enough")
    assert answer.scenario in found


def test_a_stop_between_building_and_search_is_not_lost():
    class StoppedOnceBuilt(Run):
        def built(self):
            self.stop("enough")

    with pytest.raises(Undecided, match="enough"):
        CpSat().solve(job_shop(15), StoppedOnceBuilt())


def test_the_time_limit_covers_the_encoding():
    run = Run(time_limit=0)
    with pytest.raises(Undecided, match="time limit"):
        CpSat().solve(job_shop(3), run)
    assert "build_seconds" not in run.stats


def test_what_a_listener_raises_passes_on():
    class Failing(Listener):
        def found(self, scenario):
            raise LookupError

    run = Run(workers=2)
    run.listener = Failing()
    with pytest.raises(LookupError):
        supervise(lambda: CpSat().solve(job_shop(15), run), run)


def test_an_endless_listing_streams():
    plan = problem(events={name: [0, 10**9, 1] for name in "ab"})
    assert len(set(islice(cctcsp.scenarios(plan, engine="cp-sat"), 200))) == 200


def test_ctrl_c_still_raises_after_a_solve_and_pandas_stays_out():
    done = run_python("""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
import cctcsp, reformulate.cp_sat.engine
assert "ortools" not in sys.modules
cctcsp.solve(cctcsp.load("tests/cases/movie.json"), engine="cp-sat")
assert "ortools" in sys.modules and "pandas" not in sys.modules
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("caught")
""")
    assert (done.returncode, done.stdout) == (0, "caught\n"), done.stderr


def test_cp_sat_solves_the_export_to_the_same_optimum(tmp_path):
    plan = problem(
        events={"a": [10**12, 10**13, 4], "b": [10**12, 10**13, 6], "c": [10**12, 10**13, 5]},
        composites={"x": ["b", "c"]},
        constraints=[{"disjoint": ["a", "x"]}],
        minimize="makespan",
    )
    CpSat().export(plan, Run(), tmp_path / "model.pb.txt")
    proto, parameters = cp_model_helper.CpModelProto(), cp_model_helper.SatParameters()
    assert proto.parse_text_format((tmp_path / "model.pb.txt").read_text())
    assert parameters.merge_text_format("num_workers:1 catch_sigint_signal:false")
    solver = cp_model_helper.SolveWrapper()
    solver.set_parameters(parameters)
    assert solver.solve(proto).objective_value == 10**12 + 4 + 5
