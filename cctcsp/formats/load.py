"""Reads an instance from a file."""

import json
import os
from pathlib import Path

from cctcsp.formats.instance.reader import read_document
from cctcsp.model import Problem

FORMATS = ("json",)


def load(
    path: str | os.PathLike[str], *, format: str | None = None, instance: int | None = None
) -> Problem:
    return read_document(json.loads(Path(path).read_bytes()))


def load_all(path: str | os.PathLike[str], *, format: str | None = None) -> list[Problem]:
    return [load(path, format=format)]
