"""Writes a part's files: every run as CSV, and the page with its method and its faults."""

import csv
import io
import platform
from contextlib import suppress
from dataclasses import astuple, fields
from pathlib import Path

import cctcsp
from cctcsp.calls.arguments import default_workers
from cctcsp.formats.output import write_whole
from cctcsp.report.spreadsheet import inert
from compare.bench.cross_check import faults
from compare.bench.measurement import Measurement
from compare.bench.report.page import Page
from compare.bench.results import Results
from compare.campaign import Campaign


def publish(results: Results, stem: Path, campaign: Campaign) -> tuple[Page, list[str]]:
    """Also returns the faults that the cross-check found."""
    write_whole(stem.with_suffix(".csv"), _csv(results))
    page = Page(stem, results.part.title)
    results.part.report(results, page)
    found = [
        f"{instance.name}: {fault}"
        for point in results.part.points
        for instance in point.instances
        for fault in faults(instance.known, results.on(point, instance))
    ]
    outcome = "found these faults:" if found else "found no fault."
    page.say(f"{_method(results, campaign)} The cross-check of all answers {outcome}")
    if found:
        page.bullets(found)
    page.save()
    return page, found


def _csv(results: Results) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        ["point", "instance", "contender", "limit", *(f.name for f in fields(Measurement))]
    )
    for point in results.part.points:
        for instance in point.instances:
            for name, run in results.on(point, instance).items():
                row = (point.label, instance.name, name, results.part.limit, *astuple(run))
                writer.writerow(map(_cell, row))
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, str):
        return inert(value)
    return round(value, 6) if isinstance(value, float) else value


def _method(results: Results, campaign: Campaign) -> str:
    part = results.part
    counts = sorted({len(point.instances) for point in part.points})
    spread = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else str(counts[0])
    size = "" if counts == [1] else f"{spread} instances a point, "
    if campaign.scheduler:
        where = "on a cluster"
    else:
        where = f"{part.runs_at_once(campaign.jobs)} at a time on {_machine()}"
    return f"cctcsp {cctcsp.__version__}: {size}at most {part.limit:g} s a run, {where}."


def _machine() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line.partition(":")[2] for line in lines if line.startswith("model name"))
    return f"{processor.strip()} (cores: {default_workers()}), Python {platform.python_version()}"
