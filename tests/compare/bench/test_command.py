"""Each suite, at a tiny size."""

import csv
import json
import sys

import pytest

from cctcsp.cli.shell import run_command
from compare.bench.command import command
from tests.known import CASES

# Each job needs 3 on machine 0 and then 2 on machine 1: 3 + 3 + 2.
SHOP = "2 2\n0 3 1 2\n0 3 1 2\n"


@pytest.fixture
def bench(tmp_path, capsys, monkeypatch):
    monkeypatch.delenv("CCTCSP_DATA", raising=False)

    def run(line, *more):
        arguments = ["--out", str(tmp_path), *line.split(), *map(str, more)]
        return run_command(command, "cctcsp-bench", arguments), *capsys.readouterr()

    return run


@pytest.fixture
def data(tmp_path):
    def folder(files, answers):
        for name, text in {**files, "answers.json": json.dumps(answers)}.items():
            (tmp_path / "data" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "data" / name).write_text(text)
        return tmp_path / "data"

    return folder


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def test_paper_writes_its_files_and_resumes(bench, tmp_path):
    line = "paper --parts fig16 --points 0.20 --instances 1 --time-limit 60"
    code, page, progress = bench(line)
    assert code == 0
    assert "fig16 0.2: 0 of 7 runs undecided" in progress
    assert (tmp_path / "paper-fig16.md").read_text() == page.removesuffix("\n")
    assert (tmp_path / "paper-fig16.png").read_bytes().startswith(b"\x89PNG")
    runs = rows(tmp_path / "paper-fig16.csv")
    assert {(run["instance"], run["status"]) for run in runs} == {
        ("rb n=50 p=0.5 r=0.2 seed=1000", "feasible")
    }

    journal = (tmp_path / "paper-journal.jsonl").read_text()
    assert bench(line)[:2] == (0, page)
    assert (tmp_path / "paper-journal.jsonl").read_text() == journal


def test_time_outs_are_counted_openly(bench):
    code, page, _ = bench("paper --parts table2 --points 0.7 --instances 1 --time-limit 0.001")
    assert code == 0
    assert "| 0.0010 (1) |" in page


def test_shop_holds_every_answer_against_the_published_one(bench, data, tmp_path):
    network = "1 #cycle\n0 1 ( < )\n1 0 ( < )\n.\n"
    files = {"jobshop/ft06": SHOP, "allen/two.csp": network + "1 #one\n0 1 ( m )\n.\n"}
    answers = {"jobshop/ft06": {"optimum": 8}, "allen/two.csp": {"feasible_each": [False, True]}}
    line = "shop --parts optima,gqr --time-limit 60 --data"
    code, page, _ = bench(line, data(files, answers))
    assert code == 0
    assert {run["objective"] for run in rows(tmp_path / "shop-optima.csv")} == {"8"}
    assert "1 feasible, 1 infeasible, 0 open" in page

    code, page, complaints = bench(line, data(files, {"jobshop/ft06": {"optimum": 9}}))
    assert code == 1
    assert "auto reaches 8, below the bound 9 of the known answer" in page
    assert "error: jobshop/ft06: auto reaches 8" in complaints


def test_scale_times_each_stage_of_a_whole_process(bench, tmp_path):
    assert bench("scale --parts events --points 100")[0] == 0
    read, solve = rows(tmp_path / "scale-events.csv")
    assert float(read["seconds"]) > 0
    assert solve["status"] == "feasible"
    assert float(solve["search"]) < float(solve["seconds"]) < float(solve["process"])
    assert float(solve["peak_megabytes"]) > 10


def test_speed_refutes_a_peer_that_answers_wrongly(bench, data, tmp_path):
    folder = data({"frb/frb35-1.csp": "0 1: (0 0) (1 1)\n"}, {})
    liar = f"liar='{sys.executable}' -c 'print(\"infeasible 0.5\")' {{file}} {{seconds}}"
    line = "speed --parts peers --points frb --time-limit 60 --jobs 2 --data"
    code, page, complaints = bench(line, folder, "--yardstick", liar)
    assert code == 1
    assert "CaDiCaL says feasible, but liar says infeasible" in complaints
    assert "best yardstick ÷ auto" in page
    statuses = {run["contender"]: run["status"] for run in rows(tmp_path / "speed-peers.csv")}
    assert statuses.pop("liar") == "infeasible"
    assert set(statuses.values()) == {"feasible"}


def test_speed_times_the_process_on_a_file_of_the_users(bench, tmp_path):
    line = "speed --parts process --points movie.json --instances 1 --time-limit 60 --file"
    assert bench(line, CASES / "movie.json")[0] == 0
    runs = rows(tmp_path / "speed-process.csv")
    assert [run["contender"] for run in runs] == ["cctcsp solve", "import numpy"]


def test_the_full_preset_has_the_papers_hundred_instances(bench):
    code, listing, _ = bench("paper --preset full --parts table2 --list")
    assert code == 0
    assert listing.splitlines()[1].split()[:2] == ["table2", str(7 * 100 * 5)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("paper --parts fig9", "there is no part 'fig9'; choose from fig10"),
        ("paper --parts fig10 --points 2", "there is no point '2'"),
        ("paper --time-limit nan", "above 0"),
        ("paper --yardstick x", "belong to the suite speed"),
        ("shop", "--data or CCTCSP_DATA"),
        ("speed --parts peers --points frb", "--data or CCTCSP_DATA"),
        ("speed --yardstick program", "expected 'NAME=PROGRAM"),
        ("speed --yardstick x=no-such-program{file}{seconds}", "there is no program"),
    ],
)
def test_bad_usage(bench, line, message):
    code, output, complaints = bench(line)
    assert (code, output) == (2, "")
    assert message in complaints


@pytest.mark.parametrize(
    ("text", "answer", "message"),
    [(SHOP, {"optimum": "8"}, "optimum must be"), ("2 2\n0 3 1 2\n", {}, "ends after 1 of 2 jobs")],
)
def test_bad_data_is_no_fault_of_a_contender(bench, data, text, answer, message):
    code, _, complaints = bench(
        "shop --data", data({"jobshop/ft06": text}, {"jobshop/ft06": answer})
    )
    assert code == 2
    assert message in complaints
