"""Whether a DRAT proof refutes a DIMACS formula."""

from pathlib import Path
from typing import Protocol

import numpy as np

from cctcsp.certify.drat.backward import Checker
from cctcsp.certify.drat.files import Malformed, Tokens, read_formula, read_proof
from cctcsp.certify.drat.store import Store
from cctcsp.certify.drat.tokens import DELETE

_BYTES_PER_CLAUSE = 16
"""A low guess, which sizes the hash table."""


class Stoppable(Protocol):
    stop_flag: bytearray

    def check(self) -> None: ...


def refutation_fault(formula: Path, proof: Path, run: Stoppable) -> str | None:
    """What is wrong with the proof, or None. Raises `Undecided` once the run stops."""
    try:
        store, first_lemma = _read(formula, proof, run)
    except Malformed as malformed:
        return str(malformed)
    checker = Checker(store, run.stop_flag)
    last = checker.replay()
    unjustified = checker.unwind(last, first_lemma)
    run.check()
    if last < 0:
        return f"{proof.name} ends before it reaches a contradiction"
    if unjustified >= 0:
        lemma = np.count_nonzero(np.asarray(store.steps)[first_lemma : unjustified + 1] > 0)
        return f"lemma {lemma} of {proof.name} does not follow from the clauses before it"
    return None


def _read(formula: Path, proof: Path, run: Stoppable) -> tuple[Store, int]:
    """The clauses of both files, and how many are the formula's."""
    store = Store((formula.stat().st_size + proof.stat().st_size) // _BYTES_PER_CLAUSE)
    chunks = []
    for tokens in read_formula(formula):
        run.check()
        chunks.append(tokens)
    largest = max((int(np.abs(tokens).max()) for tokens in chunks), default=0)
    numbering = _Numbering(min(largest, sum(map(len, chunks))))
    while chunks:
        run.check()
        store.take(numbering.apply(chunks.pop(0)), numbering.variables)
    first_lemma = store.step_count
    for tokens in read_proof(proof):
        run.check()
        store.take(numbering.apply(tokens), numbering.variables)
    return store, first_lemma


class _Numbering:
    """Numbers the variables above `kept` densely, so that a file's size bounds the memory used."""

    def __init__(self, kept: int) -> None:
        self._kept = kept
        self._numbers: dict[int, int] = {}

    @property
    def variables(self) -> int:
        return self._kept + len(self._numbers)

    def apply(self, tokens: Tokens) -> Tokens:
        high = np.flatnonzero((np.abs(tokens) > self._kept) & (tokens != DELETE))
        if len(high):
            distinct, which = np.unique(np.abs(tokens[high]), return_inverse=True)
            numbers = [
                self._numbers.setdefault(old, self.variables + 1) for old in distinct.tolist()
            ]
            tokens[high] = np.sign(tokens[high]) * np.array(numbers)[which]
        return tokens
