import random

import dratify
import pytest

from cctcsp import Undecided
from cctcsp.engines.run import Run
from tests.certify.drat.formulas import (
    as_binary,
    as_dimacs,
    as_text,
    fault,
    pigeons,
    random_clause,
    satisfiable,
    solver_proof,
)

SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
UNFINISHED = "proof.drat ends before it reaches a contradiction"


def lemmas(*clauses):
    return [("a", clause) for clause in clauses]


def dratify_accepts(clauses, steps):
    formula = dratify.parse_dimacs(as_dimacs(clauses).decode())
    return dratify.check_proof(formula, as_text([*steps, ("a", [])]).decode()).ok


@pytest.mark.parametrize("solver", ["cadical195", "glucose42", "lingeling"])
@pytest.mark.parametrize("form", [as_text, as_binary])
def test_accepts_the_proofs_of_solvers(tmp_path, solver, form):
    assert fault(tmp_path, pigeons(6), form(solver_proof(pigeons(6), solver))) is None


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1, 1], [-1, 2], [-2, -1, -2]]])
def test_a_formula_that_propagation_refutes_needs_no_proof(tmp_path, clauses):
    assert fault(tmp_path, clauses, []) is None


@pytest.mark.parametrize("clauses", [[], SQUARE, pigeons(3)])
def test_rejects_an_empty_proof_where_one_is_needed(tmp_path, clauses):
    assert fault(tmp_path, clauses, []) == UNFINISHED
    assert "lemma 1 of" in fault(tmp_path, clauses, lemmas([]))


def test_rejects_a_truncated_proof(tmp_path):
    steps = solver_proof(pigeons(5))
    assert fault(tmp_path, pigeons(5), steps[: len(steps) // 2]) == UNFINISHED


def test_rejects_an_altered_lemma(tmp_path):
    # The first four clauses force 5, but propagation sees that only with a lemma on 1 or 2.
    clauses = [[5, a, b] for a in (1, -1) for b in (2, -2)] + [[-5, 6], [-6, 3, 4], [-6, 3, -4]]
    clauses += [[-3, 7, 8], [-3, 7, -8], [-3, -7, 8], [-3, -7, -8]]
    assert fault(tmp_path, clauses, lemmas([5, 1], [5], [3], [7])) is None
    assert "lemma 2 of" in fault(tmp_path, clauses, lemmas([5, 3], [5], [3], [7]))


def test_rejects_the_proof_of_another_formula(tmp_path):
    steps = solver_proof(pigeons(5))
    assert fault(tmp_path, pigeons(5), steps) is None
    assert fault(tmp_path, pigeons(5)[1:], steps) is not None


def test_a_deleted_clause_is_gone(tmp_path):
    assert fault(tmp_path, SQUARE, lemmas([1])) is None
    assert fault(tmp_path, SQUARE, [("d", [2, -1]), ("a", [1])]) == UNFINISHED


def test_a_deletion_takes_one_copy_and_may_name_no_clause(tmp_path):
    steps = [("d", [2, -1]), ("d", [7, 8]), ("d", []), ("a", [1])]
    assert fault(tmp_path, [*SQUARE, [-1, 2]], steps) is None


def test_deleting_a_reason_does_not_free_its_literal_for_a_false_lemma(tmp_path):
    assert fault(tmp_path, [[1]], [("d", [1]), ("a", [-1]), ("a", [])]) is not None


def test_accepts_lemmas_that_only_resolution_on_the_pivot_justifies(tmp_path):
    # The new variable 99 is defined to equal 1, and stands in for it in every later lemma.
    renamed = {1: 99, -1: -99}
    added = [c for kind, c in solver_proof(pigeons(4)) if kind == "a"]
    rest = lemmas(*([renamed.get(literal, literal) for literal in c] for c in added))
    assert fault(tmp_path, pigeons(4), lemmas([99, -1], [-99, 1]) + rest) is None
    assert fault(tmp_path, pigeons(4), lemmas([99, -1], [1, -99]) + rest) is not None


def test_never_accepts_a_refutation_of_a_satisfiable_formula(tmp_path):
    rng, tried = random.Random(1), 0
    for _ in range(500):
        clauses = [random_clause(rng, 5, rng.choice((1, 2, 3, 3, 3))) for _ in range(9)]
        if not satisfiable(clauses, 5):
            continue
        steps = lemmas(*(random_clause(rng, 7, rng.choice((1, 1, 2, 3))) for _ in range(8)))
        steps += [("d", clause) for clause in rng.sample(clauses, 3)]
        rng.shuffle(steps)
        assert fault(tmp_path, clauses, [*steps, ("a", [])]) is not None
        tried += 1
    assert tried > 200


def test_agrees_with_dratify_on_proofs_and_spoiled_proofs(tmp_path):
    """dratify checks every lemma and we only the needed ones, so we may accept more."""
    rng, both_rejected = random.Random(2), 0
    for _ in range(40):
        clauses = [random_clause(rng, 25, 3) for _ in range(140)]
        if (steps := solver_proof(clauses)) is None:
            continue
        assert dratify_accepts(clauses, steps)
        assert fault(tmp_path, clauses, steps) is None
        added = [step for step in steps if step[0] == "a" and step[1]]
        # Once no lemma can be spared, each is needed, and the two checkers must agree.
        for step in list(added):
            if fault(tmp_path, clauses, fewer := [s for s in added if s is not step]) is None:
                added = fewer
        assert dratify_accepts(clauses, added)
        for at in range(len(added)):
            spoiled = [*added[:at], ("a", random_clause(rng, 25, 2)), *added[at + 1 :]]
            if dratify_accepts(clauses, spoiled):
                assert fault(tmp_path, clauses, spoiled) is None
            else:
                both_rejected += fault(tmp_path, clauses, spoiled) is not None
    assert both_rejected > 100


def test_a_stopped_check_gives_no_verdict(tmp_path):
    run = Run()
    run.stop("enough")
    with pytest.raises(Undecided, match="enough"):
        fault(tmp_path, SQUARE, lemmas([1]), run)
