"""Shows that constraints are needed in a conflict without a solve for each: *model rotation*.

An assignment that breaks just one constraint shows that the others can hold together. To mend it
by moving one event often breaks just one other, and so on along a chain (Marques-Silva and Lynce).
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from cctcsp.certify.definitions import fires
from cctcsp.certify.scenario import audit
from cctcsp.model import UNBOUNDED, Binary, Interval, Problem, Scenario

_MOVES_TO_TRY = 3
_MOST_RANGES = 8


def needed_constraints(
    problem: Problem, near_miss: Scenario, check: Callable[[], None]
) -> set[int]:
    """Positions of constraints, without any one of which the checker has passed a scenario."""
    needed: set[int] = set()
    pending = [iter([near_miss])]
    while pending:
        for assignment in pending.pop():
            check()
            found = audit(problem, assignment)
            if found.unsound or len(found.broken) != 1:
                continue
            (position,) = found.broken
            relation = problem.constraints[position].relation
            if position not in needed and isinstance(relation, Binary):
                pending += (
                    islice(_mended(relation, assignment, moved), _MOVES_TO_TRY)
                    for moved in relation.variables
                )
            needed.add(position)
            break
    return needed


def _mended(relation: Binary, assignment: Scenario, moved: str) -> Iterator[Scenario]:
    """With one variable shifted to an edge of what the relation allows, the nearest first."""
    event = assignment.picks.get(moved, moved)
    own = assignment.events[event]
    other = assignment.interval(relation.target if moved == relation.source else relation.source)
    ranges = (piece for test in relation.distances for piece in test.allowed.ranges[:_MOST_RANGES])
    gaps = {0, 1, *(end for piece in ranges for end in piece if abs(end) < UNBOUNDED)}
    shifts = {
        anchor + sign * gap - time
        for anchor in other or ()
        for time in own
        for gap in gaps
        for sign in (1, -1)
    }
    for shift in sorted(shifts, key=lambda shift: (abs(shift), shift)):
        shifted = Interval(own.start + shift, own.end + shift)
        candidate = replace(assignment, events={**assignment.events, event: shifted})
        if fires(relation, candidate):
            yield candidate
