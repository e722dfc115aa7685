"""Which engines make up the portfolio for an instance."""

from cctcsp.engines.auto.shape import Shape
from cctcsp.engines.portfolio import Entry
from cctcsp.engines.qualitative import qualitative_origin
from cctcsp.model import Problem

NATIVE = "native"
LCG = "lcg"

_MOST_STARTS = 20_000_000
"""Bitsets of more take longer to build than `lcg` takes to answer."""

_FIRST_LOOK = 0.04
_SMALL_SHARE = 0.02
_CP_SAT_SHARE = 0.2

_EVENTS_PER_WAIT = 1_000
"""CP-SAT's model costs time and memory by its size, so a large plan waits longer for it."""


def portfolio_for(problem: Problem, shape: Shape) -> list[Entry]:
    """Each complete engine has an entry without a limit, in case the others decline."""
    if is_mostly_tables(shape):
        # Arc consistency gives weak bounds, and cannot count the tasks on a machine.
        is_mixed = problem.minimize is not None or shape.timed_pairs > 0
        lcg = Entry(LCG, 0.2, wait=0.1) if is_mixed else Entry(LCG)
        encodings = Entry("cp-sat", _SMALL_SHARE, wait=24), Entry("sat", _SMALL_SHARE, wait=8)
        return [Entry(NATIVE), lcg, *encodings]
    if qualitative_origin(problem) is not None:
        return [Entry(LCG, limit=_FIRST_LOOK), *_all("sat", LCG, "cp-sat", NATIVE)]
    wait = 3 + len(problem.events) / _EVENTS_PER_WAIT
    return [Entry(LCG), Entry("cp-sat", _CP_SAT_SHARE, wait), *_all("sat", NATIVE)]


def is_mostly_tables(shape: Shape) -> bool:
    """On tables, bitsets beat clause learning by orders of magnitude."""
    is_narrow = shape.starts <= _MOST_STARTS
    return shape.tables > 0 and is_narrow and 3 * shape.tight_tables >= shape.timed_pairs


def _all(*engines: str) -> list[Entry]:
    return [Entry(engine) for engine in engines]
