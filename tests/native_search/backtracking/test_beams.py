"""Beliefs count the scenarios well, and beams find them without ever ruling one out."""

import math
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import cctcsp
from cctcsp.engines.run import Run
from cctcsp.generate.rb import generate_rb
from native_search.backtracking import belief_graph as graphs
from native_search.backtracking.beams import Beams
from native_search.backtracking.kernel.beam import Beam
from native_search.backtracking.kernel.beliefs import Beliefs
from native_search.backtracking.worker import Strategy, Worker
from tests.known import problem
from tests.native_search.backtracking.layouts import layout_of

STRATEGIES = [Strategy(maintain, plus) for maintain in (False, True) for plus in (False, True)]


def started(layout, strategy=STRATEGIES[-1]):
    worker = Worker(layout, strategy, Run())
    worker.start()
    return worker


def of_tables(sizes, tables):
    """`tables[a, b]` says which pairs of starts are allowed."""
    constraints = [
        {"from": f"e{a}", "to": f"e{b}", "allowed": np.argwhere(table).tolist()}
        for (a, b), table in tables.items()
    ]
    events = {f"e{k}": [0, size, 1] for k, size in enumerate(sizes)}
    return problem(events=events, constraints=constraints)


@pytest.mark.parametrize("sizes", [[9] * 7, [64] * 7, [70, 5, 130, 33, 65, 200, 8]])
def test_on_a_tree_the_beliefs_count_the_scenarios(sizes, monkeypatch):
    monkeypatch.setattr(graphs, "_MOST_PEELINGS", 0)
    chance = np.random.default_rng(0)
    ways, tables = [np.ones(size) for size in sizes], {}
    for child in range(6, 0, -1):
        parent = (child - 1) // 2
        # Uneven rows, or the mean tightness alone would give the count.
        shares = chance.uniform(0.2, 1, (sizes[parent], 1)) ** 2
        tables[parent, child] = chance.random((sizes[parent], sizes[child])) < shares
        ways[parent] *= tables[parent, child] @ ways[child]
    layout = layout_of(of_tables(sizes, tables))
    beliefs = Beliefs(graphs.belief_graph(layout), words=layout.each_variable.words)
    beam = Beam(started(layout).memory, beliefs)
    beam.widen(1, 0)
    beam.advance(10**7)
    assert beam.log_scenarios == pytest.approx(math.log(ways[0].sum()), abs=0.1)


def test_variables_with_plenty_of_values_are_left_out():
    # Each table leaves a quarter of 32 values: 8 at the tail's end, and 2 after two tables.
    quarter = np.add.outer(np.arange(32), np.arange(32)) % 4 == 0
    triangle, tail = [(0, 1), (1, 2), (0, 2)], [(2, 3), (3, 4)]
    layout = layout_of(of_tables([32] * 5, dict.fromkeys(triangle + tail, quarter)))
    names = layout.network.domains.names
    assert {names[node] for node in graphs.belief_graph(layout).nodes} == {"e0", "e1", "e2"}
    assert graphs.belief_graph(layout_of(of_tables([32] * 5, dict.fromkeys(tail, quarter)))) is None


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_beams_alone_find_a_scenario_or_go_on(strategy):
    verdicts = []
    for p in range(62, 88, 2):
        instance = generate_rb(16, p / 100, composites=2, members=2, initial=0.6, seed=p)
        verdicts.append(cctcsp.solve(instance, engine="sat").status)
        layout = layout_of(instance)
        searcher = Beams(layout, lambda layout=layout: started(layout, strategy), (1, 1)).acquire()
        slices = [searcher.work_a_slice() for _ in range(40)]
        found = [done.answer.scenario for done in slices if done.answer]
        assert None not in found  # a beam never answers infeasible
        assert bool(found) == (verdicts[-1] == "feasible")
        assert not any(cctcsp.check(instance, scenario) for scenario in found)
    assert min(verdicts.count("feasible"), verdicts.count("infeasible")) >= 3


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_both_versions_of_a_message_are_the_sum_of_its_supports(tmp_path):
    source = """
    #include <stdio.h>
    #include "native_search/backtracking/kernel/messages.h"
    int main(void) {
      uint8_t weights[64], block[512], message[64];
      while (fread(weights, 64, 1, stdin) && fread(block, 512, 1, stdin))
        for (long groups = 1; groups <= 8; groups++) {
          sum_supports(message, weights, block, groups), fwrite(message, 64, 1, stdout);
          sum_supports_plainly(message, weights, block, groups), fwrite(message, 64, 1, stdout);
        }
    }"""
    program, root = tmp_path / "sums", Path(__file__).parents[3]
    build = ["cc", "-O1", "-I", root, "-x", "c", "-", "-o", program]
    subprocess.run(build, input=source.encode(), check=True)
    chance = np.random.default_rng(0)
    for most in (2, 10, 40, 256):
        weights = chance.integers(most, size=64, dtype=np.uint8)
        block = chance.integers(256, size=(8, 64), dtype=np.uint8)
        supports = np.unpackbits(block, axis=0, bitorder="little") * weights[:, None].astype(int)
        expected = np.minimum(supports.cumsum(axis=0)[7::8], 255).repeat(2, axis=0)
        given = weights.tobytes() + block.tobytes()
        printed = subprocess.run(program, input=given, capture_output=True, check=True).stdout
        assert list(printed) == expected.ravel().tolist()
