"""Generated plans: how time and memory grow with the number of events and with the windows."""

from functools import partial

from cctcsp.engines.registry import engine_names
from cctcsp.generate.timetable import MONTH
from compare.bench.contenders.calls import Read, engines
from compare.bench.contenders.commands import SolveCommand
from compare.bench.design import Part, Point, Settings
from compare.bench.instances import generated
from compare.bench.plain_plans import KINDS, Plain
from compare.bench.report import cells, plots
from compare.bench.report.page import Page
from compare.bench.results import Results, Stage

_CORES = 2
_SOLVE, _READ = SolveCommand("cctcsp solve", _CORES), Read("load")
_STAGES: dict[str, tuple[str, Stage]] = {
    "read": (_READ.name, "seconds"),
    "build": (_SOLVE.name, "build"),
    "search": (_SOLVE.name, "search"),
    "check": (_SOLVE.name, "check"),
    "whole process": (_SOLVE.name, "process"),
}


def parts(settings: Settings) -> list[Part]:
    count, limit = settings.count(quick=1, full=3), settings.limit(quick=60, full=60)
    sizes = (100, 1000, 3000, 10_000) if settings.full else (100, 1000, 10_000)

    def growth(name: str, title: str, axis: str, plans: dict[int, dict[str, object]]) -> Part:
        points = [
            Point(str(place), generated("plan", count, **arguments), [_READ, _SOLVE])
            for place, arguments in plans.items()
        ]
        return Part(name, title, points, limit, partial(_report_growth, axis), _CORES)

    return [
        growth(
            "events", "Plans over a month in minutes", "events", {n: {"events": n} for n in sizes}
        ),
        growth(
            "conflict",
            "The same plans with a conflict",
            "events",
            {n: {"events": n, "feasible": False} for n in sizes},
        ),
        growth(
            "windows",
            "1,000 events, in windows of thousands to billions of values",
            "stretch",
            {times: {"events": 1000, "horizon": MONTH * times} for times in (1, 10**3, 10**6)},
        ),
        _plain_plans(settings),
        _every_engine(settings),
    ]


def _plain_plans(settings: Settings) -> Part:
    size = 10_000 if settings.full else 1_000
    plans = [Plain(kind, own) for kind in KINDS for own in (size, 10 * size)]
    points = [Point(plan.name, [plan], [_SOLVE]) for plan in plans]
    title = "Plain plans, and the same at ten times the size"
    return Part("plain", title, points, settings.limit(quick=60, full=60), _report_plain, _CORES)


def _every_engine(settings: Settings) -> Part:
    everyone = engines(*engine_names(), workers=_CORES)
    points = [
        Point("1000", generated("plan", 1, events=1000), everyone),
        Point("1000 stretched", generated("plan", 1, events=1000, horizon=MONTH * 10**6), everyone),
    ]
    title = "Every engine on a plan of 1,000 events, and on that plan stretched a million times"
    return Part("engines", title, points, settings.limit(quick=3, full=5), _report_engines, _CORES)


def _report_growth(axis: str, results: Results, page: Page) -> None:
    points = results.part.points
    times = {
        stage: [results.timing(*source, point) for point in points]
        for stage, source in _STAGES.items()
    }
    places = [float(point.label) for point in points]
    page.plot(lambda: plots.sweep(results.part.title, axis, places, plots.Curves("seconds", times)))
    page.say(
        f"cctcsp solve with {_CORES} workers: seconds in the geometric mean, and the largest "
        f"peak of memory. {cells.UNDECIDED_NOTE}"
    )
    rows = [
        [
            f"{int(point.label):,}",
            *(cells.timed(figures[k]) for figures in times.values()),
            cells.number(cells.largest(r.peak_megabytes for r in results.by(_SOLVE.name, point))),
        ]
        for k, point in enumerate(points)
    ]
    if len(points) > 1:
        since = places.index(1000) if 1000 in places[:-1] and axis == "events" else 0
        ratios = (cells.ratio(figures[-1], figures[since]) for figures in times.values())
        rows.append([f"{places[-1]:,.0f} ÷ {places[since]:,.0f}", *ratios, ""])
    page.table([axis, *_STAGES, "MB"], rows)


def _report_plain(results: Results, page: Page) -> None:
    page.say(f"cctcsp solve with {_CORES} workers proves the optimum. {cells.UNDECIDED_NOTE}")
    rows = []
    for point in results.part.points:
        (run,) = results.by(_SOLVE.name, point)
        seconds = cells.timed(results.timing(_SOLVE.name, "process", point))
        rows.append([point.label, seconds, cells.number(run.peak_megabytes)])
    page.table(["plan and events", "whole process, s", "MB"], rows)


def _report_engines(results: Results, page: Page) -> None:
    def outcome(name: str, point: Point) -> str:
        (run,) = results.by(name, point)
        seconds = run.seconds or results.part.limit
        undecided = "time-out" if seconds >= results.part.limit else "declined"
        return (
            f"{run.failure or (run.status if run.decided else undecided)}, {cells.number(seconds)}"
        )

    points = results.part.points
    page.say("The answer, and after how many seconds it came. The CSV has each reason.")
    rows = ([name, *(outcome(name, point) for point in points)] for name in results.names())
    page.table(["engine", *(point.label for point in points)], rows)
