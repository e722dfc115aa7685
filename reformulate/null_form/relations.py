"""Each kind of relation as a formula, once, for constraints and conditions alike."""

from collections.abc import Iterator
from typing import assert_never

from cctcsp.model import (
    Active,
    Allen,
    Binary,
    Condition,
    Endpoint,
    IntegerSet,
    ParameterIn,
    Table,
    Unary,
)
from reformulate.null_form.allen import endpoint_clauses, start_distances
from reformulate.null_form.form import Listed, Span, Term
from reformulate.null_form.logic import Atom, Formula, Logic

NOT_NEGATIVE = IntegerSet.between(low=0)


def formula_of(logic: Logic, relation: Condition) -> Formula:
    """What the relation says of its variables, if they are active."""
    if isinstance(relation, Active):
        return []
    if isinstance(relation, ParameterIn):
        return [[logic.within(Term(logic.form.parameters[relation.of]), relation.value)]]
    if isinstance(relation, Unary):
        return list(_unary(logic, relation))
    if isinstance(relation, Binary):
        return list(_binary(logic, relation))
    assert_never(relation)


def one_after_the_other(logic: Logic, one: Span, other: Span) -> Formula:
    return [
        [
            logic.difference(one.end, Term(other.start), NOT_NEGATIVE),
            logic.difference(other.end, Term(one.start), NOT_NEGATIVE),
        ]
    ]


def _unary(logic: Logic, test: Unary) -> Iterator[list[Atom]]:
    span = logic.form.spans[test.of]
    if test.start is not None:
        yield [logic.within(Term(span.start), test.start)]
    if test.end is not None:
        yield [logic.within(span.end, test.end)]
    if test.duration is not None:
        yield [logic.difference(Term(span.start), span.end, test.duration)]
    if test.picks is not None:
        yield [logic.form.spans[member].active for member in test.picks]


def _binary(logic: Logic, test: Binary) -> Iterator[list[Atom]]:
    source, target = logic.form.spans[test.source], logic.form.spans[test.target]
    if test.allen is not None:
        yield from _allen(logic, source, target, test.allen)
    for at, to, values in test.distances:
        yield [logic.difference(_time(source, at), _time(target, to), values)]
    for table, allowed in ((test.allowed, True), (test.forbidden, False)):
        if table is not None:
            yield [_listed(logic, source.start, target.start, table, allowed)]


def _allen(logic: Logic, source: Span, target: Span, relations: frozenset[Allen]) -> Formula:
    if source.durations.size == target.durations.size == 1:
        distances = start_distances(relations, source.durations.min, target.durations.min)
        return [[logic.difference(Term(source.start), Term(target.start), distances)]]
    return [
        [logic.difference(_time(source, at), _time(target, to), half) for at, to, half in clause]
        for clause in endpoint_clauses(relations, 0 in source.durations, 0 in target.durations)
    ]


def _listed(logic: Logic, first: int, second: int, table: Table, allowed: bool) -> Atom:
    if first != second:
        return Listed(first, second, table.rows, allowed)
    # A composite and its members start at one variable, so only the diagonal counts.
    diagonal = IntegerSet.of((a, b) for a, b in table.rows.tolist() if a == b)
    return logic.within(Term(first), diagonal if allowed else ~diagonal)


def _time(span: Span, endpoint: Endpoint) -> Term:
    return span.end if endpoint is Endpoint.END else Term(span.start)
