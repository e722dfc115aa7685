"""Which variables must be active, which cannot be, and which constraints are sure to bind."""

from collections import defaultdict
from enum import IntEnum

from cctcsp.engines.run import Run
from cctcsp.model import Active, Binary, Condition, IntegerSet, ParameterIn, Relation, Unary
from native_search.propagation.algebra import label_of
from native_search.propagation.domain_store import DomainStore
from native_search.propagation.extent import meet
from native_search.propagation.relations import Relations


class Fires(IntEnum):
    """Ordered so that the least of some conditions is their conjunction."""

    NEVER = 0
    MAYBE = 1
    ALWAYS = 2


class Activity:
    def __init__(self, store: DomainStore, relations: Relations, run: Run) -> None:
        self._store = store
        self._relations = relations
        self._run = run
        self._waiting = list(store.problem.constraints)
        # Rules often share their conditions, as one object, which is then judged once.
        self._rules: dict[int, tuple[tuple[Condition, ...], list[int]]] = {}
        for conditions, target, _, _ in store.problem.activations:
            self._rules.setdefault(id(conditions), (conditions, []))[1].append(
                store.numbers[target]
            )

    def follow(self) -> None:
        self._follow_rules()
        self._impose_constraints()
        for composite, members in self._store.members.items():
            self._run.check()
            self._follow_composite(composite, members)

    def _impose_constraints(self) -> None:
        waiting = []
        for constraint in self._waiting:
            if self._all_fire(constraint.guard) is Fires.ALWAYS:
                self._impose(constraint.relation)
                self._store.version += 1
            else:
                waiting.append(constraint)
        self._waiting = waiting

    def _impose(self, relation: Relation) -> None:
        store = self._store
        if isinstance(relation, ParameterIn):
            store.narrow_parameter(relation.of, relation.value)
        elif isinstance(relation, Unary):
            store.narrow(
                store.numbers[relation.of], relation.start, relation.end, relation.duration
            )
            for member in self._unlisted_members(relation):
                store.rule_out(member)
        else:
            self._relations.impose(relation)

    def _follow_composite(self, composite: int, members: list[int]) -> None:
        store = self._store
        for member in members:
            store.narrow(member, *store.extents[composite][:3])
        store.narrow(composite, *store.covering(members))
        left = list(filter(store.may_be_active, members))
        if store.sure[composite] and len(left) == 1:
            store.activate(left[0])

    def _follow_rules(self) -> None:
        """Activates what must be, and rules out what no chain of rules can reach."""
        store = self._store
        reached = [store.numbers[name] for name in store.problem.initial]
        waiting = defaultdict(list)
        for conditions, targets in self._rules.values():
            if self._all_fire(conditions) is not Fires.NEVER:
                needs = {store.numbers[name] for each in conditions for name in each.variables}
                for variable in needs:
                    waiting[variable].append((needs, conditions, targets))
                if not needs:
                    reached += self._fire(conditions, targets)
        seen = set()
        for variable in reached:  # grows, so that a chain of sure rules is followed in one pass
            if variable not in seen and store.may_be_active(variable):
                seen.add(variable)
                reached += store.members.get(variable, ())
                for needs, conditions, targets in waiting[variable]:
                    if needs <= seen:
                        reached += self._fire(conditions, targets)
        for variable in set(range(len(store.extents))) - seen:
            store.rule_out(variable)

    def _fire(self, conditions: tuple[Condition, ...], targets: list[int]) -> list[int]:
        if self._all_fire(conditions) is Fires.ALWAYS:
            for target in targets:
                self._store.activate(target)
        elif not all(map(self._store.may_be_active, targets)):
            self._prevent(conditions)
        return targets

    def _prevent(self, conditions: tuple[Condition, ...]) -> None:
        """Makes the one open condition fail, if it is a single test on a single variable."""
        store = self._store
        condition, *others = [c for c in conditions if self._fires(c) is not Fires.ALWAYS]
        if others or isinstance(condition, Binary):
            return
        if isinstance(condition, ParameterIn):
            store.narrow_parameter(condition.of, ~condition.value)
        elif isinstance(condition, Active):
            store.rule_out(store.numbers[condition.of])
        else:
            tests = (condition.start, condition.end, condition.duration)
            if tests.count(None) == len(tests):
                for member in condition.picks or ():
                    store.rule_out(store.numbers[member])
            elif tests.count(None) == len(tests) - 1 and condition.picks is None:
                opposites = (None if test is None else ~test for test in tests)
                store.narrow(store.numbers[condition.of], *opposites)

    def _all_fire(self, conditions: tuple[Condition, ...]) -> Fires:
        self._run.check()
        return min(map(self._fires, conditions), default=Fires.ALWAYS)

    def _fires(self, condition: Condition) -> Fires:
        store = self._store
        if isinstance(condition, ParameterIn):
            return _among(store.parameters[condition.of], condition.value)
        variables = [store.numbers[name] for name in condition.variables]
        if not all(map(store.may_be_active, variables)):
            return Fires.NEVER
        active = Fires.ALWAYS if all(store.sure[v] for v in variables) else Fires.MAYBE
        if isinstance(condition, Unary):
            return min(active, self._passes(condition))
        if isinstance(condition, Binary):
            return min(active, self._relates(condition, *variables))
        return active

    def _passes(self, test: Unary) -> Fires:
        store = self._store
        extent = store.extents[store.numbers[test.of]]
        verdict = min(map(_among, extent[:3], (test.start, test.end, test.duration)))
        if test.picks is None:
            return verdict
        if not any(store.may_be_active(store.numbers[member]) for member in test.picks):
            return Fires.NEVER
        is_open = any(map(store.may_be_active, self._unlisted_members(test)))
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
        members = self._store.problem.composites[test.of]
        return [self._store.numbers[name] for name in members if name not in test.picks]


def _among(left: IntegerSet, allowed: IntegerSet | None) -> Fires:
    common = meet(left, allowed)
    return Fires.NEVER if not common else Fires.ALWAYS if common == left else Fires.MAYBE
