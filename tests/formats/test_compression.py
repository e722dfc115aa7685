import bz2
import gzip
import lzma
import random
from functools import partial

import pytest

from cctcsp.formats import limits
from cctcsp.formats.compression import unpacked
from tests.formats.samples import FRB, SAMPLES

PACKERS = {
    "gzip": gzip.compress,
    "bzip2": partial(bz2.compress, compresslevel=1),
    "xz": partial(lzma.compress, preset=0),
    "lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE, preset=0),
}
pytestmark = pytest.mark.parametrize(("name", "pack"), PACKERS.items(), ids=PACKERS)


def test_every_format_reads_as_its_text(read, name, pack):
    for text in SAMPLES.values():
        assert read(pack(text.encode())) == read(text)


def test_long_streams_follow_each_other(name, pack):
    one, other = (random.Random(seed).randbytes(100_000) + bytes(10**6) for seed in (1, 2))
    assert unpacked(pack(one) + bytes(4) + pack(other) + bytes(4)) == one + other


def test_a_cut_or_damaged_file_is_refused(refusal, name, pack):
    whole = pack(FRB.encode())
    assert refusal(whole[:-6]) == f"input: cannot unpack the {name} data: the file is cut short"
    assert f"cannot unpack the {name} data" in refusal(whole + b"\xff" + whole[1:])


def test_the_size_limit_holds_for_the_unpacked_text(read, refusal, monkeypatch, name, pack):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    text = FRB.ljust(2**20).encode()
    assert read(pack(text)) == read(FRB)
    for content in (pack(text + b" "), pack(text) + pack(b" "), pack(4 * text)):
        assert refusal(content) == "input: a file may have at most 1 MB once unpacked"
