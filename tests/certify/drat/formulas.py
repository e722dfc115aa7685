"""Formulas and proofs for the checker's tests. A step is ("a" or "d", its literals)."""

from itertools import combinations, product

from pysat.solvers import Solver

from cctcsp.certify.drat.verify import refutation_fault
from cctcsp.engines.run import Run


def pigeons(holes):
    """One pigeon more than holes: unsatisfiable, and not by unit propagation."""
    seats = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    return seats + [[-a[h], -b[h]] for a, b in combinations(seats, 2) for h in range(holes)]


def random_clause(rng, variables, size):
    return [v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), size)]


def satisfiable(clauses, variables):
    signs = product(*((v, -v) for v in range(1, variables + 1)))
    return any(all(not true.isdisjoint(c) for c in clauses) for true in map(set, signs))


def solver_proof(clauses, solver="cadical195"):
    """None for a satisfiable formula."""
    with Solver(name=solver, bootstrap_with=clauses, with_proof=True) as running:
        if running.solve():
            return None
        lines = [line.split() for line in running.get_proof()]
    return [("d" if w[0] == "d" else "a", [int(x) for x in w[:-1] if x != "d"]) for w in lines]


def as_text(steps):
    lines = (" ".join(["d"] * (kind == "d") + [*map(str, c), "0\n"]) for kind, c in steps)
    return "".join(lines).encode()


def as_binary(steps):
    data = bytearray()
    for kind, clause in steps:
        data += kind.encode()
        for literal in clause:
            number = 2 * abs(literal) + (literal < 0)
            while number > 127:
                data.append(number & 127 | 128)
                number >>= 7
            data.append(number)
        data.append(0)
    return bytes(data)


def as_dimacs(clauses):
    variables = max((abs(literal) for clause in clauses for literal in clause), default=0)
    return b"p cnf %d %d\n" % (variables, len(clauses)) + as_text(("a", c) for c in clauses)


def fault(folder, formula, proof, run=None):
    """Of clauses and steps, or of the files' bytes."""
    paths = folder / "formula.cnf", folder / "proof.drat"
    paths[0].write_bytes(formula if isinstance(formula, bytes) else as_dimacs(formula))
    paths[1].write_bytes(proof if isinstance(proof, bytes) else as_text(proof))
    return refutation_fault(*paths, run or Run())
