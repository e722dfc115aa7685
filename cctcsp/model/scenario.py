"""An assignment to an instance. Whether it is right is for the checker to say."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cctcsp.model.clock import Clock


class Interval(NamedTuple):
    """When an event takes place, in units from the clock's origin."""

    start: int
    end: int

    @property
    def duration(self) -> int:
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class Scenario:
    """The active events with their intervals, the active composites' picks, and the parameters."""

    events: Mapping[str, Interval]
    picks: Mapping[str, str] = field(default_factory=dict)
    parameters: Mapping[str, int] = field(default_factory=dict)

    def interval(self, variable: str) -> Interval | None:
        """The interval of an event or a composite; None if it is inactive."""
        return self.events.get(self.picks.get(variable, variable))

    def __hash__(self) -> int:
        return hash((frozenset(self.events.items()), frozenset(self.parameters.items())))

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, which `from_dict` and `check` take."""
        events = {name: {"start": start, "end": end} for name, (start, end) in self.events.items()}
        return {"events": events, "picks": dict(self.picks), "parameters": dict(self.parameters)}

    def clock_times(self, clock: Clock) -> dict[str, dict[str, str]]:
        """The `events` of the JSON form, as people are shown them."""
        return {
            name: {"start": clock.show_time(start), "end": clock.show_time(end)}
            for name, (start, end) in self.events.items()
        }

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> Scenario:
        """Reads the JSON form, or raises `InputError`."""
        from cctcsp.formats.scenario import read_scenario

        return read_scenario(document)
