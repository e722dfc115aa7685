# cython: language_level=3, infer_types=True
"""Rules and guarded constraints: unit propagation over atoms."""

import cython
from cython.cimports.native_search.backtracking.kernel.arcs import find_supported, revise
from cython.cimports.native_search.backtracking.kernel.state import (
    DORMANT,
    NONE,
    Atoms,
    Implications,
    States,
)
from cython.cimports.native_search.backtracking.kernel.store import activate, remove
from cython.cimports.native_search.kernel.bits import Bool, Words, i64


@cython.cfunc
@cython.nogil
def examine(s: States, implication: Implications) -> cython.void:
    """Fires it if all its atoms are sure. If it must not fire, falsifies the last one."""
    s.work += 10
    target = implication.target
    if target != NONE and s.status[target] != DORMANT:
        return
    forbidden: Bool = target == NONE or (s.plus and not s.counts[target])
    unsure: Atoms = cython.NULL
    for index in range(implication.atom, implication.atom_end):
        atom = s.atoms + index
        # Falsifying a pairing that is sure fails by itself, which spares the test.
        only_one_left: Bool = forbidden and not unsure and index == implication.atom_end - 1
        if (only_one_left and atom.arc != NONE) or not _is_sure(s, atom):
            if unsure or not forbidden:
                return
            unsure = atom
    if unsure:
        _falsify(s, unsure)
    elif target == NONE:
        s.failed = True
    else:
        activate(s, target)


@cython.cfunc
@cython.nogil
def is_idle(s: States, implication: Implications) -> Bool:
    """True only if the implication has no effect, whatever values the active variables take."""
    if implication.target != NONE and s.status[implication.target] != DORMANT:
        return True
    for index in range(implication.atom, implication.atom_end):
        atom = s.atoms + index
        if not _is_active(s, atom):
            return True
        if atom.arc == NONE and not _meets(s, atom.variable, s.masks + atom.mask):
            return True
    return False


@cython.cfunc
@cython.inline
@cython.nogil
def _is_active(s: States, atom: Atoms) -> Bool:
    if s.status[atom.variable] == DORMANT:
        return False
    return atom.arc == NONE or s.status[s.arcs[atom.arc].target] != DORMANT


@cython.cfunc
@cython.nogil
def _is_sure(s: States, atom: Atoms) -> Bool:
    if not _is_active(s, atom):
        return False
    if atom.arc != NONE:
        find_supported(s, s.arcs + atom.arc)
        return not _meets(s, s.arcs[atom.arc].target, s.scratch)
    variable = s.variables + atom.variable
    s.work += variable.words
    for word in range(variable.words):
        if s.bits[variable.word + word] & ~s.masks[atom.mask + word]:
            return False
    return True


@cython.cfunc
@cython.nogil
def _meets(s: States, variable: i64, values: Words) -> Bool:
    domain = s.bits + s.variables[variable].word
    for word in range(s.variables[variable].words):  # noqa: SIM110
        if domain[word] & values[word]:
            return True
    return False


@cython.cfunc
@cython.nogil
def _falsify(s: States, atom: Atoms) -> cython.void:
    """A dormant variable never prunes another: it may stay inactive."""
    if atom.arc != NONE:
        arc = s.arcs + atom.arc
        if s.status[arc.source] != DORMANT:
            revise(s, arc)
        if s.status[arc.target] != DORMANT:
            revise(s, s.arcs + arc.reverse)
        return
    variable = s.variables + atom.variable
    for word in range(variable.words):
        lost = s.bits[variable.word + word] & s.masks[atom.mask + word]
        if lost:
            remove(s, atom.variable, variable.word + word, lost)
