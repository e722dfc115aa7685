"""CP-SAT's parameters, chosen by the shape of the model."""

from reformulate.cp_sat.encoding import Encoding
from reformulate.null_form.build import Purpose

Parameters = dict[str, object]


def parameters_for(encoding: Encoding, workers: int, presolve: bool) -> Parameters:
    chosen: Parameters = {"num_workers": workers, "linearization_level": 0}
    if encoding.purpose is Purpose.LIST:
        # With several workers CP-SAT reports a complete listing that has gaps.
        chosen |= {"enumerate_all_solutions": True, "num_workers": 1}
    if not presolve:
        chosen["cp_model_presolve"] = False
    return chosen
