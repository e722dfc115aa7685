"""From an infeasible part of a problem to a minimal one."""

from collections.abc import Iterable
from typing import Literal

from cctcsp.calls.inquiry.oracle import Oracle
from cctcsp.calls.inquiry.parts import Part, excerpt
from cctcsp.engines.protocol import Capability, Conflict
from cctcsp.errors import EngineFault, Undecided
from cctcsp.model import Problem

_WORTH_A_CORE = 24
"""Fewer constraints and rules than this are tried one by one sooner than a core is found."""

Kind = Literal["constraints", "activations", "initial"]


class Shrinker:
    """`part` is infeasible at every moment, by the engine's verdict on that very part."""

    def __init__(self, problem: Problem, part: Part, oracle: Oracle) -> None:
        self.part = part
        self._problem = problem
        self._oracle = oracle
        self._from_core = False

    def follow_cores(self, *, keep_rules: bool = False) -> None:
        """Takes the engine's core, and the core of that, for as long as it pays."""
        size = self._size(keep_rules)
        while size >= _WORTH_A_CORE and self._oracle.can(Capability.CORES):
            try:
                self._take_core(keep_rules)
            except Undecided:
                self._oracle.run.check()
                return
            before, size = size, self._size(keep_rules)
            if size > before * 3 // 4:
                return

    def minimize(self, kind: Kind, among: Iterable[int] | None = None) -> None:
        """Drops what it can of one kind. Raises `Undecided` unless all that stays is needed.

        A block that cannot go is halved, so k needed items of n take about 2k log(n/k) verdicts.
        Most of a core is needed, so its items go one by one.
        """
        items = tuple(getattr(self.part, kind) if among is None else among)
        singly = len(items) <= 4 or (self._from_core and kind != "initial")
        blocks = [(item,) for item in items] if singly else _halves(items)
        doubt = None
        while blocks:
            block = blocks.pop()
            try:
                if self._adopt(self._without(kind, block)):
                    continue
            except Undecided as reason:  # an engine that gave up on this part may take the next
                self._oracle.run.check()
                doubt = reason if len(block) == 1 else doubt
            if len(block) > 1:
                blocks += _halves(block)
        if doubt:
            raise doubt

    def _size(self, keep_rules: bool) -> int:
        return len(self.part.constraints) + (0 if keep_rules else len(self.part.activations))

    def _take_core(self, keep_rules: bool) -> None:
        part = self.part
        core = self._oracle.core(excerpt(self._problem, part))
        if not isinstance(core, Conflict):
            fault = "it answered infeasible, and then found a scenario"
            raise EngineFault(self._oracle.engine, [fault])
        rules = part.activations if keep_rules else _at(part.activations, core.activations)
        smaller = Part(_at(part.constraints, core.constraints), rules, part.initial)
        # Solvers have been seen to give cores that are feasible. Such a one is ignored.
        if smaller == part or self._adopt(smaller):
            self._from_core = True

    def _without(self, kind: Kind, block: Iterable[int]) -> Part:
        dropped = set(block)
        rest = tuple(item for item in getattr(self.part, kind) if item not in dropped)
        return self.part._replace(**{kind: rest})

    def _adopt(self, part: Part) -> bool:
        if self._oracle.scenario(excerpt(self._problem, part)) is not None:
            return False
        self.part = part
        return True


def _halves(items: tuple[int, ...]) -> list[tuple[int, ...]]:
    middle = len(items) // 2
    return [items[:middle], items[middle:]]


def _at(items: tuple[int, ...], positions: Iterable[int]) -> tuple[int, ...]:
    chosen = set(positions)
    return tuple(item for position, item in enumerate(items) if position in chosen)
