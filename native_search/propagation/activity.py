"""Which variables must be active, which cannot be, and which constraints are sure to bind."""

from collections import defaultdict
from enum import IntEnum

from cctcsp.engines.run import Run
from cctcsp.model import Active, Binary, Condition, IntegerSet, ParameterIn, Relation, Unary
from native_search.propagation.algebra import label_of
from native_search.propagation.extent import meet
from native_search.propagation.knowledge import Knowledge
from native_search.propagation.relations import Relations


class Fires(IntEnum):
    """Ordered so that the least of some conditions is their conjunction."""

    NEVER = 0
    MAYBE = 1
    ALWAYS = 2


class Activity:
    def __init__(self, known: Knowledge, relations: Relations, run: Run) -> None:
        self._known = known
        self._relations = relations
        self._run = run
        self._waiting = list(known.problem.constraints)
        # Rules often share their conditions, as one object, which is then judged once.
        self._rules: dict[int, tuple[tuple[Condition, ...], list[int]]] = {}
        for conditions, target, _, _ in known.problem.activations:
            self._rules.setdefault(id(conditions), (conditions, []))[1].append(
                known.numbers[target]
            )

    def follow(self) -> None:
        self._follow_rules()
        self._impose_constraints()
        for composite, members in self._known.members.items():
            self._run.check()
            self._follow_composite(composite, members)

    def _impose_constraints(self) -> None:
        waiting = []
        for constraint in self._waiting:
            if self._all_fire(constraint.guard) is Fires.ALWAYS:
                self._impose(constraint.relation)
                self._known.version += 1
            else:
                waiting.append(constraint)
        self._waiting = waiting

    def _impose(self, relation: Relation) -> None:
        known = self._known
        if isinstance(relation, ParameterIn):
            known.narrow_parameter(relation.of, relation.value)
        elif isinstance(relation, Unary):
            known.narrow(
                known.numbers[relation.of], relation.start, relation.end, relation.duration
            )
            for member in self._unlisted_members(relation):
                known.rule_out(member)
        else:
            self._relations.impose(relation)

    def _follow_composite(self, composite: int, members: list[int]) -> None:
        known = self._known
        for member in members:
            known.narrow(member, *known.extents[composite][:3])
        known.narrow(composite, *known.covering(members))
        left = list(filter(known.may_be_active, members))
        if known.sure[composite] and len(left) == 1:
            known.activate(left[0])

    def _follow_rules(self) -> None:
        """Activates what must be, and rules out what no chain of rules can reach."""
        known = self._known
        reached = [known.numbers[name] for name in known.problem.initial]
        waiting = defaultdict(list)
        for conditions, targets in self._rules.values():
            if self._all_fire(conditions) is not Fires.NEVER:
                needs = {known.numbers[name] for each in conditions for name in each.variables}
                for variable in needs:
                    waiting[variable].append((needs, conditions, targets))
                if not needs:
                    reached += self._fire(conditions, targets)
        seen = set()
        for variable in reached:  # grows, so that a chain of sure rules is followed in one pass
            if variable not in seen and known.may_be_active(variable):
                seen.add(variable)
                reached += known.members.get(variable, ())
                for needs, conditions, targets in waiting[variable]:
                    if needs <= seen:
                        reached += self._fire(conditions, targets)
        for variable in set(range(len(known.extents))) - seen:
            known.rule_out(variable)

    def _fire(self, conditions: tuple[Condition, ...], targets: list[int]) -> list[int]:
        if self._all_fire(conditions) is Fires.ALWAYS:
            for target in targets:
                self._known.activate(target)
        elif not all(map(self._known.may_be_active, targets)):
            self._prevent(conditions)
        return targets

    def _prevent(self, conditions: tuple[Condition, ...]) -> None:
        """Makes the one open condition fail, if it is a single test on a single variable."""
        known = self._known
        condition, *others = [c for c in conditions if self._fires(c) is not Fires.ALWAYS]
        if others or isinstance(condition, Binary):
            return
        if isinstance(condition, ParameterIn):
            known.narrow_parameter(condition.of, ~condition.value)
        elif isinstance(condition, Active):
            known.rule_out(known.numbers[condition.of])
        else:
            tests = (condition.start, condition.end, condition.duration)
            if tests.count(None) == len(tests):
                for member in condition.picks or ():
                    known.rule_out(known.numbers[member])
            elif tests.count(None) == len(tests) - 1 and condition.picks is None:
                opposites = (None if test is None else ~test for test in tests)
                known.narrow(known.numbers[condition.of], *opposites)

    def _all_fire(self, conditions: tuple[Condition, ...]) -> Fires:
        self._run.check()
        return min(map(self._fires, conditions), default=Fires.ALWAYS)

    def _fires(self, condition: Condition) -> Fires:
        known = self._known
        if isinstance(condition, ParameterIn):
            return _among(known.parameters[condition.of], condition.value)
        variables = [known.numbers[name] for name in condition.variables]
        if not all(map(known.may_be_active, variables)):
            return Fires.NEVER
        active = Fires.ALWAYS if all(known.sure[v] for v in variables) else Fires.MAYBE
        if isinstance(condition, Unary):
            return min(active, self._passes(condition))
        if isinstance(condition, Binary):
            return min(active, self._relates(condition, *variables))
        return active

    def _passes(self, test: Unary) -> Fires:
        known = self._known
        extent = known.extents[known.numbers[test.of]]
        verdict = min(map(_among, extent[:3], (test.start, test.end, test.duration)))
        if test.picks is None:
            return verdict
        if not any(known.may_be_active(known.numbers[member]) for member in test.picks):
            return Fires.NEVER
        is_open = any(map(known.may_be_active, self._unlisted_members(test)))
        return min(verdict, Fires.MAYBE) if is_open else verdict

    def _relates(self, test: Binary, first: int, second: int) -> Fires:
        if test.allen is None:
            return Fires.MAYBE
        left, listed = self._relations.between(first, second), label_of(test.allen)
        if not left & listed:
            return Fires.NEVER
        has_more = test.distances or (test.allowed, test.forbidden) != (None, None)
        return Fires.MAYBE if has_more or left & ~listed else Fires.ALWAYS

    def _unlisted_members(self, test: Unary) -> list[int]:
        if test.picks is None:
            return []
        members = self._known.problem.composites[test.of]
        return [self._known.numbers[name] for name in members if name not in test.picks]


def _among(left: IntegerSet, allowed: IntegerSet | None) -> Fires:
    common = meet(left, allowed)
    return Fires.NEVER if not common else Fires.ALWAYS if common == left else Fires.MAYBE
