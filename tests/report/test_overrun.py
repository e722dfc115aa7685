import cctcsp
from cctcsp.certify.definitions import fires
from cctcsp.model import Active
from cctcsp.report.overrun import find_failure
from tests.known import all_cases


def test_the_sums_never_refute_what_a_scenario_does():
    tried = 0
    for name, problem, answer in all_cases():
        if not answer["feasible"]:
            continue
        scenario = cctcsp.solve(problem.minimizing(None), engine="mac+").scenario
        fired = [
            r.conditions
            for r in problem.activations
            if all(fires(c, scenario) for c in r.conditions)
        ]
        possible = [
            (Active(v),) for v, at in answer["variables"].items() if at["active"] != "never"
        ]
        for supposed in ((), *fired, *possible):
            assert find_failure(problem, supposed) is None, (name, supposed)
            tried += 1
    assert tried > 1000
