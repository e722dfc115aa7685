"""Users' programs depend on these names. Add to the lists with care, and never take away."""

import pytest

import cctcsp
import cctcsp.plugin

LIBRARY = """
    EngineFault InputError Interval Model Problem Progress Result Scenario Status Undecided
    analyze check count explain load load_all propagate relax scenarios solve
"""
PLUGIN = "Answer Capability Engine Option Run register_engine solve_by_tightening"


@pytest.mark.parametrize(("module", "names"), [(cctcsp, LIBRARY), (cctcsp.plugin, PLUGIN)])
def test_the_public_names(module, names):
    assert module.__all__ == names.split()
    assert [getattr(module, name).__name__ for name in module.__all__] == names.split()
    assert set(module.__all__) <= set(dir(module))


def test_a_misspelt_name_is_an_attribute_error():
    assert not hasattr(cctcsp, "slove")
