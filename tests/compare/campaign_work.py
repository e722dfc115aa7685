"""Work for campaigns. It is a module of its own so that other processes can import it."""

import os
import time
from pathlib import Path


def square(number):
    return number * number


def squared_in_a_worker(pool, number):
    with pool.worker("squares") as worker:
        return {"number": number, "square": worker.call(square, number, seconds=120)}


def stall_once(pool, task):
    """The first attempt at task 7 leaves the id of its process in a file, and never ends."""
    number, folder = task
    note = Path(folder, "stalled")
    if number == 7 and not note.exists():
        note.with_suffix(".part").write_text(str(os.getpid()))
        note.with_suffix(".part").replace(note)
        time.sleep(600)
    return squared_in_a_worker(pool, number)
