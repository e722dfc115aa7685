"""Proofs, conflicts, relaxations, analyses and propagation, held against exhaustion.

Each function yields what is wrong, and raises `Undecided` if the engine gave no full answer.
"""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from typing import Any, cast

import cctcsp
from cctcsp.calls.arguments import start_run
from cctcsp.calls.prove import check_proof
from cctcsp.engines.brute import Exhaustion, allen, objective
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Capability, Propagates, Propagation, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import Run
from cctcsp.engines.supervise import supervise
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario
from compare.fuzz.plan import Question
from compare.trial import Trial

Scenarios = Sequence[Scenario]

_REJECTED = "the checker rejected"
"""To a user that is only a proof missing, but a sound solver and a sound checker never part so."""


def _status_faults(status: Status, reason: str | None, scenarios: Scenarios) -> list[str]:
    if status is Status.UNKNOWN:
        raise Undecided(reason)
    is_right = (status is Status.INFEASIBLE) == (not scenarios)
    return [] if is_right else [f"it says {status}, but there are {len(scenarios)} scenarios"]


def _proof_faults(problem: Problem, trial: Trial, scenarios: Scenarios) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        result = cctcsp.solve(problem, prove=folder, **trial.keywords)
        yield from _status_faults(result.status, result.reason, scenarios)
        if result.status is Status.OPTIMAL and scenarios:
            optimum = min(objective(problem, scenario) for scenario in scenarios)
            if result.objective != optimum:
                yield f"its optimum is {result.objective}, not {optimum}"
        if result.status is Status.FEASIBLE:
            if result.checked.proof:
                yield "it claims a proof where there is nothing to prove"
        elif _REJECTED in (result.reason or ""):
            yield str(result.reason)
        elif not result.checked.proof:
            raise Undecided(result.reason)
        elif not (check := check_proof(problem, folder, trial.seconds)).valid:
            yield f"its own proof folder is rejected: {'; '.join(check.faults)}"


def _conflict_faults(problem: Problem, trial: Trial, scenarios: Scenarios) -> Iterator[str]:
    explanation = cctcsp.explain(problem, **trial.keywords)
    yield from _status_faults(explanation.status, explanation.reason, scenarios)
    if explanation.conflict is None:
        return
    constraints, rules = map(set, explanation.conflict)
    conflict = f"its conflict of constraints {sorted(constraints)} and rules {sorted(rules)}"
    if _is_feasible(problem.keeping(constraints, rules)):
        yield f"{conflict} has a scenario"
    if not explanation.minimal:
        raise Undecided(explanation.reason)
    for spare in constraints:
        if not _is_feasible(problem.keeping(constraints - {spare}, rules)):
            yield f"{conflict} does not need constraint {spare}"
    for spare in rules:
        if not _is_feasible(problem.keeping(constraints, rules - {spare})):
            yield f"{conflict} does not need rule {spare}"


def _is_feasible(problem: Problem) -> bool:
    return any(Exhaustion(problem, Run()).assignments())


def _relaxation_faults(problem: Problem, trial: Trial, _: Scenarios) -> Iterator[str]:
    is_complete = Capability.COMPLETE in get_engine(trial.engine).capabilities
    # A local search would use up any time limit that it is given.
    keywords: dict[str, Any] = trial.keywords | ({} if is_complete else {"time_limit": None})
    relaxation = cctcsp.relax(problem, **keywords)
    if relaxation.status is Status.UNKNOWN:
        raise Undecided(relaxation.reason)
    may_break = len(relaxation.broken) if relaxation.scenario else len(problem.constraints)
    violations = dict(Exhaustion(problem, Run()).assignments(may_break))
    fewest = min(map(len, violations.values()), default=None)
    if relaxation.scenario is None:
        if fewest is not None:
            yield f"it says that nothing helps, but breaking {fewest} does"
    elif violations.get(relaxation.scenario) != sorted(relaxation.broken):
        yield f"its scenario does not break exactly the constraints {list(relaxation.broken)}"
    elif relaxation.status is Status.OPTIMAL and len(relaxation.broken) != fewest:
        yield f"it breaks {len(relaxation.broken)} constraints, but {fewest} would do"


def _analysis_faults(problem: Problem, trial: Trial, scenarios: Scenarios) -> Iterator[str]:
    analysis = cctcsp.analyze(problem, **trial.keywords)
    yield from _status_faults(analysis.status, analysis.reason, scenarios)
    given = analysis.to_dict()["variables"]
    for name in problem.variables if scenarios else ():
        expected = _extent(name, scenarios)
        if {key: given.get(name, {}).get(key) for key in expected} != expected:
            yield f"of {name} it says {given.get(name)}, not {expected}"


def _extent(name: str, scenarios: Scenarios) -> dict[str, Any]:
    intervals = [interval for scenario in scenarios if (interval := scenario.interval(name))]
    if not intervals:
        return {"active": "never"}
    starts, ends = zip(*intervals, strict=True)
    return {
        "active": "always" if len(intervals) == len(scenarios) else "sometimes",
        "start": {"min": min(starts), "max": max(starts)},
        "end": {"min": min(ends), "max": max(ends)},
    }


def _propagation_faults(problem: Problem, trial: Trial, scenarios: Scenarios) -> Iterator[str]:
    """Propagation may leave too much, and must lose no scenario."""
    engine = cast(Propagates, engine_for(problem, trial.engine))
    run = start_run(trial.engine, trial.seconds, trial.seed, trial.workers, trial.options)
    left = supervise(lambda: engine.propagate(problem, run), run)
    if not left.consistent:
        yield from _status_faults(Status.INFEASIBLE, None, scenarios)
        return
    for name, remainder in left.events.items():
        used = {scenario.events[name] for scenario in scenarios if name in scenario.events}
        if remainder.count_of_values < len(used):
            yield f"it leaves {name} {remainder.count_of_values} values, of {len(used)} in use"
    for scenario in scenarios:
        yield from (f"it rules out that {fact}" for fact in _lost_facts(left, scenario))


def _lost_facts(left: Propagation, scenario: Scenario) -> Iterator[str]:
    for name, (start, end) in scenario.events.items():
        if start not in left.events[name].start or end not in left.events[name].end:
            yield f"{name} runs from {start} to {end}"
    for name, value in scenario.parameters.items():
        if value not in left.parameters[name]:
            yield f"{name} is {value}"
    yield from (
        f"{name} is inactive" for name in sorted(left.active) if not scenario.interval(name)
    )
    for (source, target), relations in left.relations.items():
        a, b = scenario.interval(source), scenario.interval(target)
        if a and b and allen(a, b) not in relations:
            yield f"{source} {allen(a, b)} {target}"


FAULTS: dict[Question, Callable[[Problem, Trial, Scenarios], Iterator[str]]] = {
    Question.PROVE: _proof_faults,
    Question.EXPLAIN: _conflict_faults,
    Question.RELAX: _relaxation_faults,
    Question.ANALYZE: _analysis_faults,
    Question.PROPAGATE: _propagation_faults,
}
