"""The experiments of Mouhoub and Sukpan's section 5: Figures 10 to 16 and Table 2."""

from collections.abc import Sequence
from functools import partial
from statistics import fmean, geometric_mean
from typing import NamedTuple

from compare.bench.contenders.calls import Solve, engines
from compare.bench.design import Part, Point, Settings
from compare.bench.instances import generated
from compare.bench.measurement import Measurement
from compare.bench.report import cells, plots
from compare.bench.report.page import Page
from compare.bench.results import SHORTEST_SECONDS, Results, Timing

_STRATEGIES = {
    name: Solve(name, name, options=(("ordering", "paper"),))
    for name in ("fc", "fc+", "mac", "mac+")
}
_CURVES = (*_STRATEGIES.values(), Solve("mac+ weighted", "mac+"), *engines("sat", "cp-sat"))
_LOCAL = {name: Solve(name, name, by_moves=True) for name in ("mcrw", "sdrw", "tabu", "walk")}
_LETTERS = {"activity": "a", "initial": "I", "composites": "N", "members": "D"}
_SMALL = {"n": 50, "p": 0.5}


class _Sweep(NamedTuple):
    """Arguments that are not `fixed` are the generator's defaults, which are the paper's."""

    name: str
    source: str
    varied: str
    quick: Sequence[float]
    full: Sequence[float]
    fixed: dict[str, float] = _SMALL
    quick_instances: int = 2
    quick_limit: float = 0.5


def _tenths(first: int, last: int) -> list[float]:
    return [tenth / 10 for tenth in range(first, last + 1)]


_SWEEPS = (
    _Sweep(
        "fig10",
        "Figure 10",
        "p",
        (0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9),
        sorted([*_tenths(2, 9), 0.55, 0.65, 0.75]),
        {"n": 140},
        quick_instances=1,
        quick_limit=1,
    ),
    _Sweep("fig11", "Figure 11", "activity", (0.02, 0.1, 0.3), (0.02, 0.05, 0.1, 0.2, 0.3)),
    _Sweep("fig12", "Figure 12", "initial", (0.2, 0.5, 0.9), _tenths(2, 9)),
    _Sweep("fig13", "Figure 13", "composites", (5, 10, 20), (5, 10, 15, 20)),
    _Sweep("fig14", "Figure 14", "members", (2, 5, 10), (2, 4, 6, 8, 10)),
    _Sweep("fig15", "Figure 15", "alpha", (0.2, 0.4, 0.6, 0.8, 1.0), _tenths(2, 10)),
    _Sweep("fig16", "Figure 16", "r", (0.2, 0.4, 0.6, 0.8, 1.0), _tenths(2, 10)),
    _Sweep(
        "tight",
        "Figure 12 at a higher tightness",
        "initial",
        (0.2, 0.5, 0.9),
        (0.2, 0.4, 0.6, 0.8, 0.9),
        {"n": 50, "p": 0.6},
    ),
    _Sweep(
        "few-active",
        "Few variables active",
        "activity",
        (0.02, 0.03, 0.04),
        (0.01, 0.02, 0.03, 0.04, 0.05),
        {"n": 50, "p": 0.6, "r": 2.0, "initial": 0.2},
    ),
)


def parts(settings: Settings) -> list[Part]:
    return [*(_sweep_part(sweep, settings) for sweep in _SWEEPS), _table_2(settings)]


def _sweep_part(sweep: _Sweep, settings: Settings) -> Part:
    count = settings.count(quick=sweep.quick_instances, full=100)
    axis = _LETTERS.get(sweep.varied, sweep.varied)
    points = [
        Point(f"{value:g}", generated("rb", count, **sweep.fixed, **{sweep.varied: value}), _CURVES)
        for value in (sweep.full if settings.full else sweep.quick)
    ]
    fixed = ", ".join(f"{_LETTERS.get(key, key)} = {value}" for key, value in sweep.fixed.items())
    title = f"{sweep.source}: varying {axis} at {fixed}"
    limit = settings.limit(quick=sweep.quick_limit, full=60)
    return Part(sweep.name, title, points, limit, partial(_report_sweep, axis))


def _table_2(settings: Settings) -> Part:
    count, contenders = settings.count(quick=1, full=100), [*_LOCAL.values(), _STRATEGIES["mac+"]]
    points = [
        Point(f"{p:g}", generated("rb", count, n=140, p=p), contenders) for p in _tenths(1, 7)
    ]
    title = "Table 2: 10,000 moves of local search beside MAC+ at n = 140"
    return Part("table2", title, points, settings.limit(quick=2, full=60), _report_table_2)


def _mean_time(results: Results, name: str, point: Point) -> Timing:
    """The arithmetic mean, as in the paper."""
    runs = results.by(name, point)
    seconds = fmean(results.charged(run, "seconds") for run in runs)
    return Timing(seconds, sum(not run.decided for run in runs))


def _mean_nodes(results: Results, name: str, point: Point) -> Timing | None:
    runs = results.by(name, point)
    nodes = cells.mean(run.nodes for run in runs)
    return None if nodes is None else Timing(max(1, nodes), sum(not run.decided for run in runs))


def _report_sweep(axis: str, results: Results, page: Page) -> None:
    points, names = results.part.points, results.names()
    times = {name: [_mean_time(results, name, point) for point in points] for name in names}
    nodes = {name: [_mean_nodes(results, name, point) for point in points] for name in _STRATEGIES}
    panels = plots.Curves("mean seconds", times), plots.Curves("mean nodes", nodes)
    places = [float(point.label) for point in points]
    page.plot(lambda: plots.sweep(results.part.title, axis, places, *panels))
    page.say(f"Mean seconds to build, search and check. {cells.UNDECIDED_NOTE}")
    rows = (
        [
            point.label,
            "/".join(map(str, results.verdicts(point))),
            cells.percent(cells.mean(r.active_share for r in results.by("mac+ weighted", point))),
            *(cells.timed(times[name][k]) for name in names),
        ]
        for k, point in enumerate(points)
    )
    page.table([axis, "feasible/not/open", "active", *names], rows)
    page.say(_against_mac_plus(results))


def _against_mac_plus(results: Results) -> str:
    """A run that was cut off counts with what it had spent, so it understates a difference."""
    everyone = (results.on(p, instance) for p in results.part.points for instance in p.instances)
    strategies = ({name: runs[name] for name in _STRATEGIES} for runs in everyone)
    compared = [
        runs
        for runs in strategies
        if any(run.decided for run in runs.values())
        and all(run.nodes is not None for run in runs.values())
    ]
    if not compared:
        return "No instance was searched by all four strategies and decided by one."

    def multiples(name: str) -> str:
        pairs = [(runs[name], runs["mac+"]) for runs in compared]
        nodes = geometric_mean((own.nodes or 1) / (other.nodes or 1) for own, other in pairs)
        times = geometric_mean(_spent(own) / _spent(other) for own, other in pairs)
        return f"{name} {cells.number(nodes)} and {cells.number(times)}"

    decided = (f"{name} {sum(runs[name].decided for runs in compared)}" for name in _STRATEGIES)
    return (
        f"Of the {len(compared)} instances that some strategy decided: {', '.join(decided)}. "
        "Nodes and search time on those, as multiples of those of mac+ in the geometric mean: "
        f"{'; '.join(map(multiples, ('fc', 'fc+', 'mac')))}."
    )


def _spent(run: Measurement) -> float:
    return max(run.search or 0, SHORTEST_SECONDS)


def _report_table_2(results: Results, page: Page) -> None:
    def local(name: str, point: Point) -> str:
        runs = results.by(name, point)
        seconds = cells.number(cells.mean(run.seconds for run in runs))
        quality = cells.percent(cells.mean(run.quality or 0 for run in runs))
        return f"{seconds}, {quality}, {sum(run.decided for run in runs)}"

    page.say(
        "For a local search: mean seconds, mean share of the binding constraints that hold, and "
        f"instances solved. For mac+: mean seconds. {cells.UNDECIDED_NOTE}"
    )
    rows = (
        [
            point.label,
            *(local(name, point) for name in _LOCAL),
            cells.timed(_mean_time(results, "mac+", point)),
        ]
        for point in results.part.points
    )
    page.table(["p", *_LOCAL, "mac+"], rows)
