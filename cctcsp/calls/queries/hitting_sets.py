"""The fewest constraints to break, for an engine that can only solve.

Every repair breaks a constraint of every conflict. So drop a smallest set that hits the conflicts
known so far: either a scenario remains, and it is the best, or there is one more conflict to learn.
"""

from collections.abc import Sequence

from cctcsp.calls.queries.mus import Shrinker
from cctcsp.calls.queries.oracle import Oracle
from cctcsp.calls.queries.parts import Part, whole
from cctcsp.certify.scenario import audit
from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.run import Run
from cctcsp.errors import EngineFault
from cctcsp.model import Problem


def relax_by_conflicts(problem: Problem, oracle: Oracle) -> Answer:
    """Like an engine's `relax`, it reports scenarios and bounds to the run on the way."""
    run = oracle.run
    if (best := oracle.scenario(problem)) is not None:
        return Answer(Status.OPTIMAL, best)
    everything = whole(problem)
    if (best := oracle.scenario(problem.keeping((), everything.activations))) is None:
        return Answer(Status.INFEASIBLE)
    run.found(best)
    fewest = len(audit(problem, best).broken)
    conflicts = [_conflict(problem, everything, oracle)]
    bound = 1
    while bound < fewest:
        dropped = hitting_set(conflicts, bound, run)
        if dropped is None:
            bound += 1
            run.bounded(bound)
            continue
        # Dropping all of each new conflict soon leaves a scenario, in case time runs out.
        while True:
            part = everything._replace(
                constraints=tuple(k for k in everything.constraints if k not in dropped)
            )
            scenario = oracle.scenario(problem.keeping(part.constraints, part.activations))
            if scenario is not None:
                break
            conflicts.append(_conflict(problem, part, oracle))
            dropped |= conflicts[-1]
        if (broken := len(audit(problem, scenario).broken)) < fewest:
            best, fewest = scenario, broken
            run.found(best)
    return Answer(Status.OPTIMAL, best)


def _conflict(problem: Problem, infeasible: Part, oracle: Oracle) -> frozenset[int]:
    shrinker = Shrinker(problem, infeasible, oracle)
    shrinker.follow_cores(keep_rules=True)
    shrinker.minimize("constraints")
    if not shrinker.part.constraints:
        fault = "it found a scenario without the constraints, and then answered infeasible"
        raise EngineFault(oracle.engine, [fault])
    return frozenset(shrinker.part.constraints)


def hitting_set(sets: Sequence[frozenset[int]], most: int, run: Run) -> frozenset[int] | None:
    """At most so many items, among them one of each set; None if that takes more."""
    pending = [(frozenset[int](), sorted(sets, key=len))]
    while pending:
        run.check()
        chosen, missed = pending.pop()
        if not missed:
            return chosen
        if len(chosen) + _disjoint_count(missed) > most:
            continue
        tried: set[int] = set()
        for item in sorted(missed[0]):  # each branch does without the items of those before it
            rest = (each - tried for each in missed if item not in each)
            pending.append((chosen | {item}, sorted(rest, key=len)))
            tried.add(item)
    return None


def _disjoint_count(sets: Sequence[frozenset[int]]) -> int:
    """A lower bound: sets that share nothing need an item each."""
    used: set[int] = set()
    count = 0
    for each in sets:
        if used.isdisjoint(each):
            used |= each
            count += 1
    return count
