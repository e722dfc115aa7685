"""DIMACS and DRAT files, a chunk at a time, as arrays of tokens that hold whole clauses."""

import codecs
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from cctcsp.certify.drat.tokens import DELETE, from_binary, from_text

Tokens = NDArray[np.int32]

CHUNK_BYTES = 1 << 20
_OPENING_BYTES = 1 << 20

_HEADER = re.compile(rb"p\s+cnf\s+(\d{1,18})\s+(\d{1,18})")


class Malformed(Exception):
    """The message names the file, the place and the cause."""


def read_formula(path: Path) -> Iterator[Tokens]:
    with path.open("rb") as file:
        variables, promised, line = _read_header(file, path.name)
        clauses = 0
        for tokens in _whole_clauses(_text(file, path.name, line + 1), path.name):
            if (tokens == DELETE).any():
                raise Malformed(f"{path.name}: a formula cannot delete a clause")
            if (largest := np.abs(tokens).max()) > variables:
                raise Malformed(f"{path.name}: variable {largest} is beyond the header's count")
            clauses += len(tokens) - int(np.count_nonzero(tokens))
            yield tokens
    if clauses != promised:
        raise Malformed(f"{path.name}: the header promises {promised} clauses, found {clauses}")


def read_proof(path: Path) -> Iterator[Tokens]:
    """Text or binary, told apart by content."""
    with path.open("rb") as file:
        opening = file.read(_OPENING_BYTES)
        file.seek(0)
        binary = opening.startswith(b"a") or (opening.startswith(b"d") and b"\0" in opening)
        chunks = _binary(file, path.name) if binary else _text(file, path.name, 1)
        for tokens in _whole_clauses(chunks, path.name):
            if ((tokens[1:] == DELETE) & (tokens[:-1] != 0)).any():
                raise Malformed(f"{path.name}: a 'd' stands inside a clause")
            yield tokens


def _read_header(file: BinaryIO, name: str) -> tuple[int, int, int]:
    """The counts of variables and of clauses, and the header's line."""
    for number, line in enumerate(iter(file.readline, b""), 1):
        text = line.removeprefix(codecs.BOM_UTF8).strip()
        if header := _HEADER.fullmatch(text):
            return int(header[1]), int(header[2]), number
        if text and not text.startswith(b"c"):
            break
    raise Malformed(f"{name}: it does not begin with 'p cnf VARIABLES CLAUSES'")


def _text(file: BinaryIO, name: str, line: int) -> Iterator[Tokens]:
    while data := file.read(CHUNK_BYTES) + file.readline():
        tokens = np.empty(len(data), np.int32)
        count, stop = from_text(bytearray(data), tokens)
        line += data.count(b"\n", 0, stop)
        if stop < len(data):
            found = data[stop : stop + 20].split()[0].decode("latin-1")
            raise Malformed(f"{name}, line {line}: {found!a} is no literal")
        yield tokens[:count]


def _binary(file: BinaryIO, name: str) -> Iterator[Tokens]:
    offset, rest = 0, b""
    while fresh := file.read(CHUNK_BYTES + len(rest)):
        data = rest + fresh
        whole = data.rfind(b"\0") + 1  # a zero byte ends a step, and occurs nowhere else
        tokens = np.empty(whole, np.int32)
        count, stop = from_binary(bytearray(data[:whole]), tokens)
        if stop < whole:
            raise Malformed(f"{name}, byte {offset + stop}: this is not binary DRAT")
        offset, rest = offset + whole, data[whole:]
        yield tokens[:count]
    if rest:
        raise Malformed(f"{name}: it ends inside a clause")


def _whole_clauses(chunks: Iterable[Tokens], name: str) -> Iterator[Tokens]:
    unfinished: list[Tokens] = []
    for tokens in chunks:
        ends = np.flatnonzero(tokens == 0)
        whole = ends[-1] + 1 if len(ends) else 0
        if whole:
            yield np.concatenate([*unfinished, tokens[:whole]])
            unfinished = []
        if whole < len(tokens):
            unfinished.append(tokens[whole:])
    if unfinished:
        raise Malformed(f"{name}: it ends inside a clause")
