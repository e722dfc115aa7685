"""An engine's scenarios on their way to the checker."""

from collections.abc import Callable, Mapping
from typing import cast

from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Capability, Counts, Enumerates
from cctcsp.engines.run import Run
from cctcsp.errors import EngineFault
from cctcsp.model import Problem, Scenario
from cctcsp.wording.faults import faults_of


def certified(problem: Problem, engine: str, scenario: Scenario) -> Scenario:
    """A copy of the scenario, once the checker has passed it."""
    scenario = taken_from(engine, scenario)
    if faults := faults_of(problem, scenario):
        raise EngineFault(engine, faults)
    return scenario


def taken_from(engine: str, scenario: object) -> Scenario:
    """A copy, so that the engine cannot change what has been checked."""
    if isinstance(scenario, Scenario):
        events, picks, parameters = scenario.events, scenario.picks, scenario.parameters
        if all(isinstance(part, Mapping) for part in (events, picks, parameters)):
            return Scenario(dict(events), dict(picks), dict(parameters))
    raise EngineFault(engine, [f"it gave {scenario!r:.60} for a scenario"])


def count_within(problem: Problem, engine: str, run: Run, add: Callable[[int], None]) -> None:
    """Counts on this thread: by the engine's own means, or else by checking what it lists."""
    chosen = engine_for(problem, engine)

    def emit(scenario: Scenario) -> None:
        run.check()
        certified(problem, engine, scenario)
        add(1)

    if Capability.COUNTS in chosen.capabilities:
        cast(Counts, chosen).count(problem, run, add)
    else:
        cast(Enumerates, chosen).enumerate(problem, run, emit)
    run.check()  # an engine that answers a stop by returning has not counted them all
