import json
import os
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest
from distributed import LocalCluster

from cctcsp import InputError
from compare.campaign import Campaign, Interrupted, cluster
from compare.campaign.journal import Journal
from tests.compare.campaign_work import squared_in_a_worker, stall_once
from tests.compare.processes import TIMEOUT, running, wait_for
from tests.known import CASES

SQUARES = [{"number": number, "square": number**2} for number in range(20)]


def tasks(count=20):
    return ((str(number), number) for number in range(count))


def in_order(records):
    return sorted(records, key=lambda record: record["number"])


def test_several_jobs_give_each_record_once():
    records = []
    Campaign(jobs=2).run(squared_in_a_worker, tasks(), records.append)
    assert in_order(records) == SQUARES


def test_an_interrupted_run_resumes_even_from_half_a_line(tmp_path):
    journal, done, records = tmp_path / "journal", [], []

    def work(_, number):
        done.append(number)
        return SQUARES[number]

    def interrupt(record):
        if record["number"] == 7:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted):
        Campaign(journal=journal).run(work, tasks(), interrupt)
    journal.write_bytes(journal.read_bytes() + b'{"key": "8", "rec')
    campaign = Campaign(journal=journal)
    campaign.run(work, tasks(), records.append)
    assert (records, done, campaign.resumed) == (SQUARES, list(range(20)), 8)
    assert [json.loads(line)["record"] for line in journal.read_text().splitlines()] == SQUARES


@pytest.mark.parametrize("content", ["my notes\n", "my notes", '{"events": {}}\n'])
def test_a_file_that_is_no_journal_is_refused_and_left_alone(tmp_path, content):
    (path := tmp_path / "notes").write_text(content)
    with pytest.raises(InputError, match="line 1: this is no journal"):
        Journal(path)
    assert path.read_text() == content


def test_two_runs_cannot_share_a_journal(tmp_path):
    with closing(Journal(tmp_path / "journal")), pytest.raises(InputError, match="another run"):
        Journal(tmp_path / "journal")


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach a scheduler"):
            Campaign(scheduler=address).run(squared_in_a_worker, tasks(), print)


def test_a_cluster_without_workers_is_named_once_and_waited_for():
    warnings, records = [], []
    local = {"processes": False, "host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(n_workers=0, threads_per_worker=1, **local) as empty:

        def warn(text):
            warnings.append(text)
            empty.scale(1)

        address = empty.scheduler_address
        Campaign(scheduler=address, warn=warn).run(squared_in_a_worker, tasks(1), records.append)
    assert warnings == [f"the cluster at {address} has no worker; waiting for one to join"]
    assert records == SQUARES[:1]


@pytest.fixture
def scheduler(tmp_path, unruly):
    """The address of a real cluster on loopback, with two workers."""
    file = tmp_path / "scheduler.json"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    common += ["--scheduler-file", file]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with ExitStack() as stack:
        stack.enter_context(running("-m", "dask", "scheduler", "--port", 0, *common, **quiet))
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        for _ in range(2):
            own = ["--no-nanny", "--nthreads", 1, "--local-directory", tmp_path]
            stack.enter_context(running("-m", "dask", "worker", *own, *common, **quiet))
        yield json.loads(file.read_text())["address"]


def test_a_cluster_loses_and_repeats_nothing_when_a_worker_is_killed(
    scheduler, tmp_path, compare, fuzz
):
    def kill_the_stalled_worker():
        wait_for((tmp_path / "stalled").exists)
        os.kill(int((tmp_path / "stalled").read_text()), signal.SIGKILL)

    records, journal = [], tmp_path / "journal"
    stalling = ((key, (number, str(tmp_path))) for key, number in tasks())
    with ThreadPoolExecutor() as threads:
        killing = threads.submit(kill_the_stalled_worker)
        Campaign(scheduler=scheduler, journal=journal).run(stall_once, stalling, records.append)
        killing.result(TIMEOUT)
    assert in_order(records) == SQUARES
    assert len(journal.read_text().splitlines()) == 20

    # Both programs run on what is left of the cluster, and find what they find here.
    files = (CASES / "movie.json", CASES / "movie_too_late.json")
    ran = compare(*files, "--engines", "brute,liar", "--scheduler", scheduler, "--json")
    agreement = {line["file"]: line["agree"] for line in ran.lines}
    assert (ran.code, agreement) == (1, {str(files[0]): False, str(files[1]): True})
    arguments = ("--engines", "honest", "--tier", "small", "--cases", 60, "--json")
    there, here = fuzz(*arguments, "--scheduler", scheduler).json, fuzz(*arguments).json
    assert there["cases"] == 60
    assert all(there[key] == here[key] for key in ("verdicts", "questions", "features", "agree"))
