"""A CP-SAT model, written as protobuf text: that is quicker than the Python API, and needs no
import. Literals are as in the null form: the variable's position plus one, negated by its sign.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cctcsp.errors import Undecided
from cctcsp.model import UNBOUNDED, IntegerSet
from reformulate.null_form.form import FALSE, TRUE

TOO_LARGE = "its numbers are too large for CP-SAT, whose sums and products must fit 64 bits"

WIDE = 200_000
"""In a domain of more values, a bound that moves by one at a time never arrives."""

MANY_RANGES = 1000
_FAR_FROM_ZERO = 2**31
_BOOLEAN = IntegerSet.between(0, 1)
_LINES_PER_CHUNK = 2000


class Linear(NamedTuple):
    """A constant plus (variable, coefficient) terms. No variable stands in it twice."""

    terms: tuple[tuple[int, int], ...] = ()
    constant: int = 0

    def plus(self, other: Linear | int, times: int = 1) -> Linear:
        if isinstance(other, int):
            return Linear(self.terms, self.constant + other * times)
        terms = dict(self.terms)
        for variable, coefficient in other.terms:
            terms[variable] = terms.get(variable, 0) + coefficient * times
        kept = tuple(term for term in terms.items() if term[1])
        return Linear(kept, self.constant + other.constant * times)

    def minus(self, other: Linear | int) -> Linear:
        return self.plus(other, -1)

    def times(self, factor: int) -> Linear:
        return Linear().plus(self, factor)

    def value(self, solution: Sequence[int]) -> int:
        return self.constant + sum(solution[variable] * factor for variable, factor in self.terms)


def weighted_sum(weights: Iterable[tuple[int, int]]) -> Linear:
    """The sum of the weights of the true ones among (literal, weight)."""
    terms: dict[int, int] = {}
    constant = 0
    for literal, weight in weights:
        if literal == TRUE or (literal < 0 and literal != FALSE):
            constant += weight
        if abs(literal) != TRUE:
            variable = abs(literal) - 1
            terms[variable] = terms.get(variable, 0) + (weight if literal > 0 else -weight)
    return Linear(tuple(term for term in terms.items() if term[1]), constant)


def reference(literal: int) -> int:
    """CP-SAT's number for a literal."""
    return literal - 1 if literal > 0 else literal


class Model:
    def __init__(self, booleans: int) -> None:
        self.domains = [IntegerSet.single(1)] + [_BOOLEAN] * (booleans - 1)
        self.names: dict[int, str] = {}
        self.constraints: list[str] = []
        self.objective: Linear | None = None
        self.assumptions: Sequence[int] = ()
        self.hints: dict[int, int] = {}
        self.has_wide_grid = False
        self.most_ranges = 1
        self.largest_number = 1
        self.largest_factor = 1
        """Of those by which a constraint multiplies a variable that is no Boolean."""

    def boolean(self) -> int:
        self.domains.append(_BOOLEAN)
        return len(self.domains)

    def integer(self, values: IntegerSet, step: int = 1) -> Linear:
        """A variable over a grid of values, as in the null form.

        All domains together must fit 64 bits, so one far from zero is counted from its least value.
        """
        self._note_extent(values.min, values.max)
        origin = values.min if step > 1 or abs(values.min) > _FAR_FROM_ZERO else 0
        if origin or step > 1:
            values = IntegerSet.of(
                ((low - origin) // step, (high - origin) // step) for low, high in values.ranges
            )
        self.domains.append(values)
        self.most_ranges = max(self.most_ranges, len(values.ranges))
        self.largest_factor = max(self.largest_factor, step)
        self.has_wide_grid |= step > 1 and values.max - values.min > WIDE
        return Linear(((len(self.domains) - 1, step),), origin)

    def without_factor(self, linear: Linear) -> Linear:
        if all(factor == 1 for _, factor in linear.terms):
            return linear
        return self._as_variable(linear)

    def _as_variable(self, linear: Linear) -> Linear:
        plain = self.integer(IntegerSet.between(*self.extent(linear)))
        self.require((), plain.minus(linear), IntegerSet.single(0))
        return plain

    def widest(self) -> int:
        return max(domain.max - domain.min for domain in self.domains)

    def extent(self, linear: Linear) -> tuple[int, int]:
        least = most = linear.constant
        for variable, factor in linear.terms:
            ranges = self.domains[variable].ranges
            ends = (ranges[0][0] * factor, ranges[-1][1] * factor)
            least, most = least + min(ends), most + max(ends)
        return least, most

    def clause(self, literals: Iterable[int]) -> None:
        self.constraints.append(f"bool_or{{literals:{_references(literals)}}}")

    def clause_of_references(self, references: list[int]) -> None:
        self.constraints.append(f"bool_or{{literals:{references}}}")

    def exactly_one(self, literals: Iterable[int]) -> None:
        self.constraints.append(f"exactly_one{{literals:{_references(literals)}}}")

    def require(self, when: Sequence[int], linear: Linear, values: IntegerSet) -> None:
        """While all of `when` are true, `linear` lies in `values`."""
        least, most = self.extent(linear)
        self._note_extent(least, most)
        self._note_factors(linear)
        domain = [
            end - linear.constant
            for low, high in values.ranges
            if low <= most and high >= least
            for end in (max(low, least), min(high, most))
        ]
        self.most_ranges = max(self.most_ranges, len(domain) // 2)
        if not domain:
            self.clause([FALSE, *(-literal for literal in when)])
        elif len(domain) > 2 * MANY_RANGES and len(linear.terms) > 1:
            # CP-SAT would give each range a Boolean, in quadratic time, and not hear a stop.
            self.require(when, self._as_variable(linear), values)
        elif domain[1] - domain[0] < most - least:
            self.constraints.append(f"{_guard(when)}linear{{{_terms(linear)} domain:{domain}}}")

    def define(self, literal: int, linear: Linear, values: IntegerSet) -> None:
        """The literal is true if and only if `linear` lies in `values`."""
        self.require((literal,), linear, values)
        self.require((-literal,), linear, ~values)

    def product(self, target: Linear, first: Linear, second: Linear) -> None:
        """Each has at most one term. It takes no guard: CP-SAT gets guarded arithmetic wrong."""
        self.largest_factor = max(self.largest_factor, *map(abs, self.extent(second)))
        parts = f"target{_affine(target)} exprs{_affine(first)} exprs{_affine(second)}"
        self.constraints.append(f"int_prod{{{parts}}}")

    def interval(self, present: int, start: Linear, size: Linear, end: Linear) -> int:
        parts = f"start{_affine(start)} size{_affine(size)} end{_affine(end)}"
        self.constraints.append(f"{_guard((present,))}interval{{{parts}}}")
        return len(self.constraints) - 1

    def no_overlap(self, intervals: list[int]) -> None:
        self.constraints.append(f"no_overlap{{intervals:{intervals}}}")

    def chunks(self) -> Iterator[str]:
        """The text in pieces that each parse alone, and in a moment."""
        for first in range(0, len(self.domains), _LINES_PER_CHUNK):
            last = min(first + _LINES_PER_CHUNK, len(self.domains))
            yield "".join(map(self._variable, range(first, last)))
        for first in range(0, len(self.constraints), _LINES_PER_CHUNK):
            lines = self.constraints[first : first + _LINES_PER_CHUNK]
            yield "".join(f"constraints{{{line}}}\n" for line in lines)
        if self.objective is not None:
            yield f"objective{{{_terms(self.objective)} offset:{self.objective.constant}}}\n"
        if self.assumptions:
            yield f"assumptions:{_references(self.assumptions)}\n"
        if self.hints:
            yield hint_text(self.hints)

    def _note_extent(self, least: int, most: int) -> None:
        self.largest_number = max(self.largest_number, -least, most)
        if self.largest_number >= UNBOUNDED:
            raise Undecided(TOO_LARGE)

    def _note_factors(self, linear: Linear) -> None:
        for variable, factor in linear.terms:
            if abs(factor) > self.largest_factor and self.domains[variable] is not _BOOLEAN:
                self.largest_factor = abs(factor)

    def _variable(self, variable: int) -> str:
        domain = [end for piece in self.domains[variable].ranges for end in piece]
        name = f'name:"{_escaped(self.names[variable])}" ' if variable in self.names else ""
        return f"variables{{{name}domain:{domain}}}\n"


def hint_text(values: Mapping[int, int]) -> str:
    return f"solution_hint{{vars:{list(values)} values:{list(values.values())}}}\n"


def _references(literals: Iterable[int]) -> list[int]:
    return [literal - 1 if literal > 0 else literal for literal in literals]


def _guard(when: Sequence[int]) -> str:
    references = _references(literal for literal in when if literal != TRUE)
    return f"enforcement_literal:{references} " if references else ""


def _terms(linear: Linear) -> str:
    terms = linear.terms
    return f"vars:{[term[0] for term in terms]} coeffs:{[term[1] for term in terms]}"


def _affine(linear: Linear) -> str:
    return f"{{{_terms(linear)} offset:{linear.constant}}}"


def _escaped(text: str) -> str:
    return "".join(
        chr(byte) if 32 <= byte < 127 and byte not in b'"\\' else f"\\{byte:03o}"
        for byte in text.encode(errors="replace")
    )
