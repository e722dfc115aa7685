"""The integer variables: parameters, and the starts and ends of events and composites."""

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import gcd

from cctcsp.model import Endpoint, Event, Expression, IntegerSet, Operator, Problem, Unary
from native_search.lcg.lowering import rows
from native_search.lcg.lowering.formulas import Point, later, within
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.model import NONE, TRUE, Branching
from native_search.lcg.propagators import expression
from native_search.lcg.propagators.alternative import Alternative
from native_search.lcg.propagators.duration import Duration
from native_search.lcg.propagators.integer_set import InRanges
from native_search.lcg.propagators.steps import OnSteps

ANY = IntegerSet.between()

_CODES = {
    Operator.ADD: "+",
    Operator.SUBTRACT: "-",
    Operator.MULTIPLY: "*",
    Operator.DIVIDE: "/",
    Operator.NEGATE: "~",
}


@dataclass(frozen=True, slots=True)
class Interval:
    """With one duration it is *rigid*: its end is its start's view, plus an offset."""

    presence: int
    start: int
    end: Point
    length: int
    """Its least duration."""
    starts: IntegerSet
    origin: int = 0
    step: int = 1
    """All its starts are among `starts`, and a multiple of `step` away from `origin`."""

    @property
    def is_rigid(self) -> bool:
        return self.end[0] == self.start

    @property
    def is_fixed(self) -> bool:
        return self.presence == TRUE and len(self.starts.ranges) == 1 == self.starts.size

    def without_duration(self) -> "Interval":
        return replace(self, end=(self.start, 0), length=0)

    def point(self, endpoint: Endpoint) -> Point:
        return (self.start, 0) if endpoint is Endpoint.START else self.end


@dataclass(frozen=True, slots=True)
class Domain:
    """What the unary constraints that always bind leave to a variable."""

    starts: IntegerSet = ANY
    ends: IntegerSet = ANY
    durations: IntegerSet = ANY

    def narrowed(self, test: Unary) -> "Domain":
        return Domain(
            self.starts if test.start is None else self.starts & test.start,
            self.ends if test.end is None else self.ends & test.end,
            self.durations if test.duration is None else self.durations & test.duration,
        )


_UNLIMITED = Domain()


class Intervals:
    def __init__(
        self,
        problem: Problem,
        logic: Logic,
        presence: Mapping[str, int],
        unary: Iterable[Unary],
        check: Callable[[], None],
    ) -> None:
        """The start, end and duration of each of `unary` become part of the domains."""
        self._logic, self._model = logic, logic.model
        self.steps: dict[int, int] = {}
        """For a start that keeps to steps: the view of their size."""
        self.sets: dict[int, IntegerSet] = {}
        """For a variable whose domain has holes."""
        self.coupled: set[int] = set()
        """The views that a propagator ties to others, so that they cannot range in a box."""
        self.parameters = self._add_parameters(problem)
        domains: dict[str, Domain] = {}
        for test in unary:
            check()
            for name in problem.composites.get(test.of, (test.of,)):
                domains[name] = domains.get(name, _UNLIMITED).narrowed(test)
        self.of: dict[str, Interval] = {}
        for name, event in problem.events.items():
            check()
            self.of[name] = self._event(event, presence[name], domains.get(name, _UNLIMITED))
        for name, members in problem.composites.items():
            check()
            self.of[name] = self._composite(presence[name], [self.of[each] for each in members])

    def _add_parameters(self, problem: Problem) -> dict[str, int]:
        """One that no expression reads is constrained by bounds alone, so it needs no decision."""
        events = problem.events.values() if problem.parameters else ()
        read = {name for event in events for name in event.parameters}
        views = {}
        for name, values in problem.parameters.items():
            branching = Branching.PREFERS_LOW if name in read else Branching.DERIVED
            views[name] = self._variable(values, TRUE, branching)
            self._model.parameters.append(views[name])
            if name in read:
                self.coupled.add(views[name])
        return views

    def _variable(
        self, values: IntegerSet, presence: int, branching: Branching = Branching.DERIVED
    ) -> int:
        if not values:
            self._logic.clause((presence ^ 1,))
            return self._model.variable(0, 0, presence)
        view = self._model.variable(values.min, values.max, presence, branching)
        if len(values.ranges) > 1:
            self.sets[view] = values
            self._model.propagate_with(InRanges, view=view, ranges=rows.Ranges(values.ranges))
            mirrored = rows.Ranges((-values).ranges)
            self._model.propagate_with(InRanges, view=view ^ 1, ranges=mirrored)
        return view

    def _event(self, event: Event, presence: int, domain: Domain) -> Interval:
        origin, first, _ = self._term(event.earliest_start, presence)
        deadline, _, last = self._term(event.latest_end, presence)
        if isinstance(event.duration, IntegerSet):
            duration, durations = None, event.duration
        else:
            duration, shortest, longest = self._term(event.duration, presence, least=0)
            durations = IntegerSet.between(shortest, longest)
        durations &= IntegerSet.between(0, last - first)
        if domain is not _UNLIMITED:
            durations &= domain.durations
        start, end, starts = self._endpoints(presence, first, last, durations, domain)
        if origin is not None:
            self._logic.require([((origin, start, 0),)])
        if deadline is not None:
            self._logic.require([(later(end, (deadline, 0)),)])
        if duration is not None:
            self._tie_duration(start, end, duration)
        length = durations.min if durations else 0
        if event.step != 1:
            self._keep_to_steps(start, origin or self._model.constant(first), event.step)
        step = event.step if origin is None and isinstance(event.step, int) else 1
        return Interval(presence, start, end, length, starts, first, step)

    def _endpoints(
        self, presence: int, first: int, last: int, durations: IntegerSet, domain: Domain
    ) -> tuple[int, Point, IntegerSet]:
        if not durations:
            start = self._variable(durations, presence)
            return start, (start, 0), durations
        shortest, is_rigid = durations.min, durations.min == durations.max
        starts = IntegerSet.between(first, last - shortest)
        if domain is not _UNLIMITED:
            reach = ((low - durations.max, high - shortest) for low, high in domain.ends.ranges)
            starts &= domain.starts & IntegerSet.of(reach)
        start = self._variable(starts, presence)
        if is_rigid:
            return start, (start, shortest), starts
        end = self._variable(IntegerSet.between(first + shortest, last) & domain.ends, presence)
        self._logic.require(within(start, end, durations))
        return start, (end, 0), starts

    def _tie_duration(self, start: int, end: Point, duration: int) -> None:
        if end[0] == start:  # only one duration is left, so the expression must give that one
            constant = self._model.constant(end[1])
            self._logic.require(within(constant, duration, IntegerSet.single(0)))
        else:
            self._model.propagate_with(Duration, start=start, end=end[0], duration=duration)
            self.coupled.update((start, end[0]))

    def _keep_to_steps(self, start: int, origin: int, step: int | Expression) -> None:
        view, low, _ = self._term(step, self._model.presence(start), least=1)
        size = view or self._model.constant(low)
        self.steps[start] = size
        self._model.propagate_with(OnSteps, start=start, origin=origin, step=size)

    def _term(
        self, term: int | Expression, presence: int, least: int | None = None
    ) -> tuple[int | None, int, int]:
        """A variable for an expression, which is absent where that has no value; and its bounds."""
        if isinstance(term, int):
            return None, term, term
        names = list(term.parameters)
        program = rows.Instructions(_instruction(item, names) for item in term.postfix)
        views = array("q", [self.parameters[name] for name in names])
        evaluator = expression.Expression(result=NONE, program=program, parameters=views)
        low, high = evaluator.extent([self._model.bounds(view) for view in views])
        low = low if least is None else max(low, least)
        if low > high:
            self._logic.clause((presence ^ 1,))
            low = high = 1
        result = self._model.variable(low, high, presence)
        self._model.propagate_with(
            expression.Expression, result=result, program=program, parameters=views
        )
        return result, low, high

    def _composite(self, presence: int, members: Sequence[Interval]) -> Interval:
        members = [member for member in members if member.starts] or members
        lows, highs = zip(*(self._model.bounds(member.start) for member in members), strict=True)
        start = self._model.variable(min(lows), max(highs), presence)
        self._tie_to_members(start, [(member.start, 0) for member in members])
        length = min(member.length for member in members)
        end = start, length
        if not all(member.is_rigid and member.length == length for member in members):
            end = self._end_of_composite(start, length, members), 0
        starts = union(member.starts for member in members)
        return Interval(
            presence, start, end, length, starts, members[0].origin, common_step(members)
        )

    def _end_of_composite(self, start: int, length: int, members: Sequence[Interval]) -> int:
        ends = [(self._model.bounds(member.end[0]), member.end[1]) for member in members]
        low = min(low + offset for (low, _), offset in ends)
        high = max(high + offset for (_, high), offset in ends)
        end = self._model.variable(low, high, self._model.presence(start))
        self._tie_to_members(end, [member.end for member in members])
        durations = IntegerSet.between(length)
        if all(member.is_rigid for member in members):
            durations = IntegerSet.between(length, max(member.length for member in members))
        self._logic.require(within(start, end, durations))
        return end

    def _tie_to_members(self, view: int, points: Sequence[Point]) -> None:
        for point in points:
            self._logic.require([(later(point, (view, 0)),), (later((view, 0), point),)])
        if len(points) > 1:
            sources = rows.Sources((*point, self._model.presence(point[0])) for point in points)
            self._model.propagate_with(Alternative, target=view, sources=sources)


def common_step(intervals: Sequence[Interval]) -> int:
    """All their starts are a multiple of this away from the first one's origin."""
    return gcd(*(gcd(own.step, own.origin - intervals[0].origin) for own in intervals))


def union(sets: Iterable[IntegerSet]) -> IntegerSet:
    return IntegerSet.of({each for values in sets for each in values.ranges})


def _instruction(item: int | str | Operator, parameters: Sequence[str]) -> tuple[int, int]:
    if isinstance(item, Operator):
        return ord(_CODES[item]), 0
    return (ord("#"), item) if isinstance(item, int) else (ord("p"), parameters.index(item))
