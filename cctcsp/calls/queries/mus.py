"""From an infeasible part of a problem to a minimal one."""

from collections.abc import Iterable
from typing import Literal

from cctcsp.calls.queries.oracle import Oracle
from cctcsp.calls.queries.parts import Part, excerpt
from cctcsp.calls.queries.rotation import needed_constraints
from cctcsp.engines.protocol import Capability, Conflict
from cctcsp.errors import EngineFault, Undecided
from cctcsp.model import Problem, Scenario

_WORTH_A_CORE = 24
"""Fewer constraints and rules than this are tried one by one sooner than a core is found."""

Kind = Literal["constraints", "activations", "initial"]


class Shrinker:
    """`part` is infeasible at every moment, by the engine's verdict on that very part."""

    def __init__(self, problem: Problem, part: Part, oracle: Oracle) -> None:
        self.part = part
        self._problem = problem
        self._oracle = oracle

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

        It drops blocks that double in size, and bisects one that cannot go for its needed item. So
        k needed items of n take about 2k log(n/k) verdicts, and n of n little more than n at worst.
        """
        items = tuple(getattr(self.part, kind) if among is None else among)
        doubt = None
        size = max(1, len(items) // 2)
        while items:
            block = items[:size]
            refusal = self._drop(kind, block)
            if refusal is None:
                items, size = items[size:], 2 * size
                continue
            while len(block) > 1:
                middle = len(block) // 2
                if (again := self._drop(kind, block[:middle])) is None:
                    block = block[middle:]
                else:
                    block, refusal = block[:middle], again
            doubt = refusal if isinstance(refusal, Undecided) else doubt
            passed = items.index(block[0])
            items, size = items[passed + 1 :], max(1, passed)
            if kind == "constraints" and isinstance(refusal, Scenario) and items:
                needed = self._shown_needed(refusal)
                items = tuple(item for item in items if item not in needed)
        if doubt:
            raise doubt

    def _shown_needed(self, near_miss: Scenario) -> set[int]:
        whole = excerpt(self._problem, self.part)
        positions = needed_constraints(whole, near_miss, self._oracle.run.check)
        return set(_at(self.part.constraints, positions))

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
        if smaller != part:
            self._adopt(smaller)

    def _drop(self, kind: Kind, block: Iterable[int]) -> Scenario | Undecided | None:
        """None if the block is gone, or else why it stays."""
        dropped = set(block)
        rest = tuple(item for item in getattr(self.part, kind) if item not in dropped)
        try:
            return self._adopt(self.part._replace(**{kind: rest}))
        except Undecided as reason:  # an engine that gave up on this part may take the next
            self._oracle.run.check()
            return reason

    def _adopt(self, part: Part) -> Scenario | None:
        scenario = self._oracle.scenario(excerpt(self._problem, part))
        if scenario is None:
            self.part = part
        return scenario


def _at(items: tuple[int, ...], positions: Iterable[int]) -> tuple[int, ...]:
    chosen = set(positions)
    return tuple(item for position, item in enumerate(items) if position in chosen)
