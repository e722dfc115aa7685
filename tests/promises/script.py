"""A user's script, on purpose without a `__main__` guard. It writes what it saw to a JSON file.

It leads a process group, so that its Ctrl-C reaches its children too, as a terminal's does.
"""

import json
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

import cctcsp
from cctcsp.plugin import Run

TIMEOUT = 60
report, movie, *engines = sys.argv[1:]


def too_hard():
    """Six colours for Mycielski's graph that needs seven. No clique or short proof shows that."""
    size, edges = 2, [(0, 1)]
    for _ in range(5):
        shadows = [pair for a, b in edges for pair in ((a, size + b), (b, size + a))]
        edges += shadows + [(size + a, 2 * size) for a in range(size)]
        size = 2 * size + 1
    events = {f"e{a}": [0, 6, 1] for a in range(size)}
    constraints = [{"disjoint": [f"e{a}", f"e{b}"]} for a, b in edges]
    return cctcsp.Problem.from_dict({"events": events, "constraints": constraints})


def wait_for(condition):
    give_up = time.monotonic() + TIMEOUT
    while not condition() and time.monotonic() < give_up:
        time.sleep(0.01)


def leftovers():
    threads = [thread for thread in threading.enumerate() if thread is not threading.main_thread()]
    return [*map(repr, threads + psutil.Process().children(recursive=True))]


def lasting_leftovers():
    wait_for(lambda: not leftovers())
    return leftovers()


def handlers():
    return [signal.getsignal(number) for number in signal.valid_signals()]


def hears_ctrl_c():
    """`getsignal` does not see a handler that compiled code has installed."""
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        return True
    return False


def press_ctrl_c_during_the_search(engine):
    if engine == "brute":  # which builds nothing, so its thread is at the search at once
        wait_for(lambda: any(thread.name == "cctcsp" for thread in threading.enumerate()))
    else:
        searching.wait(TIMEOUT)
    if engine == "sat":  # which moves a long search to a process
        wait_for(psutil.Process().children)
    time.sleep(0.05)
    os.killpg(os.getpid(), signal.SIGINT)


def interrupted(engine):
    searching.clear()
    threading.Thread(target=press_ctrl_c_during_the_search, args=[engine]).start()
    try:
        return cctcsp.solve(TOO_HARD, engine=engine, workers=2, time_limit=3 * TIMEOUT).reason
    except KeyboardInterrupt:
        return "interrupted"


def observe(engine):
    seen, before = {}, handlers()
    with ThreadPoolExecutor(2) as pool:
        both = pool.map(lambda _: cctcsp.solve(MOVIE, engine=engine).status, range(2))
        seen["from threads"] = list(both)
    seen["from the main thread"] = cctcsp.solve(MOVIE, engine=engine).status
    limited = cctcsp.solve(TOO_HARD, engine=engine, workers=2, time_limit=0.1)
    seen["time limit"] = [limited.status, limited.reason, lasting_leftovers()]
    seen["ctrl-c"] = [interrupted(engine), lasting_leftovers()]
    seen["handlers kept"] = handlers() == before and hears_ctrl_c()
    return seen


def announcing(built):
    def announce(run):
        built(run)
        searching.set()

    return announce


searching = threading.Event()
Run.built = announcing(Run.built)
MOVIE, TOO_HARD = cctcsp.load(movie), too_hard()
Path(report).write_text(json.dumps({engine: observe(engine) for engine in engines}))
