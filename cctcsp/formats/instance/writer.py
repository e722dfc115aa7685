"""From a `Problem` to the file's form. Reading that gives an equal `Problem`."""

import json
from collections.abc import Iterable
from typing import Any, assert_never

from cctcsp.formats.collector import collector_paused
from cctcsp.formats.instance.vocabulary import VERSION
from cctcsp.model import (
    UNBOUNDED,
    Active,
    Allen,
    Binary,
    Clock,
    Condition,
    Constraint,
    Disjoint,
    Event,
    Expression,
    IntegerSet,
    ParameterIn,
    Problem,
    Relation,
    Rule,
    Unary,
)

Document = dict[str, Any]

_ONE_ENTRY_A_LINE = ("parameters", "events", "composites", "constraints", "activations")


def write_document(problem: Problem) -> Document:
    """Holds plain JSON types only. Times are integers, also under a clock."""
    with collector_paused():
        return _given(
            format=VERSION,
            name=problem.name,
            description=problem.description,
            clock=problem.clock and _clock(problem.clock),
            parameters={name: write_set(s) for name, s in problem.parameters.items()} or None,
            events={name: _event(event) for name, event in problem.events.items()},
            composites={name: list(m) for name, m in problem.composites.items()} or None,
            initial=list(problem.initial),
            constraints=[_constraint(constraint) for constraint in problem.constraints] or None,
            activations=[_rule(rule) for rule in problem.activations] or None,
            minimize=problem.minimize and problem.minimize.value,
        )


def dumps(problem: Problem) -> str:
    """The text of a file, with one event, constraint or rule a line."""
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode

    def section(key: str, value: Any) -> str:
        if key not in _ONE_ENTRY_A_LINE or not value:
            return encode(value)
        if isinstance(value, dict):
            entries = (f"{encode(name)}: {encode(item)}" for name, item in value.items())
            return _block("{}", entries, "  ")
        return _block("[]", map(encode, value), "  ")

    parts = (f'"{key}": {section(key, value)}' for key, value in write_document(problem).items())
    return _block("{}", parts, "") + "\n"


def write_set(values: IntegerSet) -> int | Document:
    parts = [_range(low, high) for low, high in values.ranges]
    return parts[0] if len(parts) == 1 else {"in": parts}


def _block(brackets: str, lines: Iterable[str], indent: str) -> str:
    body = ",\n".join(f"{indent}  {line}" for line in lines)
    return f"{brackets[0]}\n{body}\n{indent}{brackets[1]}"


def _given(**parts: object) -> Document:
    return {key: value for key, value in parts.items() if value is not None}


def _range(low: int, high: int) -> int | Document:
    if low == high:
        return low
    return _given(min=None if low == -UNBOUNDED else low, max=None if high == UNBOUNDED else high)


def _clock(clock: Clock) -> Document:
    return {
        "origin": clock.show_time(0) if clock.day is None else _dated(clock),
        "unit": clock.unit,
    }


def _dated(clock: Clock) -> str:
    time_of_day = Clock(clock.unit, clock.time_of_day, None, clock.twelve_hour).show_time(0)
    return f"{clock.day}{' ' if clock.twelve_hour else 'T'}{time_of_day}"


def _quantity(value: int | IntegerSet | Expression) -> int | str | Document:
    if isinstance(value, Expression):
        return value.text
    return write_set(value) if isinstance(value, IntegerSet) else value


def _event(event: Event) -> Document:
    return _given(
        earliest_start=_quantity(event.earliest_start),
        latest_end=_quantity(event.latest_end),
        duration=_quantity(event.duration),
        step=None if event.step == 1 else _quantity(event.step),
        cost=event.cost or None,
        name=event.label,
        description=event.description,
    )


def _constraint(constraint: Constraint) -> Document:
    guard = {"if": _conditions(constraint.guard)} if constraint.guard else {}
    return guard | _relation(constraint.relation)


def _rule(rule: Rule) -> Document:
    notes = _given(name=rule.label, description=rule.description)
    return {"if": _conditions(rule.conditions), "activate": rule.target} | notes


def _conditions(conditions: tuple[Condition, ...]) -> list[str | Document]:
    return [item.of if isinstance(item, Active) else _relation(item) for item in conditions]


def _relation(relation: Relation) -> Document:
    match relation:
        case Binary():
            tests = _binary(relation)
        case Unary():
            tests = _unary(relation)
        case ParameterIn():
            tests = {"of": relation.of, "value": write_set(relation.value)}
        case Disjoint():
            tests = {"disjoint": list(relation.variables)}
        case _:
            assert_never(relation)
    return tests | _given(name=relation.label, description=relation.description)


def _binary(relation: Binary) -> Document:
    tests: Document = {"from": relation.source, "to": relation.target}
    if relation.allen is not None:
        tests["allen"] = [name.value for name in Allen if name in relation.allen]
    for distance in relation.distances:
        tests[distance.key] = write_set(distance.allowed)
    for key, table in (("allowed", relation.allowed), ("forbidden", relation.forbidden)):
        if table is not None:
            tests[key] = table.rows.tolist()
    return tests


def _unary(relation: Unary) -> Document:
    sets = {"start": relation.start, "end": relation.end, "duration": relation.duration}
    tests = {key: write_set(values) for key, values in sets.items() if values is not None}
    picks = None if relation.picks is None else list(relation.picks)
    return _given(of=relation.of, **tests, picks=picks)
