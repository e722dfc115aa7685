"""Changes to an instance that must not change its answer."""

from collections.abc import Callable
from random import Random

from cctcsp.model import Problem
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

__all__ = ["REWRITES", "Rewritten"]
