"""CaDiCaL, CP-SAT and ACE, each as a whole process on a file in its own language.

Tables are encoded here, with every variable active, and so are Allen networks for ACE. Otherwise
the best encoding at hand is the one that `cctcsp convert` writes. No peer pays for encoding.
"""

import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import cast

from cctcsp.engines.gate import engine_for, require_features
from cctcsp.engines.protocol import Capability, Exports, Status
from cctcsp.engines.run import TIME_IS_UP, Run
from cctcsp.engines.supervise import supervise
from cctcsp.errors import Undecided
from cctcsp.formats.xcsp3.writer import XCSP3_FEATURES, write_xcsp3
from cctcsp.model import Problem
from compare.bench.contenders.commands import as_process, crashed
from compare.bench.contenders.process import LOADING_SECONDS, run_timed
from compare.bench.instances import Instance
from compare.bench.measurement import Measurement
from compare.bench.peers import driver, encodings
from compare.bench.peers.flat import Flat, flatten
from compare.bench.peers.relations import write_relation_csp

_VERDICTS = {"s SATISFIABLE": Status.FEASIBLE, "s UNSATISFIABLE": Status.INFEASIBLE}
_DRIVER = (sys.executable, "-P", driver.__file__)
_CADICAL_SEARCH_BEGINS = r"c --- \[ solving"
_ACE_SEARCH_BEGINS = r" *\.\.\.Building solver"


@dataclass(frozen=True)
class Cadical:
    """The program `cadical` if there is one. PySAT's searches as fast, but is slow to load."""

    name: str = "CaDiCaL"
    program: str | None = field(default_factory=lambda: shutil.which("cadical"))

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        problem, path = instance.problem(), scratch / "instance.cnf"
        flat = _written_flat(problem, encodings.write_dimacs, path)
        if not flat:
            _export("sat", problem, path)
        if self.program:
            return _decide([self.program, "-n", path], limit, _CADICAL_SEARCH_BEGINS, flat)
        return _decide([*_DRIVER, "cadical", path], limit, driver.SEARCH_BEGINS, flat)


@dataclass(frozen=True)
class CpSat:
    name: str = "CP-SAT"

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        problem, path = instance.problem(), scratch / "instance.txt"
        flat = _written_flat(problem, encodings.write_cp_sat, path)
        if not flat:
            _export("cp-sat", problem, path)
        solver = "cp-sat-clauses" if flat else "cp-sat"
        return _decide([*_DRIVER, solver, path], limit, driver.SEARCH_BEGINS, flat)


@dataclass(frozen=True)
class Ace:
    name: str = "ACE"

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        problem, path = instance.problem(), scratch / "instance.xml"
        require_features(problem, "the xcsp3 writer", XCSP3_FEATURES)
        flat = _written_flat(problem, encodings.write_xcsp3, path)
        if not flat:
            try:
                write_relation_csp(problem, path)
            except Undecided:
                path.write_text(write_xcsp3(problem), encoding="utf-8")
        # One collector thread, as the others have one core too; -npc turns colours off.
        command: list[str | Path] = ["java", "-XX:+UseSerialGC", "-jar", _ace_jar(), path, "-npc"]
        return _decide(command, limit, _ACE_SEARCH_BEGINS, flat)

    @staticmethod
    def obstacle() -> str | None:
        """Why it cannot run on this machine."""
        try:
            _ace_jar()
        except Undecided as reason:
            return str(reason)
        return None if shutil.which("java") else "it needs java"


def _ace_jar() -> Path:
    spec = find_spec("pycsp3")  # importing it would take over the process
    jars = (
        sorted(Path(spec.origin).parent.glob("solvers/ace/*.jar")) if spec and spec.origin else []
    )
    if not jars:
        raise Undecided("it comes with pycsp3: pip install 'cctcsp[peers]'")
    return jars[-1]


def _written_flat(problem: Problem, write: Callable[[Flat, Path], None], path: Path) -> bool:
    try:
        flat = flatten(problem)
    except Undecided:
        return False
    write(flat, path)
    return True


def _export(engine: str, problem: Problem, path: Path) -> None:
    exporter = cast(Exports, engine_for(problem, engine, Capability.EXPORTS))
    run = Run(time_limit=LOADING_SECONDS / 2)
    supervise(lambda: exporter.export(problem, run, path), run)


def _decide(command: list[str | Path], limit: float, begins: str, flat: bool) -> Measurement:
    """The search lasts from the line that announces it to the line with the verdict."""
    finished = run_timed(command, limit, begins)
    start, verdict = finished.first(begins), finished.first("s ")
    if verdict is None or verdict.text not in _VERDICTS:
        if verdict is None and not finished.stopped:
            return crashed(finished)
        reason = TIME_IS_UP if verdict is None else f"it answered {verdict.text[2:]}"
        return as_process(Measurement(all_active=flat, reason=reason), finished)
    search = verdict.moment - (start or verdict).moment  # reading alone may refute an instance
    status = _VERDICTS[verdict.text].value
    answer = Measurement(status=status, decided=True, search=search, all_active=flat)
    return as_process(answer, finished)
