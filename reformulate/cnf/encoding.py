"""From a problem to a formula, and from its models back to scenarios."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import assert_never

from cctcsp.engines.qualitative import qualitative_origin
from cctcsp.model import LARGEST, Event, IntegerSet, Objective, Problem, Scenario
from reformulate.cnf.costs import CostCounter
from reformulate.cnf.formula import Formula, Model, TooLarge
from reformulate.cnf.point_order import PointOrder, expect_room_for_order
from reformulate.cnf.times.granularity import coarsest_variables
from reformulate.cnf.times.integers import encode_integers
from reformulate.cnf.times.size import network_may_fit_ladders, refuse_by_stated_size
from reformulate.cnf.times.sparse import sparsest_variables
from reformulate.null_form.build import Purpose, null_form
from reformulate.null_form.decode import decode
from reformulate.null_form.form import NullForm

Check = Callable[[], None]

_MOST_PAIRWISE = 6


class TimeEncoding:
    """Any problem, with a ladder for each time. Unless `exact`, it may leave out scenarios."""

    def __init__(self, problem: Problem, form: NullForm, check: Check, exact: bool = False) -> None:
        self._problem = problem
        self.form = form
        self.formula = _propositional_part(form, check)
        domains = form.variables if exact else coarsest_variables(form)
        domains = sparsest_variables(problem, form, domains, check)
        self.ladders = encode_integers(self.formula, form, domains)
        self._cost: CostCounter | None = None

    def objective_below(self, bound: int) -> list[int]:
        """Literals to assume. The first call may add clauses."""
        objective = self._problem.minimize
        assert objective is not None
        if objective is Objective.MAKESPAN:
            assert self.form.makespan is not None
            return [self.ladders[self.form.makespan].at_most(bound - 1)]
        if objective is Objective.COST:
            self._cost = self._cost or CostCounter(self.formula, self.form)
            return self._cost.below(bound)
        assert_never(objective)

    def scenario(self, model: Model) -> Scenario:
        return decode(
            self._problem, self.form, model.holds, lambda v: self.ladders[v].value_in(model)
        )

    def exclude(self, model: Model) -> None:
        """Adds a clause that only this model's scenario breaks."""
        spans = self.form.spans.values()
        literals = [span.active if model.holds(span.active) else -span.active for span in spans]
        times = [(s.start, s.end.variable) for s in spans if model.holds(s.active)]
        variables = [*self.form.parameters.values(), *(v for pair in times for v in pair)]
        for variable in dict.fromkeys(variables):
            value = self.ladders[variable].value_in(model)
            literals += [self.ladders[variable].at_most(value)]
            literals += [-self.ladders[variable].at_most(value - 1)]
        self.formula.add(dict.fromkeys(-literal for literal in literals))


class OrderEncoding:
    """A qualitative problem, whose scenarios are laid out from `origin`."""

    def __init__(self, problem: Problem, check: Check, origin: int) -> None:
        self._problem = problem
        self._origin = origin
        expect_room_for_order(problem, check)
        # Windows that are open and never narrowed leave every comparison standing in the form.
        unbounded = {name: _without_window(event) for name, event in problem.events.items()}
        self._form = null_form(
            replace(problem, events=unbounded), check, Purpose.RELAX, pairwise=True
        )
        self.formula = _propositional_part(self._form, check)
        for selector in self._form.constraint_selectors:
            self.formula.add([selector])
        self._order = PointOrder(self.formula, self._form)

    def scenario(self, model: Model) -> Scenario:
        ranks = self._order.ranks_in(model)
        return decode(self._problem, self._form, model.holds, lambda v: self._origin + ranks[v])


def encode(problem: Problem, check: Check, below: int | None) -> TimeEncoding | OrderEncoding:
    """A formula that has a model if there is a scenario, with an objective under `below`."""
    if below is None:
        problem = problem.minimizing(None)
        if (origin := qualitative_origin(problem)) is not None:
            try:
                return OrderEncoding(problem, check, origin)
            except TooLarge:
                if not network_may_fit_ladders(problem):
                    raise
        return TimeEncoding(problem, solving_form(problem, check), check)
    makespan_below = below if problem.minimize is Objective.MAKESPAN else None
    encoding = TimeEncoding(problem, solving_form(problem, check, makespan_below), check)
    for literal in encoding.objective_below(below):
        encoding.formula.add([literal])
    return encoding


def encode_exactly(problem: Problem, check: Check) -> TimeEncoding:
    """A formula with one model for each scenario."""
    refuse_by_stated_size(problem)
    return TimeEncoding(problem, null_form(problem, check, Purpose.LIST), check, exact=True)


def solving_form(problem: Problem, check: Check, makespan_below: int | None = None) -> NullForm:
    refuse_by_stated_size(problem)
    return null_form(problem, check, Purpose.SOLVE, makespan_below=makespan_below)


def _without_window(event: Event) -> Event:
    assert isinstance(event.duration, IntegerSet)
    if event.duration.max == 0:
        return Event(0, LARGEST, event.duration)
    return Event(0, LARGEST, IntegerSet.between(event.duration.min))


def _propositional_part(form: NullForm, check: Check) -> Formula:
    formula = Formula(form.booleans, check)
    for number, clause in enumerate(form.clauses):
        if number % 1024 == 0:
            check()
        formula.add(clause)
    for literals in form.exactly_one:
        formula.add(literals)
        _at_most_one(formula, literals)
    return formula


def _at_most_one(formula: Formula, literals: Sequence[int]) -> None:
    """In a long list, a new literal takes the place of each few, and is true if one of them is."""
    rest = list(literals)
    while len(rest) > _MOST_PAIRWISE:
        some = formula.fresh()
        _at_most_one(formula, few := [-some, *(rest.pop() for _ in range(3))])
        formula.add(few)
        rest.append(some)
    for one, other in combinations(rest, 2):
        formula.add([-one, -other])
