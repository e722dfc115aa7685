"""Instances that `brute` exhausts in a few milliseconds."""

from math import prod
from random import Random

from cctcsp.model import Problem
from compare.fuzz.draw.events import WORD_EDGES
from compare.fuzz.draw.mixed import draw_mixed, draw_parameters
from compare.fuzz.draw.shapes import draw_crowd, draw_qualitative

_MOST_ASSIGNMENTS = 64


def draw_small(random: Random) -> Problem:
    share = random.random()
    if share < 0.02:
        return draw_qualitative(random, 3)
    return draw_crowd(random, 3, longest=2) if share < 0.05 else _mixture(random)


def _mixture(random: Random) -> Problem:
    parameters = draw_parameters(random)
    count = random.choices((1, 2, 3, 4, 5), (5, 30, 36, 21, 8))[0]
    is_wide = not parameters and random.random() < 0.08
    budget = 2 if is_wide else _MOST_ASSIGNMENTS // prod(map(len, parameters.values()))
    sizes = [_draw_sizes(random) for _ in range(count - is_wide)]
    while prod(map(sum, sizes)) > budget:
        _reduce(random, max(sizes, key=sum))
    if is_wide:
        sizes.append([random.choice(WORD_EDGES), *[1] * (random.random() < 0.2)])
    random.shuffle(sizes)
    return draw_mixed(
        random,
        sizes,
        parameters,
        constraints=random.randint(1 + is_wide, count + 3),
        kindness=random.choice((0.4, 0.7, 0.95)),
        spread=random.choice((4, 70, 130)) if is_wide else random.choice((1, 3, 5)),
    )


def _draw_sizes(random: Random) -> list[int]:
    if random.random() < 0.25:
        return [random.randint(1, 3) for _ in range(random.choice((2, 2, 3)))]
    return [random.choice((1, 2, 3, 3, 4, 4, 5, 6, 8))]


def _reduce(random: Random, sizes: list[int]) -> None:
    position = random.randrange(len(sizes))
    sizes[position] -= 1
    if not sizes[position]:
        del sizes[position]
