"""A plain binary CSP in each peer's own language.

CaDiCaL and CP-SAT get a literal a value and support clauses, on which unit propagation is arc
consistency. Both did better on these than on lists of forbidden or allowed pairs.
"""

from collections.abc import Iterator
from itertools import accumulate, combinations
from pathlib import Path

import numpy as np

from compare.bench.peers.flat import Flat


def write_dimacs(flat: Flat, path: Path) -> None:
    """At most one value is said pair by pair, which CaDiCaL searched faster than a ladder."""
    clauses: list[list[int]] = []
    for literals in _value_literals(flat):
        clauses.append(list(literals))
        clauses += ([-first, -second] for first, second in combinations(literals, 2))
    clauses += _support_clauses(flat)
    with path.open("w") as file:
        file.write(f"p cnf {sum(flat.sizes)} {len(clauses)}\n")
        file.writelines(" ".join(map(str, [*clause, 0])) + "\n" for clause in clauses)


def write_cp_sat(flat: Flat, path: Path) -> None:
    """The text form of the proto, whose variables count from 0 and whose negation is -k - 1."""
    with path.open("w") as file:
        file.write("variables { domain: [0, 1] }\n" * sum(flat.sizes))
        for literals in _value_literals(flat):
            numbers = [literal - 1 for literal in literals]
            file.write(f"constraints {{ exactly_one {{ literals: {numbers} }} }}\n")
        for negated, *supports in _support_clauses(flat):
            numbers = [negated, *(literal - 1 for literal in supports)]
            file.write(f"constraints {{ bool_or {{ literals: {numbers} }} }}\n")


def write_xcsp3(flat: Flat, path: Path) -> None:
    """Each table lists whichever are fewer, its allowed or its forbidden pairs."""
    with path.open("w") as file:
        file.write('<instance format="XCSP3" type="CSP">\n<variables>\n')
        for variable, size in enumerate(flat.sizes):
            file.write(f'<var id="x{variable}"> 0..{size - 1} </var>\n')
        file.write("</variables>\n<constraints>\n")
        for (first, second), allowed in flat.allowed.items():
            sparse = allowed.mean() < 0.5
            tag = "supports" if sparse else "conflicts"
            rows = "".join(f"({a},{b})" for a, b in np.argwhere(allowed == sparse).tolist())
            scope = f"<list> x{first} x{second} </list>"
            file.write(f"<extension>{scope}<{tag}> {rows} </{tag}></extension>\n")
        file.write("</constraints>\n</instance>\n")


def write_matrices(flat: Flat, path: Path) -> None:
    """In int32: the numbers of variables and of tables, then the sizes.

    Then for each table its two variables in int32, and a byte for each pair, 1 if it is allowed.
    """
    with path.open("wb") as file:
        file.write(np.array([len(flat.sizes), len(flat.allowed), *flat.sizes], np.int32).tobytes())
        for pair, allowed in flat.allowed.items():
            file.write(np.array(pair, np.int32).tobytes() + allowed.tobytes())


def _value_literals(flat: Flat) -> list[range]:
    firsts = accumulate(flat.sizes, initial=1)
    return [range(first, first + size) for first, size in zip(firsts, flat.sizes, strict=False)]


def _support_clauses(flat: Flat) -> Iterator[list[int]]:
    """Each begins with its one negative literal."""
    literals = _value_literals(flat)
    for (i, j), allowed in flat.allowed.items():
        for own, other, rows in ((i, j, allowed), (j, i, allowed.T)):
            for literal, row in zip(literals[own], rows, strict=True):
                if not row.all():
                    yield [-literal, *(np.flatnonzero(row) + literals[other].start).tolist()]
