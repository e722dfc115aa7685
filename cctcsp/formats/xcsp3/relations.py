"""Constraints and conditions, as formulas over a timeline."""

from collections.abc import Iterator
from itertools import combinations
from math import comb
from typing import assert_never

from cctcsp.formats.xcsp3.logic import NOT_NEGATIVE, POSITIVE, TRUE, ZERO, Formula, Logic, Term
from cctcsp.formats.xcsp3.sheet import MOST_CONSTRAINTS, too_large
from cctcsp.formats.xcsp3.timeline import Span, Timeline
from cctcsp.model import (
    Active,
    Allen,
    Binary,
    Condition,
    Constraint,
    Disjoint,
    ParameterIn,
    Table,
    Unary,
)

_ANY, _NEGATIVE = TRUE.values, -POSITIVE

# What B.start - A.start, B.end - A.end and B.start - A.end must be. The others are converses.
_SIGNS = {
    Allen.EQUALS: (ZERO, ZERO, _ANY),
    Allen.STARTS: (ZERO, POSITIVE, _ANY),
    Allen.FINISHES: (_NEGATIVE, ZERO, _ANY),
    Allen.DURING: (_NEGATIVE, POSITIVE, _ANY),
    Allen.BEFORE: (_ANY, _ANY, POSITIVE),
    Allen.MEETS: (POSITIVE, POSITIVE, ZERO),
    Allen.OVERLAPS: (POSITIVE, POSITIVE, _NEGATIVE),
}


class Relations:
    def __init__(self, timeline: Timeline, logic: Logic, *, countable: bool) -> None:
        """`countable` avoids `noOverlap`, under which ACE 2.6 lists some solutions twice."""
        self._timeline, self._spans, self._logic = timeline, timeline.spans, logic
        self._countable = countable
        self._fired: dict[tuple[Condition, ...], Formula] = {}

    def require(self, constraint: Constraint) -> None:
        relation, guard = constraint.relation, self.fires(constraint.guard)
        if isinstance(relation, Disjoint):
            self._require_disjoint(guard, [self._spans[name] for name in relation.variables])
            return
        binds = [guard, *(self._spans[name].active for name in relation.variables)]
        for test in self._tests(relation):
            self._logic.require(*(~need for need in binds), test)
        for first, second, table, allowed in self._tables(relation):
            self._logic.require_table(self._logic.all_of(binds), first, second, table, allowed)

    def fires(self, conditions: tuple[Condition, ...]) -> Formula:
        if conditions not in self._fired:
            needs = (need for condition in conditions for need in self._needs(condition))
            self._fired[conditions] = self._logic.all_of(needs)
        return self._fired[conditions]

    def _needs(self, condition: Condition) -> Iterator[Formula]:
        yield from (self._spans[name].active for name in condition.variables)
        yield from self._tests(condition)
        for first, second, table, allowed in self._tables(condition):
            holds = self._logic.flag()
            self._logic.require_table(holds, first, second, table, allowed)
            self._logic.require_table(~holds, first, second, table, not allowed)
            yield holds

    def _tests(self, relation: Condition) -> Iterator[Formula]:
        """All but the tables."""
        logic = self._logic
        if isinstance(relation, ParameterIn):
            yield logic.within(Term(self._timeline.parameters[relation.of]), relation.value)
        elif isinstance(relation, Unary):
            yield from self._unary_tests(relation)
        elif isinstance(relation, Binary):
            a, b = self._spans[relation.source], self._spans[relation.target]
            if relation.allen is not None:
                yield logic.any_of(self._allen(r, a, b) for r in Allen if r in relation.allen)
            for source, target, values in relation.distances:
                yield logic.differ(getattr(b, target), getattr(a, source), values)
        elif not isinstance(relation, Active):
            assert_never(relation)

    def _unary_tests(self, relation: Unary) -> Iterator[Formula]:
        _, start, end = self._spans[relation.of]
        tests = ((start, Term(), relation.start), (end, Term(), relation.end))
        for first, second, values in (*tests, (end, start, relation.duration)):
            if values is not None:
                yield self._logic.differ(first, second, values)
        if relation.picks is not None:
            yield self._logic.any_of(self._spans[member].active for member in relation.picks)

    def _tables(self, relation: Condition) -> Iterator[tuple[str, str, Table, bool]]:
        if isinstance(relation, Binary):
            first, second = (self._spans[name].start.name for name in relation.variables)
            for table, allowed in ((relation.allowed, True), (relation.forbidden, False)):
                if table is not None:
                    yield first, second, Table(table.rows - self._timeline.origin), allowed

    def _allen(self, relation: Allen, a: Span, b: Span) -> Formula:
        if relation not in _SIGNS:
            relation, a, b = relation.converse, b, a
        pairs = ((b.start, a.start), (b.end, a.end), (b.start, a.end))
        tests = zip(pairs, _SIGNS[relation], strict=True)
        return self._logic.all_of(self._logic.differ(*pair, sign) for pair, sign in tests)

    def _require_disjoint(self, guard: Formula, spans: list[Span]) -> None:
        logic = self._logic
        is_plain = guard == TRUE and len(spans) > 2 and all(map(_is_plain_task, spans))
        if is_plain and not self._countable:
            starts = [span.start.name for span in spans]
            lengths = " ".join(str(span.end.offset - span.start.offset) for span in spans)
            logic.sheet.add("noOverlap", starts, origins=" ".join(starts), lengths=lengths)
            return
        if comb(len(spans), 2) > MOST_CONSTRAINTS:
            raise too_large(f"a disjoint of {len(spans):,} variables must be written pair by pair")
        for a, b in combinations(spans, 2):
            orders = (logic.differ(y.start, x.end, NOT_NEGATIVE) for x, y in ((a, b), (b, a)))
            logic.require(~guard, ~a.active, ~b.active, *orders)


def _is_plain_task(span: Span) -> bool:
    """Always there, with one positive length. On anything else solvers read `noOverlap` apart."""
    active, start, end = span
    return active == TRUE and start.name == end.name and start.offset < end.offset
