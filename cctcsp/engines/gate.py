"""No engine, prover or exporter sees a problem with a feature that it has not declared."""

from collections.abc import Iterator, Set
from contextlib import suppress

from cctcsp.engines.protocol import Capability, Engine
from cctcsp.engines.registry import engine_names, get_engine
from cctcsp.errors import Undecided
from cctcsp.model import Feature, Problem


def engine_for(problem: Problem, name: str, needs: Capability | None = None) -> Engine:
    """The only way to get an engine that is then handed a problem."""
    engine = get_engine(name, needs)
    require_features(problem, f"engine {name}", engine.features)
    return engine


def require_features(problem: Problem, taker: str, declared: Set[Feature]) -> None:
    """Raises `Undecided`, naming the features and an engine that takes them."""
    if missing := problem.features.difference(declared):
        other = next(_engines_that_take(problem), None)
        advice = f"engine {other} takes" if other else "no installed engine takes"
        features = " or ".join(sorted(missing))
        raise Undecided(f"{taker} does not take {features}; {advice} this instance")


def _engines_that_take(problem: Problem) -> Iterator[str]:
    for name in engine_names():
        with suppress(Exception):  # a broken plug-in takes nothing
            if problem.features.issubset(get_engine(name).features):
                yield name
