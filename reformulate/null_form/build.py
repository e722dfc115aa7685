"""From a problem to its null form."""

from collections.abc import Callable, Iterable
from enum import Enum
from itertools import combinations
from typing import assert_never

from cctcsp.model import (
    LARGEST,
    Binary,
    Condition,
    Disjoint,
    IntegerSet,
    Objective,
    ParameterIn,
    Problem,
    Unary,
)
from reformulate.null_form.activity import (
    needs_of,
    possibly_active,
    require_causes,
    surely_active,
)
from reformulate.null_form.form import FALSE, TRUE, Cause, NullForm, Term
from reformulate.null_form.logic import Logic
from reformulate.null_form.relations import NOT_NEGATIVE, formula_of, one_after_the_other
from reformulate.null_form.spans import add_span
from reformulate.null_form.windows import stated_windows, tighten


class Purpose(Enum):
    """Only `SOLVE` heeds the problem's objective."""

    SOLVE = "solve"
    """Fired rules imply activity. Decoding drops what is active without a cause."""
    LIST = "list"
    """Each scenario is exactly one solution, auxiliary literals and integers included."""
    RELAX = "relax"
    """As for solving, with a selector for each constraint."""
    EXPLAIN = "explain"
    """As for solving, with a selector for each constraint and each rule."""


def null_form(
    problem: Problem,
    check: Callable[[], None],
    purpose: Purpose = Purpose.SOLVE,
    *,
    makespan_below: int | None = None,
    pairwise: bool = False,
) -> NullForm:
    """`check` is called often, and may raise to end the work.

    `makespan_below` keeps only such scenarios, and narrows the windows to suit; it needs the
    makespan as the objective. `pairwise` spells `disjoint` out, which leaves `disjoints` empty.
    """
    if purpose is not Purpose.SOLVE:
        problem = problem.minimizing(None)
    builder = _Builder(problem, check, purpose, pairwise)
    builder.add_parameters()
    builder.add_spans(LARGEST if makespan_below is None else makespan_below - 1)
    builder.add_constraints()
    builder.add_rules()
    if problem.minimize is Objective.MAKESPAN:
        builder.add_makespan(makespan_below)
    elif problem.minimize is Objective.COST:
        builder.add_costs()
    elif problem.minimize is not None:
        assert_never(problem.minimize)
    return builder.form


class _Builder:
    def __init__(
        self, problem: Problem, check: Callable[[], None], purpose: Purpose, pairwise: bool
    ) -> None:
        self.problem = problem
        self.check = check
        self.purpose = purpose
        self.pairwise = pairwise
        self.logic = Logic(exact=purpose is Purpose.LIST)
        self.form = self.logic.form
        self._literals_of_tests: dict[Condition, int] = {}

    def add_parameters(self) -> None:
        for name, values in self.problem.parameters.items():
            self.form.parameters[name] = self.logic.integer(values or IntegerSet.single(0))
            if not values:
                self.logic.clause([])

    def add_spans(self, latest_end: int) -> None:
        problem = self.problem
        # Nothing may be concluded from a rule or a constraint that a selector can switch off.
        sure = set(problem.initial) if self.purpose is Purpose.EXPLAIN else surely_active(problem)
        windows = stated_windows(problem, latest_end)
        if self.purpose in (Purpose.SOLVE, Purpose.LIST):
            tighten(problem, windows, sure, self.check)
        possible = possibly_active(problem)
        for name in problem.variables:
            self.check()
            if name not in problem.owner:
                active = (
                    TRUE if name in sure else self.logic.boolean() if name in possible else FALSE
                )
                add_span(self.logic, problem, name, active, windows)

    def add_constraints(self) -> None:
        for relation, guard in self.problem.constraints:
            self.check()
            when = [self._literal_of(test) for test in guard]
            when += self._activity(name for test in guard for name in test.variables)
            if self.purpose in (Purpose.RELAX, Purpose.EXPLAIN):
                when.append(self.logic.boolean())
                self.form.constraint_selectors.append(when[-1])
            if isinstance(relation, Disjoint):
                self._add_disjoint(self.logic.all_of(when), relation)
            elif isinstance(relation, Binary | Unary | ParameterIn):
                when += self._activity(relation.variables)
                self.logic.require(when, formula_of(self.logic, relation))
            else:
                assert_never(relation)

    def add_rules(self) -> None:
        for rule in self.problem.activations:
            self.check()
            tests = [self._literal_of(test) for test in rule.conditions]
            if self.purpose is Purpose.EXPLAIN:
                tests.append(self.logic.boolean())
                self.form.rule_selectors.append(tests[-1])
            cause = Cause(rule.target, needs_of(rule), tuple(t for t in tests if t != TRUE))
            self.form.causes.append(cause)
            unfired = (-literal for literal in (*tests, *self._activity(cause.needs)))
            self.logic.clause([*unfired, self.form.spans[rule.target].active])
        # With nothing active the makespan is 0, which an event without a cause could undercut.
        may_be_empty = self.problem.minimize is Objective.MAKESPAN and not self.problem.initial
        if self.logic.exact or may_be_empty:
            require_causes(self.logic, self.problem, self.check)

    def add_makespan(self, below: int | None) -> None:
        logic, owner = self.logic, self.problem.owner
        spans = [
            s for name, s in self.form.spans.items() if name not in owner and s.active != FALSE
        ]
        ends = [self.form.variables[s.end.variable].values.shifted(s.end.offset) for s in spans]
        sure = [end.min for span, end in zip(spans, ends, strict=True) if span.active == TRUE]
        least = max(sure) if sure else min([0, *(end.min for end in ends)])
        most = max([least if sure else 0, *(end.max for end in ends)])
        makespan = Term(logic.integer(IntegerSet.between(least, most)))
        self.form.makespan = makespan.variable
        for span in spans:
            self.check()
            logic.require([span.active], [[logic.difference(span.end, makespan, NOT_NEGATIVE)]])
        logic.require([-span.active for span in spans], [[logic.within(makespan, NOT_NEGATIVE)]])
        if below is not None:
            logic.require([], [[logic.within(makespan, IntegerSet.between(high=below - 1))]])

    def add_costs(self) -> None:
        for name, event in self.problem.events.items():
            if event.cost and self.form.spans[name].active != FALSE:
                self.form.costs.append((self.form.spans[name].active, event.cost))

    def _add_disjoint(self, binds: int, relation: Disjoint) -> None:
        logic = self.logic
        spans = [self.form.spans[name] for name in relation.variables]
        spans = [span for span in spans if FALSE not in (span.active, binds)]
        if self.pairwise:
            for one, other in combinations(spans, 2):
                self.check()
                when = [binds, one.active, other.active]
                logic.require(when, one_after_the_other(logic, one, other))
        elif len(spans) > 1:
            self.form.disjoints.append(
                tuple(span._replace(active=logic.all_of([binds, span.active])) for span in spans)
            )

    def _activity(self, names: Iterable[str]) -> list[int]:
        return [self.form.spans[name].active for name in names]

    def _literal_of(self, test: Condition) -> int:
        """Both directions, so that decoding can read off which rules fired."""
        literal = self._literals_of_tests.get(test)
        if literal is None:
            literal = self._literals_of_tests[test] = self.logic.reify(formula_of(self.logic, test))
        return literal
