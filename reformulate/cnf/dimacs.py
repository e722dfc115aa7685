"""DIMACS files, and the comments that tell what a model means."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from cctcsp.model import Problem
from reformulate.cnf.encoding import TimeEncoding
from reformulate.cnf.formula import Formula

_HOW_TO_READ = (
    "Each model is one scenario, and each scenario one model. An objective is left out.",
    "active NAME L: the event or composite is active if literal L is true.",
    "start|end|value NAME T L: at most T if L is true. The least such T is the number itself.",
)


def write_dimacs(formula: Formula, comments: Iterable[str], path: Path) -> None:
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(f"c {comment}\n" for comment in comments)
        file.write(f"p cnf {formula.variables} {formula.clauses}\n")
        for batch in formula.batches():
            file.write(f"{' '.join(map(str, batch))} ".replace(" 0 ", " 0\n"))


def legend(problem: Problem, encoding: TimeEncoding) -> Iterator[str]:
    """The map from literals to events. Names are JSON strings, which keeps each on its line."""
    yield from (f"- {line}" for line in _HOW_TO_READ)
    for name in problem.variables:
        active, start, end, _ = encoding.form.spans[name]
        yield f"active {json.dumps(name)} {active}"
        if name in problem.events:
            yield from _rungs(f"start {json.dumps(name)}", encoding, start, 0)
            yield from _rungs(f"end {json.dumps(name)}", encoding, *end)
    for name, variable in encoding.form.parameters.items():
        yield from _rungs(f"value {json.dumps(name)}", encoding, variable, 0)


def _rungs(subject: str, encoding: TimeEncoding, variable: int, offset: int) -> Iterator[str]:
    ladder = encoding.ladders[variable]
    for value, literal in zip(ladder.values.tolist(), ladder.rungs[1:].tolist(), strict=True):
        encoding.formula.check()
        yield f"{subject} {value + offset} {literal}"
