"""Events, written as objects or as lists."""

from collections.abc import Mapping
from functools import partial

from cctcsp.formats.findings import Findings, Path, Refusal
from cctcsp.formats.instance import shapes
from cctcsp.formats.instance.quantities import Quantities
from cctcsp.formats.instance.shapes import Fields, Reader
from cctcsp.formats.instance.vocabulary import DOMAIN_KEYS, EVENT_KEYS
from cctcsp.model import UNBOUNDED, Event, Expression, IntegerSet


class EventReader:
    def __init__(
        self,
        findings: Findings,
        quantities: Quantities,
        parameters: Mapping[str, IntegerSet],
        horizon: int | None,
    ) -> None:
        self._findings = findings
        self._quantities = quantities
        self._parameters = parameters
        self._horizon = horizon
        self._expressions: dict[str, Expression] = {}
        self._start = partial(self._expression_or, quantities.time)
        self._end = partial(self._expression_or, quantities.deadline)
        self._durations = partial(self._expression_or, self._literal_durations)
        self._step = partial(self._expression_or, self._literal_step)

    def read(self, value: object, path: Path) -> Event | None:
        """None if it is at fault."""
        fields = Fields(_as_object(value), EVENT_KEYS, path, self._findings)
        start = fields.read("earliest_start", self._start) or 0
        end = fields.read("latest_end", self._end) if "latest_end" in fields else self._horizon
        if "latest_end" not in fields and end is None:
            fields.lacks('"latest_end" is missing, and the file has no "horizon"')
        duration = fields.require("duration", self._durations)
        step = fields.read("step", self._step) or 1
        cost = fields.read("cost", _cost) or 0
        notes = fields.notes()
        if end is None or duration is None:
            return None
        return Event(start, end, duration, step, cost, *notes)

    def _expression_or(
        self, literal: Reader[shapes.T], value: object, path: Path
    ) -> shapes.T | Expression:
        if not isinstance(value, str):
            return literal(value, path)
        if value in self._expressions:
            return self._expressions[value]
        from cctcsp.formats.instance.expressions import names_in, read_expression

        names = names_in(value)
        if ":" in value or not any(name in self._parameters for name in names):
            try:
                return literal(value, path)
            except Refusal:
                # "7:30 pm" and "PT15M" hold identifiers too, but are no misspelt expressions.
                if not names or ":" in value or not self._parameters:
                    raise
        expression = read_expression(shapes.text(value), self._parameters)
        self._expressions[value] = expression
        return expression

    def _literal_durations(self, value: object, path: Path) -> IntegerSet:
        durations = self._quantities.set_of(self._duration, value, path)
        if durations and durations.min == -UNBOUNDED:
            return durations & IntegerSet.between(low=0)
        return durations

    def _duration(self, value: object, path: Path) -> int:
        duration = self._quantities.distance(value, path)
        if duration < 0:
            raise Refusal(f"a duration cannot be negative, and this one is {duration}")
        return duration

    def _literal_step(self, value: object, path: Path) -> int:
        step = self._quantities.distance(value, path)
        if step < 1:
            raise Refusal(f"a step must be at least 1, not {step}")
        return step


def _as_object(value: object) -> object:
    if isinstance(value, dict | Mapping):
        return value
    shape = "[earliest_start, latest_end, duration], with or without a step"
    if not shapes.is_list(value):
        raise shapes.expected(f"an object or {shape}", value)
    parts = shapes.items(value)
    if len(parts) not in (3, 4):
        raise Refusal(f"expected {shape}, but the list has {len(parts)} items")
    if any(part is None for part in parts):
        raise Refusal("null cannot stand in a list; to leave a part out, write an object")
    return dict(zip(DOMAIN_KEYS, parts, strict=False))


def _cost(value: object, path: Path) -> int:
    cost = shapes.integer(value)
    if cost < 0:
        raise Refusal(f"a cost cannot be negative, and this one is {cost}")
    return cost
