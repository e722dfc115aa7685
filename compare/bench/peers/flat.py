"""An instance of table constraints as a plain binary CSP, in which every variable is active.

That spares a peer the rules. A solution still holds a scenario, but a refutation only rules out
the scenarios in which every variable is active.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cctcsp.errors import Undecided
from cctcsp.model import Binary, Constraint, Event, IntegerSet, Problem, Table


class Flat(NamedTuple):
    """Variable i takes the values below `sizes[i]`. `allowed` has one matrix for a pair i < j."""

    sizes: list[int]
    allowed: dict[tuple[int, int], NDArray[np.bool_]]


class _Place(NamedTuple):
    """The event's starts are these values of that variable. A composite's members lie in a row."""

    variable: int
    values: slice


def flatten(problem: Problem) -> Flat:
    """Raises `Undecided` unless starts count from 0 and all constraints are tables on events."""
    sizes: list[int] = []
    places: dict[str, _Place] = {}
    for name in problem.variables:
        if name not in problem.owner:
            size = 0
            for event in problem.composites.get(name, (name,)):
                first, size = size, size + _count_of_starts(problem.events[event])
                places[event] = _Place(len(sizes), slice(first, size))
            sizes.append(size)
    flat = Flat(sizes, {})
    for constraint in problem.constraints:
        _add(flat, places, constraint)
    return flat


def _count_of_starts(event: Event) -> int:
    match event:
        case Event(0, int(end), IntegerSet() as duration, 1) if duration.size == 1:
            return max(0, end - duration.min + 1)
    raise Undecided("a plain CSP needs events of a fixed duration that start from 0")


def _add(flat: Flat, places: dict[str, _Place], constraint: Constraint) -> None:
    match constraint:
        case Constraint(Binary(source, target, None, (), None, Table() as table), ()) if (
            source in places and target in places
        ):
            first, second, rows = places[source], places[target], table.rows
        case _:
            raise Undecided("a plain CSP needs tables of forbidden pairs between events")
    if first.variable == second.variable:  # two members are never both active
        return
    if first.variable > second.variable:
        first, second, rows = second, first, rows[:, ::-1]
    pair = (first.variable, second.variable)
    if pair not in flat.allowed:
        flat.allowed[pair] = np.ones([flat.sizes[variable] for variable in pair], bool)
    block = flat.allowed[pair][first.values, second.values]
    rows = rows[((rows >= 0) & (rows < block.shape)).all(axis=1)]
    block[rows[:, 0], rows[:, 1]] = False
