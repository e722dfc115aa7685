"""A program of the user's own, as a further peer on instances of tables."""

import re
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

from cctcsp.engines.protocol import Status
from cctcsp.engines.run import TIME_IS_UP
from cctcsp.errors import InputError
from compare.bench.contenders.commands import as_process, crashed
from compare.bench.contenders.process import run_timed
from compare.bench.instances import Instance
from compare.bench.measurement import Measurement
from compare.bench.peers.encodings import write_matrices
from compare.bench.peers.flat import flatten

_ANSWER = r"(feasible|infeasible|unknown)\s+(\d+(?:\.\d+)?)"


@dataclass(frozen=True)
class Yardstick:
    """It reads `{file}`, stops after `{seconds}`, and prints its verdict and its search time."""

    name: str
    command: tuple[str, ...]

    @staticmethod
    def parse(text: str) -> "Yardstick":
        """From `NAME=COMMAND`."""
        name, _, line = text.partition("=")
        try:
            command = tuple(shlex.split(line))
        except ValueError as error:
            raise InputError(f"--yardstick {text!r}: {error}") from None
        if not name.strip() or "{file}" not in line or "{seconds}" not in line:
            raise InputError(f"--yardstick {text!r}: expected 'NAME=PROGRAM {{file}} {{seconds}}'")
        if not shutil.which(command[0]):
            raise InputError(f"--yardstick {text!r}: there is no program {command[0]}")
        return Yardstick(name.strip(), command)

    def measure(self, instance: Instance, limit: float, scratch: Path) -> Measurement:
        path = scratch / "instance.bin"
        write_matrices(flatten(instance.problem()), path)
        words = (word.replace("{seconds}", f"{limit:g}") for word in self.command)
        finished = run_timed([word.replace("{file}", str(path)) for word in words], limit)
        answer = next(filter(None, (re.match(_ANSWER, line.text) for line in finished.lines)), None)
        if answer is None:
            return crashed(finished)
        decided = answer[1] != Status.UNKNOWN
        measured = Measurement(
            status=answer[1],
            decided=decided,
            search=float(answer[2]),
            all_active=True,
            reason=None if decided else TIME_IS_UP,
        )
        return as_process(measured, finished)
