"""`cctcsp schema`."""

import json

import click

from cctcsp.cli import flags
from cctcsp.cli.outputs import deliver
from cctcsp.formats.instance.schema import schema


@click.command("schema")
@flags.output
@flags.already_json
def command(output: str | None) -> None:
    """Print the JSON Schema of instance files, for editors."""
    deliver(output, json.dumps(schema(), indent=2) + "\n")
