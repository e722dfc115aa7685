"""The tables and plots of the suite `speed`. Every promise is shown as a ratio within one run."""

from collections.abc import Sequence

from compare.bench.design import Point
from compare.bench.report import cells, plots
from compare.bench.report.page import Page
from compare.bench.results import Results, Stage, Timing

COMMAND = "cctcsp solve"

_MEANS = f"in the geometric mean. {cells.UNDECIDED_NOTE}"
_AUTO_FACTOR, _AUTO_SLACK_SECONDS = 1.5, 0.1


def race(peers: Sequence[str], yardsticks: Sequence[str], results: Results, page: Page) -> None:
    searchers = [name for name in results.names() if name != COMMAND]
    page.plot(lambda: _cactus(results, searchers, [COMMAND, *peers]))
    baselines = {"peer": peers} | ({"yardstick": yardsticks} if yardsticks else {})

    def lead(group: Sequence[str], ours: str, stage: Stage, point: Point) -> str:
        return cells.ratio(results.fastest(group, stage, point), results.timing(ours, stage, point))

    def search_row(point: Point) -> list[object]:
        times = (cells.timed(results.timing(name, "search", point)) for name in searchers)
        leads = (lead(group, "auto", "search", point) for group in baselines.values())
        return [point.label, len(point.instances), *times, *leads]

    def process_row(point: Point) -> list[str]:
        costs = (_process_cost(results, name, point) for name in (COMMAND, *peers))
        return [point.label, *costs, lead(peers, COMMAND, "process", point)]

    page.say(f"Seconds of search, {_MEANS}")
    header = ["point", "instances", *searchers, *(f"best {kind} ÷ auto" for kind in baselines)]
    page.table(header, map(search_row, results.part.points))
    page.say("Seconds of the whole process, and its largest peak of memory.")
    page.table(
        ["point", COMMAND, *peers, "best peer ÷ ours"], map(process_row, results.part.points)
    )


def _process_cost(results: Results, name: str, point: Point) -> str:
    peak = cells.largest(run.peak_megabytes for run in results.by(name, point))
    memory = "" if peak is None else f", {peak:,.0f} MB"
    return cells.timed(results.timing(name, "process", point)) + memory


def _cactus(results: Results, searchers: Sequence[str], programs: Sequence[str]) -> bytes:
    """Of the contenders that ran on every instance."""
    points = results.part.points
    total = sum(len(point.instances) for point in points)

    def times(names: Sequence[str], stage: Stage) -> dict[str, list[float]]:
        return {
            name: [results.charged(run, stage) for run in runs if run.decided]
            for name in names
            if len(runs := results.by(name, *points)) == total
        }

    panels = {
        "seconds of search": times(searchers, "search"),
        "seconds of the whole process": times(programs, "process"),
    }
    return plots.cactus(results.part.title, total, panels)


def process(results: Results, page: Page) -> None:
    def row(point: Point) -> list[str]:
        solve, floor = (contender.name for contender in point.contenders)
        ours, bare = (results.timing(name, "process", point) for name in (solve, floor))
        peak = cells.largest(run.peak_megabytes for run in results.by(solve, point))
        times = [cells.timed(ours), f"{floor}: {cells.timed(bare)}", cells.ratio(ours, bare)]
        return [point.label, *times, cells.number(peak)]

    page.say(f"Seconds, {_MEANS}")
    page.table(["point", COMMAND, "python -c", "ratio", "MB"], map(row, results.part.points))


def workers(results: Results, page: Page) -> None:
    def comparison(stage: Stage, points: Sequence[Point]) -> list[str]:
        one, two = (results.timing(name, stage, *points) for name in results.names())
        return [cells.timed(one), cells.timed(two), cells.ratio(one, two)]

    def row(label: str, *points: Point) -> list[str]:
        return [label, *comparison("seconds", points), *comparison("search", points)]

    points = results.part.points
    page.say(f"Seconds to build and search, and then of the search alone, {_MEANS}")
    rows = [*(row(point.label, point) for point in points), row("all", *points)]
    columns = [*results.names(), "ratio"]
    page.table(["p", *columns, *(f"search: {column}" for column in columns)], rows)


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
