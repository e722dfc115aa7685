"""The pages in real Chromium. Without one on the PATH these tests skip."""

import shutil

import pytest

import cctcsp
from cctcsp.report.html.comparison import Compared, EngineRun, comparison_page
from cctcsp.report.html.page import explanation_page, relaxation_page, result_page
from cctcsp.report.verdict import Verdict
from tests.known import problem
from tests.report.plans import AWKWARD_NAMES, evening, one_after_another

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
STEPS = [f"step {k}" for k in range(500)]


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        pytest.skip("no Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page from a file. It must raise no error and fetch nothing else."""
    path, troubles = tmp_path / "page.html", []

    def open_page(markup, width=1200, **settings):
        path.write_text(markup, encoding="utf-8")
        page = browser.new_page(viewport={"width": width, "height": 800}, **settings)
        page.on("pageerror", troubles.append)
        page.on("console", troubles.append)
        page.on("request", lambda sent: sent.url == path.as_uri() or troubles.append(sent))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert troubles == []


def row(page, name):
    return page.locator(".row").filter(has=page.get_by_title(name, exact=True)).first


def edges(locator):
    box = locator.bounding_box()
    return box["x"], box["x"] + box["width"]


def focused(page):
    return page.locator(":focus .name").inner_text()


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def test_bars_and_windows_lie_at_their_times_without_any_script(show):
    page = show(result_page(evening()), java_script_enabled=False)

    def tick(text):
        return pytest.approx(sum(edges(page.locator(".tick", has_text=text))) / 2, abs=1)

    walk = row(page, "walk")
    assert edges(walk.locator(".bar")) == (tick("7:30 pm"), tick("8:00 pm"))
    assert edges(walk.locator(".window")) == (tick("7:00 pm"), tick("8:00 pm"))
    text = page.inner_text("body")
    assert "dinner picked soup instead" in text
    assert "needs taxi, which does not happen" in text
    assert "200 ms" in text


def test_names_stay_text(show):
    room = {"disjoint": AWKWARD_NAMES, "name": AWKWARD_NAMES[1]}
    title = AWKWARD_NAMES[3] + AWKWARD_NAMES[0]
    page = show(result_page(one_after_another(AWKWARD_NAMES, name=title, constraints=[room])))
    assert page.title() == page.inner_text("h1") == title
    assert page.locator(".name").all_inner_texts() == [*AWKWARD_NAMES, AWKWARD_NAMES[1]]
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)


def test_500_events_by_keyboard_alone(show):
    page = show(result_page(one_after_another(STEPS)))
    press = page.keyboard.press
    assert not overflows(page)
    for key in ("Tab", "Tab", "End", "Tab"):  # past the filter, to the closest zoom, into the chart
        press(key)
    assert focused(page) == "step 0"
    for key in ("End", "ArrowUp", "Enter"):
        press(key)
    assert focused(page) == "step 498"
    assert "4980 \N{EN DASH} 4990, for 10" in page.inner_text(".row[open] dl")
    left, right = edges(page.locator(":focus .bar"))
    assert edges(page.locator(":focus .label"))[1] <= left < right - 20 < 1200
    assert (
        0 < page.locator(".axis").bounding_box()["y"] < page.locator(":focus").bounding_box()["y"]
    )
    press("Shift+Tab")
    press("Shift+Tab")
    page.keyboard.type("STEP 49")
    assert page.locator(".row:visible").count() == 11  # 49, and 490 to 499


def test_a_long_name_fits_a_telephone(show):
    page = show(result_page(one_after_another(["x" * 300, "y"], name="z" * 200)), width=380)
    assert not overflows(page)
    assert edges(page.locator(".bar").first)[0] < 380


@pytest.fixture
def clash():
    return problem(
        events={"a": [0, 10, 8], "b": [0, 10, 8], "bystander": [0, 10, 1]},
        constraints=[{"from": "a", "to": "b", "end_to_start": {"min": 0}, "name": "<in turn>"}],
    )


@pytest.mark.parametrize(
    ("call", "draw"), [("explain", explanation_page), ("relax", relaxation_page)]
)
def test_the_trouble_is_marked(show, clash, call, draw):
    page = show(draw(getattr(cctcsp, call)(clash, engine="brute")))
    marked = page.locator(".row:has(.bar.broken) .name")
    assert sorted(name.get_attribute("title") for name in marked.all()) == ["a", "b"]
    assert "<in turn>" in page.inner_text(".trouble")


def test_a_comparison_shows_each_engine_and_its_times(show):
    result = evening()
    runs = [EngineRun(result), EngineRun(result, "crashed: <signal 11>", failed=True)]
    files = [
        Compared(AWKWARD_NAMES[0], Verdict("disagree", "one crashed"), runs),
        Compared("b.json", Verdict("bad input", "it is empty"), []),
    ]
    page = show(comparison_page(files))
    assert page.locator("a").all_inner_texts() == [AWKWARD_NAMES[0], "b.json"]
    good, bad = (" ".join(t.split()) for t in page.locator("#file-1 tbody tr").all_inner_texts())
    assert good == "reasoning feasible scenario 50 ms 200 ms 250 ms"
    assert "failed" in bad
    assert "<signal 11>" in bad
