"""The program of the solver's process. Its argument is its parent's id.

It reads pickles: the settings, then batches of clauses (arrays) and the arguments of `solve`
(tuples). To each of the latter it replies with an `Outcome`.
"""

import ctypes
import os
import pickle
import signal
import sys
from array import array
from typing import BinaryIO

from reformulate.cnf.solver.backend import Backend, Outcome

_PR_SET_PDEATHSIG = 1
_CONFLICTS_BETWEEN_LOOKS = 50_000


def serve(parent: int, requests: BinaryIO, replies: BinaryIO) -> None:
    watched = _die_with_parent()
    backend = Backend(pickle.load(requests))
    while os.getppid() == parent:
        request = pickle.load(requests)
        if isinstance(request, array):
            backend.add(request)
            continue
        assumptions, conflicts = request
        if watched or conflicts is not None:
            outcome = backend.solve(assumptions, conflicts)
        else:
            outcome = _solve_while_wanted(backend, assumptions, parent)
        pickle.dump(outcome, replies)
        replies.flush()


def _solve_while_wanted(backend: Backend, assumptions: list[int], parent: int) -> Outcome:
    conflicts = 0
    while True:
        outcome = backend.solve(assumptions, _CONFLICTS_BETWEEN_LOOKS)
        conflicts += outcome.conflicts
        if outcome.satisfiable is not None or os.getppid() != parent:
            return outcome._replace(conflicts=conflicts)


def _die_with_parent() -> bool:
    """Whether the system will end this process if its parent is killed. Else we have to look."""
    return sys.platform == "linux" and not ctypes.CDLL(None).prctl(
        _PR_SET_PDEATHSIG, int(signal.SIGKILL)
    )


def main() -> None:
    private_output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a solver prints must not get among the replies
    serve(int(sys.argv[1]), sys.stdin.buffer, private_output)
