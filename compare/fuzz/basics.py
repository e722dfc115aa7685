"""The basic questions, put to an engine on this thread. `Undecided` may pass on."""

from collections.abc import Container
from dataclasses import replace

from cctcsp.calls.validator import Validator
from cctcsp.engines.checking import certified, count_within
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Answer, Status
from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from cctcsp.model import Problem, Scenario
from compare.fuzz.rewrite import Rewritten
from compare.trial import Row


def solved(problem: Problem, engine: str, run: Run) -> Row:
    validator = run.listener = Validator(problem, engine, run)
    try:
        answer = engine_for(problem, engine).solve(problem, run)
    except Undecided as reason:
        answer = Answer(Status.UNKNOWN, reason=str(reason))
    return Row(validator.result(answer))


def counted(problem: Problem, engine: str, run: Run) -> Row:
    parts: list[int] = []
    try:
        count_within(problem.minimizing(None), engine, run, parts.append)
    except Undecided as reason:
        return replace(Row.unanswered(problem, engine, str(reason)), count=sum(parts))
    return replace(Row.unanswered(problem, engine), count=sum(parts), complete=True)


def restored(row: Row, rewrite: Rewritten, problem: Problem, passed: Container[Scenario]) -> Row:
    """The answer about a rewrite, as an answer about the problem itself."""

    def restore(scenario: Scenario) -> Scenario:
        old = rewrite.restore(scenario)
        return old if old in passed else certified(problem, row.engine, old)

    scenario, bound = row.result.scenario, row.result.bound
    return replace(row, listed=tuple(map(restore, row.listed))).with_result(
        problem=problem,
        scenario=scenario and restore(scenario),
        bound=None if bound is None else rewrite.restore_bound(bound),
    )
