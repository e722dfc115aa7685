"""`cctcsp engines`."""

from typing import Any

import click

from cctcsp.cli import flags
from cctcsp.cli.shell import say, say_json
from cctcsp.engines.protocol import Capability
from cctcsp.engines.registry import engine_names, get_engine
from cctcsp.report.terminal import table


@click.command("engines")
@flags.as_json
def command(as_json: bool) -> None:
    """List the engines and what each can do."""
    engines = [_describe(name) for name in engine_names()]
    if as_json:
        say_json(engines)
    else:
        say(*table(row for engine in engines for row in _rows(engine)))


def _describe(name: str) -> dict[str, Any]:
    try:
        engine = get_engine(name)
        options = engine.options()
    except Exception as error:  # a plug-in may fail in any way
        fault = f"cannot be loaded: {type(error).__name__}: {error}"
        nothing = {"description": "", "capabilities": [], "features": [], "options": {}}
        return {"name": name, **nothing, "error": fault}
    return {
        "name": name,
        "description": engine.description,
        "capabilities": [str(can) for can in Capability if can in engine.capabilities],
        "features": sorted(engine.features),
        "options": {option.name: option.default for option in options},
    }


def _rows(engine: dict[str, Any]) -> list[tuple[str, str]]:
    rows = [(engine["name"], engine.get("error", engine["description"]))]
    if engine["capabilities"]:
        rows.append(("", f"  {', '.join(engine['capabilities'])}"))
    if engine["options"]:
        rows.append(("", "  " + " ".join(f"--{n.replace('_', '-')}" for n in engine["options"])))
    return rows
