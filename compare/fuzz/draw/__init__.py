"""Seeded instances, in two tiers."""

from enum import StrEnum
from random import Random

from cctcsp.model import Problem
from compare.fuzz.draw.large import draw_large
from compare.fuzz.draw.small import draw_small

_ONE_LARGE_IN = 100


class Tier(StrEnum):
    SMALL = "small"  # brute knows the answer
    LARGE = "large"  # the engines check each other
    BOTH = "both"


def draw_case(seed: int, number: int, tier: Tier) -> tuple[Tier, Problem]:
    """Each case has a generator of its own, so it is the same however a campaign is split up."""
    if tier is Tier.BOTH:
        tier = Tier.LARGE if (number + 1) % _ONE_LARGE_IN == 0 else Tier.SMALL
    random = Random(f"{tier} {seed} {number}")
    return tier, draw_large(random) if tier is Tier.LARGE else draw_small(random)
