"""A composite rewritten as a selector, and a rule for each member."""

from itertools import product
from random import Random

from cctcsp.model import Objective, Problem, Scenario
from compare.fuzz.documents import Document, relations, subjects
from compare.fuzz.rewrite.rewritten import Rewritten

_TIMES = ("start", "end", "duration")


def composite_as_rules(problem: Problem, random: Random) -> Rewritten | None:
    """The composite's name goes to a point event, whose start k activates the k-th member."""
    document = problem.to_dict()
    candidates = [name for name in problem.composites if not _meets_own_member(document, name)]
    if not candidates:
        return None
    name = random.choice(candidates)
    members = document["composites"].pop(name)
    document["events"][name] = {"latest_end": len(members) - 1, "duration": 0}
    split = _Splitter(name, members)
    document["constraints"] = [
        guarded
        for constraint in document.get("constraints", ())
        for part in split.constraint(constraint)
        for guarded in split.by_conditions(part)
    ]
    document["activations"] = [
        *(part for rule in document.get("activations", ()) for part in split.by_conditions(rule)),
        *({"if": [{"of": name, "start": k}], "activate": m} for k, m in enumerate(members)),
    ]
    if problem.minimize is Objective.MAKESPAN:
        del document["minimize"]  # the selector has an end too

    def restore(scenario: Scenario) -> Scenario:
        events = dict(scenario.events)
        pick = {name: members[events.pop(name).start]} if name in events else {}
        return Scenario(events, {**scenario.picks, **pick}, scenario.parameters)

    return Rewritten(Problem.from_dict(document), restore)


def _meets_own_member(document: Document, name: str) -> bool:
    """Such a relation would become one between an event and itself, which the format lacks."""
    members = set(document["composites"][name])
    return any(
        name in (named := subjects(each)) and members & set(named) for each in relations(document)
    )


class _Splitter:
    """Turns what is said of the composite into what is said of each member."""

    def __init__(self, name: str, members: list[str]) -> None:
        self._name, self._members = name, members

    def constraint(self, constraint: Document) -> list[Document]:
        """All of these must hold."""
        if self._name not in subjects(constraint):
            return [constraint]
        if "disjoint" in constraint:
            others = [name for name in constraint["disjoint"] if name != self._name]
            return [constraint | {"disjoint": others + self._members}]
        parts = [self._said_of(member, constraint) for member in self._members]
        if "picks" not in constraint:
            return parts
        starts = {"in": [self._members.index(member) for member in constraint["picks"]]}
        guard = {"if": constraint["if"]} if "if" in constraint else {}
        timed = parts if constraint.keys() & _TIMES else []
        return [*timed, {"of": self._name, "start": starts} | guard]

    def by_conditions(self, entry: Document) -> list[Document]:
        """A copy of the rule or constraint for each way in which its conditions can fire."""
        if "if" not in entry:
            return [entry]
        ways = product(*map(self._alternatives, entry["if"]))
        return [entry | {"if": list(conditions)} for conditions in ways]

    def _alternatives(self, condition: Document | str) -> list[Document | str]:
        if isinstance(condition, str) or self._name not in subjects(condition):
            return [condition]
        is_timed = "from" in condition or condition.keys() & _TIMES
        members = condition.get("picks", self._members)
        return [self._said_of(member, condition) if is_timed else member for member in members]

    def _said_of(self, member: str, relation: Document) -> Document:
        moved = {key: member for key in ("from", "to", "of") if relation.get(key) == self._name}
        return {key: value for key, value in relation.items() if key != "picks"} | moved
