"""What a variable can do over all scenarios, found by asking for ones that do something new."""

from dataclasses import replace
from enum import StrEnum
from itertools import count
from typing import Any, NamedTuple

from cctcsp.calls.inquiry.oracle import Oracle
from cctcsp.calls.inquiry.parts import independent_problems
from cctcsp.calls.inquiry.requiring import requiring
from cctcsp.calls.referee import certified
from cctcsp.model import (
    Constraint,
    Disjoint,
    Endpoint,
    Event,
    IntegerSet,
    Problem,
    Scenario,
    Unary,
)

_EARLIER, _LATER = -1, 1


class Activity(StrEnum):
    ALWAYS = "always"
    SOMETIMES = "sometimes"
    NEVER = "never"


class Bounds(NamedTuple):
    min: int
    max: int

    def including(self, value: int) -> "Bounds":
        return Bounds(min(self.min, value), max(self.max, value))


class Extent(NamedTuple):
    """The bounds range over the scenarios in which the variable is active. Each is reached."""

    active: Activity
    start: Bounds | None = None
    end: Bounds | None = None

    def to_dict(self) -> dict[str, Any]:
        bounds = {"start": self.start, "end": self.end}
        return {"active": self.active.value} | {k: b._asdict() for k, b in bounds.items() if b}


class Survey:
    """Every scenario that turns up counts for all variables, which spares most questions.

    Often only shared resources tie a large plan together. Without them it falls into small parts,
    whose extents are cheap to find, enclose the true ones, and mostly are the true ones.
    """

    def __init__(self, problem: Problem, scenario: Scenario, oracle: Oracle) -> None:
        """The scenario may be one of a larger problem, of which this is an independent part."""
        self._problem = problem
        self._oracle = oracle
        self._seen: dict[tuple[str, Endpoint], Bounds] = {}
        self._seen_inactive: set[str] = set()
        self._settled: dict[str, Extent] = {}
        self._looser = _looser_surveys(problem, scenario, oracle)
        self._see(scenario)

    def in_order(self) -> list[str]:
        """Early variables first: to push one late pushes all that follow it to their bounds."""
        seen = {name: at.min for (name, end), at in self._seen.items() if end is Endpoint.START}
        return sorted(self._problem.variables, key=lambda n: (n not in seen, seen.get(n, 0)))

    def extent(self, variable: str) -> Extent:
        if variable not in self._settled:
            self._settled[variable] = self._settle(variable)
        return self._settled[variable]

    def _settle(self, variable: str) -> Extent:
        if variable in self._problem.events:
            self._explore(variable)
        for member in self._problem.composites.get(variable, ()):
            self.extent(member)
        if (variable, Endpoint.START) not in self._seen:
            return Extent(Activity.NEVER)
        if variable not in self._seen_inactive and self._may_be_inactive(variable):
            self._ask(self._problem, Unary(variable, start=IntegerSet(())))
        active = Activity.SOMETIMES if variable in self._seen_inactive else Activity.ALWAYS
        return Extent(active, *(self._seen[variable, endpoint] for endpoint in Endpoint))

    def _enclosure(self, variable: str) -> Extent | None:
        return self._looser[variable].extent(variable) if self._looser else None

    def _may_be_inactive(self, variable: str) -> bool:
        if variable in self._problem.initial:
            return False
        enclosure = self._enclosure(variable)
        return enclosure is None or enclosure.active is not Activity.ALWAYS

    def _explore(self, name: str) -> None:
        """Sees an event at each of its bounds."""
        enclosure = self._enclosure(name)
        if enclosure and enclosure.active is Activity.NEVER:
            return
        forced = requiring(self._problem, name)
        if forced is None or not ((name, Endpoint.START) in self._seen or self._ask(forced)):
            return
        duration = self._problem.events[name].duration
        rigid = isinstance(duration, IntegerSet) and duration.min == duration.max
        for endpoint in [Endpoint.START] if rigid else Endpoint:
            for direction in (_LATER, _EARLIER):
                self._push(forced, name, endpoint, direction, getattr(enclosure, endpoint, None))

    def _push(
        self, forced: Problem, name: str, endpoint: Endpoint, direction: int, outer: Bounds | None
    ) -> None:
        """Most bounds are already seen, or lie at the outer limit. Only the rest are bisected.

        Times are multiplied by `direction` here, so that further is always greater.
        """
        event = self._problem.events[name]
        stride = _stride(event, endpoint)
        edge = _edge(event, endpoint, direction)
        if outer:
            edge = outer.max if direction == _LATER else outer.min
        # An enclosure is usually tight, and a window is not.
        at_limit, one_further = (0, 1) if outer else (1, 0)
        limit = None if edge is None else edge * direction
        for attempt in count():
            reached = max(time * direction for time in self._seen[name, endpoint])
            if limit is None:
                strides = 2**attempt
            elif (room := (limit - reached) // stride) < 1:
                return
            else:
                strides = {at_limit: room, one_further: 1}.get(attempt, (room + 1) // 2)
            target = reached + strides * stride
            beyond = IntegerSet.between(low=target)
            times = beyond if direction == _LATER else -beyond
            test = (
                Unary(name, start=times) if endpoint is Endpoint.START else Unary(name, end=times)
            )
            if not self._ask(forced, test):
                limit = target - 1

    def _ask(self, problem: Problem, *tests: Unary) -> bool:
        """Whether a scenario passes the tests too."""
        constraints = (*problem.constraints, *map(Constraint, tests))
        found = self._oracle.scenario(replace(problem, constraints=constraints))
        if found is None:
            return False
        if problem is not self._problem:
            own = self._problem
            events = {name: at for name, at in found.events.items() if name in own.events}
            picks = {name: pick for name, pick in found.picks.items() if name in own.composites}
            found = certified(own, self._oracle.engine, Scenario(events, picks, found.parameters))
        self._see(found)
        return True

    def _see(self, scenario: Scenario) -> None:
        for name in self._problem.variables:
            interval = scenario.interval(name)
            if interval is None:
                self._seen_inactive.add(name)
                continue
            for endpoint, time in zip(Endpoint, interval, strict=True):
                known = self._seen.get((name, endpoint))
                self._seen[name, endpoint] = known.including(time) if known else Bounds(time, time)


def _looser_surveys(problem: Problem, scenario: Scenario, oracle: Oracle) -> dict[str, Survey]:
    """For each variable, that of its part once no `disjoint` binds; none if that splits nothing."""
    unshared = tuple(c for c in problem.constraints if not isinstance(c.relation, Disjoint))
    if len(unshared) == len(problem.constraints):
        return {}
    parts = list(independent_problems(replace(problem, constraints=unshared)))
    surveys = [(part, Survey(part, scenario, oracle)) for part in parts if len(parts) > 1]
    return {name: survey for part, survey in surveys for name in part.variables}


def _stride(event: Event, endpoint: Endpoint) -> int:
    """Any two values of the endpoint lie a multiple of this apart."""
    on_grid = endpoint is Endpoint.START and isinstance(event.earliest_start, int)
    return event.step if on_grid and isinstance(event.step, int) else 1


def _edge(event: Event, endpoint: Endpoint, direction: int) -> int | None:
    """How far the window lets the endpoint go; None if that depends on parameters."""
    edge = event.latest_end if direction == _LATER else event.earliest_start
    if not isinstance(edge, int):
        return None
    is_trailing = (endpoint is Endpoint.START) == (direction == _LATER)
    if is_trailing and isinstance(event.duration, IntegerSet):
        return edge - direction * event.duration.min
    return edge
