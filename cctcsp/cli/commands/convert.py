"""`cctcsp convert`."""

import tempfile
from pathlib import Path
from typing import cast

import click

from cctcsp.calls.arguments import start_run
from cctcsp.cli import flags
from cctcsp.cli.outputs import check_outputs, deliver
from cctcsp.cli.reading import working_on
from cctcsp.engines.protocol import Capability, Exports
from cctcsp.engines.registry import get_engine
from cctcsp.engines.supervise import supervise
from cctcsp.formats.instance.writer import dumps
from cctcsp.formats.xcsp3.writer import write_xcsp3
from cctcsp.model import Problem

_WRITERS = {"json": dumps, "xcsp3": write_xcsp3}
_EXPORTERS = {"dimacs": "sat", "cp-sat": "cp-sat"}


@click.command("convert")
@flags.source
@click.option(
    "--to",
    type=click.Choice([*_WRITERS, *_EXPORTERS], case_sensitive=False),
    default="json",
    help="The format to write; json by default.",
)
@flags.output
@flags.time_limit()
@flags.already_json
def command(source: flags.Source, to: str, output: str | None, time_limit: float | None) -> None:
    """Write an instance in another format."""
    check_outputs(output, inputs=(source.file,))
    with working_on(source, "converting") as (problem, _):
        if to in _WRITERS:
            content: str | bytes = _WRITERS[to](problem)
        else:
            content = _export(problem, _EXPORTERS[to], output, time_limit)
    deliver(output, content)


def _export(problem: Problem, engine: str, output: str | None, time_limit: float | None) -> bytes:
    exporter = cast(Exports, get_engine(engine, Capability.EXPORTS))
    run = start_run(engine, time_limit, 0, 1, {})
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # An exporter may choose between a text and a binary form by the name.
        draft = Path(folder, Path(output).name if output else "model.txt")
        supervise(lambda: exporter.export(problem, run, draft), run)
        return draft.read_bytes()
