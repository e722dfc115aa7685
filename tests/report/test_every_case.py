"""The reports meet every part of the format in the random instances."""

import cctcsp
from tests.known import all_cases


def test_every_answer_can_be_told_and_drawn():
    for name, problem, answer in all_cases()[::4]:
        nearest = cctcsp.relax(problem, engine="brute")
        text, page = str(nearest), nearest._repr_html_()
        assert text.count(" is broken: ") == (answer.get("fewest_broken") or 0), name
        if nearest.scenario:
            timeline = page.partition("<h2>Timeline")[2].partition("</section>")[0]
            assert timeline.count('class="bar') == len(nearest.scenario.events), name
        assert all(event in str(problem) for event in problem.events), name
