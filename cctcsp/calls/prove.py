"""Making and checking proofs of `infeasible` and `optimal`."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from cctcsp.calls.arguments import checked_problem, start_run
from cctcsp.calls.solve import solve_within
from cctcsp.certify.definitions import objective_value
from cctcsp.certify.drat.verify import refutation_fault
from cctcsp.engines.checking import certified
from cctcsp.engines.gate import engine_for
from cctcsp.engines.protocol import Capability, Proves, Status
from cctcsp.engines.registry import get_engine
from cctcsp.engines.run import INTERRUPTED, Run
from cctcsp.engines.supervise import supervise
from cctcsp.errors import EngineFault, InputError, Undecided
from cctcsp.model import Problem
from cctcsp.proofs.check import proof_faults
from cctcsp.proofs.folder import FORMULA, PROOF, Encoder, drafting, publish, read_claim
from cctcsp.results.result import Progress, Result

PROVER = "sat"


@dataclass(frozen=True, kw_only=True)
class ProofCheck:
    """`claim` is what the folder says, in words, and `valid` whether that holds for the instance.

    A proof from another encoder is not `tied` to the instance, and `reason` says so. It is never
    `valid`, but without `faults` it does refute the formula that came with it.
    """

    claim: str
    faults: tuple[str, ...]
    reason: str | None = None

    @property
    def tied(self) -> bool:
        return self.reason is None

    @property
    def valid(self) -> bool:
        return self.tied and not self.faults

    def to_dict(self) -> dict[str, Any]:
        document = {"valid": self.valid, "faults": list(self.faults), "tied": self.tied}
        document["claim"] = self.claim
        return document if self.tied else {**document, "reason": self.reason}


def check_proof(
    problem: Problem, folder: str | os.PathLike[str], time_limit: float | None = None
) -> ProofCheck:
    """Encodes the problem afresh. Raises `Undecided` at the time limit, or on a refusal."""
    problem, path = checked_problem(problem), Path(folder)
    run = start_run(PROVER, time_limit, 0, 1, {})
    claim, ours = read_claim(path), _encoder()
    write_formula = _write_formula if claim.encoder == ours else None
    try:
        faults = supervise(lambda: proof_faults(problem, path, claim, write_formula, run), run)
    except OSError as error:
        raise InputError(f"{error.filename or path}: {error.strerror or error}") from None
    if write_formula:
        return ProofCheck(claim=claim.in_words(), faults=tuple(faults))
    reason = (
        f"the proof is not tied to the instance: its formula is from version "
        f"{claim.encoder.version} of the encoder {claim.encoder.engine!r:.40}, and this release "
        f"has version {ours.version} of {ours.engine!r}; solve again with --prove"
    )
    return ProofCheck(claim=claim.in_words(), faults=tuple(faults), reason=reason)


def solve_and_prove(
    problem: Problem,
    engine: str,
    run: Run,
    on_progress: Callable[[Progress], None] | None,
    folder: str | os.PathLike[str] | None,
) -> Result:
    """`solve`, then a proof in the time that is left. Only a checked proof reaches `folder`."""
    if folder is not None and not (isinstance(folder, str | os.PathLike) and os.fspath(folder)):
        raise InputError(f"prove must be True, False or the name of a folder, not {folder!r}")
    target = None if folder is None else Path(folder)
    with drafting(target) as draft:  # before the search, so that a bad folder wastes none
        result = solve_within(problem, engine, run, on_progress)
        if result.status not in (Status.INFEASIBLE, Status.OPTIMAL):
            nothing = "no proof was made: the checked scenario is all the evidence there is"
            return replace(result, reason=result.reason or nothing)
        try:
            with run.child() as proving:
                proven = replace(_proven(result, proving, draft), seconds=round(run.seconds, 6))
            if target is not None:
                publish(draft, target, proven.to_dict(), _encoder())
            return proven
        except (Undecided, OSError) as obstacle:
            cause, interrupted = str(obstacle), False
        except KeyboardInterrupt:
            cause, interrupted = INTERRUPTED, True
    return replace(
        result,
        seconds=round(run.seconds, 6),
        reason=f"no checked proof: {cause}",
        interrupted=interrupted,
    )


def _proven(result: Result, proving: Run, draft: Path) -> Result:
    """The result with its proof checked, or else `Undecided`."""
    problem, formula, proof = result.problem, draft / FORMULA, draft / PROOF
    if result.interrupted:
        raise KeyboardInterrupt
    refute = _prover(problem).refute
    better = supervise(lambda: refute(problem, proving, result.objective, formula, proof), proving)
    if better is not None:
        value = objective_value(problem, certified(problem, PROVER, better))
        if value is not None and result.objective is not None and value >= result.objective:
            raise EngineFault(PROVER, [f"it gave {value} as a value below {result.objective}"])
        found = "a scenario" if result.objective is None else f"a {problem.minimize} of {value}"
        raise EngineFault(result.engine, [f"it answered {result.status}, but there is {found}"])
    found_after = proving.seconds
    if fault := supervise(lambda: refutation_fault(formula, proof, proving), proving):
        raise Undecided(f"the checker rejected the solver's proof: {fault}")
    stats = {
        **result.stats,
        "proof_seconds": round(found_after, 6),
        "proof_check_seconds": round(proving.seconds - found_after, 6),
    }
    return replace(result, checked=result.checked._replace(proof=True), stats=stats)


def _write_formula(problem: Problem, run: Run, below: int | None, formula: Path) -> None:
    _prover(problem).write_formula(problem, run, below, formula)


def _prover(problem: Problem) -> Proves:
    return cast(Proves, engine_for(problem, PROVER, Capability.PROVES))


def _encoder() -> Encoder:
    return Encoder(PROVER, cast(Proves, get_engine(PROVER, Capability.PROVES)).encoding_version)
