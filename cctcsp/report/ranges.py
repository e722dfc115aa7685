"""What is possible for each variable, as printable lines: for `analyze` and `propagate`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cctcsp.engines.protocol import Propagation, Status
from cctcsp.model import Allen, IntegerSet
from cctcsp.report.text import verdict_lines
from cctcsp.report.timeline import section
from cctcsp.report.verdict import NO_SCENARIO, Verdict
from cctcsp.wording.phrases import Phrases

if TYPE_CHECKING:
    from cctcsp.results.analysis import Analysis, Extent
    from cctcsp.results.propagated import Propagated


def analysis_lines(analysis: Analysis) -> list[str]:
    if analysis.status is Status.INFEASIBLE:
        return verdict_lines(NO_SCENARIO)
    words, extents = Phrases(analysis.problem), analysis.variables
    summary = "over all scenarios, this is what can happen"
    if analysis.status is Status.UNKNOWN:
        settled = f"{len(extents)} of {len(analysis.problem.variables)} variables are settled"
        summary = f"{analysis.reason}; {settled}"
    rows = (_extent_row(words, name, extent) for name, extent in extents.items())
    return verdict_lines(Verdict(analysis.status, summary)) + section("Variables", rows)


def _extent_row(words: Phrases, name: str, extent: Extent) -> tuple[str, ...]:
    start, end = (
        f"{verb} {words.times(IntegerSet.between(bounds.min, bounds.max))}" if bounds else ""
        for verb, bounds in (("starts", extent.start), ("ends", extent.end))
    )
    return words.name(name), f"{extent.active} happens", start, end


def propagation_lines(propagated: Propagated) -> list[str]:
    left = propagated.outcome
    if left is None:
        return verdict_lines(Verdict(Status.UNKNOWN, str(propagated.reason)))
    if not left.consistent:
        return verdict_lines(Verdict(Status.INFEASIBLE, "propagation alone rules out every plan"))
    words = Phrases(propagated.problem)
    parameters = ((name, words.numbers(values)) for name, values in left.parameters.items())
    impossible = {name for name, rest in left.events.items() if not rest.count_of_values}
    relations = (
        (words.name(source), words.name(target), _relations(allen))
        for (source, target), allen in left.relations.items()
        if source not in impossible and target not in impossible
    )
    return [
        *verdict_lines(Verdict("consistent", "this is left; a scenario may or may not exist")),
        *section("Events", (_remainder_row(words, name, left) for name in left.events), (2,)),
        *section("Parameters", parameters),
        *section("Relations of the first to the second", relations),
    ]


def _remainder_row(words: Phrases, name: str, left: Propagation) -> tuple[str, ...]:
    count, starts, ends = left.events[name]
    if not count:
        return words.name(name), "never happens", "", "", "", ""
    return (
        words.name(name),
        "happens" if name in left.active else "may happen",
        f"{count:,}",
        "value" if count == 1 else "values",
        f"starts {words.times(starts)}",
        f"ends {words.times(ends)}",
    )


def _relations(allen: frozenset[Allen]) -> str:
    if len(allen) == len(Allen):
        return "any"
    return ", ".join(name.value for name in Allen if name in allen) or "never both happen"
