"""Each limit at its real size, in a process that has a cap on memory and on processor time."""

import os
import re
import subprocess
import sys

import pytest

from cctcsp.formats import limits
from tests import known

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces both caps")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
import cctcsp
for path in sys.argv[1:]:
    try:
        print(repr(cctcsp.load(path)))
    except cctcsp.InputError as error:
        print(error.faults[0])
"""


def xcsp3(variables, constraints=""):
    sections = f"<variables>{variables}</variables><constraints>{constraints}</constraints>"
    return f'<instance format="XCSP3" type="CSP">{sections}</instance>'


def many_events():
    return '{"events":{' + "".join(map('"{}":0,'.format, range(limits.EVENTS + 1))) + "}}"


ALL_BUT_0 = "<allDifferent><list>x[]</list><except>0</except></allDifferent>"
TWICE = "<allDifferent>x[] x[]</allDifferent>"
LONG_SUM = "p+" * limits.EXPRESSION_LENGTH
BEYOND = [
    (lambda: "[" * 10**6, "at most 64 levels of nesting"),
    (lambda: '{"if":' * 10**5, "at most 64 levels of nesting"),
    (lambda: "<a>" * 10**6, "at most 64 levels of nesting"),
    (many_events, "at most 1,000,000 events"),
    (lambda: "[" + "[]," * limits.VALUES + "]", "at most 10,000,000 values"),
    (lambda: "[" + "[0,0]," * (limits.TABLE_ROWS + 1) + "]", "at most 20,000,000 table rows"),
    (lambda: f'{{"events": {{"a": [0, 1, "{LONG_SUM}"]}}}}', "at most 10,000 characters"),
    (lambda: '{"events": {"a": [0, 1, ' + "9" * 10**6 + "]}}", "beyond the limit"),
    (lambda: '{"events": {"a": [0, 1, 1e999999]}}', "beyond the limit"),
    (lambda: "999999999999 #huge\n.\n", "at most 1,000,000 events"),
    (lambda: "0 999999999999: (0 0)\n", "at most 1,000,000 events"),
    (lambda: "999999999999 999999999999\n0 1\n", "job 1"),
    (lambda: "1 1 1\n999999999999 999999999999 1 1\n", "job 1 ends before"),
    (lambda: "1 1\n" + "0 1 " * 3 * limits.EVENTS, "at most 1,000,000 events"),
    (lambda: xcsp3('<array id="x" size="[99999][99999]">0</array>'), "at most 1,000,000 events"),
    (lambda: xcsp3('<array id="x" size="[9999]">0..9</array>', ALL_BUT_0), "1,000,000 pairs"),
    (lambda: xcsp3('<array id="x" size="[500001]">0</array>', TWICE), "1,000,000 variables"),
    (lambda: '<!DOCTYPE a [<!ENTITY b "bb">]><a>&b;</a>', "<!DOCTYPE> is not supported"),
]


def outcomes(*paths):
    command = [sys.executable, "-c", CAPPED, *map(str, paths)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves memory
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


def test_what_is_beyond_a_limit_is_refused(tmp_path):
    paths = [tmp_path / str(number) for number in range(len(BEYOND))]
    for path, (text, _) in zip(paths, BEYOND, strict=True):
        path.write_text(text())
    messages = outcomes(*paths)
    for path in paths:
        path.unlink()
    for message, (_, cause) in zip(messages, BEYOND, strict=True):
        assert cause in message


def test_a_huge_file_and_an_endless_stream_are_refused(tmp_path):
    with open(tmp_path / "sparse", "wb") as file:
        file.truncate(8 * limits.FILE_BYTES)
    messages = outcomes(tmp_path / "sparse", "/dev/zero")
    assert ["at most 256 MB" in message for message in messages] == [True, True]


def test_a_plan_of_100_000_events_is_within_the_limits(saved):
    events = ",".join(f'"e{k}": [{k}, {k + 9}, 2]' for k in range(100_000))
    assert "events=100000" in outcomes(saved(f'{{"events": {{{events}}}}}'))[0]


def test_the_manual_states_each_limit():
    manual = (known.ROOT / "docs" / "format.md").read_text()
    stated = re.findall(r"^\|[^|]+\| ([\d,]+)", manual.partition("## Limits")[2], re.MULTILINE)
    figures = [value for name, value in vars(limits).items() if name.isupper()]
    assert stated == [f"{figure:,}" for figure in [limits.FILE_BYTES // 2**20, *figures[1:]]]
