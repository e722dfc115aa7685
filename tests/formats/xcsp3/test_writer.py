"""The judge is ACE, the XCSP3 solver that comes with pycsp3."""

import re
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import pytest

import cctcsp
from cctcsp.formats.xcsp3.writer import write_xcsp3
from cctcsp.model import Objective
from tests import known
from tests.formats.samples import FRB, JOB_SHOP

ONCE_WRONG = ("random.jsonl:160", "random.jsonl:279")


def ace(problems, folder):
    """For each, the number of solutions; with an objective, its optimum or None."""
    package = find_spec("pycsp3")
    if not (package and shutil.which("javac")):
        pytest.skip("needs pycsp3 and a Java development kit")
    [jar] = Path(package.origin).parent.glob("solvers/ace/*.jar")
    files = [folder / f"case{number}.xml" for number in range(len(problems))]
    for file, problem in zip(files, problems, strict=True):
        file.write_text(write_xcsp3(problem), encoding="utf-8")
    java = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Duser.language=en", "-cp", jar]
    command = [*java, Path(__file__).with_name("AceOnEach.java"), *files]
    output = subprocess.run(command, capture_output=True, text=True, check=True, cwd=folder).stdout
    return list(map(answer_in, output.split("FILE ")[1:], problems, files))


def answer_in(report, problem, file):
    [verdict] = re.findall(r"^s (.*)", report, re.MULTILINE)
    if verdict == "UNSATISFIABLE":
        return None if problem.minimize else 0
    if not problem.minimize:
        return int(re.search(r"FOUND SOLUTIONS +([\d,]+)", report)[1].replace(",", ""))
    shift = re.search(r"add (-?\d+) to each time", file.read_text(encoding="utf-8"))
    origin = int(shift[1]) if shift and problem.minimize == "makespan" else 0
    return origin + int(re.findall(r"cost='(-?\d+)'", report)[-1])


def test_ace_finds_the_known_counts_and_optima(tmp_path, read):
    tasks = {name: [0, 4, 1] for name in "abc"}
    machine = known.problem(events=tasks, constraints=[{"disjoint": list(tasks)}])
    # Too many starts to list, of which 1, 4 and 7 are early enough.
    steps = known.problem(
        events={"a": [1, 40_000, 1, 3]}, constraints=[{"of": "a", "end": {"max": 9}}]
    )
    questions = {
        "machine": (machine, 4 * 3 * 2),
        "machine, optimum": (machine.minimizing(Objective.MAKESPAN), 3),
        "job shop": (read(JOB_SHOP), 16),
        "steps": (steps, 3),
    }
    for position, (name, problem, answer) in enumerate(known.all_cases()):
        if name.endswith(".json") or position % 10 == 0 or name in ONCE_WRONG:
            questions[name] = problem.minimizing(None), answer["count"]
            if problem.minimize:
                questions[f"{name}, optimum"] = problem, answer.get("optimum")
    found = ace([problem for problem, _ in questions.values()], tmp_path)
    assert dict(zip(questions, found, strict=True)) == {k: v for k, (_, v) in questions.items()}


def test_tables_alone_stay_tables_that_the_reader_takes(read):
    assert cctcsp.count(read(write_xcsp3(read(FRB))), engine="brute").count == 3


def test_names_stay_text():
    problem = known.problem(name="--> &", events={"</var>\"'\0é": [0, 1, 1]})
    root = ElementTree.fromstring(write_xcsp3(problem))
    assert (root.get("note"), root[0][0].get("note")) == ("--> &", "start of </var>\"'\\x00é")


def test_what_would_be_huge_is_refused():
    wide = known.problem(parameters={"p": {"min": 0, "max": 10**9}}, events={"a": [0, "p", 1]})
    with pytest.raises(cctcsp.InputError, match="too large to write as XCSP3"):
        write_xcsp3(wide)
