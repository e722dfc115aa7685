"""Adds literals, clauses and tests to a form, folding constants and sharing what repeats."""

from collections.abc import Iterable, Sequence

from cctcsp.model import UNBOUNDED, IntegerSet
from reformulate.null_form.form import (
    FALSE,
    TRUE,
    Difference,
    Listed,
    Literals,
    NullForm,
    Term,
    Variable,
    Within,
)

Atom = int | Within | Difference | Listed
"""A literal, or a test that has none yet."""

Formula = list[list[Atom]]
"""A conjunction of disjunctions."""


class Logic:
    """With `exact`, every literal made here is a function of the integers and older literals."""

    def __init__(self, *, exact: bool) -> None:
        self.form = NullForm()
        self.exact = exact
        self._literals: dict[Within | Difference, int] = {}
        self._tied: set[int] = set()
        self._conjunctions: dict[Literals, int] = {}

    def boolean(self) -> int:
        self.form.booleans += 1
        return self.form.booleans

    def integer(self, values: IntegerSet, step: int = 1) -> int:
        self.form.variables.append(Variable(values, step))
        return len(self.form.variables) - 1

    def clause(self, literals: Iterable[int]) -> None:
        kept = dict.fromkeys(literals)
        if TRUE not in kept:
            kept.pop(FALSE, None)
            self.form.clauses.append(tuple(kept) or (FALSE,))

    def all_of(self, literals: Iterable[int]) -> int:
        """A literal that is true if and only if all these are."""
        parts = tuple(sorted(set(literals) - {TRUE}))
        if FALSE in parts:
            return FALSE
        if len(parts) <= 1:
            return parts[0] if parts else TRUE
        if parts not in self._conjunctions:
            whole = self._conjunctions[parts] = self.boolean()
            self.form.clauses += [(-whole, part) for part in parts]
            self.form.clauses.append((whole, *(-part for part in parts)))
        return self._conjunctions[parts]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def within(self, term: Term, values: IntegerSet) -> Atom:
        domain = self.form.variables[term.variable].values
        inside = domain & values.shifted(-term.offset)
        if inside == domain:
            return TRUE
        return Within(term.variable, inside) if inside else FALSE

    def difference(self, first: Term, second: Term, values: IntegerSet) -> Atom:
        """The test that `second` minus `first` lies in `values`."""
        values = values.shifted(first.offset - second.offset)
        if first.variable == second.variable:
            return TRUE if 0 in values else FALSE
        one = self.form.variables[first.variable].values
        other = self.form.variables[second.variable].values
        least, most = other.min - one.max, other.max - one.min
        ranges = tuple(
            (-UNBOUNDED if low <= least else low, UNBOUNDED if high >= most else high)
            for low, high in values.ranges
            if low <= most and high >= least
        )
        if ranges == ((-UNBOUNDED, UNBOUNDED),):
            return TRUE
        return Difference(first.variable, second.variable, IntegerSet(ranges)) if ranges else FALSE

    def require(self, when: Sequence[int], formula: Formula) -> None:
        """The formula holds while all of `when` are true."""
        if FALSE in when:
            return
        guard = tuple(dict.fromkeys(literal for literal in when if literal != TRUE))
        for choices in formula:
            if TRUE in choices:
                continue
            atoms = [atom for atom in choices if atom != FALSE]
            if len(atoms) == 1 and isinstance(atoms[0], Difference | Listed):
                self._enforce(guard, atoms[0])
            else:
                self.clause([*(-literal for literal in guard), *map(self._implying, atoms)])

    def reify(self, formula: Formula) -> int:
        """A literal that is true if and only if the formula holds."""
        return self.all_of([self.any_of(map(self.literal, choices)) for choices in formula])

    def literal(self, atom: Atom) -> int:
        """A literal that is true if and only if the atom holds."""
        if isinstance(atom, int):
            return atom
        if isinstance(atom, Within):
            return self._membership(atom)
        if isinstance(atom, Listed):
            literal = self.boolean()
            self._enforce((literal,), atom)
            self._enforce((-literal,), atom._replace(allowed=not atom.allowed))
            return literal
        self._tie(atom._replace(values=~atom.values))
        return self._tie(atom)

    def _implying(self, atom: Atom) -> int:
        """A literal under which the atom holds. That is half the work, and enough in a clause."""
        if isinstance(atom, Difference) and not self.exact:
            return self._tie(atom)
        return self.literal(atom)

    def _membership(self, test: Within) -> int:
        if test not in self._literals:
            self._literals[test] = self.boolean()
            self.form.memberships.append((self._literals[test], test))
        return self._literals[test]

    def _tie(self, test: Difference) -> int:
        """A literal that implies the test. Its negation serves the opposite test."""
        first, second, values = test
        if first > second:
            first, second, values = second, first, -values
        negated = values.min == -UNBOUNDED
        key = Difference(first, second, ~values if negated else values)
        if key not in self._literals:
            self._literals[key] = self.boolean()
        literal = -self._literals[key] if negated else self._literals[key]
        if literal not in self._tied:
            self._tied.add(literal)
            self._enforce((literal,), test)
        return literal

    def _enforce(self, when: Literals, test: Difference | Listed) -> None:
        if isinstance(test, Difference):
            self.form.differences.append((when, test))
        else:
            self.form.tables.append((when, test))
