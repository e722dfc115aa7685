"""The variables of events and composites, and the constraints that make up their domains."""

from collections.abc import Mapping, Sequence
from math import gcd

from cctcsp.model import Endpoint, IntegerSet, Problem
from reformulate.null_form.form import FALSE, TRUE, Dependent, OnGrid, Span, Term
from reformulate.null_form.logic import Logic
from reformulate.null_form.windows import Window

_ZERO = IntegerSet.single(0)


def add_span(
    logic: Logic, problem: Problem, name: str, active: int, windows: Mapping[str, Window]
) -> None:
    """Adds an event that is no member, or a composite with its members, which share its times."""
    events = problem.composites.get(name, (name,))
    possible = [event for event in events if windows[event] and active != FALSE]
    whole = _new_span(logic, active if possible else FALSE, [windows[e] for e in possible])
    spans = logic.form.spans
    spans.update(dict.fromkeys(events, whole._replace(active=FALSE)))
    spans[name] = whole
    if not possible:
        logic.clause([-active])
    for event, picked in zip(possible, _picks(logic, active, len(possible)), strict=True):
        spans[event] = _restricted(logic, whole, picked, windows[event])
        if problem.events[event].parameters:
            logic.form.dependents.append(Dependent(spans[event], problem.events[event]))
    if logic.exact:
        pin(logic, whole.active, whole.start)
        if whole.end.variable != whole.start:
            pin(logic, whole.active, whole.end.variable)


def pin(logic: Logic, active: int, variable: int) -> None:
    """Unless `active`, the variable has its null value, so that no scenario shows up twice."""
    null = IntegerSet.single(logic.form.variables[variable].values.min)
    logic.require([-active], [[logic.within(Term(variable), null)]])


def on_grid(values: IntegerSet, origin: int, step: int) -> IntegerSet:
    """Each range, shrunk so that it starts and ends a multiple of `step` from `origin`."""
    return IntegerSet.of(
        (low + (origin - low) % step, high - (high - origin) % step) for low, high in values.ranges
    )


def _new_span(logic: Logic, active: int, windows: Sequence[Window]) -> Span:
    if not windows:
        start = logic.integer(_ZERO)
        return Span(active, start, Term(start), _ZERO)
    starts = _union([window.values(Endpoint.START) for window in windows])
    durations = _union([window.durations for window in windows])
    step = gcd(*(window.step for window in windows if window.values(Endpoint.START).size > 1))
    step = gcd(step, *(window.low[Endpoint.START] - starts.min for window in windows))
    start = logic.integer(starts, step or 1)
    if durations.size == 1:
        return Span(active, start, Term(start, durations.min), durations)
    step = gcd(step, *(1 if low < high else low - durations.min for low, high in durations.ranges))
    origin = starts.min + durations.min
    ends = on_grid(_union([window.values(Endpoint.END) for window in windows]), origin, step)
    # Without an end on the grid, the window's own constraints rule the span out.
    end = logic.integer(ends or IntegerSet.single(origin), step)
    return Span(active, start, Term(end), durations)


def _union(sets: Sequence[IntegerSet]) -> IntegerSet:
    return IntegerSet.of(piece for values in sets for piece in values.ranges)


def _picks(logic: Logic, active: int, count: int) -> list[int]:
    if count <= 1:
        return [active] * count
    picks = [logic.boolean() for _ in range(count)]
    logic.form.exactly_one.append(tuple(picks) if active == TRUE else (*picks, -active))
    return picks


def _restricted(logic: Logic, whole: Span, active: int, window: Window) -> Span:
    """The span of one event, which confines the times of `whole` while it is active."""
    start, starts = Term(whole.start), window.values(Endpoint.START)
    fixed = window.durations.size == 1
    tests = [logic.within(start, starts), logic.difference(start, whole.end, window.durations)]
    if not fixed:
        tests.append(logic.within(whole.end, window.values(Endpoint.END)))
    logic.require([active], [[test] for test in tests])
    if starts.size > 1 and window.step > logic.form.variables[whole.start].step:
        when = () if active == TRUE else (active,)
        logic.form.grids.append((when, OnGrid(whole.start, starts.min, window.step)))
    end = Term(whole.start, window.durations.min) if fixed else whole.end
    return Span(active, whole.start, end, window.durations)
