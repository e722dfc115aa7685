"""A shop's jobs, and the problem of scheduling them in the least time."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from cctcsp.formats import limits
from cctcsp.formats.findings import Refusal, too_many
from cctcsp.model import (
    LARGEST,
    Binary,
    Constraint,
    Disjoint,
    Distance,
    Endpoint,
    Event,
    IntegerSet,
    Objective,
    Problem,
)


class Option(NamedTuple):
    """One way to do an operation. The machine keeps the number that the file gave it."""

    machine: int
    duration: int


Operation = list[Option]
Job = list[Operation]

_THEN = (Distance(Endpoint.END, Endpoint.START, IntegerSet.between(low=0)),)


def shop_problem(jobs: list[Job], *, flexible: bool, warnings: tuple[str, ...] = ()) -> Problem:
    """`j2o3` is the third operation of the second job, and `j2o3m5` that on machine 5."""
    if sum(len(options) for job in jobs for options in job) > limits.EVENTS:
        raise too_many("events", limits.EVENTS)
    # Long enough to do the operations one after another, whichever machines they take.
    horizon = sum(max(option.duration for option in step) for job in jobs for step in job)
    if horizon > LARGEST:
        raise Refusal("the durations add up to more than the limit of 10^15")
    events: dict[str, Event] = {}
    operations: dict[str, tuple[str, ...]] = {}
    machines: defaultdict[int, list[str]] = defaultdict(list)
    constraints = []
    for number, job in enumerate(jobs, 1):
        names = [f"j{number}o{position}" for position in range(1, len(job) + 1)]
        for name, options in zip(names, job, strict=True):
            operations[name] = _member_names(name, options) if flexible else (name,)
            for member, (machine, duration) in zip(operations[name], options, strict=True):
                events[member] = Event(0, horizon, IntegerSet.single(duration))
                machines[machine].append(member)
        constraints += [Constraint(Binary(a, b, distances=_THEN)) for a, b in pairwise(names)]
    constraints += [
        Constraint(Disjoint(tuple(users), label=f"machine {machine}"))
        for machine, users in sorted(machines.items())
        if len(users) > 1
    ]
    return Problem(
        events=events,
        composites=operations if flexible else {},
        initial=tuple(operations),
        constraints=tuple(constraints),
        minimize=Objective.MAKESPAN,
        warnings=warnings,
    )


def _member_names(operation: str, options: Operation) -> tuple[str, ...]:
    names = [f"{operation}m{option.machine}" for option in options]
    if len(set(names)) < len(names):  # a machine is offered twice
        names = [f"{name}_{position}" for position, name in enumerate(names, 1)]
    return tuple(names)
