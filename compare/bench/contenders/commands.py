"""The `cctcsp` command as a whole process, and the bare Python programs that it is held against."""

import json
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from cctcsp.cli.shell import Exit
from compare.bench.contenders.process import Finished, run_timed
from compare.bench.design import Contender
from compare.bench.instances import Instance
from compare.bench.measurement import Measurement, of_result
from compare.trial import Failure


@dataclass(frozen=True)
class SolveCommand:
    """`cctcsp solve`, with `auto`."""

    name: str
    workers: int = 1

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        flags = ["--json", f"--time-limit={limit}", f"--workers={self.workers}"]
        # Without -P, a checkout in the working folder would stand in for the installed package.
        program = [sys.executable, "-P", "-m", "cctcsp", "solve"]
        finished = run_timed([*program, instance.file(scratch), *flags], limit)
        answer = finished.first(r"\{")
        if answer is None or finished.code not in (Exit.OK, Exit.NO, Exit.UNDECIDED):
            return crashed(finished)
        return as_process(of_result(instance.problem(), json.loads(answer.text)), finished)


@dataclass(frozen=True)
class Snippet:
    """`python -c`, with the instance's file as its argument."""

    name: str
    code: str

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        finished = run_timed([sys.executable, "-P", "-c", self.code, instance.file(scratch)], limit)
        return (
            crashed(finished) if finished.code else as_process(Measurement(decided=True), finished)
        )


PARSE_JSON: Contender = Snippet("json.load", "import json, sys; json.load(open(sys.argv[1]))")
IMPORT_NUMPY: Contender = Snippet("import numpy", "import numpy")


def as_process(measured: Measurement, finished: Finished) -> Measurement:
    return replace(measured, process=finished.seconds, peak_megabytes=finished.peak_megabytes)


def crashed(finished: Finished) -> Measurement:
    failure = Failure.HANG if finished.stopped else Failure.CRASH
    return as_process(Measurement(failure=failure.value, reason=finished.ending), finished)
