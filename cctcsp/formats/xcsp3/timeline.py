"""The XCSP3 variables of a problem's events, composites and parameters.

Number k of each kind gets `sk` and `ek` for start and end, `ak` for being active, or `pk`. What is
inactive is pinned to its least values, so that a scenario is exactly one solution.
"""

from itertools import product
from math import prod
from typing import NamedTuple

from cctcsp.formats.findings import quoted
from cctcsp.formats.instance.expressions import evaluate
from cctcsp.formats.xcsp3.logic import NOT_NEGATIVE, ONE, TRUE, ZERO, Formula, Logic, Term
from cctcsp.formats.xcsp3.sheet import too_large
from cctcsp.model import Event, Expression, IntegerSet, Problem

_MOST_COMBINATIONS = 1_000_000
_MOST_LISTED = 10_000
_MACHINE_INTEGER = 10**9  # solvers compute with 32 bits


class Span(NamedTuple):
    active: Formula
    start: Term
    end: Term


class Timeline:
    """A variable holds a time minus `origin`. The terms of `spans` add it back."""

    def __init__(self, problem: Problem, logic: Logic) -> None:
        self._logic, self._sheet = logic, logic.sheet
        self._initial = set(problem.initial)
        self._numbers = {name: number for number, name in enumerate(problem.variables)}
        self.origin = _origin(problem)
        self.parameters = {
            name: self._sheet.variable(f"p{number}", values, name)
            for number, (name, values) in enumerate(problem.parameters.items())
        }
        self.spans = {name: self._event(name, event) for name, event in problem.events.items()}
        for name, members in problem.composites.items():
            self.spans[name] = self._composite(name, [self.spans[member] for member in members])

    def _activity(self, name: str) -> Formula:
        if name in self._initial:
            return TRUE
        return self._logic.flag(f"a{self._numbers[name]}", f"{name} is active")

    def _time(self, endpoint: str, name: str, times: IntegerSet, active: Formula) -> Term:
        values = times.shifted(-self.origin) or ZERO
        variable = f"{endpoint[0]}{self._numbers[name]}"
        self._sheet.variable(variable, values, f"{endpoint} of {name}")
        is_pinned = self._logic.within(Term(variable), IntegerSet.single(values.min))
        self._logic.require(active, is_pinned)
        return Term(variable, self.origin)

    def _event(self, name: str, event: Event) -> Span:
        logic, active = self._logic, self._activity(name)
        earliest = self._quantity(event.earliest_start, active, self.origin)
        latest = self._quantity(event.latest_end, active, self.origin)
        step = self._quantity(event.step, active, least=1)
        if isinstance(event.duration, Expression):
            length = self._quantity(event.duration, active, least=0)
            lengths = logic.values(length)
        else:
            length, lengths = Term(), event.duration
        first, last = logic.values(earliest).min, logic.values(latest).max
        shortest = lengths.min if lengths else 0
        starts = IntegerSet.between(first, last - shortest)
        is_listed = not (earliest.name or step.name) and starts.size <= _MOST_LISTED * step.offset
        if is_listed:
            starts = _every(step.offset, starts)
        start = self._time("start", name, starts, active)
        if lengths.size == 1:
            end = start.plus(shortest)
        else:
            end = self._time("end", name, IntegerSet.between(first + shortest, last), active)

        logic.require(~active, logic.differ(start, earliest, NOT_NEGATIVE))
        logic.require(~active, logic.differ(latest, end, NOT_NEGATIVE))
        logic.require(~active, logic.differ(end, start, lengths))
        if length.name and lengths.size > 1:
            self._require(active, f"eq(add({start.name},{length}),{end.name})", start, length, end)
        if not is_listed and logic.values(step) != ONE:
            since = f"dist({start.name},{earliest.plus(-self.origin)})"
            self._require(active, f"eq(mod({since},{step}),0)", start, earliest, step)
        return Span(active, start, end)

    def _require(self, when: Formula, text: str, *terms: Term) -> None:
        scope = [term.name for term in terms]
        if when != TRUE:
            text = f"or(eq({when.first},0),{text})"
        self._sheet.add("intension", [*scope, when.first], text)

    def _quantity(
        self, value: int | Expression, active: Formula, origin: int = 0, least: int | None = None
    ) -> Term:
        """An expression becomes a table, since XCSP3 divides in another way than the format."""
        if isinstance(value, int):
            return Term("", value)
        scope = [self.parameters[name] for name in value.parameters]
        domains = [self._sheet.domains[name] for name in scope]
        if prod(values.size for values in domains) > _MOST_COMBINATIONS:
            raise too_large(f"{quoted(value.text)} has over {_MOST_COMBINATIONS:,} cases")
        results = {}
        for case in product(*domains):
            result = evaluate(value, dict(zip(value.parameters, case, strict=True)))
            if result is not None and (least is None or result >= least):
                results[case] = result - origin
        filler = next(iter(results.values()), 1)
        values = IntegerSet.of((result, result) for result in (filler, *results.values()))
        variable, is_defined = self._sheet.auxiliary(values), self._logic.flag()
        rows = ((*c, results.get(c, filler), int(c in results)) for c in product(*domains))
        self._sheet.table([*scope, variable, is_defined.first], rows, allowed=True)
        self._logic.require(~active, is_defined)
        return Term(variable, origin)

    def _composite(self, name: str, members: list[Span]) -> Span:
        logic, active = self._logic, self._activity(name)
        picks = [member.active.first for member in members]
        total = active.first or 1
        self._sheet.add(
            "sum", [*picks, active.first], list=" ".join(picks), condition=f"(eq,{total})"
        )

        def follower(endpoint: str, terms: list[Term]) -> Term:
            times = IntegerSet.of(part for term in terms for part in logic.values(term).ranges)
            shared = self._time(endpoint, name, times, active)
            for member, term in zip(members, terms, strict=True):
                logic.require(~member.active, logic.differ(shared, term, ZERO))
            return shared

        start = follower("start", [member.start for member in members])
        return Span(active, start, follower("end", [member.end for member in members]))


def _every(step: int, times: IntegerSet) -> IntegerSet:
    if step == 1 or not times:
        return times
    return IntegerSet.of((time, time) for time in range(times.min, times.max + 1, step))


def _origin(problem: Problem) -> int:
    sample = {name: values.min for name, values in problem.parameters.items()}
    starts = (event.earliest_start for event in problem.events.values())
    times = (start if isinstance(start, int) else evaluate(start, sample) for start in starts)
    earliest = min((time for time in times if time is not None), default=0)
    return earliest if abs(earliest) > _MACHINE_INTEGER else 0
