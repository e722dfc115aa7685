"""A scenario as a story: what happens in which order, and why the rest does not.

The timeline, the web page and the spreadsheet all tell it from here. It is raw text, like phrases.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from cctcsp.certify.activity import causes
from cctcsp.certify.definitions import evaluate, fires
from cctcsp.model import Condition, Event, Interval, ParameterIn, Problem, Scenario
from cctcsp.wording.phrases import Phrases

_MOST_RULES_TOLD = 3


def window(event: Event, parameters: Mapping[str, int]) -> Interval | None:
    """From the earliest start to the latest end; None if these parameters do not settle it."""
    try:
        return Interval(
            *(evaluate(t, parameters) for t in (event.earliest_start, event.latest_end))
        )
    except (KeyError, ZeroDivisionError):
        return None


class Story:
    """The scenario may break constraints, but its activity must be sound."""

    def __init__(self, problem: Problem, scenario: Scenario) -> None:
        self.problem = problem
        self.scenario = scenario
        self.words = Phrases(problem)
        self.causes = causes(problem, scenario)

    @cached_property
    def events(self) -> list[str]:
        """The active ones in order of time, and in the file's order where that ties."""
        active = (name for name in self.problem.events if name in self.scenario.events)
        return sorted(active, key=self.scenario.events.__getitem__)

    def picks(self) -> Iterator[tuple[str, str]]:
        for composite in self.problem.composites:
            if composite in self.scenario.picks:
                yield composite, self.words.name(self.scenario.picks[composite])

    def parameters(self) -> Iterator[tuple[str, str]]:
        return ((name, str(self.scenario.parameters[name])) for name in self.problem.parameters)

    def consequences(self) -> Iterator[tuple[str, str]]:
        """What rules activated, each after its own causes."""
        for variable, cause in self.causes.items():
            if cause.rule is not None:
                yield self.words.name(variable), self.why_active(variable)

    def left_out(self, *, members: bool) -> Iterator[tuple[str, str]]:
        """The inactive variables with their reasons. Those of members follow from the picks."""
        owner = self.problem.owner
        inactive = [name for name in self.problem.variables if name not in self.causes]
        for name in sorted(inactive, key=owner.__contains__):
            if members or name not in owner:
                yield self.words.name(name), self.why_inactive(name)

    def events_of(self, variables: Iterable[str]) -> list[str]:
        """The active events among these, and those that they picked."""
        events = dict.fromkeys(self.scenario.picks.get(name, name) for name in variables)
        return [event for event in events if event in self.scenario.events]

    def guard_fires(self, constraint: int) -> bool:
        guard = self.problem.constraints[constraint].guard
        return all(fires(condition, self.scenario) for condition in guard)

    def why_active(self, variable: str) -> str:
        rule, composite = self.causes[variable]
        if composite is not None:
            is_initial = self.causes[composite].rule is None
            because = "" if is_initial else f", which is {self.why_active(composite)}"
            return f"picked by {composite}{because}"
        if rule is None:
            return "active from the start"
        conditions = self.words.conditions(self.problem.activations[rule].conditions)
        because = f"as {conditions}" if conditions else "which always fires"
        return f"activated by {self.words.rule_title(rule)}, {because}"

    def why_inactive(self, variable: str) -> str:
        if composite := self.problem.owner.get(variable):
            if composite not in self.scenario.picks:
                return f"it belongs to {composite}, which does not happen"
            return f"{composite} picked {self.words.name(self.scenario.picks[composite])} instead"
        rules = self._rules_by_target[variable]
        if len(rules) > _MOST_RULES_TOLD:
            return f"none of the {len(rules)} rules that activate it fires"
        return "; ".join(map(self._why_silent, rules)) or "nothing activates it"

    @cached_property
    def _rules_by_target(self) -> defaultdict[str, list[int]]:
        rules = defaultdict(list)
        for position, rule in enumerate(self.problem.activations):
            rules[rule.target].append(position)
        return rules

    def _why_silent(self, rule: int) -> str:
        conditions = self.problem.activations[rule].conditions
        unmet = next(condition for condition in conditions if not fires(condition, self.scenario))
        title = self.words.rule_title(rule)
        for name in unmet.variables:
            if name not in self.causes:
                return f"{title} needs {self.words.name(name)}, which does not happen"
        return f"{title} fires only if {self.words.relation(unmet)}, but {self._values(unmet)}"

    def _values(self, condition: Condition) -> str:
        if isinstance(condition, ParameterIn):
            return f"it is {self.scenario.parameters[condition.of]}"
        return " and ".join(self.words.placement(v, self.scenario) for v in condition.variables)
