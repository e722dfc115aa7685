"""Shapes that engines recognise and treat apart, and that a free mixture would never hit."""

from itertools import combinations
from random import Random

from cctcsp.model import Allen, Problem
from compare.fuzz.documents import DISTANCES, Document

_APART = ["before", "meets", "met_by", "after"]
_COMPARISONS = (0, {"min": 0}, {"min": 1}, {"max": 0}, {"max": -1})


def draw_qualitative(random: Random, size: int) -> Problem:
    """Points and free intervals, where only the order of the endpoints matters."""
    names = [f"e{k}" for k in range(size)]
    origin = random.choice((0, 0, -3))
    window = {"earliest_start": origin, "latest_end": origin + 2 * size - 1}
    durations = (0, {"min": 1}, {"min": 1}, {"min": 1})

    def comparison(pair: tuple[str, ...]) -> Document:
        source, target = random.sample(pair, 2)
        if random.random() < 0.15:
            test: Document = {random.choice(DISTANCES): random.choice(_COMPARISONS)}
        else:
            test = {"allen": random.sample(list(Allen), random.randint(size - 1, size + 3))}
        return {"from": source, "to": target, **test}

    def constraint(pair: tuple[str, ...]) -> Document:
        relation = {"disjoint": list(pair)} if random.random() < 0.1 else comparison(pair)
        return relation | ({"if": [comparison(tuple(names))]} if random.random() < 0.1 else {})

    rule = {"if": [comparison(tuple(names[:-1]))], "activate": names[-1]}
    document = {
        "events": {name: window | {"duration": random.choice(durations)} for name in names},
        "constraints": [constraint(pair) for pair in combinations(names, 2)],
        "activations": [rule] if random.random() < 0.3 else [],
    }
    return Problem.from_dict(document)


def draw_crowd(random: Random, size: int, longest: int) -> Problem:
    """Events that share a resource with barely room, said pair by pair or in one `disjoint`."""
    durations = {f"e{k}": random.randint(random.random() < 0.8, longest) for k in range(size)}
    horizon = sum(durations.values()) + random.choice((-1, 0, 0, 1))
    names = list(durations)
    queue = [_apart(random, pair) for pair in combinations(names, 2)]
    gaps = ({"min": 1}, {"max": 3}, {"in": [{"max": -4}, {"min": 2}]})
    extras = [
        {"from": source, "to": target, "end_to_start": random.choice(gaps)}
        for source, target in (random.sample(names, 2) for _ in range(random.randint(0, size - 2)))
    ]
    trigger = {"of": names[0], "start": {"max": random.randint(0, max(0, horizon))}}
    document = {
        "horizon": horizon,
        "events": {name: {"duration": length, "cost": 1} for name, length in durations.items()},
        "constraints": extras + (queue if random.random() < 0.7 else [{"disjoint": names}]),
        "activations": [{"if": [trigger], "activate": names[-1]}] * (random.random() < 0.5),
        "minimize": random.choice((None, "makespan", "cost")),
    }
    return Problem.from_dict(document)


def _apart(random: Random, pair: tuple[str, ...]) -> Document:
    """Mostly the four relations that say so, and now and then a near miss."""
    source, target = random.sample(pair, 2)
    forms: tuple[Document, ...] = (
        {"from": source, "to": target, "allen": _APART},
        {"disjoint": [source, target]},
        {"from": source, "to": target, "allen": random.sample(_APART, 3)},
        {"from": source, "to": target, "allen": [*_APART, "equals"]},
        {"from": source, "to": target, "allen": _APART, "if": [{"of": source, "end": {"min": 3}}]},
    )
    return random.choices(forms, (20, 3, 2, 1, 1))[0]
