"""Flags that mean the same in every program. Each is a decorator for a click command."""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

import click

from cctcsp.engines.options import Option
from cctcsp.engines.registry import engine_names, get_engine
from cctcsp.model import Objective

Callback = TypeVar("Callback", bound=Callable[..., Any])


class _Ranged(click.Option):
    """Only a refusal tells its range, which would clutter the help."""

    def get_help_extra(self, ctx: click.Context) -> click.types.OptionHelpExtra:
        extra = super().get_help_extra(ctx)
        extra.pop("range", None)
        return extra


def _a_number(_: click.Context, __: click.Parameter, value: float | None) -> float | None:
    if value is not None and math.isnan(value):  # it passes every test of a range
        raise click.BadParameter("nan is not a number.")
    return value


def time_limit(default: float | None = None) -> Callable[[Callback], Callback]:
    return click.option(
        "--time-limit",
        cls=_Ranged,
        type=click.FloatRange(min=0),
        default=default,
        show_default=True,
        metavar="SECONDS",
        callback=_a_number,
        help="Stop a search after this long.",
    )


as_json = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON, and nothing else, on standard output."
)
seed = click.option(
    "--seed",
    cls=_Ranged,
    type=click.IntRange(0, 2**63 - 1),
    default=0,
    metavar="N",
    help="Seed of the random choices; 0 by default.",
)
workers = click.option(
    "--workers",
    cls=_Ranged,
    type=click.IntRange(1, 1024),
    metavar="N",
    help="Threads of a search; by default one a core, up to 8.",
)
engine = click.option(
    "--engine", default="auto", metavar="NAME", help="One of `cctcsp engines`; auto by default."
)
file_format = click.option(
    "--format",
    metavar="NAME",
    help="Read FILE in this format, instead of telling it from the content.",
)
instance = click.option(
    "--instance",
    cls=_Ranged,
    type=click.IntRange(min=1),
    metavar="K",
    help="Of a file with several instances take the K-th, from 1.",
)
html = click.option("--html", metavar="OUT", help="Also draw the answer as a web page.")
output = click.option(
    "-o",
    "--output",
    metavar="OUT",
    callback=lambda _, __, path: None if path == "-" else path,
    help="Write to this file instead of standard output.",
)
minimize = click.option(
    "--minimize",
    type=click.Choice([each.value for each in Objective], case_sensitive=False),
    help="Use this objective instead of the file's.",
)
already_json = click.option("--json", is_flag=True, hidden=True, expose_value=False)
"""For commands that print nothing else, so that a script may pass `--json` to every command."""


class Source(NamedTuple):
    file: str
    format: str | None
    instance: int | None


def source(callback: Callable[..., Any]) -> Callable[..., Any]:
    """FILE with `--format` and `--instance`, passed together as `source`."""

    @functools.wraps(callback)
    def with_source(file: str, format: str | None, instance: int | None, **others: Any) -> Any:
        return callback(source=Source(file, format, instance), **others)

    return click.argument("file")(file_format(instance(with_source)))


def search(callback: Callback) -> Callback:
    """Passes `engine`, `time_limit`, `seed` and `workers`, as the library calls name them."""
    return engine(time_limit()(seed(workers(callback))))


class WithEngineOptions(click.Command):
    """A command that also takes, as flags, the options that engines declare.

    To list those, every engine must load. So they join only for the help, or for a flag that the
    command lacks. The callback gets them as further keywords, None if left out.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = {flag for param in self.params for flag in (*param.opts, *param.secondary_opts)}
        if {arg.partition("=")[0] for arg in args if arg.startswith("-")} - own - {"-"}:
            taken = {param.name for param in self.params}
            flags = (flag for flag in engine_flags() if own.isdisjoint(flag.opts))
            self.params += [flag for flag in flags if flag.name not in taken]
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        titles = {False: "Options", True: "Engine options (`cctcsp engines` says whose)"}
        for of_engines, title in titles.items():
            params = (p for p in self.get_params(ctx) if isinstance(p, _EngineFlag) == of_engines)
            options = (param for param in params if isinstance(param, click.Option))
            if records := [record for o in options if (record := o.get_help_record(ctx))]:
                with formatter.section(title):
                    formatter.write_dl(records)

    def invoke(self, ctx: click.Context) -> Any:
        given = {p.name for p in self.params if isinstance(p, _EngineFlag)}
        for name, value in ctx.params.items():
            if name in given and isinstance(value, str):
                ctx.params[name] = _option_value(ctx.params["engine"], name, value)
        return super().invoke(ctx)


class _EngineFlag(click.Option):
    """Its text is read once the engine is known, as two engines may use one name differently."""

    def __init__(self, option: Option) -> None:
        flag = option.name.replace("_", "-")
        if option.kind is bool:
            super().__init__([f"--{flag}/--no-{flag}"], default=None, help=option.help)
        else:
            metavar = {int: "N", float: "X"}.get(option.kind, "NAME")
            words = f" One of {', '.join(map(str, option.choices))}." if option.kind is str else ""
            super().__init__([f"--{flag}"], metavar=metavar, help=option.help + words)


def engine_flags() -> list[click.Option]:
    return [_EngineFlag(option) for option in {o.name: o for o in _declared_options()}.values()]


def _declared_options() -> Iterator[Option]:
    for name in engine_names():
        try:
            yield from get_engine(name).options()
        except Exception:  # a broken plug-in must not disable the others; `engines` reports it
            continue


def _option_value(engine: str, name: str, text: str) -> object:
    """Text that does not convert is passed on, for the library to refuse."""
    kinds = {option.name: option.kind for option in get_engine(engine).options()}
    try:
        return kinds.get(name, str)(text)
    except ValueError:
        return text
