"""Files that a command writes."""

import os
from pathlib import Path

from cctcsp.errors import InputError


def check_outputs(*outputs: str | os.PathLike[str] | None, inputs: tuple[str, ...] = ()) -> None:
    """Refuses, before a long search, a file that cannot be written or that is in use already."""
    used = dict.fromkeys((Path(name) for name in inputs if name != "-"), "is the input")
    for output in outputs:
        if output is None:
            continue
        if not os.fspath(output):
            raise InputError("the name of an output file is empty")
        path = Path(output)
        try:
            clashes = (role for other, role in used.items() if _same_file(path, other))
            obstacle = next((f"it {role}" for role in clashes), None) or _obstacle(path)
        except OSError as error:
            obstacle = error.strerror
        if obstacle:
            raise InputError(f"{output}: cannot write: {obstacle}")
        used[path] = "is named for two outputs"


def _same_file(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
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
