"""`analyze`."""

from cctcsp.calls.arguments import checked_problem, start_run
from cctcsp.calls.queries.extents import ExtentSearch
from cctcsp.calls.queries.oracle import Oracle
from cctcsp.calls.queries.parts import independent_problems
from cctcsp.engines.protocol import Capability, Status
from cctcsp.engines.registry import get_engine
from cctcsp.model import Problem
from cctcsp.results.analysis import Analysis, Extent


def analyze(
    problem: Problem,
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    **options: object,
) -> Analysis:
    """Finds whether each variable is active always, sometimes or never, and how early and late.

    The keywords are those of `solve`. The engine must be complete. The objective is ignored.

    Returns:
        An `Analysis`, whose `variables[name]` has `active`, and the `min` and `max` of `start` and
        `end`. A time limit or Ctrl-C gives the status `unknown` and the variables settled so far.

    Raises:
        InputError: An argument is wrong.
        EngineFault: A checker refuted the engine's answer.
        KeyboardInterrupt: Ctrl-C came before anything was found.
    """
    problem = checked_problem(problem)
    get_engine(engine, Capability.COMPLETE)
    oracle = Oracle(engine, start_run(engine, time_limit, seed, workers, options))
    settled: dict[str, Extent] = {}
    status = Status.UNKNOWN
    with oracle.until_stopped():
        status = _settle(problem, oracle, settled)
    if status is Status.UNKNOWN and not settled:
        oracle.status_without_result()
    variables = {name: settled[name] for name in problem.variables if name in settled}
    return Analysis(status=status, problem=problem, variables=variables, **oracle.record())


def _settle(problem: Problem, oracle: Oracle, settled: dict[str, Extent]) -> Status:
    scenario = oracle.scenario(problem)
    if scenario is None:
        return Status.INFEASIBLE
    for part in independent_problems(problem):
        search = ExtentSearch(part, scenario, oracle)
        for name in search.in_order():
            oracle.run.check()
            settled[name] = search.extent(name)
    return Status.FEASIBLE
