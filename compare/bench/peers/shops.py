"""A shop as a specialist would solve it: with PyJobShop, or with a CP-SAT model of its own."""

import math
import time
from collections import defaultdict
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from cctcsp.engines.protocol import Status
from cctcsp.engines.run import TIME_IS_UP
from cctcsp.errors import InputError
from cctcsp.model import Binary, Disjoint, Feature, IntegerSet, Objective, Problem
from compare.bench.instances import Instance
from compare.bench.measurement import Measurement


class Mode(NamedTuple):
    machine: str
    duration: int


class Shop(NamedTuple):
    modes: dict[str, list[Mode]]
    """For each operation, the ways to do it."""
    precedences: list[tuple[str, str]]


_OF_SHOPS = {Feature.BINARY, Feature.DISJOINT, Feature.COMPOSITES, Feature.MAKESPAN}


def as_shop(instance: Instance) -> Shop:
    """Takes apart what the shop readers build."""
    problem = instance.problem()
    if problem.minimize is not Objective.MAKESPAN or not problem.features <= _OF_SHOPS:
        raise InputError(f"{instance.name}: this is no shop")
    relations = [constraint.relation for constraint in problem.constraints]
    machines = {
        event: f"machine {position}"
        for position, relation in enumerate(relations)
        if isinstance(relation, Disjoint)
        for event in relation.variables
    }
    modes = {
        operation: [
            Mode(machines.get(event, f"only for {event}"), _duration(problem, event))
            for event in problem.composites.get(operation, (operation,))
        ]
        for operation in problem.initial
    }
    return Shop(modes, [(r.source, r.target) for r in relations if isinstance(r, Binary)])


def _duration(problem: Problem, event: str) -> int:
    duration = problem.events[event].duration
    assert isinstance(duration, IntegerSet)
    return duration.min


@dataclass(frozen=True)
class PlainModel:
    """An optional interval a mode, and `no_overlap` a machine.

    One worker runs without the linear relaxation, which is its best setting on job shops.
    """

    name: str
    workers: int

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        from ortools.sat.python import cp_model

        shop, started = as_shop(instance), time.monotonic()
        model, solver = cp_model.CpModel(), cp_model.CpSolver()
        horizon = sum(max(mode.duration for mode in modes) for modes in shop.modes.values())
        starts = {name: model.new_int_var(0, horizon, "") for name in shop.modes}
        ends = {name: model.new_int_var(0, horizon, "") for name in shop.modes}
        bookings = defaultdict(list)
        for name, modes in shop.modes.items():
            chosen = {mode: model.new_bool_var("") for mode in modes}
            model.add_exactly_one(chosen.values())
            model.add(ends[name] == starts[name] + sum(m.duration * c for m, c in chosen.items()))
            for (machine, duration), present in chosen.items():
                bookings[machine].append(
                    model.new_optional_fixed_size_interval_var(starts[name], duration, present, "")
                )
        for intervals in bookings.values():
            model.add_no_overlap(intervals)
        for earlier, later in shop.precedences:
            model.add(ends[earlier] <= starts[later])
        makespan = model.new_int_var(0, horizon, "")
        for last in sorted(ends.keys() - {earlier for earlier, _ in shop.precedences}):
            model.add(ends[last] <= makespan)
        model.minimize(makespan)

        solver.parameters.max_time_in_seconds = limit
        solver.parameters.num_workers = self.workers
        if self.workers == 1:
            solver.parameters.linearization_level = 0
        found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        return _measured(
            started, solver.objective_value if found else math.inf, solver.best_objective_bound
        )


@dataclass(frozen=True)
class PyJobShop:
    name: str
    workers: int

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        import pyjobshop

        shop, started = as_shop(instance), time.monotonic()
        model = pyjobshop.Model()
        machines: defaultdict[str, pyjobshop.Machine] = defaultdict(model.add_machine)
        tasks = {name: model.add_task() for name in shop.modes}
        for name, modes in shop.modes.items():
            for machine, duration in modes:
                model.add_mode(tasks[name], machines[machine], duration)
        for earlier, later in shop.precedences:
            model.add_end_before_start(tasks[earlier], tasks[later])
        result = model.solve(time_limit=limit, display=False, num_workers=self.workers)
        return _measured(started, result.objective, result.lower_bound)

    @staticmethod
    def obstacle() -> str | None:
        """Why it cannot run on this machine."""
        return None if find_spec("pyjobshop") else "pip install 'cctcsp[peers]'"


def _measured(started: float, objective: float, bound: float) -> Measurement:
    """The objective is infinite without a schedule."""
    seconds = time.monotonic() - started
    if math.isinf(objective):
        return Measurement(seconds=seconds, reason=TIME_IS_UP)
    proven = round(objective) == round(bound)
    return Measurement(
        status=(Status.OPTIMAL if proven else Status.FEASIBLE).value,
        decided=proven,
        seconds=seconds,
        objective=round(objective),
        bound=round(bound),
        reason=None if proven else TIME_IS_UP,
    )
