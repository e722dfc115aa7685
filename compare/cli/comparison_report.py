"""The record of a comparison, for people."""

import json
from collections.abc import Iterator

from cctcsp.report.terminal import printable, table
from cctcsp.report.verdict import show_seconds
from compare.campaign import Record
from compare.cli.outcomes import coloured_outcome
from compare.confirmation import Run, unconfirmed_claims

_HEADER = ("engine", "verdict", "objective", "count", "check", "build", "search", "memory", "note")

_FIGURES = (2, 3, 5, 6, 7)
_MOST_CHARACTERS_OF_A_SCENARIO = 2000


def title(record: Record) -> str:
    return str(record["file"]) + (
        f", instance {record['instance']}" if "instance" in record else ""
    )


def comparison_lines(record: Record) -> list[str]:
    outcome = coloured_outcome(record["outcome"])
    first, *others = map(printable, notes(record))
    header, rows = _grid(record)
    right = [column for column, name in enumerate(header) if _HEADER.index(name) in _FIGURES]
    body = [*table([header, *rows], right=right), f"{outcome}: {first}", *others]
    return [printable(title(record)), *(f"  {line}" for line in body)]


def refuted_engines(record: Record) -> set[str]:
    return {dispute["engines"][0] for dispute in record["disputes"] if len(dispute["engines"]) == 1}


def show_count(run: Run) -> str:
    return f"{run['count']:,}{'' if run['complete'] else '+'}"


def _grid(record: Record) -> tuple[list[str], list[list[str]]]:
    """The header and a row an engine, without the columns that are blank."""
    rows = [_cells(run, run["engine"] in refuted_engines(record)) for run in record["runs"]]
    kept = [column for column in range(len(_HEADER)) if any(row[column] for row in rows)]
    return [_HEADER[column] for column in kept], [[row[column] for column in kept] for row in rows]


def _cells(run: Run, is_refuted: bool) -> list[str]:
    stats = run["stats"]
    build, search = (stats.get(f"{part}_seconds") for part in ("build", "search"))
    check = "WRONG" if is_refuted and run.get("failure") != "crash" else ""
    return [
        run["engine"],
        run.get("failure", run["status"]),
        _objective(run),
        show_count(run) if "count" in run else "",
        check or ("passed" if run["checked"]["scenario"] else "-"),
        "" if build is None else show_seconds(build),
        "" if search is None else show_seconds(search),
        f"{stats['peak_megabytes']:,.0f} MB" if stats.get("peak_megabytes") else "",
        _note(run),
    ]


def _objective(run: Run) -> str:
    objective, bound = run["objective"], run["bound"]
    parts = [] if objective is None else [str(objective)]
    return " ".join(parts if bound in (None, objective) else [*parts, f"(bound {bound})"])


def _note(run: Run) -> str:
    if run.get("failure") in ("wrong", "crash"):  # told in full below the table
        return ""
    parts = [run.get("reason")]
    if "best" in run:
        parts.append(f"best quality {min(run['best']['quality'], 0.999):.3f}")
    if run.get("complete"):
        parts.append(f"counted in {show_seconds(run['stats']['count_seconds'])}")
    return "; ".join(filter(None, parts))


def notes(record: Record) -> list[str]:
    """Raw text. The first line goes on from the outcome."""
    first = _dispute_notes(record) if record["disputes"] else [_summary(record)]
    return [*first, *_unconfirmed_notes(record)]


def _unconfirmed_notes(record: Record) -> Iterator[str]:
    blamed = {engine for dispute in record["disputes"] for engine in dispute["engines"]}
    for subject, runs in unconfirmed_claims(record):
        engines = list(dict.fromkeys(run["engine"] for run in runs))
        if blamed.isdisjoint(engines):
            who = f"the word of {engines[0]} alone"
            if len(engines) > 1:
                verb = "may share" if "auto" in engines else "share"
                who = f"one engine's word: {', '.join(engines)} {verb} a lowering of the format"
            yield f"not confirmed: {subject} rests on {who}"


def _summary(record: Record) -> str:
    runs, counting = record["runs"], record["counting"]
    decided = [run for run in runs if _decided(run, counting)]
    if not record["agree"]:
        who = f"only {decided[0]['engine']}" if decided else "no engine"
        return f"{who} {'finished counting' if counting else 'decided'}"
    fastest = f"; {record['fastest']} was fastest" if record["fastest"] else ""
    return f"{len(decided)} of {len(runs)} engines {_finding(decided, counting)}{fastest}"


def _decided(run: Run, counting: bool) -> bool:
    return bool(run.get("complete")) if counting else run["status"] != "unknown"


def _finding(decided: list[Run], counting: bool) -> str:
    if counting:
        return f"count {decided[0]['count']:,}"
    if decided[0]["status"] == "infeasible":
        return "say infeasible"
    if decided[0]["objective"] is None:
        return "found a scenario"
    proofs = sum(run["status"] == "optimal" for run in decided)
    best = f"{decided[0]['minimize']} {min(run['objective'] for run in decided)}"
    return f"found a scenario, and {proofs or 'none'} proved {best} optimal"


def _dispute_notes(record: Record) -> Iterator[str]:
    for dispute in record["disputes"]:
        yield dispute["text"]
        if "scenario" in dispute:
            text = json.dumps(dispute["scenario"], ensure_ascii=False)
            is_short = len(text) <= _MOST_CHARACTERS_OF_A_SCENARIO
            yield f"  {text}" if is_short else "  (--json prints the scenario)"
