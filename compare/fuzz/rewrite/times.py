"""The same instance at other times, or in a finer unit."""

from collections.abc import Callable
from itertools import islice, product
from math import prod
from random import Random
from typing import assert_never

from cctcsp.engines.brute import values_of
from cctcsp.errors import InputError
from cctcsp.model import Interval, Objective, Problem, Scenario
from compare.fuzz.documents import DISTANCES, TABLES, Document, mapped_set, relations
from compare.fuzz.rewrite.rewritten import Rewritten

_MOST_LISTED = 2000


def shift(problem: Problem, random: Random) -> Rewritten | None:
    offset = random.choice((1, 3, 64, 1000, 2**32, 10**14)) * random.choice((1, -1))
    document = shifted(problem.to_dict(), offset)
    if problem.minimize is Objective.MAKESPAN and not problem.initial:
        del document["minimize"]  # with nothing active it is 0, wherever the events lie
    return _rewritten(document, lambda time: time - offset)


def shifted(document: Document, offset: int) -> Document:
    """Moves the document in place."""
    for event in document["events"].values():
        for key in ("earliest_start", "latest_end"):
            is_text = isinstance(event[key], str)
            event[key] = f"({event[key]}) + {offset}" if is_text else event[key] + offset
    _change_relations(document, ("start", "end"), lambda time: time + offset)
    return document


def scale(problem: Problem, random: Random) -> Rewritten | None:
    """Steps and durations are scaled too, so that no new value appears between the old."""
    factor = random.choice((2, 3, 10, 64, 10**6))
    document = problem.to_dict()
    for name, event in document["events"].items():
        for key in ("earliest_start", "latest_end", "step", "duration"):
            value = event.get(key, 1)
            if isinstance(value, dict):
                if (durations := _durations(problem, name)) is None:
                    return None
                event[key] = {"in": [duration * factor for duration in durations]}
            else:
                event[key] = f"({value}) * {factor}" if isinstance(value, str) else value * factor
    _change_relations(document, ("start", "end", "duration", *DISTANCES), lambda t: t * factor)
    return _rewritten(document, lambda time: -(-time // factor))


def _durations(problem: Problem, name: str) -> list[int] | None:
    """All that the event can have, unless there is too much to go through."""
    event = problem.events[name]
    domains = [problem.parameters[parameter] for parameter in event.parameters]
    if prod(domain.size for domain in domains) > _MOST_LISTED:
        return None
    settings = (dict(zip(event.parameters, values, strict=True)) for values in product(*domains))
    values = (value for setting in settings for value in values_of(event, setting))
    listed = list(islice(values, _MOST_LISTED + 1))
    return None if len(listed) > _MOST_LISTED else sorted({v.duration for v in listed})


def _change_relations(
    document: Document, sets: tuple[str, ...], change: Callable[[int], int]
) -> None:
    for relation in relations(document):
        for key in relation.keys() & sets:
            relation[key] = mapped_set(relation[key], change)
        for key in relation.keys() & TABLES:
            relation[key] = [[change(time) for time in row] for row in relation[key]]


def _rewritten(document: Document, back: Callable[[int], int]) -> Rewritten | None:
    try:
        problem = Problem.from_dict(document)
    except InputError:  # a time has passed the format's limit
        return None

    def restore(scenario: Scenario) -> Scenario:
        events = {name: Interval(*map(back, times)) for name, times in scenario.events.items()}
        return Scenario(events, scenario.picks, scenario.parameters)

    if problem.minimize is Objective.MAKESPAN:
        return Rewritten(problem, restore, back)
    if problem.minimize is Objective.COST or problem.minimize is None:
        return Rewritten(problem, restore)
    assert_never(problem.minimize)
