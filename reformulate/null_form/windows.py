"""Bounds on each variable's times that hold whenever it is active."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from cctcsp.model import (
    LARGEST,
    UNBOUNDED,
    Binary,
    Endpoint,
    Event,
    Expression,
    IntegerSet,
    Problem,
    Unary,
)
from reformulate.null_form.allen import endpoint_clauses
from reformulate.null_form.arithmetic import extent

_SWEEPS = 6
"""A cycle of precedences shrinks a window by little each time round. Solvers do the rest."""

_START, _END = Endpoint.START, Endpoint.END


@dataclass(slots=True)
class Window:
    """Starts lie a multiple of `step` above the earliest. Without `durations` there is no value."""

    low: dict[Endpoint, int]
    high: dict[Endpoint, int]
    durations: IntegerSet
    step: int = 1

    def __bool__(self) -> bool:
        return bool(self.durations)

    def values(self, endpoint: Endpoint) -> IntegerSet:
        return IntegerSet.between(self.low[endpoint], self.high[endpoint])

    def narrow(self, endpoint: Endpoint, low: int = -UNBOUNDED, high: int = UNBOUNDED) -> bool:
        """Whether that changed anything."""
        if not self or (low <= self.low[endpoint] and high >= self.high[endpoint]):
            return False
        origin = self.low[_START]
        self.low[endpoint] = max(low, self.low[endpoint])
        self.high[endpoint] = min(high, self.high[endpoint])
        self.settle(origin)
        return True

    def settle(self, origin: int) -> None:
        """Makes starts, ends and durations agree. `origin` is any start on the grid."""
        low, high, durations = self.low, self.high, self.durations
        if not durations:
            return
        first = max(low[_START], low[_END] - durations.max)
        last = min(high[_START], high[_END] - durations.min)
        low[_START] = first = first + (origin - first) % self.step
        high[_START] = last = last - (last - origin) % self.step
        low[_END] = max(low[_END], first + durations.min)
        high[_END] = min(high[_END], last + durations.max)
        if first > last or low[_END] > high[_END]:
            self.durations = IntegerSet(())
        elif durations.min < durations.max:
            self.durations &= IntegerSet.between(low[_END] - last, high[_END] - first)
            if self.durations.size == 1:  # from here on, the starts alone bound the ends
                self.settle(origin)


class _Lag(NamedTuple):
    """While both are active, `later`'s endpoint is at least `least` after `earlier`'s."""

    earlier: str
    earlier_endpoint: Endpoint
    later: str
    later_endpoint: Endpoint
    least: int


def stated_windows(problem: Problem, latest_end: int = LARGEST) -> dict[str, Window]:
    """What the events' own four numbers allow."""
    windows = {
        name: _event_window(event, problem.parameters, latest_end)
        for name, event in problem.events.items()
    }
    for name, members in problem.composites.items():
        windows[name] = _hull([windows[member] for member in members])
    return windows


def tighten(
    problem: Problem, windows: dict[str, Window], sure: Collection[str], check: Callable[[], None]
) -> None:
    """Narrows by the unguarded constraints. Only a variable in `sure` may narrow another."""
    lags: list[_Lag] = []
    for relation, guard in problem.constraints:
        check()
        if not guard and isinstance(relation, Unary):
            _narrow_by_test(windows[relation.of], relation)
        elif not guard and isinstance(relation, Binary):
            lags += _lags(relation, windows)
    for _ in range(_SWEEPS):
        check()
        changed = False
        for earlier, at, later, to, least in lags:
            if earlier in sure and windows[earlier]:
                changed |= windows[later].narrow(to, low=windows[earlier].low[at] + least)
        for earlier, at, later, to, least in reversed(lags):
            if later in sure and windows[later]:
                changed |= windows[earlier].narrow(at, high=windows[later].high[to] - least)
        for name, members in problem.composites.items():
            changed |= _agree_with_members(name, members, windows)
        if not changed:
            return


def _event_window(event: Event, parameters: Mapping[str, IntegerSet], latest_end: int) -> Window:
    first = extent(event.earliest_start, parameters)[0]
    last = min(extent(event.latest_end, parameters)[1], latest_end)
    durations = event.duration
    if isinstance(durations, Expression):
        shortest, longest = extent(durations, parameters)
        durations = IntegerSet.between(max(shortest, 0), longest)
    step = event.step if isinstance(event.earliest_start, int) else 1
    low, high = dict.fromkeys(Endpoint, first), dict.fromkeys(Endpoint, last)
    window = Window(low, high, durations, step if isinstance(step, int) else 1)
    window.settle(first)
    return window


def _hull(members: list[Window]) -> Window:
    possible = [member for member in members if member]
    return Window(
        {at: min((member.low[at] for member in possible), default=0) for at in Endpoint},
        {at: max((member.high[at] for member in possible), default=0) for at in Endpoint},
        IntegerSet.of(piece for member in possible for piece in member.durations.ranges),
    )


def _agree_with_members(name: str, members: tuple[str, ...], windows: dict[str, Window]) -> bool:
    whole = windows[name]
    for member in members:
        if not whole:
            windows[member].durations = whole.durations
        for endpoint in Endpoint:
            windows[member].narrow(endpoint, whole.low[endpoint], whole.high[endpoint])
    windows[name] = _hull([windows[member] for member in members])
    return windows[name] != whole


def _narrow_by_test(window: Window, test: Unary) -> None:
    for endpoint, values in ((_START, test.start), (_END, test.end)):
        if values:
            window.narrow(endpoint, values.min, values.max)


def _lags(relation: Binary, windows: Mapping[str, Window]) -> Iterator[_Lag]:
    source, target = relation.source, relation.target
    bounds: list[tuple[Endpoint, Endpoint, IntegerSet]] = list(relation.distances)
    if relation.allen is not None:
        points = (0 in windows[source].durations, 0 in windows[target].durations)
        bounds += [only[0] for only in endpoint_clauses(relation.allen, *points) if len(only) == 1]
    for at, to, values in bounds:
        if values and values.min > -UNBOUNDED:
            yield _Lag(source, at, target, to, values.min)
        if values and values.max < UNBOUNDED:
            yield _Lag(target, to, source, at, -values.max)
