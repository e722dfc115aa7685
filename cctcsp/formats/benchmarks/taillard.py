"""Taillard's layout of a job shop: a block of durations, then a block of machines."""

import re
from collections.abc import Iterator

from cctcsp.formats.benchmarks.jobs import Job, Option
from cctcsp.formats.benchmarks.lines import Line
from cctcsp.formats.findings import quoted

_TIMES = r"times ?:?"


def has_headings(lines: list[Line]) -> bool:
    """By a caption that speaks of jobs, or else by the first heading."""
    headings = (re.fullmatch(f"(processing )?{_TIMES}", _plain(line)) for line in lines[1:9])
    return "jobs" in _plain(lines[0]) or any(headings)


def _plain(line: Line) -> str:
    return " ".join(line.words()).lower()


def captioned_shops(lines: list[Line]) -> Iterator[list[Job]]:
    """Each has any caption, a line of numbers, and the blocks under `Times` and `Machines`."""
    rest = _Rest(lines)
    while rest:
        while _is_caption(sizes := rest.line("the numbers of jobs and of machines"), rest):
            if re.search(r"(open|flow)[-_ ]?shop", _plain(sizes)):
                raise sizes.refusal("flow shops and open shops are not supported")
        numbers = sizes.naturals()
        if len(numbers) < 2 or 0 in numbers[:2]:
            raise sizes.refusal("expected the numbers of jobs and of machines, both above 0")
        rest.heading("Times", _TIMES)
        times = rest.block("durations", *numbers[:2])
        rest.heading("Machines", r"machines ?:?")
        yield _jobs(times, rest.block("machines", *numbers[:2]))


def _is_caption(line: Line, rest: "_Rest") -> bool:
    """One that begins with a number is told from the sizes by the letters in it."""
    has_words = any(character.isalpha() for character in "".join(line.words()))
    return not line.text[0].isdigit() or (has_words and not rest.is_at(_TIMES))


def bare_shop(lines: list[Line], jobs: int, machines: int) -> list[Job]:
    """The two blocks alone."""
    rest = _Rest(lines)
    shop = _jobs(rest.block("durations", jobs, machines), rest.block("machines", jobs, machines))
    if rest:
        raise rest.line("").refusal(f"the {jobs} jobs are complete, and yet this line follows")
    return shop


def _jobs(times: list[Line], machines: list[Line]) -> list[Job]:
    first = min(1, *machines[0].naturals())
    jobs = []
    for durations, route in zip(times, machines, strict=True):
        order = route.naturals()
        if sorted(order) != list(range(first, first + len(order))):
            last = first + len(order) - 1
            raise route.refusal(f"expected each machine from {first} to {last} once")
        jobs.append([[Option(*pair)] for pair in zip(order, durations.naturals(), strict=True)])
    return jobs


class _Rest:
    """The lines that are still to be read."""

    def __init__(self, lines: list[Line]) -> None:
        self._last = lines[-1]
        self._waiting = lines[::-1]

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def line(self, wanted: str) -> Line:
        if not self._waiting:
            raise self._last.refusal(f"the file ends before {wanted}")
        return self._waiting.pop()

    def is_at(self, pattern: str) -> bool:
        return bool(self._waiting and re.fullmatch(pattern, _plain(self._waiting[-1])))

    def heading(self, title: str, pattern: str) -> None:
        line = self.line(f'"{title}"')
        if _plain(line).startswith("processing times"):
            raise line.refusal(
                '"processing times" marks a flow shop or an open shop, which are not supported'
            )
        if not re.fullmatch(pattern, _plain(line)):
            raise line.refusal(f'expected "{title}", not {quoted(line.text)}')

    def block(self, what: str, jobs: int, machines: int) -> list[Line]:
        rows = []
        for job in range(1, jobs + 1):
            rows.append(self.line(f"the {what} of job {job}"))
            if (found := len(rows[-1].naturals())) != machines:
                raise rows[-1].refusal(f"job {job} has {found} {what}, not {machines}")
        return rows
