"""A problem at a glance, in raw text."""

from collections.abc import Iterable
from itertools import islice

from cctcsp.model import Expression, Problem
from cctcsp.report.verdict import counted
from cctcsp.wording.phrases import Phrases, listed

MOST_ROWS = 40


def sizes(problem: Problem) -> str:
    parts = {
        "composite": problem.composites,
        "parameter": problem.parameters,
        "constraint": problem.constraints,
        "rule": problem.activations,
    }
    others = (counted(len(part), noun) for noun, part in parts.items() if part)
    goal = f"; minimize {problem.minimize}" if problem.minimize else ""
    return ", ".join([counted(len(problem.events), "event"), *others]) + goal


def domain(words: Phrases, name: str) -> str:
    """Such as `lasts 15m, between 19:00 and 19:35`."""
    event = words.problem.events[name]
    first, last = (
        term.text if isinstance(term, Expression) else words.time(term)
        for term in (event.earliest_start, event.latest_end)
    )
    duration, step = event.duration, event.step
    lasts = duration.text if isinstance(duration, Expression) else words.durations(duration)
    parts = [f"lasts {lasts}", f"between {first} and {last}"]
    if step != 1:
        parts.append(
            f"in steps of {step.text if isinstance(step, Expression) else words.duration(step)}"
        )
    if event.cost:
        parts.append(f"at a cost of {event.cost}")
    return ", ".join(parts)


def outline(problem: Problem) -> dict[str, list[tuple[str, str]]]:
    """For each part of the problem its first entries, as a name and its meaning."""
    words = Phrases(problem)
    events = ((words.name(name), domain(words, name)) for name in problem.events)
    composites = (
        (name, f"picks {listed(map(words.name, members), 'or')}")
        for name, members in problem.composites.items()
    )
    parameters = ((name, words.numbers(values)) for name, values in problem.parameters.items())
    constraints, rules = range(len(problem.constraints)), range(len(problem.activations))
    return {
        "Events": _first(events, len(problem.events)),
        "Composites": _first(composites, len(problem.composites)),
        "Parameters": _first(parameters, len(problem.parameters)),
        "Constraints": _first(
            ((words.constraint_title(k), words.constraint(k)) for k in constraints),
            len(constraints),
        ),
        "Rules": _first(((words.rule_title(k), words.rule(k)) for k in rules), len(rules)),
    }


def _first(rows: Iterable[tuple[str, str]], total: int) -> list[tuple[str, str]]:
    rest = [("...", f"and {total - MOST_ROWS:,} more")] if total > MOST_ROWS else []
    return [*islice(rows, MOST_ROWS), *rest]
