"""Conditional plans of any size: jobs of a few steps that compete for rooms."""

from dataclasses import replace
from datetime import date

from cctcsp.errors import InputError
from cctcsp.generate.arguments import checked_seed, real, whole
from cctcsp.generate.planner import CONFLICT_EVENTS, Planner
from cctcsp.generate.timetable import MONTH
from cctcsp.model import LARGEST, Clock, Problem, Scenario

_CLOCK = Clock("minute", day=date(2027, 3, 1))
_SHORTEST_HORIZON = 24
_MOST_EVENTS = 1_000_000


def generate_plan(
    events: int = 100,
    *,
    horizon: int | None = None,
    inactive: float = 0.5,
    seed: int = 0,
    feasible: bool = True,
) -> Problem:
    """A plan with windows, precedences, alternatives, shared rooms and nested rules.

    It is derived from a hidden scenario, in which the share `inactive` of the `events` (members
    included) is inactive. With `feasible=False`, four of the events form a conflict.

    Durations and windows are in proportion to `horizon`. By default that is a month in minutes,
    with a clock, and windows hold a few thousand values. A longer one stretches the same plan.
    """
    return plan_with_witness(events, horizon, inactive, seed, feasible)[0]


def plan_with_witness(
    events: int, horizon: int | None, inactive: float, seed: int, feasible: bool
) -> tuple[Problem, Scenario]:
    """The plan, and its hidden scenario, which leaves out the events of a conflict."""
    events = whole("events", events, 1, _MOST_EVENTS)
    length = MONTH if horizon is None else whole("horizon", horizon, _SHORTEST_HORIZON, LARGEST)
    inactive, seed = real("inactive", inactive, 0, 1), checked_seed(seed)
    if not isinstance(feasible, bool):
        raise InputError(f"feasible must be True or False, not {feasible!r}")
    if not feasible and events <= CONFLICT_EVENTS:
        raise InputError(f"an infeasible plan needs at least {CONFLICT_EVENTS + 1} events")

    ordinary = events if feasible else events - CONFLICT_EVENTS
    active = max(1, ordinary - round(inactive * ordinary))
    planner = Planner(active, length, seed)
    if not feasible:
        planner.add_conflict()
    planner.add_jobs(active, ordinary - active)
    name = f"Plan events={events} horizon={length} inactive={inactive:g} seed={seed}"
    problem = replace(
        planner.problem(),
        name=name if feasible else f"{name} infeasible",
        clock=_CLOCK if horizon is None else None,
    )
    return problem, planner.witness()
