"""Users keep proofs. These tests guard what ties such a proof to its instance."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import cctcsp
from cctcsp.calls.prove import check_proof
from reformulate.cnf.engine import Sat
from tests.known import ROOT

STORED = Path(__file__).parent / "stored"

DIGESTS = {1: "a6eaf3aed0eb360d"}
"""Never change an entry. Raise `Sat.encoding_version`, and add one."""


@pytest.mark.parametrize("hash_seed", ["1", "2"])
def test_the_clauses_are_those_of_this_version_in_every_process(hash_seed):
    script = "from tests.reformulate.cnf.corpus import digest; print(digest())"
    printed = subprocess.check_output(
        [sys.executable, "-c", script],
        cwd=ROOT,
        env={**os.environ, "PYTHONHASHSEED": hash_seed},
        text=True,
    )
    assert printed.strip() == DIGESTS[Sat.encoding_version]


@pytest.mark.parametrize("name", ["version-1-infeasible", "version-1-optimal"])
def test_a_stored_proof_still_opens(name):
    folder = STORED / name
    version = json.loads((folder / "result.json").read_text())["encoder"]["version"]
    check = check_proof(cctcsp.load(folder / "instance.json"), folder)
    assert check.faults == ()
    assert check.valid == check.tied == (version == Sat.encoding_version)
