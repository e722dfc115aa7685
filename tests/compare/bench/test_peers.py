import sys
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pytest

from cctcsp import Undecided
from cctcsp.model import Allen
from compare.bench.contenders.process import run_timed
from compare.bench.instances import Known, generated, stored
from compare.bench.peers.flat import flatten
from compare.bench.peers.relations import write_relation_csp
from compare.bench.peers.shops import PlainModel, PyJobShop
from compare.bench.peers.solvers import Ace, Cadical, CpSat
from compare.bench.peers.yardstick import Yardstick
from tests.known import CASES, case, problem

PEERS = [
    Cadical(),
    Cadical(program=None),
    CpSat(),
    pytest.param(Ace(), marks=pytest.mark.skipif(bool(Ace.obstacle()), reason="ACE cannot run")),
]


def instance_in(path, text=None):
    if text:
        path.write_text(text)
    return stored(path.name, path, [Known()])[0]


def colouring(tmp_path, colours):
    """A triangle, which needs three colours."""
    same = " ".join(f"({colour} {colour})" for colour in range(colours))
    return instance_in(tmp_path / f"{colours}.csp", f"0 1: {same}\n2 1: {same}\n0 2: {same}\n")


def test_a_composite_is_one_variable_over_its_members_starts():
    flat = flatten(
        problem(
            events={"a": [0, 2, 1], "m": [0, 2, 1], "n": [0, 3, 1]},
            composites={"x": ["m", "n"]},
            constraints=[
                {"from": "a", "to": "m", "forbidden": [[0, 1], [0, 2], [-1, 0]]},
                {"from": "n", "to": "a", "forbidden": [[2, 1]]},
                {"from": "m", "to": "n", "forbidden": [[0, 0]]},
            ],
        )
    )
    assert flat.sizes == [2, 5]
    assert list(flat.allowed) == [(0, 1)]
    assert np.argwhere(~flat.allowed[0, 1]).tolist() == [[0, 1], [1, 4]]


def test_only_tables_are_flattened():
    with pytest.raises(Undecided):
        flatten(case("movie"))


@pytest.mark.parametrize("peer", PEERS, ids=repr)
def test_a_peer_on_tables(peer, tmp_path):
    runs = [peer.measure(colouring(tmp_path, colours), 60, tmp_path) for colours in (2, 3)]
    assert [run.status for run in runs] == ["infeasible", "feasible"]
    assert all(run.all_active and run.search >= 0 and run.process > 0 for run in runs)


@pytest.mark.parametrize("peer", PEERS, ids=repr)
def test_a_peer_on_our_export(peer, tmp_path):
    run = peer.measure(instance_in(CASES / "movie_too_late.json"), 60, tmp_path)
    assert (run.status, run.all_active) == ("infeasible", False)


def test_the_relation_csp_has_allens_409_compositions_and_turns_labels_round(tmp_path):
    network = instance_in(
        tmp_path / "net.csp", "2 #\n0 1 ( < m d )\n1 0 ( > mi o )\n2 1 ( s )\n.\n"
    )
    write_relation_csp(network.problem(), tmp_path / "net.xml")
    root = ElementTree.parse(tmp_path / "net.xml").getroot()
    labels = {v.get("id"): [list(Allen)[int(k)] for k in v.text.split()] for v in root.iter("var")}
    assert labels == {"r0_1": ["before", "meets"], "r0_2": list(Allen), "r1_2": ["started_by"]}
    assert root.find(".//supports").text.count("(") == 409
    assert root.find(".//args").text.split() == ["r0_1", "r1_2", "r0_2"]


def test_the_clauses_agree_with_exhaustion_on_lopsided_tables(tmp_path):
    verdicts = set()
    for instance in generated("rb", 8, n=4, p=0.45, r=1, composites=1, members=2):
        flat = flatten(instance.problem())
        feasible = any(
            all(table[values[i], values[j]] for (i, j), table in flat.allowed.items())
            for values in product(*map(range, flat.sizes))
        )
        assert (Cadical().measure(instance, 60, tmp_path).status == "feasible") == feasible
        verdicts.add(feasible)
    assert verdicts == {True, False}


@pytest.mark.parametrize("peer", [PlainModel("", 1), PlainModel("", 2), PyJobShop("", 2)], ids=repr)
def test_a_peer_on_a_flexible_shop(peer, tmp_path):
    # Job 1 is 3 on machine 1, then 2 on machine 3. Job 2 takes 4 on machine 1 or 6 on machine 2.
    # Sharing machine 1 ends at 7 at best, so job 2 goes to machine 2.
    shop = instance_in(tmp_path / "shop.fjs", "2 3 1.3\n2 1 1 3 1 3 2\n1 2 1 4 2 6\n")
    run = peer.measure(shop, 60, tmp_path)
    assert (run.status, run.objective, run.bound) == ("optimal", 6, 6)


def test_a_yardstick_gets_the_matrices_and_the_limit(tmp_path):
    script = tmp_path / "size.py"
    script.write_text(
        "import os, sys; print('infeasible', os.path.getsize(sys.argv[1]) + int(sys.argv[2]), 's')"
    )
    yardstick = Yardstick.parse(f"size='{sys.executable}' '{script}' {{file}} {{seconds}}")
    run = yardstick.measure(colouring(tmp_path, 2), 1000, tmp_path)
    assert (run.status, run.search) == ("infeasible", 1000 + 4 * (2 + 3) + 3 * (4 * 2 + 4))


def test_a_search_is_ended_at_the_limit():
    code = "import time; print('go', flush=True); time.sleep(600)"
    finished = run_timed([sys.executable, "-c", code], 0.05, "go")
    assert finished.stopped
    assert finished.code < 0


def test_peak_memory_is_the_programs_own():
    ballast = np.ones(150 * 2**20, np.uint8)
    small, large = (
        run_timed([sys.executable, "-c", f"b'x' * {size} * 2**20"], 60) for size in (1, 100)
    )
    assert small.peak_megabytes < 100 < large.peak_megabytes < ballast.nbytes / 2**20
