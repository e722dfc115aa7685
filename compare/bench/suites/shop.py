"""Public instances with published answers: shops beside their peers, GQR networks and XCSP3."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from compare.bench.contenders.calls import Count, Solve
from compare.bench.design import Contender, Part, Point, Settings
from compare.bench.measurement import Measurement
from compare.bench.peers.shops import PlainModel, PyJobShop
from compare.bench.report import cells, plots
from compare.bench.report.page import Page
from compare.bench.results import Results

_CORES = 2
_AUTO, _COUNT = Solve("auto", "auto", _CORES), Count("count", _CORES)
_PLAIN = (PlainModel("CP-SAT 1 worker", 1), PlainModel("CP-SAT 2 workers", _CORES))
_PYJOBSHOP = PyJobShop("PyJobShop", _CORES)


def _shops(fixed: str, flexible: str) -> list[str]:
    names = (f"jobshop/{name}" for name in fixed.split())
    return [*names, *(f"fjsp/{name}.fjs" for name in flexible.split())]


_PROVABLE = _shops("ft06 la01 la16 la19 abz5 ft10", "Mk01 Mk04 Mk08")
_HARDER = _shops("ft20 orb01 la21 la36 ta01 ta71", "Mk02 Mk09 Mk10")


def parts(settings: Settings) -> list[Part]:
    data, most = settings.data, settings.instances
    solvers: list[Contender] = [_AUTO, *([] if PyJobShop.obstacle() else [_PYJOBSHOP]), *_PLAIN]

    def points(names: Sequence[str], contenders: Sequence[Contender]) -> list[Point]:
        return [
            Point(PurePosixPath(name).name, data.instances(name)[:most], contenders)
            for name in names[:most]
        ]

    def shops(name: str, title: str, files: list[str], quick: float) -> Part:
        limit = settings.limit(quick=quick, full=60)
        return Part(name, title, points(data.names(*files), solvers), limit, _report_shops, _CORES)

    def answers(name: str, title: str, chosen: list[Point], quick: float) -> Part:
        return Part(
            name, title, chosen, settings.limit(quick=quick, full=60), _report_answers, _CORES
        )

    others = [name for name in data.names("jobshop/*", "fjsp/*") if name not in _PROVABLE + _HARDER]
    return [
        shops("optima", "Shops whose optima can be proven", _PROVABLE, quick=5),
        shops("harder", "Harder shops", _HARDER, quick=2),
        answers("others", "The other shop files", points(others, [_AUTO]), quick=5),
        answers("gqr", "GQR's Allen networks", points(data.names("allen/*.csp"), [_AUTO]), quick=5),
        answers(
            "xcsp3", "XCSP3 files", points(data.names("xcsp3/*.xml"), [_AUTO, _COUNT]), quick=5
        ),
    ]


def _best_known(results: Results, point: Point) -> int | None:
    """The published makespan, or else the best of this run."""
    instance = point.instances[0]
    found = (run.objective for run in results.on(point, instance).values())
    return instance.known.upper or min(filter(None, found), default=None)


def _report_shops(results: Results, page: Page) -> None:
    points, names = results.part.points, results.names()
    best = {point.label: _best_known(results, point) for point in points}

    def outcome(run: Measurement) -> str:
        if run.decided:
            return f"{cells.number(run.seconds)} s"
        return "none" if run.objective is None else f"{run.objective} ≥ {run.bound or 0}"

    def gap(name: str, point: Point) -> float:
        objective, target = results.by(name, point)[0].objective, best[point.label]
        return 1.0 if objective is None else objective / target - 1 if target else 0.0

    proofs = {
        name: [results.charged(run, "seconds") for run in results.by(name, *points) if run.decided]
        for name in names
    }
    page.plot(lambda: plots.cactus(results.part.title, len(points), {"seconds to prove": proofs}))
    page.say(
        "The time to prove the optimum, or else the makespan and the bound at the limit. The gap "
        f"is to the best makespan known, and 100% without a schedule. {cells.UNDECIDED_NOTE}"
    )
    times = [results.timing(name, "seconds", *points) for name in names]
    rows: list[list[object]] = [
        [p.label, best[p.label] or cells.BLANK, *(outcome(results.by(n, p)[0]) for n in names)]
        for p in points
    ]
    rows += [
        ["optima proven", "", *(len(proofs[name]) for name in names)],
        ["mean gap", "", *(f"{cells.mean(gap(name, p) for p in points):.2%}" for name in names)],
        ["geometric mean, s", "", *map(cells.timed, times)],
        ["auto ÷ this", "", "", *(cells.ratio(times[0], timing) for timing in times[1:])],
    ]
    page.table(["file", "best known", *names], rows)


def _report_answers(results: Results, page: Page) -> None:
    def outcome(name: str, point: Point) -> str:
        runs = results.by(name, point)
        if len(runs) > 1:
            return "{} feasible, {} infeasible, {} open".format(*results.verdicts(point))
        run = runs[0]
        if run.count is not None:
            return f"{'' if run.decided else '≥ '}{run.count}"
        return run.status if run.objective is None else f"{run.status} {run.objective}"

    def row(point: Point) -> list[str]:
        row = [point.label]
        for name in results.names():
            seconds = sum(results.charged(run, "seconds") for run in results.by(name, point))
            row += [outcome(name, point), cells.number(seconds)]
        return row

    header = ["file", *(cell for name in results.names() for cell in (name, "seconds"))]
    page.table(header, map(row, results.part.points))
