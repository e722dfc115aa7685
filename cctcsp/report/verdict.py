"""The gist of each kind of answer, in raw text for the terminal and the web page alike."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cctcsp.engines.protocol import Status
from cctcsp.model import Objective, Problem
from cctcsp.wording.phrases import Phrases

if TYPE_CHECKING:
    from cctcsp.report.terminal import Colour
    from cctcsp.results.outcome import Relaxation
    from cctcsp.results.result import Result


class Verdict(NamedTuple):
    """`word` is a status, or another single word. `notes` are whole sentences."""

    word: str
    summary: str
    notes: tuple[str, ...] = ()


NO_SCENARIO = Verdict(Status.INFEASIBLE, "no scenario exists")

TONES: dict[str, Colour] = {
    **dict.fromkeys((Status.FEASIBLE, Status.OPTIMAL, "valid", "consistent", "agree"), "green"),
    **dict.fromkeys((Status.INFEASIBLE, "not valid", "disagree", "failed", "bad input"), "red"),
    **dict.fromkeys((Status.UNKNOWN, "undecided"), "yellow"),
}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def show_seconds(seconds: float) -> str:
    if seconds < 1:
        return f"{seconds * 1000:.{1 if seconds < 0.01 else 0}f} ms"
    return f"{seconds:.{2 if seconds < 10 else 1}f} s"


def standing(problem: Problem, objective: int | None, bound: int | None) -> str:
    """Such as `makespan 60, bound 55`. With a clock, a makespan is also shown as a time."""

    def show(value: int) -> str:
        is_time = problem.clock and problem.minimize is Objective.MAKESPAN
        return f"{value} ({Phrases(problem).time(value)})" if is_time else str(value)

    parts = [] if objective is None else [f"{problem.minimize} {show(objective)}"]
    if bound is not None and bound != objective:
        parts.append(f"bound {show(bound)}")
    return ", ".join(parts)


def of_result(result: Result) -> Verdict:
    values = standing(result.problem, result.objective, result.bound)
    reason = result.reason
    if result.status is Status.UNKNOWN:
        summary, reason = f"{reason}; {values}" if values else str(reason), None
    elif result.status is Status.INFEASIBLE:
        summary = NO_SCENARIO.summary
    elif result.status is Status.OPTIMAL:
        summary = values
    else:
        summary = f"{values}; a better one may exist" if values else "a scenario exists"
    checked = [f"the {part} is checked" for part, done in result.checked._asdict().items() if done]
    chosen = result.stats.get("engine")  # by a portfolio
    engine = f"{result.engine} ({chosen})" if chosen else result.engine
    notes = ["; ".join([f"By {engine} in {show_seconds(result.seconds)}", *checked]) + "."]
    if reason:
        notes.append(f"Note: {reason}.")
    if result.best:
        notes.append(
            f"The nearest miss breaks {counted(len(result.best.broken), 'constraint')}; "
            f"{min(result.best.quality, 0.999):.1%} of those that bind hold."
        )
    return Verdict(result.status, summary, tuple(notes))


def of_relaxation(relaxation: Relaxation) -> Verdict:
    status = relaxation.status
    if status is Status.INFEASIBLE:
        return Verdict(status, "no scenario exists, even if every constraint may be broken")
    if relaxation.scenario is None:
        return Verdict(status, str(relaxation.reason))
    if not relaxation.broken:
        return Verdict(status, "every constraint holds")
    breaks = f"this plan breaks {counted(len(relaxation.broken), 'constraint')}"
    if status is Status.OPTIMAL:
        return Verdict(status, f"{breaks}, and none breaks fewer")
    notes = (f"Note: {relaxation.reason}.",) if relaxation.reason else ()
    return Verdict(status, f"{breaks}; another may break fewer", notes)
