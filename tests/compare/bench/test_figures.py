import pytest

from compare.bench.contenders.calls import engines
from compare.bench.design import Part, Point
from compare.bench.instances import generated
from compare.bench.measurement import Measurement
from compare.bench.report import cells
from compare.bench.report.page import Page
from compare.bench.results import Results, Timing
from compare.bench.suites import speed_report

LIMIT = 100


def results_of(**searches):
    """Two instances. None stands for a run that gave up after a second."""
    point = Point("row", generated("rb", 2), engines(*searches))
    results = Results(Part("part", "Title", [point], LIMIT, report=None))
    for name, times in searches.items():
        for instance, seconds in zip(point.instances, times, strict=True):
            spent = dict.fromkeys(("seconds", "search", "process"), seconds or 1)
            status = "feasible" if seconds else "unknown"
            results.add(
                point, instance, name, Measurement(status=status, decided=bool(seconds), **spent)
            )
    return results, point


def first_row(page):
    row = next(line for line in page.lines if line.startswith("| row"))
    return [cell.strip() for cell in row.strip("|").split("|")]


def test_an_undecided_run_counts_at_the_limit():
    results, point = results_of(peer=(4, None))
    assert results.timing("peer", "search", point) == Timing(pytest.approx(20), 1)  # √(4 · 100)
    assert results.timing("absent", "search", point) is None


def test_the_lead_is_over_the_best_peer_and_marked_as_a_bound(tmp_path, monkeypatch):
    monkeypatch.setattr(Page, "plot", lambda *_: None)
    results, _ = results_of(auto=(0.25, 1), slow=(50, 50), fast=(4, None), tiny=(0.25, 0.25))
    page = Page(tmp_path / "page", "Title")
    speed_report.race(["slow", "fast"], ["tiny"], results, page)
    assert first_row(page) == ["row", "2", "0.50", "50.0", "20.0 (1)", "0.25", "≥ 40.0", "0.50"]


def test_auto_is_held_against_the_best_single_engine(tmp_path):
    results, _ = results_of(auto=(3.1, 3.1), one=(1, 4), other=(5, 5))
    page = Page(tmp_path / "page", "Title")
    speed_report.auto(results, page)
    assert first_row(page)[-1] == "1.0"  # 3.1 = 1.5 · √(1 · 4) + 0.1


@pytest.mark.parametrize(
    ("above", "below", "text"), [(0, 0, "2.0"), (1, 0, "≥ 2.0"), (0, 1, "≤ 2.0"), (1, 1, "~ 2.0")]
)
def test_a_ratio_shows_which_side_was_cut_off(above, below, text):
    assert cells.ratio(Timing(4, above), Timing(2, below)) == text


def test_numbers():
    values = [None, 0, 0.00123, 0.1, 0.999, 12.34, 99.99, 12345.6]
    assert list(map(cells.number, values)) == [
        "-",
        "0",
        "0.0012",
        "0.10",
        "1.0",
        "12.3",
        "100",
        "12,346",
    ]


def test_a_name_cannot_break_a_table(tmp_path):
    page = Page(tmp_path / "page", "Title")
    page.table(["a|b"], [["<i>\n"]])
    assert [page.lines[-3].split(), page.lines[-1].split()] == [
        ["|", r"a\|b", "|"],
        ["|", r"\<i\>\\n", "|"],
    ]
