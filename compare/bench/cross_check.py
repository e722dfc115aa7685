"""Holds the answers on one instance against each other, and against what is known of it."""

from collections.abc import Iterator, Mapping
from itertools import permutations

from cctcsp.engines.protocol import Status
from compare.bench.instances import Known
from compare.bench.measurement import Measurement

_KNOWN = "the known answer"


def faults(known: Known, runs: Mapping[str, Measurement]) -> list[str]:
    """Contradictions, crashes and refuted answers, in words."""
    failed = [f"{name}: {run.failure}: {run.reason}" for name, run in runs.items() if run.failure]
    answers = {**runs, _KNOWN: _as_answer(known)}
    pairs = permutations(answers.items(), 2)
    return failed + [fault for first, second in pairs for fault in _disputes(*first, *second)]


def _as_answer(known: Known) -> Measurement:
    status = {True: Status.FEASIBLE, False: Status.INFEASIBLE, None: Status.UNKNOWN}
    return Measurement(
        status=status[known.feasible],
        decided=True,
        objective=known.upper,
        bound=known.lower,
        count=known.count,
    )


def _disputes(finder: str, found: Measurement, denier: str, denied: Measurement) -> Iterator[str]:
    """Where the first has found what the second rules out."""
    if found.status in (Status.FEASIBLE, Status.OPTIMAL) and denied.status == Status.INFEASIBLE:
        ruled_out = not denied.all_active or found.all_active or found.active_share == 1
        if ruled_out:
            yield f"{finder} says feasible, but {denier} says infeasible"
    if found.objective is not None and denied.bound is not None and found.objective < denied.bound:
        yield f"{finder} reaches {found.objective}, below the bound {denied.bound} of {denier}"
    whole_count = denied.count if denied.decided else None
    if found.count is not None and whole_count is not None and found.count > whole_count:
        yield f"{finder} counts {found.count} scenarios, but {denier} only {whole_count}"
