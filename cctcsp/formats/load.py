"""Reads instances from a file, in whichever format its content shows."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from numbers import Integral

from cctcsp.errors import InputError
from cctcsp.formats.collector import collector_paused
from cctcsp.formats.findings import Refusal, described, located, quoted, unknown
from cctcsp.formats.source import Source, read_source, source_name
from cctcsp.model import Problem

# Each is a function from a `Source` to its problems, imported when a file calls for it.
_READERS = {
    "json": "instance.reader:read_instance",
    "jobshop": "benchmarks.shop:read_job_shop",
    "fjsp": "benchmarks.shop:read_flexible_shop",
    "frb": "benchmarks.frb:read_frb",
    "gqr": "benchmarks.gqr:read_gqr",
    "xcsp3": "xcsp3.reader:read_xcsp3",
}
FORMATS = tuple(_READERS)

# How the text begins, from its first line that is no comment.
_OPENINGS = {
    r"{|/[/*]": _READERS["json"],
    r"<": _READERS["xcsp3"],
    # Taillard's layout: its caption varies, but a heading soon follows.
    r"(?i)(nb|number)[\s_]+(of[\s_]+)?jobs": _READERS["jobshop"],
    r"(?im)(.*+\n\s*+){1,8}(processing\s+)?times\s*:?\s*(#|$)": _READERS["jobshop"],
    r'[\["]': _READERS["json"],
    r"\d+[^\S\n]+\d+[^\S\n]*:": _READERS["frb"],
    r"(?m)\d+[^\S\n]*(#|$)": _READERS["gqr"],
    r"\d+[^\S\n]+\d+(\s|#|$)": "benchmarks.shop:read_either_shop",
}


def load(
    path: str | os.PathLike[str], *, format: str | None = None, instance: int | None = None
) -> Problem:
    """Reads the instance in a file, which may be compressed.

    Args:
        path: The file, or "-" for standard input.
        format: json, jobshop, fjsp, frb, gqr or xcsp3; None to tell it from the content.
        instance: Which to take of a file with several, counting from 1.

    Raises:
        InputError: The file cannot be read, or is wrong. Each of its `faults` names the place.
    """
    if instance is not None and (isinstance(instance, bool) or not isinstance(instance, Integral)):
        raise InputError(f"instance: expected a whole number, not {described(instance)}")
    problems = load_all(path, format=format)
    count = len(problems)
    if instance is None and count == 1:
        return problems[0]
    if instance is not None and 1 <= instance <= count:
        return problems[instance - 1]
    holds = f"the file holds {count} instances" if count > 1 else "the file holds 1 instance"
    if instance is None:
        cause = f"{holds}; choose one with --instance K (in Python, instance=K), from 1 to {count}"
    else:
        cause = f"there is no instance {instance}: {holds}, and the first is number 1"
    raise InputError(located(source_name(path), None, cause))


def load_all(path: str | os.PathLike[str], *, format: str | None = None) -> list[Problem]:
    """Every instance in a file, in order. Arguments and errors are those of `load`."""
    if format is not None and str(format).lower() not in FORMATS:
        raise InputError(unknown("format", str(format), FORMATS, listing=True))
    with _reading(path) as source:
        reader = _READERS[format.lower()] if format else _recognise(source)
        module, function = reader.split(":")
        problems = getattr(import_module(f"cctcsp.formats.{module}"), function)(source)
    remarks = tuple(located(source.name, None, warning) for warning in source.warnings)
    return [replace(p, warnings=remarks + p.warnings) if remarks else p for p in problems]


def read_json(path: str | os.PathLike[str]) -> object:
    """Any JSON file, such as an answer, as plain dicts and lists. Raises `InputError`."""
    from cctcsp.formats.json_text.document import read_plain

    with _reading(path) as source:
        return read_plain(source)


@contextmanager
def _reading(path: str | os.PathLike[str]) -> Iterator[Source]:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {described(path)}")
    try:
        with collector_paused():
            yield read_source(path)
    except Refusal as refusal:
        raise InputError(located(source_name(path), refusal.line, str(refusal))) from None


def _recognise(source: Source) -> str:
    first = re.search(r"(?m)^[^\S\n]*+([^#\s].{0,200})", source.text)
    if not first:
        raise Refusal("the file is empty but for comments")
    beginning = source.text[first.start(1) : first.start(1) + 2000]
    for opening, reader in _OPENINGS.items():
        if re.match(opening, beginning):
            return reader
    if re.search(r"(?i)\.json(\.\w+)?$", source.name):  # its parser says more on what is wrong
        return _READERS["json"]
    raise Refusal(
        f"cannot tell the format of a file that begins with {quoted(first[1])}; "
        f"the formats are {', '.join(FORMATS)}",
        line=source.text.count("\n", 0, first.start()) + 1,
    )
