"""The sums that a planner would do on a conflict: how one thing pushes the next out of its window.

This only illustrates a verdict that an engine has reached. Each step is sound, but many conflicts
are no matter of sums, and then it finds nothing.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations_with_replacement, groupby, product
from typing import NamedTuple

from cctcsp.certify.definitions import allen_relation
from cctcsp.model import (
    UNBOUNDED,
    Active,
    Allen,
    Binary,
    Condition,
    Disjoint,
    Endpoint,
    IntegerSet,
    Interval,
    Problem,
    Relation,
    Unary,
)

START, END = Endpoint


class Point(NamedTuple):
    variable: str
    endpoint: Endpoint


Times = dict[Point, int]


class TimeLag(NamedTuple):
    """`later` lies at least `gap` after `earlier`."""

    earlier: Point
    later: Point
    gap: int


class Step(NamedTuple):
    """The point lies at `time` at the earliest."""

    point: Point
    time: int


class Overrun(NamedTuple):
    """Each step follows from the one before, and the last lies past its point's `latest` time."""

    steps: tuple[Step, ...]
    latest: int


class PositiveCycle(NamedTuple):
    """Each variable pushes the next, and the last pushes the first by `excess`."""

    variables: tuple[str, ...]
    excess: int


class Overload(NamedTuple):
    """Variables that may not overlap need more time than the window that holds them all."""

    variables: tuple[str, ...]
    needed: int
    window: Interval


Failure = Overrun | PositiveCycle | Overload


def find_failure(problem: Problem, supposed: Sequence[Condition]) -> Failure | None:
    """What goes wrong, by sums alone, if the conditions fire."""
    active = _sure_to_happen(problem, supposed)
    tests: list[Relation | Condition] = [*supposed]
    for relation, guard in problem.constraints:
        binds = isinstance(relation, Disjoint) or active >= set(relation.variables)
        if binds and _sure_to_fire(guard, supposed, active):
            tests.append(relation)
    earliest, latest, lags = _windows(problem, active)
    for test in tests:
        if isinstance(test, Binary):
            lags += _lags_between(test)
        elif isinstance(test, Unary):
            lags += _lasting(test.of, test.duration)
            for endpoint, times in ((START, test.start), (END, test.end)):
                if times:
                    point = Point(test.of, endpoint)
                    earliest[point] = max(earliest[point], times.min)
                    latest[point] = min(latest[point], times.max)
    queues = (test.variables for test in tests if isinstance(test, Disjoint))
    overloads = (
        _overload([n for n in queue if n in active], earliest, latest, lags) for queue in queues
    )
    return _follow(earliest, latest, lags) or next(filter(None, overloads), None)


def _sure_to_happen(problem: Problem, supposed: Sequence[Condition]) -> set[str]:
    active = {*problem.initial, *(name for test in supposed for name in test.variables)}
    active.update([problem.owner[name] for name in active if name in problem.owner])
    while more := {
        rule.target
        for rule in problem.activations
        if rule.target not in active and _sure_to_fire(rule.conditions, supposed, active)
    }:
        active |= more
    return active


def _sure_to_fire(
    conditions: Iterable[Condition], supposed: Sequence[Condition], active: set[str]
) -> bool:
    return all(c in supposed or (isinstance(c, Active) and c.of in active) for c in conditions)


def _windows(problem: Problem, active: set[str]) -> tuple[Times, Times, list[TimeLag]]:
    """Each point's earliest and latest time, and what durations and picks tie together."""
    earliest: Times = {}
    latest: Times = {}
    lags: list[TimeLag] = []
    for name in (name for name in problem.variables if name in active):
        members = problem.composites.get(name, ())
        picked = [member for member in members if member in active]
        spans = [_span(problem, event) for event in picked or members or [name]]
        for endpoint in Endpoint:
            point = Point(name, endpoint)
            earliest[point] = min(span[endpoint].min for span in spans)
            latest[point] = max(span[endpoint].max for span in spans)
            for twin in (Point(member, endpoint) for member in picked):
                lags += (TimeLag(point, twin, 0), TimeLag(twin, point, 0))
        lags += _lasting(name, IntegerSet.of(r for s in spans for r in s["duration"].ranges))
    return earliest, latest, lags


def _span(problem: Problem, name: str) -> dict[str, IntegerSet]:
    """Holds the event's starts, ends and durations. Where it cannot tell, it holds anything."""
    event = problem.events[name]
    first, last, duration = event.earliest_start, event.latest_end, event.duration
    if not isinstance(duration, IntegerSet) or not duration:
        duration = IntegerSet.between(low=0)
    window = IntegerSet.between(
        first if isinstance(first, int) else -UNBOUNDED,
        last if isinstance(last, int) else UNBOUNDED,
    )
    anything = IntegerSet.between()
    return {
        START: window & window.shifted(-duration.min) or anything,
        END: window & window.shifted(duration.min) or anything,
        "duration": duration,
    }


def _lasting(name: str, durations: IntegerSet | None) -> list[TimeLag]:
    return _apart(Point(name, START), Point(name, END), durations) if durations else []


def _apart(first: Point, second: Point, gaps: IntegerSet) -> list[TimeLag]:
    lags = (TimeLag(first, second, gaps.min), TimeLag(second, first, -gaps.max))
    return [lag for lag in lags if lag.gap != -UNBOUNDED]


def _lags_between(relation: Binary) -> Iterator[TimeLag]:
    implied = _allen_gaps(relation.allen) if relation.allen else []
    for source, target, gaps in (*relation.distances, *implied):
        if gaps:
            yield from _apart(Point(relation.source, source), Point(relation.target, target), gaps)


@cache
def _allen_gaps(relations: frozenset[Allen]) -> list[tuple[Endpoint, Endpoint, IntegerSet]]:
    """The order of each two endpoints. Four instants are enough to show every arrangement."""
    intervals = [Interval(*pair) for pair in combinations_with_replacement(range(4), 2)]
    fitting = [(a, b) for a, b in product(intervals, repeat=2) if allen_relation(a, b) in relations]
    found = []
    for source, target in product(Endpoint, repeat=2):
        gaps = [getattr(b, target) - getattr(a, source) for a, b in fitting]
        low = min(gaps) if min(gaps) >= 0 else -UNBOUNDED
        high = max(gaps) if max(gaps) <= 0 else UNBOUNDED
        found.append((source, target, IntegerSet.between(min(low, 1), max(high, -1))))
    return found


def _follow(earliest: Times, latest: Times, lags: list[TimeLag]) -> Overrun | PositiveCycle | None:
    """Bellman and Ford's longest paths. It settles first, so that an overrun is told in full."""
    chains: dict[Point, tuple[Step, ...]] = {p: (Step(p, time),) for p, time in earliest.items()}
    moved = True
    while moved:
        moved = False
        for earlier, later, gap in lags:
            chain = chains[earlier]
            time = chain[-1].time + gap
            if chain[-1].time == -UNBOUNDED or time <= chains[later][-1].time:
                continue
            points = [step.point for step in chain]
            if later in points:
                return _positive_cycle(points[points.index(later) :], lags)
            chains[later], moved = (*chain, Step(later, time)), True
    late = [Overrun(c, latest[point]) for point, c in chains.items() if c[-1].time > latest[point]]
    return min(late, key=lambda o: (o.latest - o.steps[-1].time, len(o.steps)), default=None)


def _positive_cycle(points: list[Point], lags: list[TimeLag]) -> PositiveCycle:
    """The longest way round the variables of these points. The first one found may cut corners."""
    gaps = {(earlier, later): gap for earlier, later, gap in sorted(lags, key=lambda p: p.gap)}
    gaps |= {(point, point): 0 for pair in gaps for point in pair}
    names = [name for name, _ in groupby(point.variable for point in points)]
    if len(names) > 1 and names[0] == names[-1]:
        names.pop()
    stops = [name for name in names for _ in ("enter", "leave")][1:] + names[:1]

    def way_round(origin: Point) -> int:
        reached = {origin: 0}
        for name in stops:
            ways = [
                (time + gaps[here, there], there)
                for here, time in reached.items()
                for there in (Point(name, START), Point(name, END))
                if (here, there) in gaps
            ]
            reached = {there: time for time, there in sorted(ways)}
        return reached.get(origin, 0)

    excess = max(way_round(Point(names[0], endpoint)) for endpoint in Endpoint)
    return PositiveCycle(tuple(dict.fromkeys(names)), excess)


def _overload(
    names: list[str], earliest: Times, latest: Times, lags: list[TimeLag]
) -> Overload | None:
    if len(names) < 2:
        return None
    opens = min(earliest[Point(name, START)] for name in names)
    window = Interval(opens, max(latest[Point(name, END)] for name in names))
    needed = sum(
        max(gap for *points, gap in lags if points == [Point(name, START), Point(name, END)])
        for name in names
    )
    return Overload(tuple(names), needed, window) if needed > window.duration else None
