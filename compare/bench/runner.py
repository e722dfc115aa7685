"""Runs a part as a campaign: a task for each run, in worker processes, resumed from a journal."""

import hashlib
import tempfile
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from cctcsp.errors import InputError, Undecided
from compare.bench.contenders.process import LOADING_SECONDS
from compare.bench.design import Contender, Part, Point
from compare.bench.instances import Instance
from compare.bench.measurement import Measurement
from compare.bench.results import Results
from compare.campaign import Campaign, Record
from compare.isolation import Lost, Pool
from compare.trial import diagnosis

_MEASURED_PACKAGES = ("cctcsp", "native_search", "reformulate")
_PEERS = "compare.bench.peers"


class _Task(NamedTuple):
    key: str
    instance: Instance
    contender: Contender
    limit: float


def run_part(part: Part, campaign: Campaign, on_run: Callable[[Point, Results], None]) -> Results:
    """`campaign.jobs` is the number of cores to fill."""
    results = Results(part)
    tasks: dict[str, _Task] = {}
    places: dict[str, list[Point]] = {}
    for point, instance, contender in part.runs():
        key = f"{instance!r} {contender!r} {part.limit:g} s {part.cores} {_version(contender)}"
        tasks[key] = _Task(key, instance, contender, part.limit)
        places.setdefault(key, []).append(point)

    def on_record(record: Record) -> None:
        task = tasks[record["task"]]
        for point in places[task.key]:
            results.add(point, task.instance, task.contender.name, Measurement(**record["figures"]))
            on_run(point, results)

    replace(campaign, jobs=part.runs_at_once(campaign.jobs)).run(_work, tasks.items(), on_record)
    return results


def _version(contender: Contender) -> str:
    """After a change to the code our own runs are repeated. The peers', which are slow, stand."""
    return "peer" if type(contender).__module__.startswith(_PEERS) else _source_digest()


@cache
def _source_digest() -> str:
    digest = hashlib.sha256()
    for package in _MEASURED_PACKAGES:
        spec = find_spec(package)
        assert spec is not None and spec.origin is not None  # noqa: PT018
        for path in sorted(Path(spec.origin).parent.rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _work(pool: Pool, task: _Task) -> Record:
    # All contenders share the workers, so that they share the instance that a worker has built.
    with tempfile.TemporaryDirectory(prefix="cctcsp-bench-", ignore_cleanup_errors=True) as scratch:
        try:
            with pool.worker("bench") as worker:
                allowance = task.limit + 2 * LOADING_SECONDS
                outcome = worker.call(_measure, task, Path(scratch), seconds=allowance)
        except Lost as lost:
            outcome = Measurement(failure=lost.failure.value, reason=lost.reason)
    if isinstance(outcome, InputError):
        raise outcome
    return {"task": task.key, "figures": asdict(outcome)}


def _measure(task: _Task, scratch: Path) -> Measurement | InputError:
    """In the worker. A bad file ends the suite, as no contender is to blame for it."""
    try:
        return task.contender.measure(task.instance, task.limit, scratch)
    except InputError as error:
        return error
    except Undecided as reason:
        return Measurement(reason=str(reason))
    except Exception as error:
        failure, reason_of_failure = diagnosis(error)
        return Measurement(failure=failure.value, reason=reason_of_failure)
