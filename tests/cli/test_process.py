"""What only a real process shows: signals, pipes, terminals and imports."""

import json
import os
import pty
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import pytest

from tests.known import EXAMPLES

MOVIE = EXAMPLES / "movie.json"
TIMEOUT = 120

# An engine that finds one scenario if asked to, says so, and then ignores every stop.
WITH_STUBBORN_ENGINE = """
import os, signal, time
from cctcsp import Interval, Scenario
from cctcsp.cli.main import main
from cctcsp.plugin import Capability, Engine, register_engine

class Stubborn(Engine):
    capabilities = frozenset({Capability.COMPLETE, Capability.ENUMERATES, Capability.RELAXES})

    def solve(self, problem, run):
        self.enumerate(problem, run, run.found)

    relax = solve

    def enumerate(self, problem, run, emit):
        if problem.name == "finds one":
            emit(Scenario({"a": Interval(3, 8)}))
        os.write(2, b"searching\\n")
        time.sleep(1000)

register_engine("auto", Stubborn())
signal.signal(signal.SIGINT, signal.default_int_handler)  # a test runner may have it ignored
main()
"""


@contextmanager
def started(*arguments, script=None, **settings):
    program = ["-c", script] if script else ["-m", "cctcsp"]
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **settings}
    with subprocess.Popen([sys.executable, *program, *map(str, arguments)], **settings) as process:
        try:
            yield process
        finally:
            process.kill()


def interrupted(*arguments):
    with started(*arguments, "--json", script=WITH_STUBBORN_ENGINE) as process:
        assert process.stderr.readline() == b"searching\n"
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=TIMEOUT)
    assert process.returncode == 130
    assert b"Traceback" not in err
    return out


def test_ctrl_c_prints_and_draws_the_best_so_far(saved, tmp_path):
    plan = saved(name="finds one", events={"a": [0, 20, 5]}, minimize="makespan")
    result = json.loads(interrupted("solve", plan, "--html", tmp_path / "best.html"))
    assert (result["status"], result["objective"]) == ("feasible", 8)
    assert "makespan 8" in (tmp_path / "best.html").read_text(encoding="utf-8")


def test_ctrl_c_prints_the_count_so_far(saved):
    total = json.loads(interrupted("count", saved(name="finds one", events={"a": [0, 20, 5]})))
    assert (total["count"], total["complete"]) == (1, False)


@pytest.mark.parametrize("name", ["solve", "explain", "relax", "analyze"])
def test_ctrl_c_before_any_answer(saved, name):
    answer = json.loads(interrupted(name, saved(events={"a": [0, 20, 5]})))
    assert (answer["status"], answer["reason"]) == ("unknown", "interrupted")


def test_a_listing_ends_quietly_at_a_closed_pipe(saved):
    endless = saved(events={name: [0, 99, 1] for name in "abcdefgh"})
    with started("enumerate", endless, "--json") as process:
        assert json.loads(process.stdout.readline())["events"].keys() == set("abcdefgh")
        process.stdout.close()
        assert (process.wait(TIMEOUT), process.stderr.read()) == (0, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a full device")
def test_a_full_disk_is_a_message():
    with open("/dev/full", "wb") as full, started("solve", MOVIE, stdout=full) as process:
        assert b"cannot write to standard output" in process.stderr.read()
        assert process.wait(TIMEOUT) == 2


def test_names_survive_an_ascii_locale(saved):
    plan, env = saved(events={"café": [0, 5, 5]}), {**os.environ, "PYTHONIOENCODING": "ascii"}
    with started("solve", plan, env=env) as process:
        assert b"caf\\xe9" in process.stdout.read()
        assert process.wait(TIMEOUT) == 0


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_progress_and_colour_unless_declined(saved, no_color):
    env = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
    screen, line = pty.openpty()
    settings = {"script": WITH_STUBBORN_ENGINE, "stdout": line, "stderr": line, "env": env}
    plan = saved(name="finds one", events={"a": [0, 9, 5]}, minimize="cost")
    with started("solve", plan, **settings) as process:
        os.close(line)
        shown = b""
        while b"solving, " not in shown or b"searching" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        with suppress(OSError):  # how Linux ends a terminal
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert b" s  cost 0\r\n" in shown
    assert b"Timeline" in shown
    assert (b"\x1b" in shown) == (not no_color)


def test_a_small_solve_imports_nothing_heavy():
    script = """
import sys
from cctcsp.cli.group import command
from cctcsp.cli.shell import run_command

assert run_command(command, "cctcsp", sys.argv[1:]) == 0
print(*sys.modules, file=sys.stderr)
"""
    with started("solve", MOVIE, script=script) as process:
        modules = set(process.communicate(timeout=TIMEOUT)[1].decode().split())
    assert "cctcsp.report.timeline" in modules
    assert not modules & {"ortools", "pysat", "pandas", "psutil", "cctcsp.report.html"}


def test_an_output_never_replaces_the_file_on_standard_input(tmp_path):
    plan = tmp_path / "plan.json"
    plan.write_bytes(MOVIE.read_bytes())
    with plan.open() as stdin:
        words = [sys.executable, "-m", "cctcsp", "solve", "-", "--html", plan]
        done = subprocess.run(words, stdin=stdin, capture_output=True, timeout=TIMEOUT)
    assert (done.returncode, plan.read_bytes()) == (2, MOVIE.read_bytes())


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_no_fault_of_ours():
    with open("/dev/full", "w") as full:
        words = [sys.executable, "-m", "cctcsp", "--help"]
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, timeout=TIMEOUT)
    assert done.returncode == 2
    assert done.stderr.startswith(b"error: cannot write")
