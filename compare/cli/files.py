"""From the FILE arguments to the files that hold instances."""

import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from cctcsp.cli.shell import warn
from cctcsp.errors import InputError
from cctcsp.formats.compression import unpacked, unpacked_name
from cctcsp.formats.findings import Refusal

_OTHER_SUFFIXES = {".csv", ".html", ".jsonl", ".log", ".md", ".pdf", ".png", ".py", ".sh", ".svg"}
_OTHER_STEMS = {"license", "makefile", "readme"}


def instance_files(arguments: Sequence[str]) -> list[str]:
    """A folder stands for the files below it, less hidden ones and what is plainly no instance."""
    files: list[str] = []
    for argument in arguments:
        if argument != "-" and os.path.isdir(argument):
            found = list(_below(argument))
            if not found:
                raise InputError(f"{argument}: this folder holds no instance")
            files += found
        elif argument == "-" or os.path.exists(argument):
            files.append(argument)
        else:
            raise InputError(f"{argument}: no such file or folder")
    return list(dict.fromkeys(files))


def _below(folder: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot read: {error.strerror}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__")))
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith(".")):
            plain = Path(unpacked_name(path.name).lower())
            if plain.suffix in _OTHER_SUFFIXES or plain.stem in _OTHER_STEMS or not path.is_file():
                continue
            if plain.suffix == ".json" and _is_other_json(path):
                warn(f"{path}: skipped, as it is no instance")
            else:
                yield str(path)


def _is_other_json(path: Path) -> bool:
    """Such as a file of answers. A faulty instance is not: it must be refused, never skipped."""
    from cctcsp.formats.instance.vocabulary import TOP_KEYS

    try:
        content = unpacked(path.read_bytes())
        if b'"events"' in content[:4096] and b'"status"' not in content[:4096]:
            return False  # spares a large instance a second parsing
        document = json.loads(content)
    except (OSError, ValueError, RecursionError, Refusal):
        return False
    keys = {key.lower() for key in document} if isinstance(document, dict) else set()
    return bool(keys) and keys.isdisjoint(TOP_KEYS)
