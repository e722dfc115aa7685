"""Which engine gets which turn."""

import math
from typing import NamedTuple

from cctcsp.engines.auto.shape import Shape
from cctcsp.engines.qualitative import qualitative_origin
from cctcsp.model import Problem

NATIVE = "native"

_CHEAP_LINKS = 4_000
_CHEAP_VALUES = 20_000_000
"""Up to these, the native engines build sooner than a solver library loads and encodes."""

_FEW_LINKS = 200
"""Arc consistency gives weak bounds, so it seldom proves the optimum of anything larger."""

_FIRST_LOOK = 0.04


class Turn(NamedTuple):
    """`effort` ends the turn. Without a limit, the `rivals` get short turns of their own in it."""

    engine: str
    effort: float = math.inf
    rivals: tuple[str, ...] = ()
    first_rival_at: float = math.inf


def turns_for(problem: Problem, shape: Shape) -> list[Turn]:
    """In order. Each complete engine has a turn without a limit, in case the others decline."""
    if leads_natively(problem, shape):
        return [Turn(NATIVE, rivals=("sat", "cp-sat"), first_rival_at=8), *_all("cp-sat", "sat")]
    most_links = _CHEAP_LINKS if problem.minimize is None else _FEW_LINKS
    is_cheap = shape.links <= most_links and shape.values <= _CHEAP_VALUES
    first_look = [Turn(NATIVE, _FIRST_LOOK)] if is_cheap else []
    if qualitative_origin(problem) is not None:
        return [*first_look, *_all("sat", "cp-sat", NATIVE)]
    return [*first_look, *_all("cp-sat", "sat", NATIVE)]


def leads_natively(problem: Problem, shape: Shape) -> bool:
    """On tables, bitsets beat clause learning by orders of magnitude."""
    return shape.tables > 0 and 4 * shape.tables >= len(problem.constraints)


def _all(*engines: str) -> list[Turn]:
    return [Turn(engine) for engine in engines]
