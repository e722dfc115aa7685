"""Whether the strongest claim of a comparison rests on more than one lowering of the format."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any, NamedTuple

from compare.campaign import Record

Run = Mapping[str, Any]

# Any other engine has a lowering of its own.
_SHARED_LOWERINGS = {
    **dict.fromkeys(("mac+", "mac", "fc+", "fc", "native"), "native_search/network"),
    **dict.fromkeys(("mcrw", "sdrw", "tabu", "walk"), "native_search/network"),
    **dict.fromkeys(("cp-sat", "sat"), "reformulate/null_form"),
}
_OPEN_TO_AUTO = {*_SHARED_LOWERINGS.values(), "lcg"}
_COUNT = "the count"


class Claim(NamedTuple):
    """What no scenario can show, and the runs that reached it."""

    subject: str
    runs: list[Run]


def is_confirmed(record: Record) -> bool:
    """False if nothing is claimed, or if one answer contradicts another."""
    if any(dispute["kind"] not in ("wrong", "crash") for dispute in record["disputes"]):
        return False
    is_decided = any(run["status"] != "unknown" or run.get("complete") for run in record["runs"])
    return is_decided and not unconfirmed_claims(record)


def unconfirmed_claims(record: Record) -> list[Claim]:
    return [claim for claim in _claims(record["runs"]) if not _is_backed(claim)]


def _claims(runs: list[Run]) -> Iterator[Claim]:
    if denials := [r for r in runs if r["status"] == "infeasible" or _counts_none(r)]:
        yield Claim("infeasibility", denials)
        return
    if counters := [run for run in runs if run.get("complete")]:
        yield Claim(_COUNT, counters)
    if optima := [run["objective"] for run in runs if run["status"] == "optimal"]:
        yield Claim("the optimum", [run for run in runs if run["bound"] == min(optima)])


def _counts_none(run: Run) -> bool:
    return bool(run.get("complete")) and not run["count"]


def _is_backed(claim: Claim) -> bool:
    is_count = claim.subject == _COUNT
    if not is_count and any(run["checked"]["proof"] for run in claim.runs):
        return True
    lowerings = [_lowerings(run, is_count) for run in claim.runs]
    return any(one.isdisjoint(other) for one, other in combinations(lowerings, 2))


def _lowerings(run: Run, is_count: bool) -> set[str]:
    """Those that the answer may have come from. `auto` names who solved, but not who counted."""
    engine: str = run["engine"]
    if engine == "auto":
        engine = run["stats"].get("engine")
        if engine is None or is_count or run["status"] == "unknown":
            return _OPEN_TO_AUTO
    return {_SHARED_LOWERINGS.get(engine, engine)}
