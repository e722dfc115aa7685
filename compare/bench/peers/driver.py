"""CaDiCaL and CP-SAT as programs: `driver.py SOLVER FILE`. Each searches on one core.

It is run by its path and imports nothing of this project, so a peer's process pays for its own
libraries only. It has no time limit: whoever starts it, ends it.
"""

import sys
from collections.abc import Callable
from pathlib import Path

SEARCH_BEGINS = "c searching"

Search = Callable[[], bool | None]


def _cadical(path: Path) -> Search:
    from pysat.solvers import Cadical195

    solver = Cadical195()
    with path.open() as file:
        for line in file:
            if line.strip() and line[0] not in "cp":
                solver.add_clause(list(map(int, line.split()[:-1])))
    return lambda: bool(solver.solve())


def _cp_sat(path: Path, *, presolve: bool = True) -> Search:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    if not model.proto.parse_text_format(path.read_text(encoding="utf-8")):
        sys.exit(f"{path} is no CP-SAT model in text form")
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 0
    if not presolve:
        solver.parameters.cp_model_presolve = False
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0
    verdicts = {cp_model.OPTIMAL: True, cp_model.FEASIBLE: True, cp_model.INFEASIBLE: False}
    return lambda: verdicts.get(solver.solve(model))


_SOLVERS: dict[str, Callable[[Path], Search]] = {
    "cadical": _cadical,
    "cp-sat": _cp_sat,
    "cp-sat-clauses": lambda path: _cp_sat(path, presolve=False),
}


def main() -> None:
    search = _SOLVERS[sys.argv[1]](Path(sys.argv[2]))
    print(SEARCH_BEGINS, flush=True)
    words = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}
    print(f"s {words[search()]}", flush=True)


if __name__ == "__main__":
    main()
