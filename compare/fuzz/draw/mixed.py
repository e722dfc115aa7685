"""Instances that mix every part of the format, at any size."""

from collections.abc import Sequence
from random import Random

from cctcsp.model import Problem
from compare.fuzz.documents import Document
from compare.fuzz.draw.events import Axis, draw_axis, draw_event, parametrise
from compare.fuzz.draw.relations import Relations

_ODD_NAMES = ("a b", "é", "0", "x0.m0", '"', "<b>", "None", "活动", "-1", "%s\\", "E0", "e0 ")


def draw_parameters(random: Random) -> dict[str, list[int]]:
    """Values around 0, so that expressions divide by it and round negative quotients."""
    names = random.choices(("", "P", "PQ"), (75, 18, 7))[0]
    most = 4 - len(names)
    return {name: random.sample(range(-2, 4), random.randint(1, most)) for name in names}


def draw_mixed(
    random: Random,
    sizes: Sequence[Sequence[int]],
    parameters: dict[str, list[int]],
    *,
    constraints: int,
    kindness: float,
    spread: int,
) -> Problem:
    """`sizes` has the domains of each variable: one makes an event, as a rule, more a composite."""
    axis = draw_axis(random, bool(parameters))
    composites: dict[str, list[str]] = {}
    drawn, tops = {}, _names(random, len(sizes))
    for name, own in zip(tops, sizes, strict=True):
        is_composite = len(own) > 1 or random.random() < 0.04
        members = [f"{name}_{k}" for k in range(len(own))] if is_composite else [name]
        composites |= {name: members} if is_composite else {}
        for member, size in zip(members, own, strict=True):
            drawn[member] = draw_event(random, _axis_of_one(random, axis), size, spread)
    events = {name: event.document for name, event in drawn.items()}
    for event in events.values():
        if parameters and random.random() < 0.5:
            parametrise(random, event, list(parameters), axis.unit)
    values = {name: event.values for name, event in drawn.items()}
    relations = Relations(random, values, composites, parameters, axis.unit, kindness)
    document = {
        "parameters": {name: {"in": own} for name, own in parameters.items()},
        "events": events,
        "composites": composites,
        "constraints": [relations.constraint() for _ in range(constraints)],
        "minimize": random.choices((None, "makespan", "cost"), (55, 28, 17))[0],
        "clock": {"origin": "7:00 pm", "unit": "minute"} if random.random() < 0.03 else None,
    }
    return Problem.from_dict(document | draw_activity(random, tops, composites, relations))


def _names(random: Random, count: int) -> list[str]:
    if count <= len(_ODD_NAMES) and random.random() < 0.05:
        return random.sample(_ODD_NAMES, count)
    return [f"e{k}" for k in range(count)]


def _axis_of_one(random: Random, axis: Axis) -> Axis:
    """Now and then one event lies far from the others."""
    is_far = axis == Axis(0, 1) and random.random() < 0.02
    return Axis(random.choice((70, -(10**6), 10**14)), 1) if is_far else axis


def draw_activity(
    random: Random, tops: list[str], composites: dict[str, list[str]], relations: Relations
) -> Document:
    share = random.choice((0, 0, 0.3, 0.5, 0.5, 0.7))
    optional = [name for name in tops[random.random() < 0.9 :] if random.random() < share]
    initial = [name for name in tops if name not in optional]
    rules = []
    for target in optional + [random.choice(tops)] * (random.random() < 0.1):
        # Several rules from one cause are what an engine would merge.
        cause = random.choice(initial) if initial and random.random() < 0.6 else None
        count = random.choices((0, 1, 2, 3), (1, 10, 7, 2))[0]
        rules += [{"if": relations.conditions(cause), "activate": target} for _ in range(count)]
    if optional and random.random() < 0.35:
        cycle = random.sample(optional, random.randint(1, min(3, len(optional))))
        for cause, target in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
            subject = random.choice([cause, *composites.get(cause, ())])
            rules.append({"if": relations.conditions(subject), "activate": target})
    random.shuffle(rules)
    return {"initial": initial, "activations": rules}
