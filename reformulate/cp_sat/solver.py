"""Runs CP-SAT on a model, under a run's limits.

It calls the compiled module directly. The usual `cp_model` wrapper adds nothing that a finished
model needs, and takes a second to import pandas.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ortools.sat.python import cp_model_helper as native

from cctcsp.engines.run import Run
from cctcsp.errors import Undecided
from reformulate.cp_sat.model import TOO_LARGE, Model, hint_text

Solution = Sequence[int]

_EXACT_AS_FLOAT = 2**52
_BACKSTOP_SECONDS = 5


class Outcome(NamedTuple):
    """A search is `finished` once it has its answer: a solution, the best one, all, or none.

    `core` holds those of the model's assumptions that suffice for infeasibility.
    """

    finished: bool
    solution: Solution | None
    core: frozenset[int]
    reason: str | None = None


class Solver:
    """Holds the loaded model for any number of searches. `effort` is their deterministic time."""

    def __init__(self, model: Model, run: Run) -> None:
        self._model = model
        self._run = run
        self.effort = 0.0
        self._proto = native.CpModelProto()
        for chunk in model.chunks():
            run.check()
            if not self._proto.merge_text_format(chunk):
                raise Undecided(TOO_LARGE)
        run.stats.update(variables=len(model.domains), constraints=len(model.constraints))
        run.built()

    def start_from(self, solution: Solution) -> None:
        self._proto.clear_solution_hint()
        self._proto.merge_text_format(hint_text(dict(enumerate(solution))))

    def search(
        self,
        parameters: Mapping[str, object],
        on_solution: Callable[[Solution], None] | None = None,
        on_bound: Callable[[int], None] | None = None,
    ) -> Outcome:
        """Whatever a callback raises ends the search, and passes on."""
        wrapper = native.SolveWrapper()
        wrapper.set_parameters(self._parameters(parameters))
        listener = _Listener(wrapper, on_solution, on_bound)
        if on_solution:
            wrapper.add_solution_callback(listener)
        if on_bound and self._bounds_are_exact():
            wrapper.add_best_bound_callback(listener.on_bound)
        try:
            with self._run.on_stop(wrapper.stop_search):
                response = wrapper.solve(self._proto)  # type: ignore[no-untyped-call]
        finally:
            listener.close()
        self._count(response)
        if listener.error:
            raise listener.error
        return self._outcome(response)

    def _parameters(self, chosen: Mapping[str, Any]) -> native.SatParameters:
        stage_effort = chosen.get("max_deterministic_time", math.inf)
        settings = {
            **chosen,
            "random_seed": self._run.seed % 2**31,
            # CP-SAT's handler outlives the search, and the next Ctrl-C would kill the process.
            "catch_sigint_signal": False,
            # The gap is measured in floats, in which two large objectives may look equal.
            "absolute_gap_limit": 0,
            # It stops before a limit that its next step might overrun, so ours must come first.
            "max_time_in_seconds": self._run.seconds_left + _BACKSTOP_SECONDS,
            "max_deterministic_time": min(stage_effort, self._run.effort - self.effort),
        }
        parameters = native.SatParameters()
        text = " ".join(f"{name}:{value}" for name, value in settings.items())
        if not parameters.merge_text_format(text):
            raise RuntimeError(f"CP-SAT does not take the parameters {text}")
        return parameters

    def _bounds_are_exact(self) -> bool:
        """CP-SAT reports bounds as floats."""
        objective = self._model.objective
        return (
            objective is not None and max(map(abs, self._model.extent(objective))) < _EXACT_AS_FLOAT
        )

    def _count(self, response: Any) -> None:
        stats = self._run.stats
        stats["conflicts"] = stats.get("conflicts", 0) + response.num_conflicts
        stats["branches"] = stats.get("branches", 0) + response.num_branches
        self.effort += response.deterministic_time
        stats["deterministic_time"] = self.effort

    def _outcome(self, response: Any) -> Outcome:
        status = response.status.name
        if status == "MODEL_INVALID":
            if "overflow" in response.solution_info or "int64" in response.solution_info:
                raise Undecided(TOO_LARGE)
            raise RuntimeError(f"CP-SAT refused the model: {response.solution_info:.200}")
        core = response.sufficient_assumptions_for_infeasibility
        return Outcome(
            status in ("OPTIMAL", "INFEASIBLE"),
            list(response.solution) if status in ("OPTIMAL", "FEASIBLE") else None,
            frozenset(number + 1 if number >= 0 else number for number in core),
        )


class _Listener(native.SolutionCallback):
    """Keeps what a callback raises: on one of CP-SAT's threads it would abort the process."""

    def __init__(
        self,
        wrapper: native.SolveWrapper,
        on_solution: Callable[[Solution], None] | None,
        on_bound: Callable[[int], None] | None,
    ) -> None:
        super().__init__()
        self.error: BaseException | None = None
        self._stop: Callable[[], None] | None = wrapper.stop_search
        self._on_solution = on_solution
        self._on_bound = on_bound

    def OnSolutionCallback(self) -> None:
        self._call(self._on_solution, list(self.Response().solution))  # type: ignore[no-untyped-call]

    def on_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            self._call(self._on_bound, math.floor(bound))

    def close(self) -> None:
        """Breaks a cycle through compiled code, which the collector cannot see."""
        self._stop = None

    def _call(self, callback: Callable[[Any], None] | None, argument: object) -> None:
        if callback and self._stop and not self.error:
            try:
                callback(argument)
            except BaseException as error:
                self.error = error
                self._stop()
