"""The seeded campaign, on every engine."""

from tests.compare.budget import CASES, DECIDERS, SETTINGS


def test_no_engine_is_caught_out(fuzz):
    engines = ",".join(SETTINGS.engines)
    ran = fuzz("--seed", SETTINGS.seed, "--cases", CASES, "--engines", engines, "--json")
    summary = ran.json
    assert summary["failures"] == []
    assert (ran.code, summary["cases"]) == (0, CASES)
    for part in ("tiers", "questions", "rewrites", "features"):
        assert [name for name, count in summary[part].items() if not count] == []
    for name, counts in summary["engines"].items():
        assert counts["answered"] >= CASES * (0.95 if name in DECIDERS else 0.5), name
