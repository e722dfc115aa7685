"""`explain`."""

from cctcsp.calls.arguments import checked_problem, start_run
from cctcsp.calls.queries.mus import Shrinker
from cctcsp.calls.queries.oracle import Oracle
from cctcsp.calls.queries.parts import Part, excerpt, whole, with_families
from cctcsp.engines.protocol import Capability, Conflict, Status
from cctcsp.engines.registry import get_engine
from cctcsp.model import Constraint, Disjoint, Problem, names_in
from cctcsp.results.outcome import Explanation


def explain(
    problem: Problem,
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    **options: object,
) -> Explanation:
    """Finds a minimal set of constraints and rules that cannot hold together.

    The keywords are those of `solve`. The engine must be complete.

    Returns:
        An `Explanation`. If `infeasible`, `conflict` has their positions, from 0; if `feasible`,
        `scenario` shows it. A time limit or Ctrl-C gives the conflict so far, not `minimal`.

    Raises:
        InputError: An argument is wrong.
        EngineFault: A checker refuted the engine's answer.
        KeyboardInterrupt: Ctrl-C came before anything was found.
    """
    problem = checked_problem(problem)
    get_engine(engine, Capability.COMPLETE)
    oracle = Oracle(engine, start_run(engine, time_limit, seed, workers, options))
    with oracle.until_stopped():
        scenario = oracle.scenario(problem)
    if oracle.reason is not None:
        return Explanation(
            status=oracle.status_without_result(), problem=problem, **oracle.record()
        )
    if scenario is None:
        return _explain_infeasible(problem, oracle)
    return Explanation(
        status=Status.FEASIBLE, problem=problem, scenario=scenario, **oracle.record()
    )


def _explain_infeasible(problem: Problem, oracle: Oracle) -> Explanation:
    shrinker, minimal = Shrinker(problem, whole(problem), oracle), False
    with oracle.until_stopped():
        shrinker.follow_cores()
        # What is needed stays needed as the part shrinks, so one pass of each kind is enough.
        shrinker.minimize("constraints")
        shrinker.minimize("activations")
        minimal = True
        shrinker.minimize("initial", _droppable_variables(problem, shrinker.part))
    part = shrinker.part
    involved = _named(problem, part) | with_families(
        problem, (problem.initial[position] for position in _droppable_variables(problem, part))
    )
    return Explanation(
        status=Status.INFEASIBLE,
        problem=problem,
        conflict=Conflict(part.constraints, part.activations),
        minimal=minimal,
        variables=tuple(name for name in problem.variables if name in involved),
        **oracle.record(),
    )


def _droppable_variables(problem: Problem, part: Part) -> list[int]:
    """Initial variables that may play no part: those in a `disjoint`, or with a doubtful window."""
    unnamed = set(excerpt(problem, part).initial) - _named(problem, part)
    return [position for position in part.initial if problem.initial[position] in unnamed]


def _named(problem: Problem, part: Part) -> set[str]:
    """What the part mentions, other than in the list of a `disjoint`."""
    kept = problem.keeping(part.constraints, part.activations)
    names = {name for rule in kept.activations for name in names_in(rule)}
    for constraint in kept.constraints:
        if isinstance(constraint.relation, Disjoint):
            constraint = Constraint(Disjoint(()), constraint.guard)
        names.update(names_in(constraint))
    return with_families(problem, names)
