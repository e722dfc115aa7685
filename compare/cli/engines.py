"""`--engines`, and the engines' own options where several engines run."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import click

from cctcsp.cli.flags import WithEngineOptions
from cctcsp.engines.options import Option, checked_options
from cctcsp.engines.registry import engine_names, get_engine
from cctcsp.errors import InputError


def chosen_engines(given: Sequence[str], default: Sequence[str]) -> tuple[str, ...]:
    """The names in `--engines`, each once. None is loaded: one that cannot be costs one row."""
    known, names = engine_names(), []
    for word in (word.strip() for text in given for word in text.split(",")):
        if word not in (*known, "all", ""):
            raise InputError(f"unknown engine {word!r}; choose from {', '.join(known)}, or all")
        names += known if word == "all" else [word] if word else []
    if given and not names:
        raise InputError("--engines names no engine")
    return tuple(dict.fromkeys(names or default))


class WithSharedOptions(WithEngineOptions):
    """The callback gets the engines' flags as text, for `shared_options`."""

    def invoke(self, ctx: click.Context) -> Any:
        return click.Command.invoke(self, ctx)


def shared_options(
    engines: Sequence[str], flags: Mapping[str, object]
) -> dict[str, dict[str, object]]:
    """For each engine, those of the given options that it declares."""
    given = {name: value for name, value in flags.items() if value is not None}
    shares: dict[str, dict[str, object]] = {engine: {} for engine in engines}
    for engine in engines if given else ():
        declared = get_engine(engine).options()
        own = {o.name: _converted(o, given[o.name]) for o in declared if o.name in given}
        shares[engine] = checked_options(engine, declared, own)
    for name in given:
        if not any(name in share for share in shares.values()):
            raise InputError(f"none of {', '.join(engines)} takes --{name.replace('_', '-')}")
    return shares


def _converted(option: Option, value: object) -> object:
    """Text that does not convert is passed on, to be refused with the rest."""
    with suppress(ValueError):
        return option.kind(value) if isinstance(value, str) else value
    return value
