"""The public interface as lines of text. `python -m tests.promises.interface` prints them.

A release stores its lines in `released/`, and every later one must still have them all.
"""

import dataclasses
import inspect
import io
import json
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from enum import Enum
from importlib import import_module

import click

import cctcsp
import cctcsp.plugin
from cctcsp.cli.flags import engine_flags
from cctcsp.cli.group import command as cctcsp_group
from cctcsp.cli.shell import run_command
from cctcsp.engines.registry import engine_names, get_engine
from tests.known import CASES, case

PROGRAMS = {
    "cctcsp": cctcsp_group,
    "cctcsp-compare": import_module("compare.cli.compare_command").command,
    "cctcsp-fuzz": import_module("compare.cli.fuzz_command").command,
    "cctcsp-bench": import_module("compare.bench.command").command,
}

# In order: `check` reads the folder that `solve` writes.
CALLS = """
    cctcsp solve movie.json --engine mac+
    cctcsp solve movie.json --engine cp-sat --minimize makespan
    cctcsp solve movie.json --time-limit 0
    cctcsp solve movie_too_late.json --engine tabu --max-moves 50
    cctcsp solve movie_too_late.json --engine sat --prove proof
    cctcsp check movie_too_late.json proof
    cctcsp check movie.json proof/result.json
    cctcsp count movie.json
    cctcsp count movie.json --time-limit 0
    cctcsp enumerate movie.json --limit 1
    cctcsp explain movie_too_late.json
    cctcsp relax movie_too_late.json
    cctcsp analyze movie.json
    cctcsp propagate movie.json
    cctcsp convert movie.json
    cctcsp engines
    cctcsp-compare movie.json --engines mac+,brute --count
    cctcsp-fuzz --engines mac+ --tier small --cases 2
"""

_VARIABLES = case("movie").variables
_OPERATORS = "add radd sub rsub mul rmul floordiv rfloordiv neg and lt le gt ge iter contains"
_SPECIAL = {f"__{name}__" for name in _OPERATORS.split()} | {"_repr_html_"}


def parameters_of(name, function):
    parameters = inspect.signature(function).parameters.values()
    required = []
    for place, each in enumerate(parameters):
        is_positional = each.kind is each.POSITIONAL_OR_KEYWORD
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind)
        if stars is None and each.default is each.empty:
            required.append(each.name)
        default = "" if each.default is each.empty else f"={each.default!r}"
        yield f"{name}({stars or each.name}{default}){f' at {place}' * is_positional}"
    yield f"{name} requires ({', '.join(required)})"


def members_of(name, thing):
    """Of a class, or of an object and its class."""
    kind = thing if isinstance(thing, type) else type(thing)
    if issubclass(kind, Enum):
        yield from (f"{name}.{each.name} = {each.value!r}" for each in kind)
        return
    yield from (f"{name}[{k}] is {field}" for k, field in enumerate(getattr(kind, "_fields", ())))
    names = set(vars(thing)) if hasattr(thing, "__dict__") else set()
    names.update(*(vars(base) for base in kind.__mro__ if base.__module__.startswith("cctcsp")))
    if dataclasses.is_dataclass(kind):
        names.update(field.name for field in dataclasses.fields(kind))
    for member in names - {"draft", "relations"} if "builder" in kind.__module__ else names:
        if not member.startswith("_") or member in _SPECIAL:
            yield f"{name}.{member}"
            if inspect.isfunction(method := getattr(kind, member, None)):
                yield from parameters_of(f"{name}.{member}", method)


def library():
    for module in (cctcsp, cctcsp.plugin):
        for name in module.__all__:
            thing, name = getattr(module, name), f"{module.__name__}.{name}"
            yield name
            if isinstance(thing, type):
                yield from members_of(name, thing)
                builtin = (base for base in thing.__mro__ if base.__module__ == "builtins")
                yield from (f"{name} is a {base.__name__}" for base in builtin)
            is_bare = isinstance(thing, type) and issubclass(thing, Enum | cctcsp.Undecided)
            if callable(thing) and not is_bare:
                yield from parameters_of(name, thing)


def returned_objects():
    """What users hold without importing its class."""
    movie, late, model = case("movie"), case("movie_too_late"), cctcsp.Model()
    event = model.event("a", 0, 9, 1)
    analysis, propagated = cctcsp.analyze(movie), cctcsp.propagate(movie)
    miss = cctcsp.solve(late, engine="tabu", max_moves=50)
    objects = {
        "count()": cctcsp.count(movie),
        "explain()": cctcsp.explain(late),
        "explain().conflict": cctcsp.explain(late).conflict,
        "relax()": cctcsp.relax(late),
        "analyze()": analysis,
        "analyze().variables[]": analysis.variables["Pizza"],
        "analyze().variables[].active": analysis.variables["Pizza"].active,
        "analyze().variables[].start": analysis.variables["Pizza"].start,
        "propagate()": propagated,
        "propagate().outcome": propagated.outcome,
        "propagate().outcome.events[]": propagated.outcome.events["Pizza"],
        "solve().best": miss.best,
        "solve().checked": miss.checked,
        "Problem.clock": movie.clock,
        "Problem.events[]": movie.events["Pizza"],
        "Problem.events[].duration": movie.events["Pizza"].duration,
        "Problem.constraints[]": movie.constraints[0],
        "Problem.activations[]": movie.activations[0],
        "Model.event()": event,
        "Model.event().start": event.start,
        "Model.event().before()": event.before(event),
        "Model.composite()": model.composite("c", event),
        "Model.parameter()": model.parameter("p", range(3)),
        "Model.when()": model.when(event),
        "Run()": cctcsp.plugin.Run(),
        "InputError()": cctcsp.InputError("a fault"),
        "EngineFault()": cctcsp.EngineFault("an engine", ["a fault"]),
    }
    for name, thing in objects.items():
        yield from members_of(name, thing)


def engines():
    for name in engine_names():
        engine = get_engine(name)
        yield f"engine {name}"
        yield from (f"engine {name} {capability}" for capability in engine.capabilities)
        for option in engine.options():
            yield f"engine {name} takes {option.name}={option.default!r}"
            if option.kind is str:
                yield from (f"engine {name} takes {option.name}: {c}" for c in option.choices)
    yield from (
        f"engine flag {f}" for each in engine_flags() for f in each.opts + each.secondary_opts
    )


def flags_of(name, command):
    yield name
    own = {parameter.name for parameter in engine_flags()}
    for parameter in command.params:
        if parameter.name not in own:  # those join a command once it has met an unknown flag
            for flag in parameter.opts + parameter.secondary_opts:
                yield f"{name} {flag}"
                yield from (f"{name} {flag} {c}" for c in getattr(parameter.type, "choices", ()))
    if isinstance(command, click.Group):
        context = click.Context(command)
        for each in command.list_commands(context):
            yield from flags_of(f"{name} {each}", command.get_command(context, each))


def keys_of(path, value):
    if isinstance(value, dict):
        for key, part in value.items():
            key = "*" if key in _VARIABLES else key
            yield f"{path}.{key}"
            yield from keys_of(f"{path}.{key}", part)
    elif isinstance(value, list):
        for part in value:
            yield from keys_of(f"{path}[]", part)


def json_keys():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for program, *words in map(str.split, CALLS.strip().splitlines()):
            arguments = [str(CASES / w) if w.startswith("movie") else w for w in words]
            with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()):
                out.buffer = io.BytesIO()
                code = run_command(PROGRAMS[program], program, [*arguments, "--json"])
            call = " ".join([program, *words])
            yield f"{call}: exits with {code}"
            yield from keys_of(f"{call}: ", json.loads(out.getvalue() or out.buffer.getvalue()))


def interface():
    flags = (line for name, program in PROGRAMS.items() for line in flags_of(name, program))
    return {*library(), *returned_objects(), *engines(), *flags, *json_keys()}


if __name__ == "__main__":
    print(*sorted(interface()), sep="\n")
