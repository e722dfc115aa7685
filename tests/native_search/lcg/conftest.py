import pytest

from native_search.lcg import solver


@pytest.fixture(autouse=True)
def _verified_reasons(monkeypatch):
    """As in the debug build."""
    monkeypatch.setattr(solver, "VERIFIES_REASONS", True)
