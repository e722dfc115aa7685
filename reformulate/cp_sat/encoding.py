"""From the null form to a CP-SAT model, and from a solution back to a scenario."""

from collections.abc import Callable, Sequence
from typing import assert_never

from cctcsp.model import IntegerSet, Objective, Problem, Scenario
from reformulate.cp_sat.arithmetic import require_multiple, require_value
from reformulate.cp_sat.cliques import with_cliques
from reformulate.cp_sat.model import WIDE, Linear, Model, weighted_sum
from reformulate.cp_sat.slack import without_slack
from reformulate.cp_sat.tables import add_tables
from reformulate.null_form.build import Purpose, null_form
from reformulate.null_form.decode import decode
from reformulate.null_form.form import FALSE, Span

_ZERO = IntegerSet.single(0)


class Encoding:
    """The form's Booleans keep their numbers in `model`. `integers` stand for its variables."""

    def __init__(
        self,
        problem: Problem,
        purpose: Purpose,
        check: Callable[[], None],
        *,
        whole_windows: bool = False,
    ) -> None:
        # A selector belongs to a constraint as the user wrote it.
        self.problem = with_cliques(problem, check) if purpose is Purpose.SOLVE else problem
        self.purpose = purpose
        self.form = null_form(self.problem, check, purpose)
        if not whole_windows and purpose is not Purpose.LIST:
            self.form.variables = without_slack(self.form)
        self.model = Model(self.form.booleans)
        self.integers = [self.model.integer(*variable) for variable in self.form.variables]
        self._check = check
        self._intervals: dict[Span, int] = {}
        self._add_logic()
        self._add_times()
        self._add_composite_lengths()
        add_tables(self.model, self.form, self.integers, check)
        # A cycle of bounds through a factor goes round once for each value on its grid.
        has_wide_arithmetic = bool(self.form.dependents) and self.model.widest() > WIDE
        self.may_creep = self.model.has_wide_grid or has_wide_arithmetic
        for spans in self.form.disjoints:
            self.model.no_overlap([self._interval(span) for span in spans])
        self._add_goal()

    def scenario(self, solution: Sequence[int]) -> Scenario:
        return decode(
            self.problem,
            self.form,
            lambda literal: solution[abs(literal) - 1] == (literal > 0),
            lambda variable: self.integers[variable].value(solution),
        )

    def name_variables(self) -> None:
        """For people who read the model. A name says what the variable holds."""
        names = self.model.names
        for name, variable in self.form.parameters.items():
            self._name(name, self.integers[variable])
        for name, span in self.form.spans.items():
            if abs(span.active) > 1:
                names.setdefault(span.active - 1, f"{name}.active")
            if name not in self.problem.owner:
                self._name(f"{name}.start", self.integers[span.start])
                self._name(f"{name}.end", self._end(span))
        if self.form.makespan is not None:
            self._name("makespan", self.integers[self.form.makespan])

    def _name(self, name: str, integer: Linear) -> None:
        ((variable, step),), origin = integer
        name += f" {'-' if origin > 0 else '+'} {abs(origin)}" if origin else ""
        self.model.names.setdefault(variable, f"({name}) / {step}" if step > 1 else name)

    def _add_logic(self) -> None:
        for clause in self.form.clauses:
            self._check()
            self.model.clause(clause)
        for literals in self.form.exactly_one:
            self.model.exactly_one(literals)
        for literal, (variable, values) in self.form.memberships:
            self._check()
            self.model.define(literal, self.integers[variable], values)

    def _add_times(self) -> None:
        model, integers = self.model, self.integers
        for when, (first, second, values) in self.form.differences:
            self._check()
            model.require(when, integers[second].minus(integers[first]), values)
        for when, (variable, origin, step) in self.form.grids:
            self._check()
            require_multiple(model, when, integers[variable].minus(origin), Linear((), step))
        parameters = {name: integers[variable] for name, variable in self.form.parameters.items()}
        for span, event in self.form.dependents:
            self._check()
            times = (integers[span.start], self._end(span))
            require_value(model, event, span.active, times, parameters)

    def _add_composite_lengths(self) -> None:
        """Redundant, but it bounds a composite's length by the members that are still open."""
        spans = self.form.spans
        for name, members in self.problem.composites.items():
            self._check()
            whole = spans[name]
            picks = [spans[member] for member in members if spans[member].active != FALSE]
            if whole.durations.size > 1 and all(pick.durations.size == 1 for pick in picks):
                picked = weighted_sum((pick.active, pick.durations.min) for pick in picks)
                length = self._end(whole).minus(self.integers[whole.start])
                self.model.require((whole.active,), length.minus(picked), _ZERO)

    def _add_goal(self) -> None:
        form, objective = self.form, self.problem.minimize
        if self.purpose is Purpose.EXPLAIN:
            self.model.assumptions = form.constraint_selectors + form.rule_selectors
        elif self.purpose is Purpose.RELAX:
            self.model.objective = weighted_sum((-kept, 1) for kept in form.constraint_selectors)
            self.model.hints = {kept - 1: 1 for kept in form.constraint_selectors}
        elif self.purpose is Purpose.LIST or objective is None:
            return
        elif objective is Objective.MAKESPAN:
            assert form.makespan is not None
            self.model.objective = self.integers[form.makespan]
        elif objective is Objective.COST:
            self.model.objective = weighted_sum(form.costs)
        else:
            assert_never(objective)

    def _end(self, span: Span) -> Linear:
        return self.integers[span.end.variable].plus(span.end.offset)

    def _interval(self, span: Span) -> int:
        self._check()
        if span not in self._intervals:
            start, end = self.integers[span.start], self._end(span)
            size = Linear((), span.durations.min)
            if self.may_creep:  # the older propagator is then used, which errs on factors here
                start, end = self.model.without_factor(start), self.model.without_factor(end)
            if span.durations.size > 1:
                size = self.model.integer(span.durations)
                self.model.require((span.active,), end.minus(start).minus(size), _ZERO)
                # An absent interval leaves its size free, which would list a scenario many times.
                if self.purpose is Purpose.LIST:
                    self.model.require((-span.active,), size.minus(span.durations.min), _ZERO)
            self._intervals[span] = self.model.interval(span.active, start, size, end)
        return self._intervals[span]
