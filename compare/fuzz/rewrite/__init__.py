"""Changes to an instance that must not change its answer."""

from collections.abc import Callable
from random import Random

from cctcsp.model import FORMAT_1, Problem
from compare.fuzz.rewrite.composites import composite_as_rules
from compare.fuzz.rewrite.rewritten import Rewritten
from compare.fuzz.rewrite.spelling import converse, rename, reorder
from compare.fuzz.rewrite.times import scale, shift

REWRITES: dict[str, Callable[[Problem, Random], Rewritten | None]] = {
    "shift": shift,
    "scale": scale,
    "rename": rename,
    "reorder": reorder,
    "converse": converse,
    "composite as rules": composite_as_rules,
}
"""Each gives None where it does not apply."""

_FEATURES = FORMAT_1
"""Those that all rewrites handle. They would leave the times of any other as they are."""


def apply_rewrite(name: str, problem: Problem, random: Random) -> Rewritten | None:
    return REWRITES[name](problem, random) if problem.features <= _FEATURES else None


__all__ = ["REWRITES", "Rewritten", "apply_rewrite"]
