"""Clauses, gates and differences, with constants folded away."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

from native_search.lcg.lowering.formulas import Difference, Formula, negated
from native_search.lcg.lowering.model import FALSE, NONE, TRUE, Branching, Model

_MOST_PAIRWISE = 10


class Logic:
    """An *atom* is a Boolean that says whether a difference holds, while both ends are present."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.implications: set[tuple[int, int]] = set()
        """Between presences. Each one known spares a gate, and lets a difference push sooner."""
        self.choices: dict[int, int] = {}
        """Picks with the same value here are never both true."""
        self._gates: dict[frozenset[int], int] = {}
        self._atoms: dict[tuple[int, int], dict[int, int]] = {}

    def clause(self, booleans: Iterable[int]) -> None:
        """One is true, or an optional one is absent."""
        kept = set(booleans)
        kept.update([self.model.presence(boolean) ^ 1 for boolean in kept])
        kept.discard(FALSE)
        if TRUE not in kept and not any(boolean ^ 1 in kept for boolean in kept):
            self.model.clauses.extend((*sorted(kept), NONE))

    def all_of(self, booleans: Iterable[int]) -> int:
        """A Boolean that is never absent, and says whether these are all present and true."""
        kept = set(booleans)
        kept.update([self.model.presence(boolean) for boolean in kept])
        kept.discard(TRUE)
        if FALSE in kept or any(boolean ^ 1 in kept for boolean in kept):
            return FALSE
        if len(kept) <= 1:
            return kept.pop() if kept else TRUE
        if (key := frozenset(kept)) not in self._gates:
            gate = self._gates[key] = self.model.boolean()
            for boolean in sorted(kept):
                self.clause((gate ^ 1, boolean))
            self.clause((gate, *(boolean ^ 1 for boolean in kept)))
        return self._gates[key]

    def implies(self, first: int, second: int) -> bool:
        return second in (TRUE, first) or (first, second) in self.implications

    def both(self, first: int, second: int) -> int:
        """Of two presences."""
        if self.implies(first, second):
            return first
        if self.implies(second, first):
            return second
        if self.choices.get(first, NONE) == self.choices.get(second):
            return FALSE
        return self.all_of((first, second))

    def at_most_one(self, booleans: Sequence[int]) -> None:
        if len(booleans) <= _MOST_PAIRWISE:
            for first, second in combinations(booleans, 2):
                self.clause((first ^ 1, second ^ 1))
            return
        none_so_far = TRUE
        for boolean in booleans:
            self.clause((boolean ^ 1, none_so_far))
            none_so_far = self.all_of((none_so_far, boolean ^ 1))

    def require(self, formula: Formula, on: int = TRUE) -> None:
        """While `on` holds. Each clause of the formula binds while its variables are present."""
        for clause in formula:
            verdicts = [self._verdict(difference) for difference in clause]
            if True in verdicts:
                continue
            undecided = [d for d, verdict in zip(clause, verdicts, strict=True) if verdict is None]
            if on == TRUE and len(undecided) == 1:
                self._add(undecided[0], TRUE)
            elif on == TRUE and len(undecided) == 2:
                self._order(*undecided)
            else:
                self.clause((on ^ 1, self._scope(clause[0]) ^ 1, *map(self.atom, undecided)))

    def holds(self, formula: Formula) -> list[int]:
        """Booleans that are all true if it holds, given that its variables are present."""
        return [
            self.atom(clause[0])
            if len(clause) == 1
            else self.all_of([self.atom(difference) ^ 1 for difference in clause]) ^ 1
            for clause in formula
        ]

    def atom(self, difference: Difference) -> int:
        if (verdict := self._verdict(difference)) is not None:
            return TRUE if verdict else FALSE
        source, target, weight = difference
        if source > target:
            return self.atom(negated(difference)) ^ 1
        atoms = self._atoms.setdefault((source, target), {})
        if weight not in atoms:
            atoms[weight] = self._order(difference, negated(difference))
        return atoms[weight]

    def link_atoms(self) -> None:
        """Once all are made. Bounds alone would not see that one atom implies another."""
        for atoms in self._atoms.values():
            for weaker, stronger in pairwise(sorted(atoms)):
                self.clause((atoms[stronger] ^ 1, atoms[weaker]))

    def guard(self, pushing: int, pushed: int) -> int:
        """What must be known before the bounds of one variable may narrow those of another."""
        presence = self.model.presence(pushing)
        if presence == TRUE or self.implies(self.model.presence(pushed), presence):
            return TRUE
        return presence

    def _verdict(self, difference: Difference) -> bool | None:
        """What the domains alone say."""
        source, target, weight = difference
        if source == target:
            return weight <= 0
        source_low, source_high = self.model.bounds(source)
        target_low, target_high = self.model.bounds(target)
        if target_low >= source_high + weight:
            return True
        return False if target_high < source_low + weight else None

    def _scope(self, difference: Difference) -> int:
        return self.both(self.model.presence(difference[0]), self.model.presence(difference[1]))

    def _order(self, if_true: Difference, if_false: Difference) -> int:
        """Both must have the same scope."""
        order = self.model.variable(0, 1, self._scope(if_true), Branching.ORDER)
        self._add(if_true, order)
        self._add(if_false, order ^ 1)
        return order

    def _add(self, difference: Difference, on: int) -> None:
        source, target, weight = difference
        guards = self.guard(source, target), self.guard(target, source)
        self.model.differences.extend((source, target, weight, on, *guards))
