"""Engines are entry points, loaded on first use."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from cctcsp.engines.packages import refuse_if_shadowed
from cctcsp.engines.protocol import Capability, Engine
from cctcsp.errors import InputError

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

GROUP = "cctcsp.engines"

_registered: dict[str, Engine] = {}


def register_engine(name: str, engine: Engine) -> None:
    """Adds or replaces an engine for this process only. Worker processes see only entry points.

    Raises `InputError` unless `engine` is an instance of a subclass of `Engine`.
    """
    if not isinstance(engine, Engine):
        raise InputError(f"expected an instance of a subclass of Engine, not {engine!r}")
    _registered[name] = engine


def engine_names() -> list[str]:
    return list(dict.fromkeys([*_entry_points(), *_registered]))


def get_engine(name: str, needs: Capability | None = None) -> Engine:
    if not _is_known(name):
        raise InputError(f"unknown engine {name!r}; choose from {', '.join(engine_names())}")
    engine = _registered.get(name) or _load(name)
    if needs is not None and needs not in engine.capabilities:
        raise InputError(f"engine {name} lacks the capability '{needs}'; see `cctcsp engines`")
    return engine


def _is_known(name: object) -> bool:
    return isinstance(name, str) and (
        name in _registered or name in _own_engines() or name in _entry_points()
    )


@cache
def _load(name: str) -> Engine:
    target = _own_engines().get(name) or _entry_points()[name].value
    module, _, attribute = target.partition(":")
    refuse_if_shadowed(module, f"the engine {name}")
    is_own = name in _own_engines()
    kind = getattr(import_module(module), attribute) if is_own else _entry_points()[name].load()
    engine: Engine = kind()
    return engine


@cache
def _own_engines() -> dict[str, str]:
    """This package's entry points, read without `importlib.metadata`.

    Importing that would take a sixth of a small solve. It still serves if the file is not found.
    """
    for folder in sys.path:
        with suppress(OSError):
            for entry in os.listdir(folder):
                if entry.startswith("cctcsp-") and entry.endswith(".dist-info"):
                    with open(f"{folder}/{entry}/entry_points.txt", encoding="utf-8") as file:
                        section = file.read().partition(f"[{GROUP}]")[2].partition("\n[")[0]
                    pairs = (line.partition("=") for line in section.splitlines() if line)
                    return {name.strip(): target.strip() for name, _, target in pairs}
    return {}


@cache
def _entry_points() -> dict[str, EntryPoint]:
    from importlib.metadata import entry_points

    return {point.name: point for point in entry_points(group=GROUP)}
