"""The flags that spread a program's work over processes or a cluster."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import psutil

from cctcsp.cli.shell import warn
from cctcsp.errors import InputError
from compare.campaign import Campaign
from compare.isolation.worker import MEGABYTE

_SHARE_OF_MEMORY = 0.75

_FLAGS = (
    click.option(
        "--jobs",
        type=click.IntRange(1, 1024),
        metavar="N",
        help="Work in this many local processes at once; 1 by default.",
    ),
    click.option(
        "--scheduler", metavar="ADDRESS", help="Work on the dask.distributed cluster at ADDRESS."
    ),
    click.option(
        "--journal",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="Append results to FILE as they come, and skip those that it holds.",
    ),
    click.option(
        "--memory-limit",
        type=click.IntRange(min=1),
        metavar="MB",
        help="Kill a worker that outgrows this; by default the jobs share 3/4 of the memory.",
    ),
)


def campaign_flags(callback: Callable[..., Any]) -> Callable[..., Any]:
    """Passes `--jobs`, `--scheduler`, `--journal` and `--memory-limit` together as `campaign`."""

    @functools.wraps(callback)
    def with_campaign(
        jobs: int | None,
        scheduler: str | None,
        journal: Path | None,
        memory_limit: float | None,
        **others: Any,
    ) -> Any:
        if jobs is not None and scheduler is not None:
            raise InputError("give --jobs or --scheduler, not both")
        if memory_limit is None and scheduler is None:
            memory = psutil.virtual_memory().total / MEGABYTE
            memory_limit = round(_SHARE_OF_MEMORY * memory / (jobs or 1))
        campaign = Campaign(jobs or 1, scheduler, journal, memory_limit, warn=warn)
        return callback(campaign=campaign, **others)

    decorated: Callable[..., Any] = with_campaign
    for flag in reversed(_FLAGS):
        decorated = flag(decorated)
    return decorated
