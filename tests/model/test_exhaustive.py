"""A kind that is added to the model alone fails mypy wherever it must be handled."""

import re
import subprocess
import sys

import pytest

from tests.known import ROOT

pytest.importorskip("mypy")

NEW_KIND = '''
@dataclass(frozen=True)
class New{0}:
    """It has every attribute that the other kinds share, so only a dispatch can object."""

    of: str
    variables: tuple[str, ...]
    label: str | None = None
    description: str | None = None


{0} = New{0} | '''

EDITS = {
    "cctcsp/model/relations.py": {
        f"\n{union} = ": NEW_KIND.format(union) for union in ("Relation", "Condition")
    },
    "cctcsp/model/problem.py": {'    COST = "cost"\n': '    COST = "cost"\n    NEW = "new"\n'},
}

EVERY_KIND = "cctcsp/model/problem.py cctcsp/engines/brute.py"
BOTH_USES = "cctcsp/model/relations.py cctcsp/wording/phrases.py compare/fuzz/features.py"
MUST_HANDLE = {
    "NewRelation": f"""
        {EVERY_KIND} {BOTH_USES} cctcsp/certify/scenario.py cctcsp/formats/instance/writer.py
        native_search/network/network.py reformulate/null_form/build.py
    """,
    "NewCondition": f"""
        {EVERY_KIND} {BOTH_USES} cctcsp/certify/definitions.py native_search/network/atoms.py
        reformulate/null_form/relations.py cctcsp/formats/xcsp3/relations.py
    """,
    "Objective.NEW": f"""
        {EVERY_KIND} cctcsp/certify/definitions.py native_search/backtracking/worker.py
        reformulate/null_form/build.py reformulate/cp_sat/encoding.py reformulate/cnf/encoding.py
        compare/fuzz/rewrite/times.py cctcsp/formats/xcsp3/writer.py
    """,
}


def test_mypy_names_every_place_that_must_handle_a_new_kind(tmp_path):
    arguments = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path / "cache"]
    for number, (path, edits) in enumerate(EDITS.items()):
        text = (ROOT / path).read_text()
        for old, new in edits.items():
            assert text.count(old) == 1
            text = text.replace(old, new)
        (shadow := tmp_path / f"{number}.py").write_text(text)
        arguments += ["--shadow-file", path, shadow]
    printed = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True).stdout
    for kind, places in MUST_HANDLE.items():
        stopped = re.findall(rf'^(\S+?):\d+: error: .*"assert_never".*{kind}', printed, re.M)
        assert set(places.split()) - set(stopped) == set(), kind
