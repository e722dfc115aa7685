"""Answers a question about one variable of a large plan by solving only what lies near it."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from itertools import pairwise

from cctcsp.calls.queries.oracle import Oracle
from cctcsp.calls.queries.parts import among, independent_problems
from cctcsp.calls.queries.requiring import requiring
from cctcsp.engines.checking import certified
from cctcsp.model import (
    UNBOUNDED,
    Binary,
    Constraint,
    Disjoint,
    Distance,
    Endpoint,
    Event,
    IntegerSet,
    Interval,
    Problem,
    Relation,
    Scenario,
    Unary,
)

Question = Callable[[Problem], Problem | None]
"""Adds a demand to any problem that holds the variable's job. None if it cannot be met."""

_THEN = (Distance(Endpoint.END, Endpoint.START, IntegerSet.between(low=0)),)


class Decomposition:
    """Often only shared resources tie a plan together. Without them it falls into small *jobs*.

    A few jobs are solved twice. With all others held where a known scenario has them, a yes is
    true of the whole plan. With all others left out, a no is. If neither comes, the jobs that were
    in the way join in.
    """

    def __init__(self, problem: Problem, scenario: Scenario, oracle: Oracle) -> None:
        self._problem, self._oracle = problem, oracle
        self._known = _cut_to(problem, scenario)
        self._resources = [c.relation.variables for c in problem.constraints if _is_resource(c)]
        own = tuple(c for c in problem.constraints if not _is_resource(c))
        self._jobs = list(independent_problems(replace(problem, constraints=own)))
        self._job_of = {name: k for k, job in enumerate(self._jobs) for name in job.variables}
        self._near: dict[str, set[int]] = {}

    def job_of(self, variable: str) -> Problem:
        return self._jobs[self._job_of[variable]]

    def in_the_order_of(self, scenario: Scenario, variable: str) -> Problem:
        """The jobs near the variable, with all choices made as in the scenario but the times."""
        alone = self._joined(self._near[variable])
        active = {name: at for name in alone.variables if (at := scenario.interval(name))}
        choices: list[Relation] = [
            Unary(name, start=IntegerSet(())) for name in alone.variables if name not in active
        ]
        for users in self._resources:
            queue = sorted(filter(active.__contains__, users), key=active.__getitem__)
            choices += (Binary(a, b, distances=_THEN) for a, b in pairwise(queue))
        caused = requiring(alone, variable) or alone
        roots = (name for name in active if name not in alone.owner)
        return replace(
            caused,
            initial=tuple(dict.fromkeys((*caused.initial, *roots))),
            constraints=(*caused.constraints, *map(Constraint, choices)),
        )

    def ask(self, variable: str, question: Question) -> Scenario | None:
        """A checked scenario of the whole problem that meets the demand, if there is one."""
        near = self._near.setdefault(variable, {self._job_of[variable]})
        while 2 * len(near) <= len(self._jobs):
            alone = self._joined(near)
            obstacles = list(self._obstacles(alone))
            found = self._solve(self._around(alone, obstacles), question)
            if found is None and obstacles:
                found = self._solve(self._around(alone, []), question)
            if found is None:
                return None
            found = _cut_to(alone, found)
            in_the_way = {
                self._job_of[other]
                for name, other in obstacles
                if _overlap(found.interval(name), self._known.interval(other))
            }
            if not in_the_way:
                return self._checked(_merged(alone, found, self._known))
            near |= in_the_way
        found = self._solve(self._problem, question)
        return found and self._checked(_cut_to(self._problem, found))

    def _solve(self, problem: Problem, question: Question) -> Scenario | None:
        demanding = question(problem)
        return None if demanding is None else self._oracle.scenario(demanding)

    def _checked(self, scenario: Scenario) -> Scenario:
        return certified(self._problem, self._oracle.engine, scenario)

    def _joined(self, numbers: Collection[int]) -> Problem:
        jobs = [self._jobs[number] for number in sorted(numbers)]
        names = {name for job in jobs for name in (*job.variables, *job.parameters)}
        return replace(
            among(self._problem, names),
            constraints=tuple(constraint for job in jobs for constraint in job.constraints),
            activations=tuple(rule for job in jobs for rule in job.activations),
        )

    def _obstacles(self, alone: Problem) -> Iterator[tuple[str, str]]:
        """Pairs of one of its variables, and an outsider that holds a resource in its window."""
        windows = {name: _window(alone, name) for name in alone.variables}
        for users in self._resources:
            for name in filter(windows.__contains__, users):
                for other in users:
                    if other not in windows and _overlap(
                        windows[name], self._known.interval(other)
                    ):
                        yield name, other

    def _around(self, alone: Problem, obstacles: Collection[tuple[str, str]]) -> Problem:
        """With the resources, on which the outsiders stand as events that cannot move."""
        held = {
            other: Event(at.start, at.end, IntegerSet.single(at.duration))
            for _, other in obstacles
            if (at := self._known.interval(other))
        }
        present = {*alone.variables, *held}
        users = (tuple(filter(present.__contains__, users)) for users in self._resources)
        shared = (Constraint(Disjoint(some)) for some in users if len(some) > 1)
        return replace(
            alone,
            events={**alone.events, **held},
            initial=(*held, *alone.initial),
            constraints=(*alone.constraints, *shared),
        )


def _is_resource(constraint: Constraint) -> bool:
    return isinstance(constraint.relation, Disjoint) and not constraint.guard


def _window(problem: Problem, variable: str) -> Interval:
    events = [problem.events[name] for name in problem.composites.get(variable, (variable,))]
    starts = (e.earliest_start if isinstance(e.earliest_start, int) else -UNBOUNDED for e in events)
    ends = (e.latest_end if isinstance(e.latest_end, int) else UNBOUNDED for e in events)
    return Interval(min(starts, default=0), max(ends, default=0))


def _overlap(one: Interval | None, other: Interval | None) -> bool:
    return one is not None and other is not None and one.start < other.end and other.start < one.end


def _cut_to(problem: Problem, scenario: Scenario) -> Scenario:
    return Scenario(
        {name: scenario.events[name] for name in problem.events if name in scenario.events},
        {name: scenario.picks[name] for name in problem.composites if name in scenario.picks},
        {name: scenario.parameters[name] for name in problem.parameters},
    )


def _merged(part: Problem, new: Scenario, old: Scenario) -> Scenario:
    """The new scenario within the part, and the old one elsewhere."""
    events = {name: at for name, at in old.events.items() if name not in part.events}
    picks = {name: pick for name, pick in old.picks.items() if name not in part.composites}
    return Scenario(
        {**events, **new.events}, {**picks, **new.picks}, {**old.parameters, **new.parameters}
    )
