"""The frb instances of Model RB: a line `i j: (a b) (a b) ...` lists forbidden pairs."""

import re

import numpy as np

from cctcsp.formats import limits
from cctcsp.formats.benchmarks.lines import Line, lines_of
from cctcsp.formats.findings import quoted, too_many
from cctcsp.formats.source import Source
from cctcsp.model import Binary, Constraint, Event, IntegerSet, Problem, Table

_HEAD = re.compile(r"(\S++)\s++([^\s:]++)\s*+:")
_PAIRS = re.compile(r"(?:\s*+\(\s*+[0-9]{1,15}+\s++[0-9]{1,15}+\s*+\))*+")


def read_frb(source: Source) -> list[Problem]:
    """Variable i is the event `xi`, and its value the start. No header gives their numbers."""
    if source.text.count("(") > limits.TABLE_ROWS:
        raise too_many("table rows", limits.TABLE_ROWS)
    constraints, tables = [], []
    variables = 0
    for line in lines_of(source.text):
        first, second, table = _read_line(line)
        variables = max(variables, first + 1, second + 1)
        if variables > limits.EVENTS:
            raise too_many("events", limits.EVENTS, line.number)
        constraints.append(Constraint(Binary(f"x{first}", f"x{second}", forbidden=table)))
        tables.append(table)
    sizes = {len(table) for table in tables[:-1]}
    # Model RB forbids equally many pairs on each line, which betrays a cut between two pairs.
    is_short = len(tables) > 2 and len(sizes) == 1 and len(tables[-1]) < min(sizes)
    if is_short and not source.text.endswith("\n"):
        raise line.refusal(f"the file ends after {len(tables[-1])} of a line's {min(sizes)} pairs")
    values = 1 + max(int(table.rows.max(initial=0)) for table in tables)
    event = Event(0, values, IntegerSet.single(1))
    events = {f"x{number}": event for number in range(variables)}
    return [Problem(events=events, initial=tuple(events), constraints=tuple(constraints))]


def _read_line(line: Line) -> tuple[int, int, Table]:
    head = _HEAD.match(line.text)
    if not head:
        raise line.refusal(
            f'expected two variables and a colon, as in "3 7:", not {quoted(line.text)}'
        )
    first, second = map(line.natural, head.groups())
    if first == second:
        raise line.refusal(f"a constraint needs two different variables, and both are {first}")
    pairs = line.text[head.end() :]
    if rest := _PAIRS.sub("", pairs, count=1).strip():
        raise line.refusal(f'expected a pair of values, as in "(3 7)", not {quoted(rest)}')
    numbers = pairs.replace("(", " ").replace(")", " ")
    if not (numbers.isascii() and numbers.isprintable()):  # spaces that NumPy may not know
        numbers = " ".join(numbers.split())
    return first, second, Table(np.fromstring(numbers, np.int64, sep=" "))
