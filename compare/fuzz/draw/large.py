"""Instances beyond `brute`, near enough to their threshold that engines restart and learn."""

import math
from dataclasses import replace
from itertools import pairwise
from random import Random

from cctcsp.generate.allen import generate_allen
from cctcsp.generate.plan import generate_plan
from cctcsp.generate.rb import generate_rb
from cctcsp.model import Event, IntegerSet, Interval, Objective, Problem
from compare.fuzz.documents import Document
from compare.fuzz.draw.events import WORD_EDGES, within_limits
from compare.fuzz.draw.mixed import draw_mixed, draw_parameters
from compare.fuzz.draw.relations import Relations
from compare.fuzz.draw.shapes import draw_crowd, draw_qualitative
from compare.fuzz.draw.small import draw_small


def draw_large(random: Random) -> Problem:
    weights = {
        _many_events: 3,
        _crowd: 3,
        _slack: 5,
        _long_events: 6,
        _wide_events: 4,
        _tables: 4,
        _shop: 3,
        _network: 3,
        _plan: 1,
    }
    return random.choices(list(weights), list(weights.values()))[0](random)


def _many_events(random: Random) -> Problem:
    count = random.randint(8, 16)
    members = [random.choice((1, 1, 1, 2, 3)) for _ in range(count)]
    sizes = [[random.randint(5, 24) for _ in range(each)] for each in members]
    constraints = random.randint(2 * count, 4 * count)
    parameters = draw_parameters(random)
    return draw_mixed(random, sizes, parameters, constraints=constraints, kindness=0.99, spread=20)


def _crowd(random: Random) -> Problem:
    return draw_crowd(random, random.randint(6, 8), longest=4)


def _slack(random: Random) -> Problem:
    """A small case whose windows are far wider than anything in them."""
    problem = draw_small(random)

    def widened(event: Event) -> Event:
        if not isinstance(event.latest_end, int) or random.random() < 0.3:
            return event
        end = event.latest_end + random.choice((150, 150, 1000, 10**9))
        # Open durations would make the values grow with the square of the width.
        is_open = isinstance(event.duration, IntegerSet) and event.duration.size > 3
        return event if is_open else replace(event, latest_end=within_limits(end))

    return replace(problem, events={name: widened(each) for name, each in problem.events.items()})


def _long_events(random: Random) -> Problem:
    """A few, with hundreds of starts and an objective: here CP-SAT's presolve has been wrong."""
    unit = random.choice((1, 1, 1, 10**6, 10**12))
    events, values = {}, {}
    for name in (f"e{k}" for k in range(random.randint(2, 5))):
        first, step = random.randint(-60, 60) * unit, random.choice((1, 1, 1, 7, 30)) * unit
        duration = random.choice((0, 10 * unit, 30 * unit, random.randint(1, 60 * unit)))
        starts = range(first, first + random.randint(40, 280) * unit, step)
        events[name] = [first, starts[-1] + duration, duration, step]
        values[name] = [Interval(start, start + duration) for start in starts[:40]]
    relations = Relations(random, values, {}, {}, unit, kindness=0.8)
    constraints = [relations.constraint() for _ in range(random.randint(1, len(events) + 1))]
    return Problem.from_dict({"events": events, "constraints": constraints, "minimize": "makespan"})


def _wide_events(random: Random) -> Problem:
    """Few enough scenarios to count, over domains that span several words."""
    sizes = [[random.choice(WORD_EDGES)] for _ in range(random.randint(2, 3))]
    sizes.append([random.randint(1, 4) for _ in range(random.randint(1, 2))])
    return draw_mixed(
        random, sizes, {}, constraints=random.randint(6, 12), kindness=0.97, spread=70
    )


def _tables(random: Random) -> Problem:
    alpha, density = 0.8, random.uniform(1.8, 2.6)
    threshold = 1 - math.exp(-alpha / density)  # of Model RB
    return generate_rb(
        # The few largest keep a search busy until it splits its tree among threads.
        random.randint(20, 26) if random.random() < 0.8 else random.randint(29, 31),
        threshold * random.uniform(0.88, 1.02),
        alpha=alpha,
        r=density,
        composites=random.randint(0, 3),
        members=random.randint(2, 3),
        initial=random.uniform(0.8, 1),
        activity=random.choice((0.01, 0.05, 0.2)),
        seed=random.randrange(2**32),
    )


def _shop(random: Random) -> Problem:
    """A flexible job shop. Without an objective, its horizon lies near the optimum."""
    jobs, machines = random.randint(5, 7), random.randint(3, 4)
    events: Document = {}
    composites: Document = {}
    constraints: list[Document] = []
    queues: list[list[str]] = [[] for _ in range(machines)]
    for job in range(jobs):
        steps = [f"j{job}s{step}" for step in range(machines)]
        for step, machine in zip(steps, random.sample(range(machines), machines), strict=True):
            choices = sorted({machine, random.choice((machine, machine, 0))})
            names = [f"{step}m{choice}" for choice in choices] if choices[1:] else [step]
            composites |= {step: names} if choices[1:] else {}
            for name, choice in zip(names, choices, strict=True):
                events[name] = {"duration": random.randint(0, 6), "cost": random.randint(0, 5)}
                queues[choice].append(name)
        constraints += [
            {"from": a, "to": b, "end_to_start": {"min": 0}} for a, b in pairwise(steps)
        ]
    objective = random.choice((None, "makespan", "makespan", "cost"))
    document = {
        "horizon": 4 * jobs + random.randint(0, 3) + 10 * (objective == "makespan"),
        "events": events,
        "composites": composites,
        "constraints": [*constraints, *({"disjoint": queue} for queue in queues)],
        "minimize": objective,
    }
    return Problem.from_dict(document)


def _network(random: Random) -> Problem:
    size = random.randint(5, 7)
    if random.random() < 0.6:
        return draw_qualitative(random, size)
    label_size = random.uniform(4, 6.5)
    return generate_allen(size, size - 1, label_size=label_size, seed=random.randrange(2**32))


def _plan(random: Random) -> Problem:
    plan = generate_plan(
        random.randint(10, 30),
        horizon=random.choice((60, 200)),
        seed=random.randrange(2**32),
        feasible=random.random() < 0.7,
    )
    return plan.minimizing(random.choice((None, *Objective)))
