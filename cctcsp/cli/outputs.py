"""Files that a command writes."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

from cctcsp.cli.shell import say, say_bytes
from cctcsp.errors import InputError
from cctcsp.formats.output import write_whole
from cctcsp.report.terminal import is_terminal, printable


def check_outputs(
    *outputs: str | os.PathLike[str] | None, inputs: tuple[str, ...] = (), proof: str | None = None
) -> None:
    """Refuses, before a long search, a file that cannot be written or that is in use already.

    `proof` is a folder whose files the command may write too.
    """
    used = dict.fromkeys(map(_input_path, inputs), "is the input")
    if proof:
        from cctcsp.proofs.folder import FORMULA, PROOF, RESULT

        files = [Path(proof, name) for name in (FORMULA, PROOF, RESULT)]
        if taken := [file for file in files if any(_same_file(file, other) for other in used)]:
            raise InputError(f"{taken[0]}: cannot write a proof: it is the input")
        used |= dict.fromkeys([Path(proof), *files], "is named for the proof")
    for output in outputs:
        if output is None:
            continue
        if output == "-" or not os.path.basename(output):
            raise InputError(f"an output needs the name of a file, not {output!r}")
        path = Path(output)
        try:
            clashes = (role for other, role in used.items() if _same_file(path, other))
            obstacle = next((f"it {role}" for role in clashes), None) or _obstacle(path)
        except OSError as error:
            obstacle = error.strerror
        if obstacle:
            raise InputError(f"{output}: cannot write: {obstacle}")
        used[path] = "is named for two outputs"


def _input_path(name: str) -> Path:
    """Standard input may be a file that the shell has opened."""
    return Path("/dev/stdin" if name == "-" else name)


def _same_file(first: Path, second: Path) -> bool:
    if os.path.exists(first) and os.path.exists(second):
        return first.is_file() and first.samefile(second)
    return os.path.realpath(first) == os.path.realpath(second)


def _obstacle(path: Path) -> str | None:
    if path.is_dir():
        return "it is a folder"
    if path.exists() and not os.access(path, os.W_OK):
        return "it is read-only"
    if path.exists() and not path.is_file():  # a pipe or a device
        return None
    folder = Path(os.path.realpath(path)).parent
    if not folder.is_dir():
        return f"there is no folder {path.parent}"
    probe = folder / f".{os.urandom(6).hex()}.part"  # only a real attempt tells
    probe.touch(exist_ok=False)
    probe.unlink()
    return None


def write_outputs(*outputs: tuple[str | None, Callable[[], str | bytes]]) -> None:
    """Writes each file that was asked for, even if another fails. Print the answer first."""
    faults: list[str] = []
    for path, content in outputs:
        try:
            if path is not None:
                write_whole(path, content())
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)


def deliver(output: str | None, content: str | bytes) -> None:
    """A file's content, to that path or else to standard output, in UTF-8 whatever the locale."""
    data = content.encode() if isinstance(content, str) else content
    if output is not None:
        write_whole(output, data)
    elif not is_terminal(sys.stdout):
        say_bytes(data)
    elif b"\0" in data:
        raise InputError("this output is binary and would garble the terminal; give -o OUT")
    else:
        say(*(printable(line.decode(errors="replace")) for line in data.splitlines()))
