"""Our engines beside CaDiCaL, CP-SAT and ACE, and the other promises about speed."""

from collections.abc import Sequence
from functools import partial

from compare.bench.contenders.calls import Solve, engines
from compare.bench.contenders.commands import IMPORT_NUMPY, PARSE_JSON, SolveCommand
from compare.bench.design import Contender, Part, Point, Settings
from compare.bench.instances import Instance, generated, repeated
from compare.bench.peers.solvers import Ace, Cadical, CpSat
from compare.bench.suites import speed_report as report

_FRB = ("frb/frb35-*", "frb/frb40-*", "frb/frb45-*")
_ALWAYS_INFEASIBLE_FROM = 0.75
"""From this tightness on a local search would only use up its time."""


def parts(settings: Settings) -> list[Part]:
    return [
        _peers(settings),
        _families(settings),
        _process(settings),
        _workers(settings),
        _decided(settings, "edges", (0.66, 0.67, 0.68, 0.75, 0.76, 0.77)),
        _decided(settings, "transition", (0.69, 0.7, 0.71, 0.72, 0.73, 0.74)),
        _auto(settings),
    ]


def _rb(p: float, count: int) -> list[Instance]:
    return generated("rb", count, n=140, p=p)


def _plans(count: int) -> list[Instance]:
    """A month in hours: in minutes, the peers that list values would spend their time loading."""
    return generated("plan", count, events=200, inactive=0.8, horizon=30 * 24)


def _networks(count: int) -> list[Instance]:
    return generated("allen", count, n=30, degree=10)


def _frb(settings: Settings, count: int, patterns: Sequence[str] = _FRB) -> list[Instance]:
    """Up to `count` files of each size."""
    return [each for pattern in patterns for each in settings.data.instances(pattern)[:count]]


def _peer_solvers() -> list[Contender]:
    return [Cadical(), CpSat(), *([] if Ace.obstacle() else [Ace()])]


def _on_tables(settings: Settings, *, local: bool = True) -> list[Contender]:
    ours = engines("auto", "mac+", "walk") if local else engines("auto", "mac+")
    return [*ours, SolveCommand(report.COMMAND), *_peer_solvers(), *settings.yardsticks]


def _rb_point(settings: Settings, p: float, count: int) -> Point:
    return Point(f"{p:g}", _rb(p, count), _on_tables(settings, local=p < _ALWAYS_INFEASIBLE_FROM))


def _race(settings: Settings, name: str, title: str, points: list[Point]) -> Part:
    peers, yardsticks = ([c.name for c in cs] for cs in (_peer_solvers(), settings.yardsticks))
    limit = settings.limit(quick=3, full=20)
    return Part(name, title, points, limit, partial(report.race, peers, yardsticks))


def _peers(settings: Settings) -> Part:
    count = settings.count(quick=2, full=10)
    points = [_rb_point(settings, p, count) for p in (0.65, 0.67, 0.78)]
    points.append(Point("frb", _frb(settings, count), _on_tables(settings)))
    title = "One core each, on hard tables: n = 140 by tightness, and frb35 to frb45"
    return _race(settings, "peers", title, points)


def _families(settings: Settings) -> Part:
    count = settings.count(quick=2, full=10)
    contenders: list[Contender] = [*engines("auto"), SolveCommand(report.COMMAND), *_peer_solvers()]
    points = [_rb_point(settings, p, count) for p in (0.5, 0.6, 0.8)]
    points += [
        Point("plan", _plans(count), contenders),
        Point("allen", _networks(count), contenders),
    ]
    title = "One core each, on easy tables, mostly inactive plans and Allen networks"
    return _race(settings, "families", title, points)


def _process(settings: Settings) -> Part:
    count, solve = settings.count(quick=3, full=10), SolveCommand(report.COMMAND, workers=2)
    points = [
        Point("0.6", _rb(0.6, count), [solve, PARSE_JSON]),
        Point("small", generated("plan", count, events=8, horizon=200), [solve, IMPORT_NUMPY]),
        *(
            Point(path.name, repeated(path, count), [solve, IMPORT_NUMPY])
            for path in settings.files
        ),
    ]
    title = "The whole process, beside the least that Python must do"
    return Part("process", title, points, settings.limit(quick=10, full=10), report.process, 2)


def _workers(settings: Settings) -> Part:
    count = settings.count(quick=2, full=10)
    contenders = [Solve("one worker", "auto", 1), Solve("two workers", "auto", 2)]
    tightnesses = (0.75, 0.76, 0.77) if settings.full else (0.77,)
    points = [Point(f"{p:g}", _rb(p, count), contenders) for p in tightnesses]
    title = "auto refutes n = 140 with one worker and with two"
    return Part("workers", title, points, settings.limit(quick=10, full=60), report.workers, 2)


def _decided(settings: Settings, name: str, tightnesses: Sequence[float]) -> Part:
    count, contenders = settings.count(quick=1, full=10), [Solve("two workers", "auto", 2)]
    points = [Point(f"{p:g}", _rb(p, count), contenders) for p in tightnesses]
    title = "What auto decides at n = 140 with two workers"
    return Part(name, title, points, settings.limit(quick=3, full=60), report.decided, 2)


def _auto(settings: Settings) -> Part:
    count = settings.count(quick=1, full=10)
    everyone = engines("auto", "lcg", "mac+", "walk", "sat", "cp-sat", workers=2)
    complete = [contender for contender in everyone if contender.engine != "walk"]
    points = [
        Point("0.6", _rb(0.6, count), everyone),
        Point("0.65", _rb(0.65, count), everyone),
        Point("0.8", _rb(0.8, count), complete),
        Point("frb35", _frb(settings, count, _FRB[:1]), everyone),
        Point("plan", _plans(count), everyone),
        Point("allen", _networks(count), complete),
        Point("shop", settings.data.instances("jobshop/la0*", "fjsp/Mk01.*")[:count], complete),
    ]
    title = "auto beside the single engines, two workers each"
    return Part("auto", title, points, settings.limit(quick=2, full=10), report.auto, 2)
