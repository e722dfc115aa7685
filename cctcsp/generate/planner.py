"""Lays out a hidden schedule step by step, and writes down a plan that it satisfies."""

from random import Random
from typing import NamedTuple

from cctcsp.generate.timetable import Timetable
from cctcsp.model import (
    Allen,
    Binary,
    Constraint,
    Disjoint,
    Distance,
    Endpoint,
    Event,
    IntegerSet,
    Interval,
    Problem,
    Rule,
    Scenario,
    Unary,
)

CONFLICT_EVENTS = 4

_STEPS_PER_JOB = 6
_STEPS_PER_ROOM = 40
_ROOM_LOAD = 0.45  # the share of its time for which a room is booked
_DEEPEST_RULE = 3
_THEN = frozenset({Allen.BEFORE, Allen.MEETS})


class Step(NamedTuple):
    """A variable, and its slots in the hidden schedule: for an inactive one, where it would go.

    `depth` counts the rules between it and an initial variable.
    """

    name: str
    slots: Interval
    active: bool
    depth: int


class Planner:
    def __init__(self, active: int, horizon: int, seed: int) -> None:
        self._random = Random(seed)
        rooms = max(2, round(active / _STEPS_PER_ROOM))
        self._table = Timetable(horizon, rooms, seed)
        # The mean length of a step. In a small plan it is capped, so that a whole job fits.
        self._pace = self._table.slots * min(_ROOM_LOAD * rooms / active, 1 / 24)
        self._users: list[list[str]] = [[] for _ in range(rooms)]
        self._events: dict[str, Event] = {}
        self._composites: dict[str, tuple[str, ...]] = {}
        self._initial: list[str] = []
        self._precedences: list[Constraint] = []
        self._rules: list[Rule] = []
        self._hidden: dict[str, Interval] = {}
        self._picks: dict[str, str] = {}

    def problem(self) -> Problem:
        rooms = (
            Constraint(Disjoint(tuple(users), label=f"room {number}"))
            for number, users in enumerate(self._users, 1)
            if len(users) > 1
        )
        return Problem(
            events=self._events,
            composites=self._composites,
            initial=tuple(self._initial),
            constraints=(*self._precedences, *rooms),
            activations=tuple(self._rules),
        )

    def witness(self) -> Scenario:
        return Scenario(self._hidden, self._picks)

    def add_jobs(self, active: int, inactive: int) -> None:
        """Adds exactly that many events of each kind."""
        jobs = max(1, active // _STEPS_PER_JOB)
        for job in range(jobs):
            self._add_job(f"job{job + 1}", (active + job) // jobs, (inactive + job) // jobs)

    def add_conflict(self) -> None:
        """Whenever the audit ends, it calls for a third event in a room that has time for two.

        Comes before the jobs, which then keep clear of that time.
        """
        length, room = max(2, round(self._pace)), self._room()
        first = self._random.randrange(self._table.slots - 3 * length)
        self._table.book(room, first, 3 * length)
        opens = self._table.tick(first)
        duration = (self._table.tick(first + 3 * length) - opens) // 3
        event = Event(opens, opens + 5 * duration // 2, IntegerSet.single(duration))
        names = ("audit", "handover", "audit_filing", "audit_overtime")
        self._events.update(dict.fromkeys(names, event))
        self._users[room] += names
        self._initial += names[:2]
        early = IntegerSet.between(high=opens + 3 * duration // 2)
        self._rules.append(Rule((Unary("audit", end=early),), "audit_filing"))
        self._rules.append(Rule((Unary("audit", end=~early),), "audit_overtime"))

    def _add_job(self, job: str, active: int, inactive: int) -> None:
        steps: list[Step] = []
        for number in range(1, active + 1):
            spares = min(inactive, self._random.choice((0, 0, 0, 0, 1, 2)))
            inactive -= spares
            steps.append(self._add_active(f"{job}_step{number}", steps, spares))
        for number in range(1, inactive + 1):
            steps.append(self._add_inactive(f"{job}_extra{number}", self._cause(steps)))

    def _add_active(self, name: str, steps: list[Step], spares: int) -> Step:
        """The job's next step, or a follow-up whose rule fires. `spares` make it a composite."""
        follows_up = bool(steps) and self._random.random() < 0.25
        before = self._cause(steps) if follows_up else self._last_initial(steps)
        room, length = self._room(), self._length(0.25, 1.75)
        release = self._random.randrange(self._table.slots - round(9 * self._pace))
        earliest = before.slots.end + self._length(0, 0.5) - 1 if before else release
        booked = self._table.book(room, earliest, length)
        if booked is None:  # the job has run out of time, so this step stands apart, in no room
            before = None
        slots = booked or Interval(release, release + length)
        step = Step(name, slots, True, before.depth + 1 if before and follows_up else 0)
        self._add_variable(step, room if booked else None, spares)
        if before:
            self._add_precedence(before, step)
        if before and follows_up:
            self._rules.append(Rule((self._condition(before, holds=True),), name))
        else:
            self._initial.append(name)
        return step

    def _add_inactive(self, name: str, cause: Step) -> Step:
        length = self._length(0.25, 1.25)
        start = min(cause.slots.end + self._length(0, 1), self._table.slots - length)
        step = Step(name, Interval(start, start + length), False, cause.depth + 1)
        self._add_variable(step, self._room() if self._random.random() < 0.7 else None, 0)
        self._precedences.append(Constraint(Binary(cause.name, name, allen=_THEN)))
        holds = not cause.active and self._random.random() < 0.5
        self._rules.append(Rule((self._condition(cause, holds=holds),), name))
        return step

    def _add_variable(self, step: Step, room: int | None, spares: int) -> None:
        tick, (start, end) = self._table.tick, step.slots
        opens, closes = start - self._length(0.5, 3), end + self._length(0.5, 3)
        names = [f"{step.name}_{letter}" for letter in "abc"[: spares + 1]] if spares else []
        picked = self._random.choice(names) if names else step.name
        for name in names or [picked]:
            stop, place = end, room
            if name != picked:
                stop, place = start + self._length(0.25, 1.75), self._room()
            duration = IntegerSet.single(tick(stop) - tick(start))
            cost = self._random.randint(1, 20)
            self._events[name] = Event(tick(opens), tick(max(closes, stop)), duration, cost=cost)
            if place is not None:
                self._users[place].append(name)
        if names:
            self._composites[step.name], self._picks[step.name] = tuple(names), picked
        if step.active:
            self._hidden[picked] = Interval(tick(start), tick(end))

    def _add_precedence(self, before: Step, after: Step) -> None:
        """Plain, or with a time to wait, or with a time within which to go on."""
        tick, end, start = self._table.tick, before.slots.end, after.slots.start
        kind = self._random.random()
        if kind < 0.4:
            self._precedences.append(Constraint(Binary(before.name, after.name, allen=_THEN)))
            return
        if kind < 0.85:
            gap = IntegerSet.between(tick(min(start, end + self._length(0, 0.25) - 1)) - tick(end))
        else:
            gap = IntegerSet.between(0, tick(start + self._length(1, 3)) - tick(end))
        distance = Distance(Endpoint.END, Endpoint.START, gap)
        self._precedences.append(Constraint(Binary(before.name, after.name, distances=(distance,))))

    def _condition(self, cause: Step, *, holds: bool) -> Unary:
        """A test on the cause's pick, or on whether it ends late or early."""
        if cause.name in self._composites and self._random.random() < 0.5:
            picked = self._picks[cause.name]
            members = [name for name in self._composites[cause.name] if (name == picked) == holds]
            return Unary(cause.name, picks=(self._random.choice(members),))
        asks_late, margin = self._random.random() < 0.75, self._length(0.25, 1.5)
        tick, end = self._table.tick, cause.slots.end
        if asks_late == holds:
            ends = IntegerSet.between(low=tick(end - margin) + 1)
        else:
            ends = IntegerSet.between(high=tick(end + margin))
        return Unary(cause.name, end=ends if holds else ~ends)

    def _cause(self, steps: list[Step]) -> Step:
        """Often the newest step, so that rules nest."""
        cause = steps[-1] if self._random.random() < 0.4 else self._random.choice(steps)
        while cause.depth >= _DEEPEST_RULE:
            cause = self._random.choice(steps)
        return cause

    def _last_initial(self, steps: list[Step]) -> Step | None:
        """Now and then the last but one, so that a job forks."""
        initial = [step for step in steps if not step.depth]
        if len(initial) > 1 and self._random.random() < 0.2:
            return initial[-2]
        return initial[-1] if initial else None

    def _room(self) -> int:
        return self._random.randrange(self._table.rooms)

    def _length(self, low: float, high: float) -> int:
        """At least one slot, and between these multiples of a mean step."""
        return max(1, round(self._random.uniform(low, high) * self._pace))
