"""An Allen network as a CSP over relations, for a solver that is weak on endpoints.

Each pair of intervals is a variable, and each triple obeys the composition table. That suffices:
a network of single relations that is closed under composition can be laid out in time.
"""

from itertools import combinations, product
from pathlib import Path

from cctcsp.certify.definitions import allen_relation
from cctcsp.engines.qualitative import qualitative_origin
from cctcsp.errors import Undecided
from cctcsp.model import Allen, Binary, Constraint, IntegerSet, Interval, Problem

_CODES = {relation: code for code, relation in enumerate(Allen)}


def write_relation_csp(problem: Problem, path: Path) -> None:
    """As XCSP3. Raises `Undecided` for anything but a plain network of three or more intervals."""
    labels = _labels(problem)
    triples = combinations(range(len(problem.events)), 3)
    with path.open("w") as file:
        file.write('<instance format="XCSP3" type="CSP">\n<variables>\n')
        for (i, j), label in labels.items():
            codes = " ".join(str(_CODES[relation]) for relation in Allen if relation in label)
            file.write(f'<var id="r{i}_{j}"> {codes} </var>\n')
        file.write("</variables>\n<constraints>\n<group>\n<extension><list> %0 %1 %2 </list>")
        file.write(f"<supports> {_compositions()} </supports></extension>\n")
        file.writelines(f"<args> r{i}_{j} r{j}_{k} r{i}_{k} </args>\n" for i, j, k in triples)
        file.write("</group>\n</constraints>\n</instance>\n")


def _labels(problem: Problem) -> dict[tuple[int, int], frozenset[Allen]]:
    """For each pair i < j, the relations in which i may stand to j."""
    lasting = all(
        isinstance(event.duration, IntegerSet) and 0 not in event.duration
        for event in problem.events.values()
    )
    plain = lasting and len(problem.initial) == len(problem.events) >= 3
    if not plain or qualitative_origin(problem) is None:
        raise Undecided("this is no plain Allen network")
    numbers = {name: number for number, name in enumerate(problem.events)}
    labels = dict.fromkeys(combinations(numbers.values(), 2), frozenset(Allen))
    for constraint in problem.constraints:
        match constraint:
            case Constraint(Binary(source, target, frozenset() as label, ()), ()):
                i, j = numbers[source], numbers[target]
            case _:
                raise Undecided("this is no plain Allen network")
        if i > j:
            i, j, label = j, i, frozenset(relation.converse for relation in label)
        labels[i, j] &= label
    if not all(labels.values()):
        raise Undecided("XCSP3 has no empty domain")
    return labels


def _compositions() -> str:
    """Six time points have room for three intervals in any order."""
    intervals = [Interval(start, end) for start, end in combinations(range(6), 2)]
    rows = {
        tuple(_CODES[allen_relation(*pair)] for pair in ((a, b), (b, c), (a, c)))
        for a, b, c in product(intervals, repeat=3)
    }
    return "".join(f"({first},{second},{both})" for first, second, both in sorted(rows))
