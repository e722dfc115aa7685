"""Seeded instances, in three tiers."""

from enum import StrEnum
from random import Random
from typing import NamedTuple

from cctcsp.model import Problem, Scenario
from compare.fuzz.draw.large import draw_large
from compare.fuzz.draw.small import draw_small
from compare.fuzz.draw.wide import draw_wide


class Tier(StrEnum):
    SMALL = "small"  # brute knows the answer
    LARGE = "large"  # the engines check each other
    WIDE = "wide"  # so they do here, and one scenario is known
    ALL = "all"


_ROUND = 100
_TIER_AT = {24: Tier.WIDE, 49: Tier.WIDE, 74: Tier.WIDE, 99: Tier.LARGE}
"""By a case's place in its round. All others are small."""


class Case(NamedTuple):
    tier: Tier
    problem: Problem
    planted: Scenario | None = None


def draw_case(seed: int, number: int, tier: Tier) -> Case:
    """Each case has a generator of its own, so it is the same however a campaign is split up."""
    if tier is Tier.ALL:
        tier = _TIER_AT.get(number % _ROUND, Tier.SMALL)
    random = Random(f"{tier} {seed} {number}")
    if tier is Tier.WIDE:
        return Case(tier, *draw_wide(random))
    return Case(tier, draw_large(random) if tier is Tier.LARGE else draw_small(random))
