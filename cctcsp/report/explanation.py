"""An explanation in sentences, for someone who has never seen a solver. Raw text, like phrases."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from cctcsp.engines.protocol import Conflict, Status
from cctcsp.model import (
    Active,
    Allen,
    Binary,
    Condition,
    Constraint,
    Disjoint,
    IntegerSet,
    Problem,
    names_in,
)
from cctcsp.report.outline import domain
from cctcsp.report.overrun import Failure, Overload, Overrun, Step, find_failure
from cctcsp.report.story import window
from cctcsp.report.verdict import Verdict, counted
from cctcsp.wording.phrases import Phrases, listed

if TYPE_CHECKING:
    from cctcsp.results.outcome import Explanation

_MOST_TOLD = 60
"""Sentences in one section. The JSON form has the whole conflict."""

_MOST_SUMMED = 100
_MOST_CASES = 12
_MOST_STEPS = 8
_TOUCHING = frozenset({Allen.MEETS, Allen.MET_BY})


def of_explanation(explanation: Explanation) -> Verdict:
    status, conflict = explanation.status, explanation.conflict
    if status is Status.FEASIBLE:
        return Verdict(status, "a scenario exists, so there is nothing to explain")
    if conflict is None:
        return Verdict(status, str(explanation.reason))
    sizes = ((len(conflict.constraints), "constraint"), (len(conflict.activations), "rule"))
    parts = listed(counted(number, noun) for number, noun in sizes if number)
    if not parts:
        summary = "something that must happen fits nowhere, whatever the constraints and rules"
    else:
        together = " together" if sum(map(len, conflict)) > 1 else ""
        summary = f"{parts} cannot hold{together}"
    if explanation.minimal:
        return Verdict(status, summary)
    note = f"Not minimal, so some of them may play no part: {explanation.reason}."
    return Verdict(status, summary, (note,))


def sections(explanation: Explanation) -> dict[str, list[str]]:
    """Titles with their sentences; none without a conflict."""
    if explanation.conflict is None:
        return {}
    explainer = _Explainer(explanation, explanation.conflict)
    parts = {
        "What happens": explainer.activity(),
        "When it can happen": explainer.windows(),
        "What must hold": explainer.constraints(),
        "Why that fails": explainer.failures(),
        "What to change": explainer.remedies(),
    }
    return {title: told for title, part in parts.items() if (told := _first(list(part)))}


def _first(sentences: list[str]) -> list[str]:
    rest = len(sentences) - _MOST_TOLD
    return [*sentences[:_MOST_TOLD], f"... and {rest:,} more."] if rest > 1 else sentences


def _capitalised(sentence: str) -> str:
    """Only for a sentence that starts with a word of ours: the user's names keep their case."""
    return sentence[0].upper() + sentence[1:]


class _Explainer:
    def __init__(self, explanation: Explanation, conflict: Conflict) -> None:
        self._conflict = conflict
        self._minimal = explanation.minimal
        self._variables = explanation.variables
        self._problem = problem = _without_bystanders(explanation)
        self._words = Phrases(problem)
        self._events = [name for name in self._variables if name in problem.events]
        self._too_short = [name for name in self._events if problem.events[name].never_fits]

    def activity(self) -> Iterator[str]:
        """The chain of activations: each cause comes before what it leads to."""
        problem, words = self._problem, self._words
        for name in problem.initial:
            yield f"{words.name(name)} always happens{self._as_one_of(name)}."
        for position in self._rules_in_order():
            rule = problem.activations[position]
            told = _capitalised(words.rule(position)) if rule.conditions else words.rule(position)
            yield f"{told}{self._as_one_of(rule.target)} ({words.rule_title(position)})."

    def windows(self) -> Iterator[str]:
        problem, words = self._problem, self._words
        for name in self._events:
            yield f"{words.name(name)} {domain(words, name)}."
        kept = problem.keeping(*self._conflict)
        used = {name for item in kept.constraints + kept.activations for name in names_in(item)}
        used.update(*(problem.events[name].parameters for name in self._events))
        for parameter, values in problem.parameters.items():
            if parameter in used:
                yield f"{parameter} can be {words.numbers(values)}."

    def constraints(self) -> Iterator[str]:
        words = self._words
        for position in self._conflict.constraints:
            told = words.constraint(position)
            told = _capitalised(told) if self._problem.constraints[position].guard else told
            yield f"{told} ({words.constraint_title(position)})."

    def failures(self) -> Iterator[str]:
        yield from map(self._short_window, self._too_short)
        if not any(self._conflict) and not self._too_short:
            names = listed(map(self._words.name, self._events))
            yield f"No values of the parameters leave a place for {names}."
        if any(self._conflict) and len(self._variables) <= _MOST_SUMMED:
            yield from _sums(self._problem.keeping(*self._conflict), self._variables)

    def remedies(self) -> Iterator[str]:
        if not any(self._conflict):
            yield "Widen a window above, or shorten a duration."
        elif self._minimal:
            yield (
                "Drop any one constraint or rule above, and this conflict is gone. "
                "Loosening one, or widening a window, may be enough."
            )
        else:
            yield "Drop or loosen a constraint or rule above, or widen a window."
        if self._conflict.activations:
            yield (
                'Mind that in a file without "initial", dropping the last rule for an event '
                "makes that event always happen."
            )
        if any(map(self._asks_a_point_to_meet, self._conflict.constraints)):
            yield (
                'An event of duration 0 never "meets" another. '
                'For "ends just as it starts" write "end_to_start": 0.'
            )
        if self._conflict.constraints:
            yield "The plan may hold other conflicts. `cctcsp relax` finds the fewest to give up."

    def _asks_a_point_to_meet(self, position: int) -> bool:
        problem = self._problem
        relation = problem.constraints[position].relation
        if not isinstance(relation, Binary) or _TOUCHING.isdisjoint(relation.allen or ()):
            return False
        events = (e for name in relation.variables for e in problem.composites.get(name, (name,)))
        return any(problem.events[event].duration == IntegerSet.single(0) for event in events)

    def _as_one_of(self, name: str) -> str:
        members = self._problem.composites.get(name)
        return f", as {listed(map(self._words.name, members), 'or')}" if members else ""

    def _rules_in_order(self) -> list[int]:
        problem = self._problem
        reached, waiting = set(problem.initial), list(self._conflict.activations)
        ordered: list[int] = []

        def is_ready(position: int) -> bool:
            needed = (
                n for test in problem.activations[position].conditions for n in test.variables
            )
            return all(problem.owner.get(name, name) in reached for name in needed)

        while len(ordered) < _MOST_TOLD and (ready := list(filter(is_ready, waiting))):
            ordered += ready
            reached.update(problem.activations[position].target for position in ready)
            waiting = sorted(set(waiting) - set(ready))
        return ordered + waiting

    def _short_window(self, name: str) -> str:
        event, words = self._problem.events[name], self._words
        limits = window(event, {})
        if not (limits and isinstance(event.duration, IntegerSet) and event.duration):
            return f"{words.name(name)} can never happen: its set of durations is empty."
        span, needed = " to ".join(map(words.time, limits)), words.duration(event.duration.min)
        return f"The window of {words.name(name)}, {span}, is too short: it needs {needed}."


def _sums(kept: Problem, variables: tuple[str, ...]) -> list[str]:
    """What a reader would suppose in turn: nothing; that a rule or a guard fires; a pick."""
    words = Phrases(kept)
    if failure := find_failure(kept, ()):
        return [f"{_capitalised(_failure(words, failure))}."]
    firings = [rule.conditions for rule in kept.activations] + [c.guard for c in kept.constraints]
    picks: list[tuple[Condition, ...]] = [(Active(n),) for n in variables if n in kept.owner]
    for cases in (firings, picks):
        distinct = list(dict.fromkeys(filter(None, cases)))
        if told := [
            f"If {words.conditions(case)}, {_failure(words, failure)}."
            for case in distinct[:_MOST_CASES]
            if (failure := find_failure(kept, case))
        ]:
            return told + ["Every other case fails too."] * (len(told) < len(distinct))
    return []


def _failure(words: Phrases, failure: Failure) -> str:
    if isinstance(failure, Overrun):
        return _overrun(words, failure)
    names = listed(map(words.name, failure.variables))
    if isinstance(failure, Overload):
        opens, closes = map(words.time, failure.window)
        return (
            f"it takes {words.duration(failure.needed)} to do {names} one after another. "
            f"But from {opens} to {closes} is only {words.duration(failure.window.duration)}"
        )
    excess = words.duration(failure.excess)
    if len(failure.variables) == 1:
        return f"the demands on the duration of {names} lie {excess} apart"
    if len(failure.variables) == 2:
        return f"wherever {names} lie, the demands on them contradict each other by {excess}"
    return f"the demands on {names} go round in a circle: each would lie {excess} after itself"


def _overrun(words: Phrases, overrun: Overrun) -> str:
    told = [
        f"{words.name(name)} {endpoint}s at {words.time(time)}"
        for (name, endpoint), time in _landmarks(overrun.steps)
    ]
    if len(told) > _MOST_STEPS:
        told[_MOST_STEPS // 2 : -_MOST_STEPS // 2] = ["on"]
    (name, endpoint), time = overrun.steps[-1]
    return (
        f"at best {', so '.join(told)}. That is {words.duration(time - overrun.latest)} too late: "
        f"{words.name(name)} must {endpoint} by {words.time(overrun.latest)}"
    )


def _without_bystanders(explanation: Explanation) -> Problem:
    """Without the initial variables, and the entries of a `disjoint`, that play no part."""
    problem, involved = explanation.problem, set(explanation.variables)

    def trimmed(constraint: Constraint) -> Constraint:
        relation, guard = constraint
        if not isinstance(relation, Disjoint):
            return constraint
        names = tuple(name for name in relation.variables if name in involved)
        return Constraint(replace(relation, variables=names), guard)

    return replace(
        problem,
        initial=tuple(name for name in problem.initial if name in involved),
        constraints=tuple(map(trimmed, problem.constraints)),
    )


def _landmarks(steps: tuple[Step, ...]) -> list[Step]:
    """The last step on each variable."""
    following = [step.point.variable for step in steps[1:]] + [None]
    return [s for s, name in zip(steps, following, strict=True) if s.point.variable != name]
