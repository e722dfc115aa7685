"""The third party's engine of docs/extending.md, installed and fuzzed as that page says."""

import re
import shlex
import tomllib

import pytest

from tests.known import ROOT


def block(language):
    page = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
    return re.search(rf"^```{language}\n(.*?)^```$", page, re.M | re.S)[1]


@pytest.mark.parametrize(
    ("slip", "code"),
    [(("", ""), 0), (("range(start, event", "range(start + 1, event"), 1)],
    ids=["as written", "if it forgot points"],
)
def test_the_example_joins_the_harness(install, fuzz, slip, code):
    site = install(tomllib.loads(block("toml"))["project"]["entry-points"]["cctcsp.engines"])
    (site / "guess.py").write_text(block("python").replace(*slip))
    _, *arguments = shlex.split(block("sh"))
    ran = fuzz(*arguments, "--max-failures", 1, "--json")
    assert ran.code == code
    assert [failure["events"] for failure in ran.json["failures"]] == [1] * code
    assert code or ran.json["engines"]["guess"]["answered"] >= 20
