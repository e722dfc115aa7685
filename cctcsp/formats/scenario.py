"""The JSON form of a scenario."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from cctcsp.errors import InputError
from cctcsp.model import Interval, Scenario

_KEYS = ("events", "picks", "parameters")


def read_scenario(document: object) -> Scenario:
    """Refuses only what has the wrong shape. Wrong names and values are faults for the checker."""
    parts = _mapping(document, "the scenario")
    for key in parts:
        if key not in _KEYS:
            raise InputError(f"unknown key {key!r}: a scenario has {', '.join(_KEYS)}")
    events, picks, parameters = (
        {} if parts.get(key) is None else _mapping(parts[key], key) for key in _KEYS
    )
    for composite, member in picks.items():
        if not isinstance(member, str):
            raise InputError(f"picks.{composite}: expected a member's name, not {member!r}")
    return Scenario(
        {name: _interval(times, f"events.{name}") for name, times in events.items()},
        dict(picks),
        {name: _integer(value, f"parameters.{name}") for name, value in parameters.items()},
    )


def _interval(document: object, path: str) -> Interval:
    times = _mapping(document, path)
    for key in times:
        if key not in Interval._fields:
            raise InputError(f"{path}: unknown key {key!r}: an interval has start and end")
    return Interval(*(_integer(times.get(key), f"{path}.{key}") for key in Interval._fields))


def _mapping(document: object, path: str) -> Mapping[str, Any]:
    if not isinstance(document, Mapping):
        raise InputError(f"{path}: expected an object, not {document!r:.40}")
    return document


def _integer(value: object, path: str) -> int:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    found = "it is missing" if value is None else f"found {value!r:.40}"
    raise InputError(f"{path}: expected a whole number, but {found}")
