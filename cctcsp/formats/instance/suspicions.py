"""Warnings: what is legal, and probably unmeant."""

from collections import defaultdict
from collections.abc import Iterator

from cctcsp.formats.findings import Findings, quoted
from cctcsp.model import Event, Expression, Problem
from cctcsp.wording.phrases import Phrases


def warn_of_the_unmeant(problem: Problem, findings: Findings) -> None:
    reachable = _reachable(problem)
    for part, names in (("events", problem.events), ("composites", problem.composites)):
        for name in names:
            if name not in reachable and name not in problem.owner:
                cause = 'it is not in "initial", and no rule that can fire has it as its target'
                findings.warn((part, name), f"nothing can activate {quoted(name)}: {cause}")
    for name, event in problem.events.items():
        if cause_of_emptiness := _why_without_value(event, problem):
            findings.warn(
                ("events", name), f"{quoted(name)} can never happen: {cause_of_emptiness}"
            )


def _why_without_value(event: Event, problem: Problem) -> str | None:
    start, end, duration = event.earliest_start, event.latest_end, event.duration
    if isinstance(duration, Expression):
        return None
    if not duration:
        return "its set of durations is empty"
    if isinstance(start, Expression) or isinstance(end, Expression) or start + duration.min <= end:
        return None
    phrases = Phrases(problem)
    window = f"{phrases.time(start)} to {phrases.time(end)}"
    return f"its window, {window}, is shorter than its duration, {phrases.duration(duration.min)}"


def _reachable(problem: Problem) -> set[str]:
    """The variables that would be active if every test held and every member were picked."""
    reached: set[str] = set()
    # A rule waits under one variable that it lacks, and is looked at again when that is reached.
    waiting: defaultdict[str, list[tuple[Iterator[str], str]]] = defaultdict(list)

    def advance(pending: list[tuple[Iterator[str], str]]) -> None:
        while pending:
            needs, target = rule = pending.pop()
            if lacking := next((name for name in needs if name not in reached), None):
                waiting[lacking].append(rule)
            elif target not in reached:
                for name in (target, *problem.composites.get(target, ())):
                    reached.add(name)
                    pending += waiting.pop(name, ())

    advance([(iter(()), name) for name in problem.initial])
    for conditions, target, _, _ in problem.activations:
        if target not in reached:
            advance([((name for item in conditions for name in item.variables), target)])
    return reached
