"""The tables and plots of the suite `speed`. Every promise is shown as a ratio within one run."""

from collections.abc import Sequence

from compare.bench.design import Point
from compare.bench.report import cells, plots
from compare.bench.report.page import Page
from compare.bench.results import Results, Stage, Timing

_MEANS = f"in the geometric mean. {cells.UNDECIDED_NOTE}"
_AUTO_FACTOR, _AUTO_SLACK_SECONDS = 1.5, 0.1


def race(peers: Sequence[str], yardsticks: Sequence[str], results: Results, page: Page) -> None:
    page.plot(lambda: _cactus(results))
    page.say(f"Seconds of search, {_MEANS}")
    _times(results, page, "search", results.names(), {"peer": peers, "yardstick": yardsticks})
    page.say("Seconds of the whole process, and its largest peak of memory in MB.")

    def whole(name: str, point: Point) -> str:
        peak = cells.largest(run.peak_megabytes for run in results.by(name, point))
        memory = "" if peak is None else f", {peak:,.0f}"
        return cells.timed(results.timing(name, "process", point)) + memory

    rows = (
        [
            point.label,
            *(whole(name, point) for name in ("auto", *peers)),
            _lead(results, peers, "process", point),
        ]
        for point in results.part.points
    )
    page.table(["point", "auto", *peers, "best peer ÷ auto"], rows)


def _times(
    results: Results, page: Page, stage: Stage, names: list[str], rivals: dict[str, Sequence[str]]
) -> None:
    rivals = {kind: group for kind, group in rivals.items() if group}
    rows = (
        [
            point.label,
            len(point.instances),
            *(cells.timed(results.timing(name, stage, point)) for name in names),
            *(_lead(results, group, stage, point) for group in rivals.values()),
        ]
        for point in results.part.points
    )
    page.table(["point", "instances", *names, *(f"best {kind} ÷ auto" for kind in rivals)], rows)


def _lead(results: Results, rivals: Sequence[str], stage: Stage, point: Point) -> str:
    return cells.ratio(results.fastest(rivals, stage, point), results.timing("auto", stage, point))


def _cactus(results: Results) -> bytes:
    """Of the contenders that ran on every instance."""
    points = results.part.points
    total = sum(len(point.instances) for point in points)
    runs = {name: results.by(name, *points) for name in results.names()}

    def times(stage: Stage) -> dict[str, list[float]]:
        return {
            name: [results.charged(run, stage) for run in own if run.decided]
            for name, own in runs.items()
            if len(own) == total and (stage == "search" or any(run.process for run in own))
        }

    panels = {"seconds of search": times("search"), "seconds of the process": times("process")}
    return plots.cactus(results.part.title, total, panels)


def process(results: Results, page: Page) -> None:
    def row(point: Point) -> list[str]:
        solve, floor = (contender.name for contender in point.contenders)
        ours, bare = (results.timing(name, "process", point) for name in (solve, floor))
        peak = cells.largest(run.peak_megabytes for run in results.by(solve, point))
        times = [cells.timed(ours), f"{floor}: {cells.timed(bare)}", cells.ratio(ours, bare)]
        return [point.label, *times, cells.number(peak)]

    page.say(f"Seconds, {_MEANS}")
    page.table(["point", "cctcsp solve", "python -c", "ratio", "MB"], map(row, results.part.points))


def workers(results: Results, page: Page) -> None:
    def row(label: str, *points: Point) -> list[str]:
        one, two = (results.timing(name, "seconds", *points) for name in results.names())
        return [label, cells.timed(one), cells.timed(two), cells.ratio(one, two)]

    points = results.part.points
    page.say(f"Seconds to build and search, {_MEANS}")
    rows = [*(row(point.label, point) for point in points), row("all", *points)]
    page.table(["p", *results.names(), "ratio"], rows)


def decided(results: Results, page: Page) -> None:
    def row(point: Point) -> list[object]:
        feasible, infeasible, _ = results.verdicts(point)
        runs = results.by(point.contenders[0].name, point)
        slowest = cells.largest(run.seconds for run in runs if run.decided)
        share = f"{feasible + infeasible} of {len(runs)}"
        return [point.label, share, feasible, infeasible, cells.number(slowest)]

    header = ["p", "decided", "feasible", "infeasible", "slowest decision, s"]
    page.table(header, map(row, results.part.points))


def auto(results: Results, page: Page) -> None:
    names = results.names()

    def row(point: Point) -> list[str]:
        times = {name: results.timing(name, "seconds", point) for name in names}
        ours, best = times["auto"], results.fastest(names[1:], "seconds", point)
        assert ours is not None and best is not None  # noqa: PT018
        allowed = Timing(_AUTO_FACTOR * best.seconds + _AUTO_SLACK_SECONDS, best.undecided)
        ratios = (cells.ratio(ours, best), cells.ratio(ours, allowed))
        return [point.label, *map(cells.timed, times.values()), *ratios]

    page.say(f"Seconds to build, search and check, {_MEANS}")
    allowance = f"auto ÷ ({_AUTO_FACTOR} best + {_AUTO_SLACK_SECONDS} s)"
    page.table(["point", *names, "auto ÷ best", allowance], map(row, results.part.points))
