"""Which engines make up the portfolio for an instance."""

from cctcsp.engines.auto.shape import Shape
from cctcsp.engines.portfolio import Entry
from cctcsp.engines.qualitative import qualitative_origin
from cctcsp.model import Problem

NATIVE = "native"

_CHEAP_LINKS = 4_000
_CHEAP_VALUES = 20_000_000
"""Up to these, the native engines build sooner than a solver library loads and encodes."""

_FEW_LINKS = 200
"""Arc consistency gives weak bounds, so it seldom proves the optimum of anything larger."""

_FIRST_LOOK = 0.04
_SHARE = 0.02


def portfolio_for(problem: Problem, shape: Shape) -> list[Entry]:
    """Each complete engine has an entry without a limit, in case the others decline."""
    if leads_natively(problem, shape):
        return [Entry(NATIVE), Entry("cp-sat", _SHARE, wait=24), Entry("sat", _SHARE, wait=8)]
    most_links = _CHEAP_LINKS if problem.minimize is None else _FEW_LINKS
    is_cheap = shape.links <= most_links and shape.values <= _CHEAP_VALUES
    first_look = [Entry(NATIVE, limit=_FIRST_LOOK)] if is_cheap else []
    if qualitative_origin(problem) is not None:
        return [*first_look, *_all("sat", "cp-sat", NATIVE)]
    return [*first_look, *_all("cp-sat", "sat", NATIVE)]


def leads_natively(problem: Problem, shape: Shape) -> bool:
    """On tables, bitsets beat clause learning by orders of magnitude."""
    return shape.tables > 0 and 4 * shape.tables >= len(problem.constraints)


def _all(*engines: str) -> list[Entry]:
    return [Entry(engine) for engine in engines]
