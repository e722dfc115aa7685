"""The folder of public benchmarks. docs/performance.md gives its layout."""

from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from cctcsp.errors import InputError
from cctcsp.formats.compression import unpacked_name
from cctcsp.formats.load import load_all, read_json
from compare.bench.instances import Instance, Known, stored

_ANSWERS = "answers.json"


class PublicData:
    """Without a folder it holds nothing, and without `answers.json` nothing is known."""

    def __init__(self, folder: Path | None) -> None:
        self._paths = {
            unpacked_name(f"{path.parent.name}/{path.name}"): path
            for path in sorted(folder.glob("*/*") if folder else ())
            if path.is_file()
        }
        self._answers: dict[str, list[Known]] = {}
        if folder and (folder / _ANSWERS).exists():
            self._answers = _read_answers(folder / _ANSWERS)

    def names(self, *patterns: str) -> list[str]:
        """The files that match, as paths within the folder, less a suffix of compression."""
        return [name for each in patterns for name in self._paths if fnmatchcase(name, each)]

    def instances(self, *patterns: str) -> list[Instance]:
        return [instance for name in self.names(*patterns) for instance in self._in_file(name)]

    def _in_file(self, name: str) -> list[Instance]:
        path = self._paths[name]
        return stored(name, path, self._answers.get(name) or [Known() for _ in load_all(path)])


def _read_answers(path: Path) -> dict[str, list[Known]]:
    document = read_json(path)
    if not isinstance(document, dict):
        raise InputError(f"{path}: expected an object with an entry for each file")
    answers = {}
    for name, entry in document.items():
        try:
            answers[name] = _known(entry)
        except TypeError as error:
            raise InputError(f"{path}: {name}: {error}") from None
    return answers


def _known(entry: object) -> list[Known]:
    if not isinstance(entry, dict):
        raise TypeError("expected an object")

    def part(key: str, kind: type) -> Any:
        if entry.get(key) is not None and type(entry[key]) is not kind:
            raise TypeError(f"{key} must be of type {kind.__name__}")
        return entry.get(key)

    if (verdicts := part("feasible_each", list)) is not None:
        if not all(isinstance(verdict, bool) for verdict in verdicts):
            raise TypeError("feasible_each must list true and false")
        return [Known(verdict) for verdict in verdicts]
    lower, upper = ("lower", "upper") if part("optimum", int) is None else ("optimum", "optimum")
    return [Known(part("feasible", bool), part(lower, int), part(upper, int), part("count", int))]
