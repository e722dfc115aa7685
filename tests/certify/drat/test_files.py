import random

import pytest

from cctcsp.certify.drat import files
from cctcsp.certify.drat.tokens import DELETE
from tests.certify.drat.formulas import as_binary, as_dimacs, as_text, fault, pigeons, solver_proof

SQUARE = b"p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"


@pytest.mark.parametrize(
    ("formula", "proof"),
    [
        (b"\xef\xbb\xbfc note\r\n\r\n" + SQUARE.replace(b"\n", b"\r\n"), b"c note\r\n1 0\r\n"),
        (b"p  cnf\t2 4\n1 2 0 1\n-2 0\nc note\n-1 2 0 -1 -2 0", b"d 5 0\n 1\t0"),
        (SQUARE, b"d\x0a\x00a\x02\x00"),  # the literal 5 looks like a line end
        (SQUARE, b"2147483647 0\n-2147483647 1 0\n"),  # without memory for all variables below
    ],
)
def test_reads_every_standard_spelling(tmp_path, formula, proof):
    assert fault(tmp_path, formula, proof) is None


@pytest.mark.parametrize(
    ("formula", "proof", "message"),
    [
        (b"", b"", "formula.cnf: it does not begin with 'p cnf"),
        (SQUARE[:-8], b"", "formula.cnf: the header promises 4 clauses, found 3"),
        (SQUARE[:-2], b"", "formula.cnf: it ends inside a clause"),
        (b"p cnf 1 1\n2 0\n", b"", "formula.cnf: variable 2 is beyond"),
        (b"p cnf 1 1\nd 1 0\n", b"", "formula.cnf: a formula cannot delete"),
        (SQUARE, b"1 0\n2 x 0\n", "proof.drat, line 2: 'x' is no literal"),
        (SQUARE, b"2147483648 0\n", "line 1: '2147483648' is no literal"),
        (SQUARE, b"-0\n", "'-0' is no literal"),
        (SQUARE, b"1 d 2 0\n", "a 'd' stands inside a clause"),
        (SQUARE, b"d d 2 0\n", "a 'd' stands inside a clause"),
        (SQUARE, b"1", "proof.drat: it ends inside a clause"),
        (SQUARE, b"a\x02", "proof.drat: it ends inside a clause"),
        (SQUARE, b"a\x02\x00x\x00", "proof.drat, byte 3: this is not binary DRAT"),
        (SQUARE, b"a\xff\xff\xff\xff\x7f\x00", "this is not binary DRAT"),
    ],
)
def test_names_the_place_and_the_cause(tmp_path, formula, proof, message):
    assert message in fault(tmp_path, formula, proof)


@pytest.mark.parametrize("form", [as_text, as_binary])
@pytest.mark.parametrize("chunk", [1, 7, 64])
def test_chunks_may_end_anywhere(tmp_path, monkeypatch, form, chunk):
    monkeypatch.setattr(files, "CHUNK_BYTES", chunk)
    (path := tmp_path / "proof").write_bytes(
        form([("d", [1, -300]), ("a", [70000]), ("a", [])] * 9)
    )
    tokens = [token for part in files.read_proof(path) for token in part.tolist()]
    assert tokens == [DELETE, 1, -300, 0, 70000, 0, 0] * 9


def mangled(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        noise = rng.choice([b"", b"0", b"d ", b"-", b"\n", b"\0", b"9" * 12, rng.randbytes(3)])
        data[at : at + rng.choice((0, 1, 5))] = noise
    return bytes(data)


@pytest.mark.parametrize("form", [as_text, as_binary])
def test_no_mangled_proof_refutes_a_satisfiable_formula(tmp_path, form):
    rng, proof = random.Random(3), form(solver_proof(pigeons(4)))
    one_pigeon_fewer = as_dimacs(pigeons(4)[1:])
    for _ in range(500):
        assert fault(tmp_path, one_pigeon_fewer, mangled(rng, proof)).isprintable()


def test_no_mangled_formula_crashes_the_reader(tmp_path):
    rng, proof = random.Random(4), as_text(solver_proof(pigeons(3)))
    faults = [fault(tmp_path, mangled(rng, as_dimacs(pigeons(3))), proof) for _ in range(500)]
    assert all(found is None or found.isprintable() for found in faults)
    assert sum(found is not None for found in faults) > 400
