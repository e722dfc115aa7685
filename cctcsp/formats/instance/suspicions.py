"""Warnings: what is legal, and probably unmeant."""

from collections import defaultdict

from cctcsp.formats.findings import Findings, quoted
from cctcsp.model import Event, Expression, Problem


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
    from cctcsp.report.phrases import Phrases

    phrases = Phrases(problem)
    window = f"{phrases.time(start)} to {phrases.time(end)}"
    return f"its window, {window}, is shorter than its duration, {phrases.duration(duration.min)}"


def _reachable(problem: Problem) -> set[str]:
    """The variables that would be active if every test held and every member were picked."""
    if len(problem.initial) + len(problem.owner) == len(problem.variables):
        return set(problem.variables)
    targets: defaultdict[int, list[str]] = defaultdict(list)
    missing: dict[int, set[str]] = {}
    waiting: defaultdict[str, list[int]] = defaultdict(list)
    for conditions, target, _, _ in problem.activations:
        group = id(conditions)
        targets[group].append(target)
        if group not in missing:
            missing[group] = {name for condition in conditions for name in condition.variables}
            for name in missing[group]:
                waiting[name].append(group)
    reached: set[str] = set()
    pending = set(problem.initial).union(*(targets[g] for g, needs in missing.items() if not needs))
    while pending:
        name = pending.pop()
        if name in reached:
            continue
        reached.add(name)
        pending.update(problem.composites.get(name, ()))
        for group in waiting[name]:
            missing[group].remove(name)
            if not missing[group]:
                pending.update(targets[group])
    return reached
