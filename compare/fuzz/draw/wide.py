"""A few events on windows of a hundred to 10^15 values, drawn around a planted scenario."""

from random import Random
from typing import Any

from cctcsp.certify.scenario import audit
from cctcsp.model import Interval, Problem, Scenario
from compare.fuzz.documents import DOMAIN, Document
from compare.fuzz.draw.mixed import draw_activity, draw_parameters
from compare.fuzz.draw.relations import Relations
from compare.fuzz.witness import fitted

_UNITS = (1, 1, 1, 1, 1000, 10**6, 10**9, 10**12, 10**12)
_FAR_ENDS = (10**6, 10**9, 8 * 10**14)
"""The last leaves room for an expression below the format's limit."""

_VALUES_AIMED_AT = 4
_SHARE_BARE = 0.35


def draw_wide(random: Random) -> tuple[Problem, Scenario]:
    return _bare(random) if random.random() < _SHARE_BARE else _mixed(random)


def _bare(random: Random) -> tuple[Problem, Scenario]:
    """Unions of Allen relations and little else, so that a presolve reasons as far as it can."""
    timeline = _Timeline(random, random.choice(_UNITS), share_with_step=random.choice((0, 0, 0.7)))
    for k in range(random.randint(2, 4)):
        timeline.add(f"e{k}")
    relations = Relations(random, timeline.values, {}, {}, 1, kindness=1)
    unions = [relations.union() for _ in range(len(timeline.events) - 1)]
    document = {"events": timeline.events, "constraints": unions, "minimize": "makespan"}
    return Problem.from_dict(document), relations.preferred_values({})


def _mixed(random: Random) -> tuple[Problem, Scenario]:
    unit = random.choice(_UNITS)
    tops = [f"e{k}" for k in range(random.choice((2, 2, 3, 3, 3, 4, 5, 6)))]
    share = random.choice((0, 0, 0.3, 0.6))
    composites = {
        name: [f"{name}_{k}" for k in range(random.randint(2, 3))]
        for name in tops
        if random.random() < share
    }
    timeline = _Timeline(random, unit, share_with_step=random.choice((0, 0.3, 0.7, 1)))
    for name in (member for top in tops for member in composites.get(top, [top])):
        timeline.add(name)
    parameters = draw_parameters(random) if random.random() < 0.5 else {}
    setting = {name: random.choice(own) for name, own in parameters.items()}
    for event in timeline.events.values():
        if setting and random.random() < 0.5:
            _parametrise(random, event, setting, unit)
    leeway = random.choice((1, unit, 10 * unit, 30 * unit))
    relations = Relations(random, timeline.values, composites, parameters, leeway, kindness=1)
    document = {
        "parameters": {name: {"in": own} for name, own in parameters.items()},
        "events": timeline.events,
        "composites": composites,
        "constraints": [_constraint(random, relations) for _ in range(_count(random, len(tops)))],
        "minimize": random.choices((None, "makespan", "cost"), (15, 70, 15))[0],
    }
    if random.random() < 0.5:
        document |= draw_activity(random, tops, composites, relations)
    problem = Problem.from_dict(document)
    planted = fitted(problem, relations.preferred_values(setting))
    kept = set(range(len(problem.constraints))) - audit(problem, planted).broken.keys()
    return problem.keeping(kept, set(range(len(problem.activations)))), planted


def _count(random: Random, variables: int) -> int:
    """Of constraints: from too few to connect the variables to two for each."""
    return random.randint(variables - 2, random.choice((variables, variables, 2 * variables + 1)))


def _constraint(random: Random, relations: Relations) -> Document:
    return relations.union() if random.random() < 0.5 else relations.constraint()


class _Timeline:
    """Events, each with a few true values. These lie early, or touch those of earlier events."""

    def __init__(self, random: Random, unit: int, share_with_step: float) -> None:
        self._random, self._unit, self._share_with_step = random, unit, share_with_step
        self._spread = random.choice((2, 2, 5, 12))
        self._share_fixed = random.choice((1, 1, 0.7, 0.3))
        self._share_far = random.choice((0, 0, 0, 0.7))
        self.events: Document = {}
        self.values: dict[str, list[Interval]] = {}

    def add(self, name: str) -> None:
        random = self._random
        first = self._amount(random.randint(-self._spread, self._spread // 2) * 10)
        durations, duration_set = self._durations()
        last_end = first + max(durations) + self._amount(random.randint(10, 50) * 10)
        if random.random() < self._share_far:
            last_end = max(last_end, random.choice(_FAR_ENDS))
        step = self._step()
        self.events[name] = {
            **dict(zip(DOMAIN, (first, last_end, duration_set, step), strict=True)),
            "cost": random.choice((0, 1, 2, 7, self._amount(1))),
        }
        self.values[name] = [
            self._value(range(first, last_end - duration + 1, step), duration)
            for duration in random.choices(durations, k=_VALUES_AIMED_AT)
        ]

    def _amount(self, units: int) -> int:
        """Mostly round, so that numbers share factors, but also just off or anywhere between."""
        random = self._random
        offsets = (0, random.randint(1, 2), random.randrange(self._unit))
        return units * self._unit + random.choices(offsets, (6, 1, 2))[0]

    def _durations(self) -> tuple[list[int], Any]:
        """Some of the durations, and the whole set."""
        random = self._random
        short = random.choice((0, self._amount(10), self._amount(30), self._amount(60)))
        short = short if random.random() < 0.7 else self._amount(random.randint(1, 120))
        if random.random() < self._share_fixed:
            return [short], short
        long = short + self._amount(random.choice((1, 10, 30)))
        if random.random() < 0.5:
            return [short, long], {"in": [short, long]}
        return [short, random.randint(short, long), long], {"min": short, "max": long}

    def _step(self) -> int:
        random = self._random
        if random.random() >= self._share_with_step:
            return 1
        return random.choice((2, 7, self._amount(1), self._amount(5), self._amount(30)))

    def _value(self, starts: range, duration: int) -> Interval:
        random = self._random
        endpoints = [time for own in self.values.values() for value in own for time in value]
        aims = (
            starts[0],
            random.choice(endpoints or starts) - random.choice((0, duration)),
            random.choice(starts),
        )
        position = (random.choices(aims, (4, 5, 1))[0] - starts[0]) // starts.step
        start = starts[max(0, min(position, len(starts) - 1))]
        return Interval(start, start + duration)


def _parametrise(random: Random, event: Document, setting: dict[str, int], unit: int) -> None:
    """One number becomes an expression, which has its value under the planted setting."""
    key, name = random.choice(DOMAIN), random.choice(list(setting))
    factor, divisor = random.choice((1, unit, 30 * unit + 1)), random.choice((1, 1, 2, 7))
    if isinstance(event[key], int):
        rest = event[key] - factor * setting[name] // divisor
        event[key] = f"{rest} + {factor} * {name}" + (f" / {divisor}" if divisor > 1 else "")
