"""A failure as a file: a plain instance, whose description holds the probes that showed it."""

import hashlib
import json
import re
from dataclasses import replace
from pathlib import Path

from cctcsp.errors import InputError
from cctcsp.formats.instance.writer import dumps
from cctcsp.formats.output import write_whole
from cctcsp.model import Problem
from compare.fuzz.finding import Finding
from compare.fuzz.plan import Plan
from compare.fuzz.rewrite import REWRITES

_MARK = "Replayed with: "


def save_reproducer(folder: Path, problem: Problem, finding: Finding) -> Path:
    """The name follows from the content, so one failure found twice makes one file."""
    description = f"{finding.text}\n{_MARK}{json.dumps(finding.plan.to_dict())}"
    digest = hashlib.sha256(dumps(problem).encode()).hexdigest()[:8]
    engine = re.sub(r"[^\w+-]", "_", finding.engines[0]) if len(finding.engines) == 1 else "several"
    path = folder / f"{engine}-{finding.kind}-{digest}.json"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot write: {error.strerror}") from None
    write_whole(path, dumps(replace(problem, description=description)))
    return path


def stored_plan(file: str, problem: Problem) -> Plan | None:
    """None for an instance from elsewhere."""
    _, mark, text = (problem.description or "").rpartition(_MARK)
    if not mark:
        return None
    try:
        plan = Plan.from_dict(json.loads(text))
        if all(probe.rewrite in (None, *REWRITES) for probe in plan.probes) and plan.seconds >= 0:
            return plan
    except (ValueError, KeyError, TypeError, InputError):
        pass
    raise InputError(f"{file}: description: cannot read the probes after {_MARK.strip()!r}")
