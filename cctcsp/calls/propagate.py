"""`propagate`."""

from typing import cast

from cctcsp.calls.arguments import checked_problem, start_run
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Capability, Propagates, Propagation
from cctcsp.engines.run import Run
from cctcsp.engines.supervise import supervise
from cctcsp.errors import Undecided
from cctcsp.model import Problem
from cctcsp.results.propagated import Propagated

_ENGINE = "mac+"


def propagate(problem: Problem, *, time_limit: float | None = None) -> Propagated:
    """What arc and path consistency leave of domains and relations, without any search.

    Whatever some scenario uses is left. The objective is ignored.

    Returns:
        A `Propagated`, whose `status` is `consistent`, which promises no scenario, `infeasible`,
        or `unknown` after `time_limit` seconds. `outcome` has what is left.

    Raises:
        InputError: An argument is wrong.
    """
    problem = checked_problem(problem).minimizing(None)
    run = start_run(_ENGINE, time_limit, 0, 1, {})
    outcome, reason = None, None
    try:
        outcome = propagate_within(problem, run)
    except Undecided as undecided:
        reason = str(undecided)
    seconds = round(run.seconds, 6)
    return Propagated(problem=problem, outcome=outcome, seconds=seconds, reason=reason)


def propagate_within(problem: Problem, run: Run) -> Propagation:
    """`propagate` on a given run. Raises `Undecided`."""
    engine = cast(Propagates, engine_for(problem, _ENGINE, Capability.PROPAGATES))
    run.check()
    return supervise(lambda: engine.propagate(problem, run), run)
