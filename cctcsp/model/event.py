"""An event's domain: the paper's four numbers."""

from dataclasses import dataclass
from typing import final

from cctcsp.model.expression import Expression
from cctcsp.model.integer_set import IntegerSet


@final
@dataclass(frozen=True, slots=True)
class Event:
    """Defaults and the horizon are already filled in. `duration` holds no negative value.

    `label` is the file's `name` key: what messages call the event by.
    """

    earliest_start: int | Expression
    latest_end: int | Expression
    duration: IntegerSet | Expression
    step: int | Expression = 1
    cost: int = 0
    label: str | None = None
    description: str | None = None

    @property
    def parameters(self) -> tuple[str, ...]:
        """The parameters on which the domain depends, sorted."""
        parts = (self.earliest_start, self.latest_end, self.duration, self.step)
        names = {name for part in parts if isinstance(part, Expression) for name in part.parameters}
        return tuple(sorted(names))

    @property
    def never_fits(self) -> bool:
        """Whether its window is too short for it. False if that depends on parameters."""
        start, end, duration = self.earliest_start, self.latest_end, self.duration
        if isinstance(start, int) and isinstance(end, int) and isinstance(duration, IntegerSet):
            return not duration or start + duration.min > end
        return False
