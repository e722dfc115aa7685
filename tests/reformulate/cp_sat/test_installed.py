import sys
import tomllib

import ortools
import pytest
from ortools.sat.python import cp_model_helper

import cctcsp
from reformulate.cp_sat.engine import CpSat
from reformulate.cp_sat.installed import SERIES
from tests.known import ROOT, case

MISFITS = {
    "9.14.6206 is installed": lambda patch: patch.setattr(ortools, "__version__", "9.14.6206"),
    "9.150.1 is installed": lambda patch: patch.setattr(ortools, "__version__", "9.150.1"),
    "SolveWrapper": lambda patch: patch.delattr(cp_model_helper, "SolveWrapper"),
    "does not load": lambda patch: patch.setitem(sys.modules, "ortools", None),
}


@pytest.mark.parametrize("cause", MISFITS)
def test_an_ortools_that_does_not_fit_gives_unknown(monkeypatch, cause):
    MISFITS[cause](monkeypatch)
    CpSat().warm_up()
    result = cctcsp.solve(case("movie"), engine="cp-sat")
    assert result.status == "unknown"
    assert cause in result.reason
    assert f"needs OR-Tools {SERIES}" in cctcsp.count(case("movie"), engine="cp-sat").reason


def test_the_package_asks_for_that_series_alone():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    major, minor = map(int, SERIES.split("."))
    assert f"ortools>={SERIES},<{major}.{minor + 1}" in project["dependencies"]
