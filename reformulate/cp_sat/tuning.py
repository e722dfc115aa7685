"""CP-SAT's parameters, chosen by the shape of the model.

A search has stages. The first is a short look by one worker, which settles most models sooner
than threads start, and otherwise leaves a good scenario for the next to start from. A stage ends
after counted work, never after a time, so that a run with one worker repeats exactly.
"""

from typing import Any

from cctcsp.model import Objective
from reformulate.cp_sat.encoding import Encoding
from reformulate.cp_sat.model import MANY_RANGES, WIDE, Model
from reformulate.null_form.build import Purpose
from reformulate.null_form.form import TRUE

Parameters = dict[str, Any]

_LEAN: Parameters = {
    "linearization_level": 0,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "use_sat_inprocessing": False,
}
"""On schedules, the LP and the probing cost more time than they save."""

_WITH_LP: Parameters = {"linearization_level": 2, "max_deterministic_time": 0.03}
"""The LP adds up the load of alternative machines, which takes clause learning exponential time.

Where that settles a model it does so near the root, so a longer stage would only slow the others.
"""

_FIRST_LOOK_CONFLICTS = 2000
_CONFLICTS_PER_BISECTION = 100
_FEW_INTERVALS = 30
_MANY_INTERVALS = 2000
_SAFE_PRODUCT = 2**52
_SAFE_PRODUCT_WITH_WIDTH = 2**60
_MANY_TABLE_ROWS = 10_000
_FULL_PORTFOLIO_WORKERS = 4
"""From here on CP-SAT's own mix of searches includes the ones that are picked below."""


def stages_for(encoding: Encoding, workers: int, presolve: bool) -> list[Parameters]:
    """The last stage has no limit of its own."""
    if encoding.purpose is Purpose.LIST:
        # With several workers CP-SAT reports a complete listing that has gaps.
        stages = [_alone(encoding) | {"enumerate_all_solutions": True}]
    elif encoding.purpose is Purpose.EXPLAIN:
        # Presolve can do little under assumptions, and has been seen to spoil cores.
        stages = [_alone(encoding) | {"cp_model_presolve": False}]
    else:
        stages = [_first_look(encoding), _full_search(encoding, workers)]
        if workers < _FULL_PORTFOLIO_WORKERS and _chooses_machines(encoding):
            stages.insert(1, _alone(encoding) | _WITH_LP)
    always = _against_slow_propagation(encoding) | _against_wrong_answers(encoding)
    # Presolve adds sets range by range, in quadratic time, and cannot be stopped in that.
    if not presolve or encoding.model.most_ranges > MANY_RANGES:
        always["cp_model_presolve"] = False
    return [stage | always for stage in stages]


def _against_wrong_answers(encoding: Encoding) -> Parameters:
    """Faults of OR-Tools 9.15, each of which gives a false `infeasible` or a false optimum."""
    chosen: Parameters = {
        # This inference mishandles variables with factors, and presolve may bring in its own.
        "auto_detect_greater_than_at_least_one_of": False,
        # Presolve's reasoning by dominance loses solutions of a difference that has gaps.
        "keep_all_feasible_solutions_in_presolve": True,
    }
    # The older propagator errs on an interval with a factor, which presolve would bring back.
    if _may_overflow(encoding.model) or (encoding.may_creep and encoding.form.disjoints):
        # The other workers run presolve as well.
        chosen |= _LEAN | {"cp_model_presolve": False, "num_workers": 1, "subsolvers": []}
    return chosen


def _may_overflow(model: Model) -> bool:
    """Presolve errs once products near 64 bits.

    It makes factors of its own: two values become a Boolean times their distance.
    """
    factor, number = model.largest_factor, model.largest_number
    if factor > 1 and factor * number > _SAFE_PRODUCT:
        return True
    return model.widest() * factor * number > _SAFE_PRODUCT_WITH_WIDTH


def _against_slow_propagation(encoding: Encoding) -> Parameters:
    model = encoding.model
    chosen: Parameters = {}
    if model.objective is not None:
        least, most = model.extent(model.objective)
        if most - least > WIDE:
            chosen["binary_search_num_conflicts"] = _CONFLICTS_PER_BISECTION
    if encoding.may_creep:
        # The newer propagator detects no cycle through a factor, and cannot be stopped in one.
        chosen["new_linear_propagation"] = False
    return chosen


def _alone(encoding: Encoding) -> Parameters:
    rows = sum(len(table.rows) for _, table in encoding.form.tables)
    return _LEAN | {"num_workers": 1, "cp_model_presolve": rows < _MANY_TABLE_ROWS}


def _first_look(encoding: Encoding) -> Parameters:
    chosen = _alone(encoding) | {"max_number_of_conflicts": _FIRST_LOOK_CONFLICTS}
    intervals = sum(map(len, encoding.form.disjoints))
    if encoding.purpose is Purpose.SOLVE and _pays_to_go_by_time(encoding.model, intervals):
        chosen |= {
            "search_branching": "FIXED_SEARCH",
            "stop_after_first_solution": encoding.model.objective is not None,
            "max_number_of_conflicts": _FIRST_LOOK_CONFLICTS + intervals,
        }
    return chosen


def _pays_to_go_by_time(model: Model, intervals: int) -> bool:
    """Placing tasks in the order of time gives a tight schedule at once.

    The default search gives a very loose one, in quadratic time. But it does not creep: after a
    conflict, the order of time tries the next start, of which a wide window has too many.
    """
    if model.objective is not None:
        return intervals > _FEW_INTERVALS
    return intervals > _MANY_INTERVALS and model.widest() <= WIDE


def _chooses_machines(encoding: Encoding) -> bool:
    spans = (span for machine in encoding.form.disjoints for span in machine)
    return encoding.purpose is Purpose.SOLVE and any(span.active != TRUE for span in spans)


def _full_search(encoding: Encoding, workers: int) -> Parameters:
    chosen: Parameters = {"num_workers": workers}
    if workers >= _FULL_PORTFOLIO_WORKERS:
        return chosen
    if encoding.form.disjoints:
        chosen |= _LEAN
    # One search proves. Any other workers improve on its scenarios by neighbourhood search.
    if encoding.purpose is Purpose.RELAX:
        prover, alone = "core", {"optimize_with_core": True, "linearization_level": 0}
    elif encoding.problem.minimize is Objective.COST:
        prover, alone = "max_lp", {"linearization_level": 2}
    else:
        prover, alone = "no_lp", {"linearization_level": 0}
    return chosen | (alone if workers == 1 else {"subsolvers": f'"{prover}"'})
