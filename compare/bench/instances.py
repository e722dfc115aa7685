"""Instances by recipe. A recipe is cheap to send, and a worker builds its problem once."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Protocol

from cctcsp.errors import InputError
from cctcsp.formats.instance.writer import dumps
from cctcsp.formats.load import load_all
from cctcsp.generate.allen import generate_allen
from cctcsp.generate.plan import generate_plan
from cctcsp.generate.rb import generate_rb
from cctcsp.model import Problem

FIRST_SEED = 1000
"""Engines are tuned on lower seeds, so that no reported instance has shaped them."""

_GENERATORS: dict[str, Callable[..., Problem]] = {
    "rb": generate_rb,
    "plan": generate_plan,
    "allen": generate_allen,
}


@dataclass(frozen=True)
class Known:
    """What is published or true by construction. The optimum lies from `lower` to `upper`."""

    feasible: bool | None = None
    lower: int | None = None
    upper: int | None = None
    count: int | None = None


class Instance(Protocol):
    """Its `repr` tells it from every other instance."""

    @property
    def name(self) -> str: ...

    @property
    def known(self) -> Known: ...

    def problem(self) -> Problem: ...

    def file(self, scratch: Path) -> Path:
        """The instance as a user would hold it."""


@dataclass(frozen=True)
class Generated:
    family: str
    arguments: tuple[tuple[str, object], ...]

    @property
    def name(self) -> str:
        return " ".join([self.family, *(f"{key}={value}" for key, value in self.arguments)])

    @property
    def known(self) -> Known:
        if self.family == "plan":
            return Known(feasible=bool(dict(self.arguments).get("feasible", True)))
        return Known()

    def problem(self) -> Problem:
        return _generate(self)

    def file(self, scratch: Path) -> Path:
        return written(self.problem(), scratch)


def written(problem: Problem, scratch: Path) -> Path:
    path = scratch / "instance.json"
    path.write_text(dumps(problem), encoding="utf-8")
    return path


def generated(family: str, count: int, **arguments: object) -> list[Instance]:
    seeds = range(FIRST_SEED, FIRST_SEED + count)
    return [Generated(family, (*sorted(arguments.items()), ("seed", seed))) for seed in seeds]


@dataclass(frozen=True)
class Stored:
    """The instance at `position` in a file, counted from 0."""

    name: str
    path: Path = field(repr=False)
    digest: str
    position: int
    known: Known = field(repr=False)

    def problem(self) -> Problem:
        problems = _load(self.path, self.digest)
        if self.position >= len(problems):
            raise InputError(f"{self.path}: it has more answers than its {len(problems)} instances")
        return problems[self.position]

    def file(self, scratch: Path) -> Path:
        return self.path


def stored(name: str, path: Path, answers: list[Known]) -> list[Instance]:
    """One instance for each of the answers."""
    digest = _digest(path)
    return [
        Stored(f"{name}#{k + 1}" if len(answers) > 1 else name, path.resolve(), digest, k, known)
        for k, known in enumerate(answers)
    ]


def repeated(path: Path, count: int) -> list[Instance]:
    """A file of one instance, to be measured several times."""
    digest = _digest(path)
    return [
        Stored(f"{path.name} run {k + 1}", path.resolve(), digest, 0, Known()) for k in range(count)
    ]


def _digest(path: Path) -> str:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()[:16]
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None


# Runs come instance by instance, so the latest is the only one worth keeping.
@lru_cache(maxsize=1)
def _generate(recipe: Generated) -> Problem:
    return _GENERATORS[recipe.family](**dict(recipe.arguments))


@lru_cache(maxsize=1)
def _load(path: Path, digest: str) -> list[Problem]:
    return load_all(path)
