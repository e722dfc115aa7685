"""Runs the manual's examples as written, in a scratch folder with a copy of examples/.

- A `python` block runs in a name space that the page's blocks share.
- Of a `sh` or `console` block, the commands that start with `cctcsp` run.
- A block after a line that ends in "as `name`:" is saved under that name.
- A `text` block straight after a block that ran shows its output, as do the lines between the
  prompts of a `console` block. Lines may be left out; spacing and run times may differ.
"""

import io
import os
import re
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest

import cctcsp
from tests.known import EXAMPLES, ROOT

PAGES = ["README.md", "docs/tutorial.md", "docs/library.md"]
BLOCK = re.compile(r"(?P<lead>.*?)^```(?P<kind>\w*)\n(?P<body>.*?)^```$", re.M | re.S)


def plain(line):
    return re.sub(r"[\d.]+ m?s\b", "_ s", " ".join(line.split()))


def assert_shows(shown, output):
    remaining = map(plain, output.splitlines())
    for line in map(plain, shown.splitlines()):
        assert line in ("", "...") or line in remaining, f"{line!r} is not in:\n{output}"


def run_command(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        command, shell=True, capture_output=True, encoding="utf-8", env={**os.environ, "PATH": path}
    )
    is_a_no = done.returncode == 1 and "infeasible" in done.stdout
    assert done.returncode == 0 or is_a_no, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


class Reader:
    """Follows one page from top to bottom."""

    def __init__(self):
        self.examples_run = 0
        self._names = {"__name__": "__main__"}

    def follow(self, page):
        output = None
        for lead, kind, body in BLOCK.findall(page):
            if kind == "text" and output is not None and not lead.strip():
                assert_shows(body, output)
            output = None
            if saved := re.search(r"as `([\w.]+)`:\s*$", lead):
                Path(saved[1]).write_text(body, encoding="utf-8")
            elif kind == "python":
                output = self._python(body)
            elif kind in ("sh", "bash", "shell", "console"):
                output = self._shell(body.replace("\\\n", " "))

    def _python(self, code):
        self.examples_run += 1
        with redirect_stdout(io.StringIO()) as printed:
            exec(code, self._names)
        return printed.getvalue()

    def _shell(self, script):
        sessions = re.split(r"^\$ ", script, flags=re.M)[1:] or script.splitlines()
        outputs = []
        for command, _, shown in (session.partition("\n") for session in sessions):
            if command.startswith("cctcsp"):
                self.examples_run += 1
                outputs.append(run_command(command))
                assert_shows(shown, outputs[-1])
        return "".join(outputs)


@pytest.fixture
def reader(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return Reader()


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run_as_written(reader, page):
    reader.follow((ROOT / page).read_text(encoding="utf-8"))
    assert reader.examples_run


@pytest.mark.parametrize(
    "page", ["```python\nprint(1)\n```\n\n```text\n2\n```", "```sh\ncctcsp solve absent.json\n```"]
)
def test_a_wrong_example_is_noticed(reader, page):
    with pytest.raises(AssertionError):
        reader.follow(page)


def test_the_reference_covers_the_public_names():
    reference = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    methods = [name for name in vars(cctcsp.Model) if not name.startswith("_")]
    for name in (*cctcsp.__all__, *methods):
        assert re.search(rf"`(\w+\.)?{name}\b", reference), name


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name
)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    targets = re.findall(r"\]\(([^):#]+)[#)]", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
