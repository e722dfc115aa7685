"""What every scenario agrees on, for each variable and parameter."""

from itertools import compress

import numpy as np
from numpy.typing import NDArray

from cctcsp.engines.run import Run
from cctcsp.model import IntegerSet, Problem
from native_search.propagation.boxes import Boxes
from native_search.propagation.columns import BOUNDS, BOX_WIDTH
from native_search.propagation.cycles import has_negative_cycle
from native_search.propagation.extent import EMPTY, NOTHING, Extent, extent_of, union

_EMPTY_BOX = (1, 0, 1, 0, 0, 0, 0, 1)


class Contradiction(Exception):
    """There is no scenario."""


class DomainStore:
    """An extent holds while its variable is active; with an `EMPTY` one it never is.

    Variables go by their numbers. `version` grows with everything that is learnt.
    """

    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem = problem
        self._run = run
        self.numbers = {name: number for number, name in enumerate(problem.variables)}
        self.members = {
            self.numbers[name]: [self.numbers[member] for member in members]
            for name, members in problem.composites.items()
        }
        self.extents = [extent_of(problem, event, run.check) for event in problem.events.values()]
        self.extents += [Extent(*self.covering(members)) for members in self.members.values()]
        self.sure = np.zeros(len(self.extents), np.bool_)
        self.parameters = dict(problem.parameters)
        self.version = 0
        self._rows = np.array([_box(extent) for extent in self.extents], np.int64).reshape(
            -1, BOX_WIDTH
        )
        self.boxes = Boxes(rows=self._rows, sure=self.sure, stop_flag=run.stop_flag)
        for name in problem.initial:
            self.activate(self.numbers[name])
        if not all(self.parameters.values()):
            raise Contradiction

    def may_be_active(self, variable: int) -> bool:
        return bool(self.extents[variable].starts)

    def may_be_a_point(self, variable: int) -> bool:
        return 0 in self.extents[variable].durations

    def sure_roots(self) -> tuple[str, ...]:
        """The names of the variables that are sure to be active, members apart."""
        names = compress(self.problem.variables, self.sure)
        return tuple(name for name in names if name not in self.problem.owner)

    def covering(self, variables: list[int]) -> tuple[IntegerSet, IntegerSet, IntegerSet]:
        """The starts, ends and durations of any of them."""
        extents = [self.extents[variable] for variable in variables]
        starts, ends, durations = (
            union(sets) for sets in zip(*(e[:3] for e in extents), strict=True)
        )
        return starts, ends, durations

    def activate(self, variable: int) -> None:
        if not self.may_be_active(variable):
            raise Contradiction
        self.version += not self.sure[variable]
        self.sure[variable] = True

    def rule_out(self, variable: int) -> None:
        self.narrow(variable, NOTHING)

    def narrow(
        self,
        variable: int,
        starts: IntegerSet | None = None,
        ends: IntegerSet | None = None,
        durations: IntegerSet | None = None,
    ) -> None:
        extent = self.extents[variable].within(starts, ends, durations)
        if extent == EMPTY and self.sure[variable]:
            raise Contradiction
        if extent != self.extents[variable]:
            self.extents[variable] = extent
            self._rows[variable] = _box(extent)
            self.version += 1

    def narrow_parameter(self, name: str, values: IntegerSet) -> None:
        left = self.parameters[name] & values
        if not left:
            raise Contradiction
        self.version += left != self.parameters[name]
        self.parameters[name] = left

    def narrow_by_pairs(self, pair_rows: NDArray[np.int64], most_revisions: int) -> None:
        """`Boxes.narrow`, with the extents following the boxes."""
        before = self._rows.copy()
        moving = self.boxes.narrow(pair_rows, most_revisions)
        if moving is not None and has_negative_cycle(
            self._rows, pair_rows, moving & self.sure, self._run
        ):
            raise Contradiction
        for variable in np.flatnonzero((self._rows != before).any(axis=1)).tolist():
            bounds = self._rows[variable, BOUNDS].reshape(3, 2).tolist()
            self.narrow(variable, *(IntegerSet.between(low, high) for low, high in bounds))


def _box(extent: Extent) -> tuple[int, ...]:
    if not extent.starts:
        return _EMPTY_BOX
    starts, ends, durations, origin, step = extent
    return starts.min, starts.max, ends.min, ends.max, durations.min, durations.max, origin, step
