"""Which variables are active: exactly the least set that is closed under picks and rules."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from cctcsp.model import Active, Problem, Rule
from native_search.lcg.lowering.graphs import nodes_among_cycles
from native_search.lcg.lowering.logic import Logic
from native_search.lcg.lowering.model import FALSE, TRUE, Branching


class Activity:
    """It gives out the presences first, since the conditions of rules need the intervals."""

    def __init__(
        self, problem: Problem, logic: Logic, may_drop_rules: bool, check: Callable[[], None]
    ) -> None:
        self._problem, self._logic, self._check = problem, logic, check
        self._may_drop_rules = may_drop_rules
        self._rules_of: dict[str, list[int]] = defaultdict(list)
        for number, rule in enumerate(problem.activations):
            self._rules_of[rule.target].append(number)
        self.presence = dict.fromkeys(problem.variables, FALSE)
        self._undecided: list[str] = []
        """Those with a Boolean of their own, which `define` ties to their rules."""
        self._root: dict[str, str] = {}
        """For a variable that may be inactive, the undecided one that it cannot be without."""
        plain = [] if may_drop_rules else [r for r in problem.activations if _is_plain(r)]
        sure = set(self._closure(plain, through_picks=False))
        for name in self._closure(problem.activations, through_picks=True):
            check()
            if name not in problem.owner:
                self.presence[name] = TRUE if name in sure else self._new_presence(name)
            if name in problem.composites:
                self._add_picks(name)

    @property
    def open_rules(self) -> list[int]:
        """Those on which a presence depends."""
        return [number for name in self._undecided for number in self._rules_of[name]]

    def define(self, fires: Mapping[int, int]) -> None:
        """`fires` has a Boolean for each open rule."""
        ranks = self._ranks()
        for name in self._undecided:
            self._check()
            causes = []
            for number in self._rules_of[name]:
                self._logic.clause((fires[number] ^ 1, self.presence[name]))
                sources = self._roots(self._problem.activations[number]) if name in ranks else []
                earlier = [(ranks[source], ranks[name], 1) for source in sources if source in ranks]
                causes.append(self._logic.all_of((fires[number], *map(self._logic.atom, earlier))))
            self._logic.clause((self.presence[name] ^ 1, *causes))

    def _closure(self, rules: Sequence[Rule], through_picks: bool) -> list[str]:
        """What is active if all these rules fire. Each comes after what activates it."""
        waiting: dict[str, list[int]] = defaultdict(list)
        missing = []
        for number, rule in enumerate(rules):
            missing.append(len(needed := _variables_of(rule)))
            for name in needed:
                waiting[name].append(number)
        unconditional = [rule.target for rule, n in zip(rules, missing, strict=True) if not n]
        order = list(dict.fromkeys((*self._problem.initial, *unconditional)))
        seen = set(order)
        for name in order:
            members = self._problem.composites.get(name, ())
            reached = list(members) if through_picks or len(members) == 1 else []
            for number in waiting.get(name, ()):
                missing[number] -= 1
                if not missing[number]:
                    reached.append(rules[number].target)
            for other in reached:
                if other not in seen:
                    seen.add(other)
                    order.append(other)
        return order

    def _new_presence(self, name: str) -> int:
        rules = [self._problem.activations[number] for number in self._rules_of[name]]
        sources = [source for source in _variables_of(rules[0]) if self.presence[source] != TRUE]
        is_only_cause = len(rules) == 1
        if is_only_cause and _is_plain(rules[0]) and len(sources) == 1 and not self._may_drop_rules:
            self._inherit_root(name, sources[0])
            return self.presence[sources[0]]
        self._undecided.append(name)
        self._root[name] = name
        presence = self._logic.model.boolean()
        if is_only_cause:
            self._logic.implications.update((presence, self.presence[each]) for each in sources)
        return presence

    def _add_picks(self, name: str) -> None:
        members, active, logic = self._problem.composites[name], self.presence[name], self._logic
        for member in members:
            self._inherit_root(member, name)
        if len(members) == 1:
            self.presence[members[0]] = active
            return
        picks = [logic.model.boolean(Branching.PREFERS_HIGH) for _ in members]
        for member, pick in zip(members, picks, strict=True):
            self.presence[member] = pick
            logic.choices[pick] = picks[0]
            logic.implications.add((pick, active))
            logic.clause((pick ^ 1, active))
        logic.clause((active ^ 1, *picks))
        logic.at_most_one(picks)

    def _inherit_root(self, name: str, source: str) -> None:
        if source in self._root:
            self._root[name] = self._root[source]

    def _roots(self, rule: Rule) -> list[str]:
        """The undecided variables that must be active before the rule can fire."""
        return [self._root[name] for name in _variables_of(rule) if name in self._root]

    def _ranks(self) -> dict[str, int]:
        """Variables on a cycle of rules get a rank, and only a lower one can be their cause."""
        edges = [
            (source, name)
            for name in self._undecided
            for number in self._rules_of[name]
            for source in self._roots(self._problem.activations[number])
        ]
        names = nodes_among_cycles(edges)
        return {name: self._logic.model.variable(0, len(names)) for name in names}


def _variables_of(rule: Rule) -> dict[str, None]:
    return dict.fromkeys(name for condition in rule.conditions for name in condition.variables)


def _is_plain(rule: Rule) -> bool:
    return all(isinstance(condition, Active) for condition in rule.conditions)
