import random
from itertools import product

import pytest
from pysat.solvers import Solver

from reformulate.cnf.costs import CostCounter
from reformulate.cnf.formula import Formula
from reformulate.null_form.form import TRUE, NullForm
from tests.known import problem
from tests.reformulate.cnf.answers import verdict


@pytest.mark.parametrize("largest", [1, 6, 100, 10**15])
def test_the_bound_admits_exactly_the_cheaper_assignments(largest):
    rng, literals = random.Random(largest), [2, 3, 4, 5, 6]
    costs = [(literal, 2 * rng.randint(1, largest)) for literal in [TRUE, 2, *literals]]
    formula = Formula(6, lambda: None)
    formula.add([TRUE])
    counter = CostCounter(formula, NullForm(booleans=6, costs=costs))
    with Solver(name="minisat22") as solver:
        for clause in " ".join(map(str, [*formula.words, ""])).split(" 0 ")[:-1]:
            solver.add_clause([int(word) for word in clause.split()])
        for chosen in product(*((literal, -literal) for literal in literals)):
            total = sum(cost for literal, cost in costs if literal in (TRUE, *chosen))
            for bound in (0, total - 1, total, total + 1, total + 2, 10**17):
                assert solver.solve([*chosen, *counter.below(bound)]) == (total < bound)


def test_the_cheapest_picks_that_fit():
    # Only one of the two cheap members has room: 1 + 9 beats 7 + 4.
    costs = {"a_cheap": 1, "a_dear": 7, "b_cheap": 4, "b_dear": 9}
    plan = problem(
        events={name: {"latest_end": 1, "duration": 1, "cost": c} for name, c in costs.items()},
        composites={"a": ["a_cheap", "a_dear"], "b": ["b_cheap", "b_dear"]},
        constraints=[{"disjoint": ["a_cheap", "b_cheap"]}],
        minimize="cost",
    )
    assert verdict(plan, "sat") == ("optimal", 10)
