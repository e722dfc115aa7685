"""Job shops and flexible job shops: `jobs machines`, then the jobs."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from cctcsp.formats import limits
from cctcsp.formats.benchmarks import taillard
from cctcsp.formats.benchmarks.jobs import Job, Option, shop_problem
from cctcsp.formats.benchmarks.lines import Line, lines_of
from cctcsp.formats.findings import Refusal, located, quoted, too_many
from cctcsp.formats.source import Source
from cctcsp.model import Problem


def read_job_shop(source: Source) -> list[Problem]:
    lines = _lines(source)
    if taillard.has_headings(lines):
        return [shop_problem(jobs, flexible=False) for jobs in taillard.captioned_shops(lines)]
    return [_problem(source, _Shop(lines).fixed_jobs(), flexible=False)]


def read_flexible_shop(source: Source) -> list[Problem]:
    return [_problem(source, _Shop(_lines(source)).flexible_jobs(), flexible=True)]


def read_either_shop(source: Source) -> list[Problem]:
    """Both kinds may begin with two numbers, so each reading is tried."""
    shop = _Shop(_lines(source))
    if shop.gives_mean:
        return [_problem(source, shop.flexible_jobs(), flexible=True)]
    fixed, flexible = _outcome(shop.fixed_jobs), _outcome(shop.flexible_jobs)
    if not isinstance(fixed, Refusal) and not isinstance(flexible, Refusal):
        raise Refusal(
            "the file reads both as a job shop and as a flexible job shop; "
            "say which with --format jobshop or --format fjsp"
        )
    if not isinstance(fixed, Refusal):
        return [_problem(source, fixed, flexible=False)]
    if not isinstance(flexible, Refusal):
        return [_problem(source, flexible, flexible=True)]
    kind, refusal = "job shop", fixed
    if not shop.has_rows_of_a_job_shop() and (flexible.line or 0) >= (fixed.line or 0):
        kind, refusal = "flexible job shop", flexible
    raise Refusal(f"as a {kind}: {refusal}", line=refusal.line)


def _lines(source: Source) -> list[Line]:
    # An operation or an option takes two numbers, and a flexible operation a third.
    most = 4 * limits.EVENTS
    if len(source.text.split(maxsplit=most)) > most:
        raise too_many("events", limits.EVENTS)
    return list(lines_of(source.text))


def _outcome(read: Callable[[], list[Job]]) -> list[Job] | Refusal:
    try:
        return read()
    except Refusal as refusal:
        return refusal


def _problem(source: Source, jobs: list[Job], *, flexible: bool) -> Problem:
    warnings = []
    if source.text[-1].isdigit():
        cause = "the file ends in a number, without a line end; check that it was not cut short"
        warnings.append(located(source.name, source.text.count("\n") + 1, cause))
    return shop_problem(jobs, flexible=flexible, warnings=tuple(warnings))


class _Shop:
    def __init__(self, lines: list[Line]) -> None:
        header, *self._body = lines
        self._header, self._last = header, lines[-1]
        words = header.words()
        if len(words) < 2 or not re.fullmatch(r"([0-9]+([.,][0-9]*)?)?", " ".join(words[2:])):
            found = quoted(header.text)
            raise header.refusal(f"expected the numbers of jobs and of machines, not {found}")
        self.gives_mean = len(words) == 3  # of options an operation has; nothing depends on it
        self._jobs, self._machines = map(header.natural, words[:2])
        if not (self._jobs and self._machines):
            raise header.refusal("a shop needs at least one job and one machine")
        self._rims: set[int] = set()

    def has_rows_of_a_job_shop(self) -> bool:
        return 2 * sum(len(row.words()) == 2 * self._machines for row in self._body) > len(
            self._body
        )

    def fixed_jobs(self) -> list[Job]:
        if self.gives_mean:
            raise self._header.refusal("a job shop begins with two numbers: jobs and machines")
        if self._body and all(len(row.words()) == self._machines for row in self._body[:2]):
            return taillard.bare_shop(self._body, self._jobs, self._machines)
        self._rims.clear()
        return self._each_job(self._fixed_job)

    def flexible_jobs(self) -> list[Job]:
        self._rims.clear()
        return self._each_job(self._flexible_job)

    def _each_job(self, read: Callable[[int, Line, Iterator[Line]], Job]) -> list[Job]:
        rest = iter(self._body)
        jobs = [read(k, line, rest) for k, line in enumerate(islice(rest, self._jobs), 1)]
        if len(jobs) < self._jobs:
            raise self._last.refusal(f"the file ends after {len(jobs)} of {self._jobs} jobs")
        if surplus := next(rest, None):
            found = quoted(surplus.text)
            raise surplus.refusal(f"the {self._jobs} jobs are complete, and yet {found} follows")
        return jobs

    def _fixed_job(self, job: int, line: Line, rest: Iterator[Line]) -> Job:
        numbers = line.naturals()
        if len(numbers) != 2 * self._machines:
            raise line.refusal(
                f"job {job} has {len(numbers)} numbers, but a machine and a duration "
                f"for each of {self._machines} operations make {2 * self._machines}"
            )
        pairs = zip(numbers[::2], numbers[1::2], strict=True)
        return [[Option(self._machine(machine, line), duration)] for machine, duration in pairs]

    def _flexible_job(self, job: int, line: Line, rest: Iterator[Line]) -> Job:
        may_wrap = len(self._body) > self._jobs
        waiting = line.naturals()[::-1]

        def take() -> int:
            nonlocal line
            if not waiting:
                following = next(rest, None) if may_wrap else None
                if following is None:
                    raise line.refusal(f"job {job} ends before its last operation is complete")
                line = following
                waiting.extend(line.naturals()[::-1])
            return waiting.pop()

        operations = []
        for _ in range(take()):
            operations.append([Option(self._machine(take(), line), take()) for _ in range(take())])
            if not operations[-1]:
                raise line.refusal(f"operation {len(operations)} of job {job} has no machine")
        if waiting:
            raise line.refusal(f"job {job} goes on after its {len(operations)} operations")
        return operations

    def _machine(self, machine: int, line: Line) -> int:
        """Machines count from 0 or from 1, so one file cannot hold both the rims."""
        if machine in (0, self._machines):
            self._rims.add(machine)
        if machine > self._machines:
            raise line.refusal(f"there is no machine {machine} in a shop of {self._machines}")
        if len(self._rims) == 2:
            both = f"both machine 0 and machine {self._machines}"
            raise line.refusal(f"a shop of {self._machines} machines cannot have {both}")
        return machine
