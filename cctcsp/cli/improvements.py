"""Better scenarios and bounds, shown as they come."""

from cctcsp.cli.shell import remark
from cctcsp.model import Problem
from cctcsp.report.terminal import ProgressLine
from cctcsp.report.verdict import standing
from cctcsp.results.result import Progress

_SECONDS_BETWEEN_BOUNDS = 1.0


class Improvements:
    """Each better scenario gets a line on standard error. Bounds, which may come by the thousand,
    get one a second at most; the progress line always has the latest."""

    def __init__(self, problem: Problem, line: ProgressLine) -> None:
        self._problem = problem
        self._line = line
        self._shown = Progress(0.0, None, None, None)

    def __call__(self, progress: Progress) -> None:
        text = self._line.note = standing(self._problem, progress.objective, progress.bound)
        is_due = progress.seconds >= self._shown.seconds + _SECONDS_BETWEEN_BOUNDS
        if text and (is_due or progress.objective != self._shown.objective):
            self._shown = progress
            remark(f"{progress.seconds:7.2f} s  {text}")
