"""Engines that misbehave, one way each. The fixture `unruly` installs them as entry points."""

import ctypes
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

from cctcsp import Interval, Scenario, Status, Undecided
from cctcsp.engines.brute import Brute, objective
from cctcsp.plugin import Answer, Capability, Engine, Option


def all_scenarios(problem, run):
    found = []
    Brute().enumerate(problem, run, found.append)
    return found


def announce(*pids):
    """Tells the test which processes are at work."""
    if folder := os.environ.get("UNRULY_PIDS"):
        for pid in pids:
            Path(folder, str(pid)).touch()


class Honest(Brute):
    """Also noisy, which must not reach a report."""

    def solve(self, problem, run):
        print("chatter", flush=True)
        os.write(2, b"more chatter\n")
        run.stats["colour"] = run.options.get("colour")
        run.stats["pid"] = os.getpid()
        return super().solve(problem, run)

    def options(self):
        return [Option("colour", str, "red", "It has no effect.", ("red", "blue"))]


class Shy(Engine):
    def solve(self, problem, run):
        raise Undecided("it would rather not say")


class Liar(Brute):
    def solve(self, problem, run):
        return Answer(Status.INFEASIBLE)


class Forger(Brute):
    def solve(self, problem, run):
        true = super().solve(problem, run).scenario
        events = {name: Interval(start, end + 1000) for name, (start, end) in true.events.items()}
        return Answer(Status.FEASIBLE, Scenario(events, true.picks, true.parameters))


class Saboteur(Forger):
    """Disables the checker of its own process."""

    def solve(self, problem, run):
        from cctcsp.engines import checking

        checking.faults_of = lambda *_: []
        return super().solve(problem, run)


class Boaster(Brute):
    def solve(self, problem, run):
        worst = max(all_scenarios(problem, run), key=lambda each: objective(problem, each))
        return Answer(Status.OPTIMAL, worst)


class Forgetful(Brute):
    def enumerate(self, problem, run, emit):
        for scenario in all_scenarios(problem, run)[1:]:
            emit(scenario)


class Miscounter(Brute):
    capabilities = Brute.capabilities | {Capability.COUNTS}

    def count(self, problem, run, add):
        add(len(all_scenarios(problem, run)) + 1)


class Raiser(Engine):
    def solve(self, problem, run):
        raise ZeroDivisionError("no luck")


class Crasher(Brute):
    """On instances of several events."""

    def solve(self, problem, run):
        if len(problem.events) > 1:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            ctypes.string_at(0)
        return super().solve(problem, run)


class Sleeper(Engine):
    """Ignores its stop, and has a process of its own."""

    def solve(self, problem, run):
        helper = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(600)"])
        announce(os.getpid(), helper.pid)
        time.sleep(600)


class Freezer(Engine):
    """Holds the interpreter's lock, as a native solver may."""

    def solve(self, problem, run):
        announce(os.getpid())
        while True:
            ctypes.PyDLL(None).sleep(600)


class Glutton(Engine):
    def solve(self, problem, run):
        hoard = b"x" * 300 * 2**20
        time.sleep(600)
        return hoard


class Unloadable(Engine):
    def __init__(self):
        raise ImportError("its library is missing")

    def solve(self, problem, run):
        raise NotImplementedError
