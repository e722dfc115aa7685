"""The three files of a proof folder. Every later release must read what this one writes."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from cctcsp.engines.protocol import Status
from cctcsp.errors import InputError
from cctcsp.formats.load import read_json
from cctcsp.model import Objective, Scenario

FORMULA, PROOF, RESULT = "formula.cnf", "proof.drat", "result.json"


class Encoder(NamedTuple):
    """What made the formula. It is the `encoder` of result.json."""

    engine: str
    version: int


class Claim(NamedTuple):
    """What result.json says. `objective` and `bound` are as found there, of any type."""

    status: Status
    encoder: Encoder
    minimize: Objective | None
    scenario: Scenario | None
    objective: object
    bound: object

    def in_words(self) -> str:
        if self.status is Status.OPTIMAL:
            return f"the least {self.minimize or 'objective'} is {self.objective!r:.40}"
        return "no scenario exists" if self.status is Status.INFEASIBLE else "nothing"


@contextmanager
def drafting(folder: Path | None) -> Iterator[Path]:
    """A scratch folder from which `publish` can move the files, or else an `InputError`."""
    try:
        home = None if folder is None else _nearest_existing(folder)
        draft = Path(tempfile.mkdtemp(prefix=".proof-", suffix=".part", dir=home))
    except (OSError, ValueError) as error:
        raise _cannot_write(folder or Path(tempfile.gettempdir()), error) from None
    try:
        # A folder of its own, as `mkdtemp` keeps everyone else out of what it makes.
        (draft / "proof").mkdir()
        yield draft / "proof"
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def publish(draft: Path, folder: Path, result: Mapping[str, Any], encoder: Encoder) -> None:
    """Raises `OSError`. In a folder that exists, result.json goes first and comes back last."""
    document = {**result, "encoder": encoder._asdict()}
    (draft / RESULT).write_text(json.dumps(document, indent=1) + "\n", "ascii")
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft.rename(folder)
        return
    (folder / RESULT).unlink(missing_ok=True)
    for name in (FORMULA, PROOF, RESULT):
        (draft / name).replace(folder / name)


def read_claim(folder: Path) -> Claim:
    """Refuses only what has the wrong shape. Keys that it does not know are left for later."""
    for name in (RESULT, FORMULA, PROOF):
        if not os.path.isfile(folder / name):
            raise InputError(f"{folder}: not a proof folder: it has no file {name}")
    document = read_json(folder / RESULT)
    try:
        return _claim(document)
    except InputError as error:
        raise InputError(f"{folder / RESULT}: {error}") from None


def _claim(document: object) -> Claim:
    if not isinstance(document, Mapping):
        raise InputError(f"expected an object, not {document!r:.40}")
    status, minimize, scenario = (document.get(key) for key in ("status", "minimize", "scenario"))
    if status not in tuple(Status):
        raise InputError(f"status: expected one of {', '.join(Status)}, not {status!r:.40}")
    if minimize not in (None, *Objective):
        raise InputError(f"minimize: expected {' or '.join(Objective)}, not {minimize!r:.40}")
    match document.get("encoder"):
        case {"engine": str(engine), "version": int(version)}:
            encoder = Encoder(engine, version)
        case other:
            raise InputError(f"encoder: expected an engine and a version, not {other!r:.40}")
    return Claim(
        Status(status),
        encoder,
        None if minimize is None else Objective(minimize),
        None if scenario is None else Scenario.from_dict(scenario),
        document.get("objective"),
        document.get("bound"),
    )


def _nearest_existing(folder: Path) -> Path:
    """Where a draft shares the folder's file system, so that moving it is a rename."""
    for name in (FORMULA, PROOF, RESULT):
        if (folder / name).is_dir():
            raise OSError(f"{name} is a folder there")
    home = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not home.is_dir():
        raise OSError(f"{home} is not a folder")
    return home


def _cannot_write(folder: Path, error: Exception) -> InputError:
    return InputError(
        f"{folder}: cannot write a proof: {getattr(error, 'strerror', None) or error}"
    )
