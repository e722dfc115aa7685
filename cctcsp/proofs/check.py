"""Whether a proof folder proves what it claims about an instance."""

import hashlib
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from cctcsp.certify.definitions import objective_value
from cctcsp.certify.drat.files import Malformed, read_formula
from cctcsp.certify.drat.verify import refutation_fault
from cctcsp.engines.protocol import Status
from cctcsp.engines.run import Run
from cctcsp.model import Problem
from cctcsp.proofs.folder import FORMULA, PROOF, Claim
from cctcsp.wording.faults import faults_of

WriteFormula = Callable[[Problem, Run, int | None, Path], None]


def proof_faults(
    problem: Problem, folder: Path, claim: Claim, write_formula: WriteFormula | None, run: Run
) -> list[str]:
    """Without `write_formula`, the folder's own formula is taken on trust."""
    if claim.status is Status.OPTIMAL:
        problem = problem.minimizing(claim.minimize or problem.minimize)
    if faults := list(_false_claims(problem, claim)):
        return faults
    # The bound comes from the checked scenario, never from the folder's word.
    below = objective_value(problem, claim.scenario) if claim.scenario else None
    if write_formula:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            write_formula(problem, run, below, fresh := Path(scratch, FORMULA))
            expected = clause_digest(fresh, run)
        try:
            if clause_digest(folder / FORMULA, run) != expected:
                return [f"{FORMULA} is not the formula of this instance and this result"]
        except Malformed as malformed:
            return [str(malformed)]
    fault = refutation_fault(folder / FORMULA, folder / PROOF, run)
    return [fault] if fault else []


def clause_digest(formula: Path, run: Run) -> str:
    """The same for the same clauses, whatever the comments and the line ends."""
    digest = hashlib.sha256()
    for tokens in read_formula(formula):
        run.check()
        digest.update(tokens.astype("<i4").tobytes())
    return digest.hexdigest()


def _false_claims(problem: Problem, claim: Claim) -> Iterator[str]:
    if claim.status is Status.INFEASIBLE:
        if claim.scenario is not None:
            yield "the result says infeasible, but holds a scenario"
    elif claim.status is not Status.OPTIMAL:
        yield f"the result says {claim.status}, and a proof shows only infeasible or optimal"
    elif claim.scenario is None or problem.minimize is None:
        yield "the result says optimal, but lacks a scenario or an objective"
    elif faults := faults_of(problem, claim.scenario):
        yield from faults
    else:
        value = objective_value(problem, claim.scenario)
        for key, stated in (("objective", claim.objective), ("bound", claim.bound)):
            if stated != value:
                yield f"the result's {key} is {stated!r:.40}, but its {problem.minimize} is {value}"
