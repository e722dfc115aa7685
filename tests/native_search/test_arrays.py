"""Kernels refuse an array that they would misread."""

import re
from dataclasses import replace

import numpy as np
import pytest

from cctcsp.engines.run import Run
from native_search.backtracking.kernel.memory import Memory
from native_search.backtracking.layout import lay_out
from native_search.local.kernel.loop import SearchLoop
from native_search.local.layout import lanes, views
from native_search.local.layout import layout as local
from native_search.network.domains import Segment
from native_search.network.network import lower
from native_search.propagation.boxes import Boxes
from native_search.propagation.paths import close_paths
from tests.known import ROOT, case

FAULTS = {
    "type": lambda array: array.astype(np.float32),
    "stride": lambda array: np.repeat(array, 2, axis=0)[::2],
    "order": np.asfortranarray,
    "width": lambda array: array[:, 1:].copy(),
    "flat": np.ravel,
}
every_fault = pytest.mark.parametrize("spoil", FAULTS.values(), ids=FAULTS)


@every_fault
@pytest.mark.parametrize("name", ["variables", "arcs", "segments"])
def test_backtracking(spoil, name):
    layout = lay_out(lower(case("movie"), Run()), Run())
    spoilt = replace(layout, **{name: spoil(getattr(layout, name))})
    with pytest.raises(TypeError, match="a kernel needs"):
        Memory(spoilt, True, True, 0, bytearray(1))


@every_fault
@pytest.mark.parametrize("name", ["variables", "conjunctions", "views"])
def test_local_search(spoil, name):
    layout = local.Layout(lower(case("movie"), Run()), Run())
    setattr(layout, name, spoil(getattr(layout, name)))
    with pytest.raises(TypeError, match="a kernel needs"):
        SearchLoop(layout, "walk", 0, bytearray(1), 0, 0)


@every_fault
def test_propagation(spoil):
    flags, pending = np.ones(3, np.bool_), np.ones((3, 3), np.bool_)
    with pytest.raises(TypeError, match="a kernel needs"):
        Boxes(spoil(np.ones((3, 8), np.int64)), flags, bytearray(1))
    labels = spoil(np.ones((3, 3), np.int32))
    with pytest.raises(TypeError, match="a kernel needs"):
        close_paths(labels, bytearray(1), pending=pending, sure=flags, proper=flags)


@pytest.mark.parametrize(
    ("file", "row"),
    [
        ("kernel/segments.pxd", Segment),
        *(
            ("local/kernel/state.pxd", r)
            for r in (local.Conjunction, lanes.Edge, lanes.Arc, views.View)
        ),
    ],
)
def test_a_row_has_the_fields_of_its_struct(file, row):
    text = (ROOT / "native_search" / file).read_text()
    fields = re.search(rf"struct {row.__name__}:\s+i\d+ (.*)", text)[1]
    assert tuple(fields.split(", ")) == row._fields
