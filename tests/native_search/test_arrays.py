"""Kernels refuse an array that they would misread."""

import re
from dataclasses import replace

import numpy as np
import pytest

from cctcsp.engines.run import Run
from native_search.backtracking import structs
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
        Boxes(rows=spoil(np.ones((3, 8), np.int64)), sure=flags, stop_flag=bytearray(1))
    labels = spoil(np.ones((3, 3), np.int32))
    with pytest.raises(TypeError, match="a kernel needs"):
        close_paths(labels, bytearray(1), pending=pending, sure=flags, proper=flags)


MIRRORS = {
    "kernel/segments.pxd": [Segment],
    "local/kernel/state.pxd": [
        lanes.Variable,
        local.Conjunction,
        lanes.Edge,
        lanes.Arc,
        views.View,
    ],
    "backtracking/kernel/state.pxd": [
        structs.Variable,
        structs.Column,
        structs.Arc,
        structs.Atom,
        structs.Implication,
    ],
    "backtracking/kernel/packing.pxd": [structs.Trigger, structs.Block],
    "backtracking/kernel/beliefs.pxd": [structs.Link],
}


@pytest.mark.parametrize(("file", "row"), [(f, row) for f, rows in MIRRORS.items() for row in rows])
def test_a_row_has_the_fields_of_its_struct(file, row):
    text = re.sub(" *#.*", "", (ROOT / "native_search" / file).read_text())
    lines = re.search(rf"struct {row.__name__}:\n((?: +i\d+ \w+(?:, \w+)*\n)+)", text)[1]
    assert tuple(re.findall(r"\b(?!i\d)\w+", lines)) == row._fields
