"""Narrows a suite to the parts and points that were asked for, and that have instances."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cctcsp.cli.shell import warn
from cctcsp.errors import InputError
from compare.bench.design import Part

NO_DATA = "public benchmarks are missing; name their folder with --data or CCTCSP_DATA"


def selected(parts: Sequence[Part], names: Sequence[str], labels: Sequence[str]) -> list[Part]:
    """Parts run in the order of `names`. Without any names or labels, all are meant."""
    by_name = {part.name: part for part in parts}
    _refuse_unknown("part", names, by_name)
    chosen = [by_name[name] for name in dict.fromkeys(names or by_name)]
    if not any(part.points for part in chosen):
        raise InputError(NO_DATA)
    wanted = [_as_label(label) for label in labels]
    _refuse_unknown("point", wanted, (point.label for part in chosen for point in part.points))

    kept, missing = [], []
    for part in chosen:
        points = [point for point in part.points if not wanted or point.label in wanted]
        missing += [f"{part.name} {point.label}" for point in points if not point.instances]
        missing += [] if part.points else [part.name]
        if points := [point for point in points if point.instances]:
            kept.append(replace(part, points=points))
    if not kept:
        raise InputError(NO_DATA)
    if missing:
        warn(f"left out {', '.join(missing)}: {NO_DATA}")
    return kept


def _as_label(text: str) -> str:
    """`0.70` means the point `0.7`."""
    try:
        return f"{float(text):.12g}"
    except ValueError:
        return text


def _refuse_unknown(kind: str, asked: Iterable[str], offered: Iterable[str]) -> None:
    choices = dict.fromkeys(offered)
    for name in asked:
        if name not in choices:
            raise InputError(f"there is no {kind} {name!r}; choose from {', '.join(choices)}")
