import pytest

from cctcsp import InputError, Problem
from cctcsp.generate.allen import generate_allen


def test_degree_and_label_size():
    problem = generate_allen(200, 10, seed=1)
    relations = [constraint.relation for constraint in problem.constraints]
    assert len({frozenset(relation.variables) for relation in relations}) == len(relations) == 1000
    assert sum(len(relation.allen) for relation in relations) / 1000 == pytest.approx(6.5, abs=0.3)


def test_the_highest_degree_relates_every_pair():
    problem = generate_allen(4, 3, label_size=1)
    pairs = {constraint.relation.variables for constraint in problem.constraints}
    assert pairs == {(f"i{i}", f"i{j}") for j in range(4) for i in range(j)}
    assert {len(constraint.relation.allen) for constraint in problem.constraints} == {1}
    assert Problem.from_dict(problem.to_dict()) == problem


def test_a_degree_beyond_the_other_intervals_is_refused():
    with pytest.raises(InputError, match="degree must be a number from 0 to 3"):
        generate_allen(4, 3.5)


def test_a_network_too_small_for_the_usual_degree_relates_every_pair():
    assert len(generate_allen(5).constraints) == 10
