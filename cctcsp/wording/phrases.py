"""The parts of an instance in plain words, with the user's names and clock times.

Phrases are raw text. Whoever prints them escapes them for the terminal or for HTML.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import assert_never

from cctcsp.model import (
    UNBOUNDED,
    Active,
    Allen,
    Binary,
    Condition,
    Disjoint,
    Distance,
    IntegerSet,
    ParameterIn,
    Problem,
    Relation,
    Scenario,
    Unary,
)

_MOST_LISTED = 8

_ALLEN = {
    Allen.BEFORE: "ends before {} starts",
    Allen.MEETS: "ends just as {} starts",
    Allen.OVERLAPS: "starts before {} and ends during it",
    Allen.STARTS: "starts with {} and ends sooner",
    Allen.DURING: "lies inside {}",
    Allen.FINISHES: "ends with {} and starts later",
    Allen.EQUALS: "starts and ends with {}",
    Allen.FINISHED_BY: "ends with {} and starts sooner",
    Allen.CONTAINS: "starts before {} and ends after it",
    Allen.STARTED_BY: "starts with {} and ends later",
    Allen.OVERLAPPED_BY: "starts during {} and ends after it",
    Allen.MET_BY: "starts just as {} ends",
    Allen.AFTER: "starts after {} ends",
}
_EARLIER = frozenset({Allen.BEFORE, Allen.MEETS})
_LATER = frozenset({Allen.AFTER, Allen.MET_BY})
_ALLEN_IDIOMS = {
    _EARLIER: "is over by the time {} starts",
    _LATER: "starts only once {} is over",
    _EARLIER | _LATER: "does not overlap {}",
    frozenset(Allen) - _EARLIER - _LATER: "shares some time with {}",
    frozenset({Allen.STARTS, Allen.DURING, Allen.FINISHES, Allen.EQUALS}): "lies within {}",
    frozenset(Allen): "stands in any relation to {}",
    frozenset(): "never happens together with {}",
}


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    """`a, b and c`; a long list is cut short."""
    parts = list(items)
    if len(parts) > _MOST_LISTED + 1:
        parts[_MOST_LISTED:] = [f"{len(parts) - _MOST_LISTED} more"]
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} {conjunction} {parts[-1]}"


def _ranges(values: IntegerSet, show: Callable[[int], str], forms: tuple[str, ...]) -> str:
    exactly, at_most, at_least, between, any_value, no_value = forms

    def one(low: int, high: int) -> str:
        if low == -UNBOUNDED:
            return any_value if high == UNBOUNDED else at_most.format(show(high))
        if high == UNBOUNDED:
            return at_least.format(show(low))
        return exactly.format(show(low)) if low == high else between.format(show(low), show(high))

    return listed((one(low, high) for low, high in values.ranges), "or") or no_value


_AMOUNTS = ("{}", "at most {}", "at least {}", "{} to {}", "any amount", "no possible amount")
_MOMENTS = (
    "at {}",
    "at {} or earlier",
    "at {} or later",
    "between {} and {}",
    "at any time",
    "at no time",
)


class Phrases:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def name(self, variable: str) -> str:
        event = self.problem.events.get(variable)
        return event.label if event and event.label else variable

    def time(self, units: int) -> str:
        return self.problem.clock.show_time(units) if self.problem.clock else str(units)

    def duration(self, units: int) -> str:
        return self.problem.clock.show_duration(units) if self.problem.clock else str(units)

    def times(self, values: IntegerSet) -> str:
        """With its preposition: `at 7:29 pm or earlier`."""
        return _ranges(values, self.time, _MOMENTS)

    def durations(self, values: IntegerSet) -> str:
        return _ranges(values, self.duration, _AMOUNTS)

    def numbers(self, values: IntegerSet) -> str:
        return _ranges(values, str, _AMOUNTS)

    def placement(self, variable: str, scenario: Scenario) -> str:
        """Where an active variable lies: `movie (late) runs from 55 to 140`."""
        event = scenario.picks.get(variable, variable)
        start, end = scenario.events[event]
        who = self.name(event) if event == variable else f"{variable} ({self.name(event)})"
        return f"{who} runs from {self.time(start)} to {self.time(end)}"

    def relation(self, relation: Relation | Condition) -> str:
        match relation:
            case Active():
                return f"{self.name(relation.of)} happens"
            case ParameterIn():
                return f"{relation.of} is {self.numbers(relation.value)}"
            case Disjoint():
                return f"{listed(map(self.name, relation.variables))} do not overlap"
            case Unary():
                return f"{self.name(relation.of)} {listed(self._unary_tests(relation))}"
            case Binary():
                return " and ".join(self._binary_tests(relation))
        assert_never(relation)

    def conditions(self, conditions: Iterable[Condition]) -> str:
        return " and ".join(map(self.relation, conditions))

    def constraint(self, position: int) -> str:
        relation, guard = self.problem.constraints[position]
        return self._conditional(guard, self.relation(relation))

    def rule(self, position: int) -> str:
        rule = self.problem.activations[position]
        return self._conditional(rule.conditions, f"{self.name(rule.target)} happens")

    def constraint_title(self, position: int) -> str:
        """Its name, or else its path in the file."""
        label = self.problem.constraints[position].relation.label
        return f'constraint "{label}"' if label else f"constraints[{position}]"

    def rule_title(self, position: int) -> str:
        label = self.problem.activations[position].label
        return f'rule "{label}"' if label else f"activations[{position}]"

    def titled_constraint(self, position: int) -> str:
        return f"{self.constraint_title(position)} ({self.constraint(position)})"

    def titled_rule(self, position: int) -> str:
        return f"{self.rule_title(position)} ({self.rule(position)})"

    def _conditional(self, conditions: tuple[Condition, ...], consequence: str) -> str:
        if not conditions:
            return consequence
        return f"if {self.conditions(conditions)}, then {consequence}"

    def _unary_tests(self, relation: Unary) -> Iterator[str]:
        if relation.picks is not None:
            yield f"picks {listed(map(self.name, relation.picks), 'or') or 'nothing'}"
        if relation.start is not None:
            yield f"starts {self.times(relation.start)}"
        if relation.end is not None:
            yield f"ends {self.times(relation.end)}"
        if relation.duration is not None:
            yield f"lasts {self.durations(relation.duration)}"

    def _binary_tests(self, relation: Binary) -> Iterator[str]:
        a, b = self.name(relation.source), self.name(relation.target)
        if relation.allen is not None:
            pattern = _ALLEN_IDIOMS.get(relation.allen) or ", or ".join(
                _ALLEN[name] for name in Allen if name in relation.allen
            )
            yield f"{a} {pattern.replace('{}', b)}"
        for distance in relation.distances:
            yield self._distance(a, b, distance)
        if relation.allowed is not None:
            yield f"the starts of {a} and {b} are among {len(relation.allowed)} allowed pairs"
        if relation.forbidden is not None:
            yield f"the starts of {a} and {b} avoid {len(relation.forbidden)} forbidden pairs"

    def _distance(self, a: str, b: str, distance: Distance) -> str:
        allowed = distance.allowed
        idioms = {
            IntegerSet.single(0): "just as",
            IntegerSet.between(low=0): "no earlier than",
            IntegerSet.between(high=0): "no later than",
        }
        if allowed in idioms:
            gap = idioms[allowed]
        elif allowed and allowed.max <= 0:
            gap = f"{self.durations(-allowed)} before"
        else:
            gap = f"{self.durations(allowed)} after"
        return f"{b} {distance.target}s {gap} {a} {distance.source}s"
