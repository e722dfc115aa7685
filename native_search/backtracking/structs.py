"""The rows of the arrays that the kernels take. The structs of the same names explain them."""

from typing import NamedTuple

NONE = -1


class Variable(NamedTuple):
    word: int
    words: int
    size: int
    rows: int
    width: int
    column: int
    arc: int
    loose_arc: int
    arc_end: int
    implication: int
    trigger: int
    cause: int
    cause_end: int
    segment: int
    segment_end: int
    ordered: int


class Column(NamedTuple):
    word: int
    variable: int = NONE
    edge: int = NONE


class Arc(NamedTuple):
    source: int
    target: int
    edge: int
    reverse: int
    rows: int
    stride: int
    band: int
    band_end: int


class Atom(NamedTuple):
    variable: int
    mask: int = NONE
    arc: int = NONE


class Implication(NamedTuple):
    atom: int
    atom_end: int
    target: int


class Trigger(NamedTuple):
    mask: int
    values: int
    offset: int
    stride: int
    target: int


class Link(NamedTuple):
    receiver: int
    inbox: int
    outbox: int
    block: int


class Block(NamedTuple):
    place: int
    offset: int
    stride: int
    senders: int
    receivers: int
