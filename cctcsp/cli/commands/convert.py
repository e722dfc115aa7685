"""`cctcsp convert`."""

import tempfile
from pathlib import Path
from typing import cast

import click

from cctcsp.calls.arguments import start_run
from cctcsp.cli import flags
from cctcsp.cli.outputs import check_outputs, deliver
from cctcsp.cli.reading import working_on
from cctcsp.engines.gate import engine_for, require_features
from cctcsp.engines.protocol import Capability, Exports
from cctcsp.engines.supervise import supervise
from cctcsp.formats.instance.writer import dumps
from cctcsp.formats.xcsp3.writer import XCSP3_FEATURES, write_xcsp3
from cctcsp.model import FORMAT_1, Problem

_WRITERS = {"json": (dumps, FORMAT_1), "xcsp3": (write_xcsp3, XCSP3_FEATURES)}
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
            write, features = _WRITERS[to]
            require_features(problem, f"the {to} writer", features)
            content: str | bytes = write(problem)
        else:
            content = _export(problem, _EXPORTERS[to], output, time_limit)
    deliver(output, content)


def _export(problem: Problem, engine: str, output: str | None, time_limit: float | None) -> bytes:
    exporter = cast(Exports, engine_for(problem, engine, Capability.EXPORTS))
    run = start_run(engine, time_limit, 0, 1, {})
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # An exporter may choose between a text and a binary form by the name.
        draft = Path(folder, Path(output).name if output else "model.txt")
        supervise(lambda: exporter.export(problem, run, draft), run)
        return draft.read_bytes()
