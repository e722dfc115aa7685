"""`cctcsp-bench`."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from cctcsp.cli.outputs import check_outputs
from cctcsp.cli.shell import Exit, complain, remark, say, warn
from cctcsp.errors import InputError
from cctcsp.formats.load import load
from cctcsp.report.terminal import ProgressLine, printable, table
from compare.bench.design import Part, Point, Settings
from compare.bench.peers.shops import PyJobShop
from compare.bench.peers.solvers import Ace
from compare.bench.peers.yardstick import Yardstick
from compare.bench.public_data import PublicData
from compare.bench.report.page import can_plot
from compare.bench.report.publish import publish
from compare.bench.results import Results
from compare.bench.runner import run_part
from compare.bench.selection import selected
from compare.bench.suites import paper, scale, shop, speed
from compare.campaign import Campaign
from compare.cli.spread import campaign_flags

_SUITES = {"paper": paper.parts, "shop": shop.parts, "scale": scale.parts, "speed": speed.parts}
_OPTIONAL_PEERS = {"shop": ("PyJobShop", PyJobShop.obstacle), "speed": ("ACE", Ace.obstacle)}
_LONGEST_LIMIT = 10**6


def _names(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> list[str]:
    return [name.strip() for text in texts for name in text.split(",")]


def _seconds(_: click.Context, __: click.Parameter, value: float | None) -> float | None:
    if value is not None and not 0 < value <= _LONGEST_LIMIT:
        raise click.BadParameter(f"it must be above 0 and at most {_LONGEST_LIMIT}.")
    return value


@click.command(no_args_is_help=True)
@click.argument("suite", type=click.Choice(list(_SUITES)), metavar="SUITE")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="cctcsp-bench",
    metavar="DIR",
    help="The folder for tables, CSV, plots and the journal; cctcsp-bench by default.",
)
@click.option(
    "--preset",
    type=click.Choice(["quick", "full"]),
    default="quick",
    help="A first look in minutes (the default), or all instances, which takes hours.",
)
@click.option("--list", "only_list", is_flag=True, help="List the parts and their cost, and stop.")
@click.option("--parts", multiple=True, callback=_names, metavar="A,B", help="Only these parts.")
@click.option("--points", multiple=True, callback=_names, metavar="A,B", help="Only these rows.")
@click.option(
    "--instances",
    type=click.IntRange(1, 10_000),
    metavar="N",
    help="Instances a point; for shop, the most files a part and networks a file.",
)
@click.option(
    "--time-limit", type=float, callback=_seconds, metavar="SECONDS", help="The limit of each run."
)
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    envvar="CCTCSP_DATA",
    metavar="DIR",
    help="The folder of public benchmarks; CCTCSP_DATA by default.",
)
@click.option(
    "--yardstick",
    multiple=True,
    metavar="NAME=COMMAND",
    help="For speed: a further peer on tables, as a command with {file} and {seconds}.",
)
@click.option(
    "--file",
    multiple=True,
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="FILE",
    help="For speed: a small instance of your own, to time the whole process on.",
)
@campaign_flags
def command(
    suite: str,
    out: Path,
    preset: str,
    only_list: bool,
    parts: list[str],
    points: list[str],
    instances: int | None,
    time_limit: float | None,
    data: Path | None,
    yardstick: tuple[str, ...],
    file: tuple[Path, ...],
    campaign: Campaign,
) -> Exit:
    """Measure the engines, and write tables, CSV and plots.

    \b
    SUITE is one of
      paper  the experiments of Mouhoub and Sukpan
      shop   public instances, beside PyJobShop and a plain CP-SAT model
      scale  generated plans of up to 10,000 events
      speed  beside CaDiCaL, CP-SAT and ACE, and into the phase transition

    The same command resumes an interrupted run. --jobs is the number of cores to fill, of which
    some parts take two a run. Exits with 1 if answers contradict each other or a run crashes.
    """
    if (yardstick or file) and suite != "speed":
        raise InputError("--yardstick and --file belong to the suite speed")
    for path in file:
        load(path)
    yardsticks = [Yardstick.parse(text) for text in yardstick]
    settings = Settings(preset == "full", instances, time_limit, PublicData(data), yardsticks, file)
    chosen = selected(_SUITES[suite](settings), parts, points)
    _warn_of_missing_libraries(suite)
    if only_list:
        say(*_listing(chosen, campaign))
        return Exit.OK
    _prepare(out, suite, chosen)
    campaign = replace(campaign, journal=campaign.journal or out / f"{suite}-journal.jsonl")
    faultless = [_run(part, out / f"{suite}-{part.name}", campaign) for part in chosen]
    remark(printable(f"The tables, CSV and plots are in {out}."))
    return Exit.OK if all(faultless) else Exit.NO


def _warn_of_missing_libraries(suite: str) -> None:
    if not can_plot():
        warn("there will be no plots: pip install 'cctcsp[plot]'")
    if suite in _OPTIONAL_PEERS:
        name, obstacle = _OPTIONAL_PEERS[suite]
        if reason := obstacle():
            warn(f"{name} is left out: {reason}")


def _listing(parts: Sequence[Part], campaign: Campaign) -> list[str]:
    rows: list[Sequence[object]] = [("part", "runs", "limit", "if all time out", "points")]
    for part in parts:
        minutes = part.run_count * part.limit / part.runs_at_once(campaign.jobs) / 60
        labels = ",".join(point.label for point in part.points)
        rows.append((part.name, part.run_count, f"{part.limit:g} s", f"{minutes:.1f} min", labels))
    return table(rows, right=(1, 2, 3))


def _prepare(out: Path, suite: str, parts: Sequence[Part]) -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot write: {error.strerror}") from None
    endings = (".md", ".csv", ".png")
    check_outputs(*(out / f"{suite}-{part.name}{ending}" for part in parts for ending in endings))


def _run(part: Part, stem: Path, campaign: Campaign) -> bool:
    """Whether the cross-check passed."""
    started = time.monotonic()
    left = Counter(point.label for point, _, _ in part.runs())
    with ProgressLine(part.name) as progress:

        def on_run(point: Point, results: Results) -> None:
            progress.note = f"{len(results)} of {part.run_count} runs"
            left[point.label] -= 1
            if not left[point.label]:
                runs = [run for name in results.names() for run in results.by(name, point)]
                undecided = sum(not run.decided for run in runs)
                state = f"{undecided} of {len(runs)} runs undecided"
                seconds = time.monotonic() - started
                remark(printable(f"{part.name} {point.label}: {state}, after {seconds:.0f} s"))

        results = run_part(part, campaign, on_run)
    page, faults = publish(results, stem, campaign)
    say(*page.lines, "")
    complain(*faults)
    return not faults
