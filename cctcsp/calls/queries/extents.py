"""What a variable can do over all scenarios, found by asking for ones that do something new."""

from dataclasses import replace
from itertools import count

from cctcsp.calls.queries.decomposition import Decomposition
from cctcsp.calls.queries.goal import EARLIER, LATER, Goal
from cctcsp.calls.queries.oracle import Oracle
from cctcsp.calls.queries.requiring import requiring
from cctcsp.engines.protocol import Capability, Propagation
from cctcsp.errors import Undecided
from cctcsp.model import (
    Constraint,
    Endpoint,
    Event,
    IntegerSet,
    Interval,
    Problem,
    Scenario,
    Unary,
)
from cctcsp.results.analysis import Activity, Bounds, Extent

_WORTH_PROPAGATING = 8
"""With fewer times than this left to try, asking the engine is quicker."""

_SMALL_JOB = 200
"""Up to so many variables, it pays to propagate anew for a single event."""

_SLIDES = 4
"""Each leads to another order of events. After so many, bisection is the surer way."""

_MOST_LISTED = 200_000


class ExtentSearch:
    """Every scenario that turns up counts for all variables, which spares most questions.

    Propagation says how far an event can go at most, and mostly one scenario shows that it does.
    """

    def __init__(self, problem: Problem, scenario: Scenario, oracle: Oracle) -> None:
        """The scenario may be one of a larger problem, of which this is an independent part."""
        self._problem = problem
        self._oracle = oracle
        self._decomposition = Decomposition(problem, scenario, oracle)
        self._seen: dict[tuple[str, Endpoint], Bounds] = {}
        self._seen_inactive: set[str] = set()
        self._last_seen: dict[str, Interval] = {}
        self._has_seen_all = False
        self._explored: set[str] = set()
        self._propagations: dict[str, Propagation] = {}
        self._see(scenario)

    def in_order(self) -> list[str]:
        """Early variables first: to push one late pushes all that follow it to their bounds."""
        seen = {name: at.min for (name, end), at in self._seen.items() if end is Endpoint.START}
        return sorted(self._problem.variables, key=lambda n: (n not in seen, seen.get(n, 0)))

    def extent(self, variable: str) -> Extent:
        try:
            if not self._has_seen_all:
                self._see_extremes(variable)
        except Undecided as reason:
            self._oracle.run.check()
            self._see_all(reason)
        if not self._was_active(variable):
            return Extent(Activity.NEVER)
        active = Activity.SOMETIMES if variable in self._seen_inactive else Activity.ALWAYS
        return Extent(active, *(self._seen[variable, endpoint] for endpoint in Endpoint))

    def _see_extremes(self, variable: str) -> None:
        for name in self._problem.composites.get(variable, (variable,)):
            if name not in self._explored:
                self._explore(name)
                self._explored.add(name)
        is_doubtful = variable not in self._seen_inactive and variable not in self._problem.initial
        if is_doubtful and self._was_active(variable):
            self._ask(variable, Unary(variable, start=IntegerSet(())), active=False)

    def _see_all(self, reason: Undecided) -> None:
        """Questions add variables, which may be too many for an engine that can list the plan."""
        if not self._oracle.can(Capability.ENUMERATES):
            raise reason
        listed = count()

        def see(scenario: Scenario) -> None:
            if next(listed) > _MOST_LISTED:
                raise reason
            self._see(scenario)

        self._oracle.each_scenario(self._problem, see)
        self._has_seen_all = True

    def _was_active(self, variable: str) -> bool:
        return (variable, Endpoint.START) in self._seen

    def _explore(self, name: str) -> None:
        """Sees an event at each of its bounds."""
        if not (self._was_active(name) or self._ask(name)):
            return
        duration = self._problem.events[name].duration
        rigid = isinstance(duration, IntegerSet) and duration.min == duration.max
        for endpoint in [Endpoint.START] if rigid else Endpoint:
            for direction in (LATER, EARLIER):
                self._push(Goal(name, endpoint, direction))

    def _push(self, goal: Goal) -> None:
        """Most bounds lie at the limit, or a few slides from a scenario. The rest are bisected."""
        stride = _stride(self._problem.events[goal.name], goal.endpoint)
        limit = self._limit(goal, stride)

        def room() -> int:
            return (limit - self._reached(goal)) // stride

        def advance(strides: int) -> Scenario | None:
            nonlocal limit
            if (strides := min(strides, room())) < 1:
                return None
            target = self._reached(goal) + strides * stride
            found = self._ask(goal.name, goal.test(target))
            if found is None:
                limit = target - 1
            return found

        advance(room())
        slides = count()
        while (found := advance(1)) and room() >= _WORTH_PROPAGATING and next(slides) < _SLIDES:
            strides = (self._slide(goal, found) - self._reached(goal)) // stride
            if strides > 0 and not advance(strides):
                break
        while room() > 0:
            advance((room() + 1) // 2)

    def _reached(self, goal: Goal) -> int:
        return max(time * goal.direction for time in self._seen[goal.name, goal.endpoint])

    def _limit(self, goal: Goal, stride: int) -> int:
        """No scenario goes further."""
        edge = goal.edge(self._problem.events[goal.name])
        if edge is not None and edge - self._reached(goal) < _WORTH_PROPAGATING * stride:
            return edge
        return goal.furthest(self._propagation(goal.name))

    def _slide(self, goal: Goal, scenario: Scenario) -> int:
        """A guess: how far the event gets by pushing the others along, without passing any."""
        near = self._decomposition.in_the_order_of(scenario, goal.name)
        if len(near.variables) > _SMALL_JOB:
            return self._reached(goal)
        return goal.furthest(self._oracle.propagation(near))

    def _propagation(self, name: str) -> Propagation:
        """Of the event's job alone, so it leaves all that the whole plan would."""
        job = self._decomposition.job_of(name)
        is_shared = name in job.initial or len(job.variables) > _SMALL_JOB
        key = (job.initial or job.variables)[0] if is_shared else name
        if key not in self._propagations:
            narrowed = job if is_shared else requiring(job, name)
            self._propagations[key] = self._oracle.propagation(narrowed or job)
        return self._propagations[key]

    def _ask(self, variable: str, *tests: Unary, active: bool = True) -> Scenario | None:
        """A scenario that passes the tests, and has the variable active if that is asked."""

        def question(problem: Problem) -> Problem | None:
            tested = replace(problem, constraints=(*problem.constraints, *map(Constraint, tests)))
            return requiring(tested, variable) if active else tested

        found = self._decomposition.ask(variable, question)
        if found is not None:
            self._see(found)
        return found

    def _see(self, scenario: Scenario) -> None:
        for name in self._problem.variables:
            interval = scenario.interval(name)
            if interval is None:
                self._seen_inactive.add(name)
            elif interval != self._last_seen.get(name):
                self._last_seen[name] = interval
                for endpoint, time in zip(Endpoint, interval, strict=True):
                    known = self._seen.get((name, endpoint), Bounds(time, time))
                    self._seen[name, endpoint] = known.including(time)


def _stride(event: Event, endpoint: Endpoint) -> int:
    """Any two values of the endpoint lie a multiple of this apart."""
    on_grid = endpoint is Endpoint.START and isinstance(event.earliest_start, int)
    return event.step if on_grid and isinstance(event.step, int) else 1
