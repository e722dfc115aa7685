import cctcsp
from cctcsp.report.explanation import of_explanation, sections
from tests.known import EXAMPLES, problem


def told(**document):
    return sections(cctcsp.explain(problem(**document)))


def then(first, second, gap=0):
    return {"from": first, "to": second, "end_to_start": {"min": gap}}


def test_the_late_movie_is_told_with_names_clock_times_and_both_cases():
    explanation = cctcsp.explain(cctcsp.load(EXAMPLES / "movie_too_late.json"))
    assert of_explanation(explanation).summary == "3 constraints and 2 rules cannot hold together"
    parts = sections(explanation)
    assert "Watch_Movie always happens, as Movie 1, Movie 2 or Movie 3." in parts["What happens"]
    assert "Store detour lasts 35m, between 7:15 pm and 8:10 pm." in parts["When it can happen"]
    # The detour leaves at 7:15 at best, and the last show begins at 7:45.
    early, late = parts["Why that fails"]
    assert early.startswith("If Lisa's pick-up ends at 7:30 pm or earlier, at best Store detour")
    assert early.endswith("That is 5m too late: Watch_Movie must start by 7:45 pm.")
    assert "Direct drive ends at 7:46 pm" in late
    assert "That is 1m too late" in late
    assert "Mike" not in str(explanation)


def test_a_short_window_is_named_after_the_chain_that_leads_to_it():
    parts = told(
        events={"a": [0, 9, 1], "b": [0, 9, 1], "c": [2, 4, 3], "idle": [0, 9, 1]},
        activations=[{"if": ["b"], "activate": "c"}, {"if": ["a"], "activate": "b"}],
    )
    assert parts["What happens"] == [
        "a always happens.",
        "If a happens, then b happens (activations[1]).",
        "If b happens, then c happens (activations[0]).",
    ]
    assert parts["Why that fails"] == ["The window of c, 2 to 4, is too short: it needs 3."]


def test_a_short_window_of_an_initial_event_needs_no_constraint():
    parts = told(events={"fine": [0, 9, 1], "tight": [0, 1, 2]})
    assert parts["Why that fails"] == ["The window of tight, 0 to 1, is too short: it needs 2."]
    assert "What must hold" not in parts


def test_a_chain_is_added_up():
    events = {"a": [0, 99, 3], "b": [0, 99, 4], "c": [0, 10, 2]}
    assert told(events=events, constraints=[then("b", "c"), then("a", "b", 2)])[
        "Why that fails"
    ] == [
        "At best a ends at 3, so b ends at 9, so c starts at 9. "
        "That is 1 too late: c must start by 8."
    ]


def test_a_strict_allen_relation_costs_one_unit():
    events = {"a": [0, 4, 2], "b": [0, 4, 2]}
    parts = told(events=events, constraints=[{"from": "b", "to": "a", "allen": ["after"]}])
    assert "That is 1 too late" in parts["Why that fails"][0]


def test_a_circle_is_named_however_wide_the_windows():
    events = {"a": [0, 10**12, 3], "b": [0, 10**12, 4]}
    (why,) = told(events=events, constraints=[then("a", "b"), then("b", "a")])["Why that fails"]
    assert why == "Wherever a and b lie, the demands on them contradict each other by 7."


def test_a_circle_of_allen_relations_counts_every_duration():
    events = {name: [0, 100, 5] for name in "abc"}
    strict = [{"from": a, "to": b, "allen": "before"} for a, b in ("ab", "bc")]
    (why,) = told(events=events, constraints=[*strict, then("c", "a")])["Why that fails"]
    assert why.endswith("each would lie 17 after itself.")  # 5 + 1 + 5 + 1 + 5


def test_a_crowded_room_lists_only_those_who_crowd_it():
    events = {"a": [0, 5, 3], "later": [50, 60, 3], "b": [0, 5, 3]}
    parts = told(events=events, constraints=[{"disjoint": list(events), "name": "room"}])
    assert parts["What must hold"] == ['a and b do not overlap (constraint "room").']
    assert parts["Why that fails"] == [
        "It takes 6 to do a and b one after another. But from 0 to 5 is only 5."
    ]


def test_each_pick_is_a_case():
    parts = told(
        events={"bus": [0, 99, 30], "taxi": [0, 99, 12], "talk": [10, 20, 10]},
        composites={"ride": ["bus", "taxi"]},
        constraints=[then("bus", "talk"), then("taxi", "talk")],
    )
    by_bus, by_taxi = parts["Why that fails"]
    assert by_bus.startswith("If bus happens")
    assert "20 too late" in by_bus
    assert "2 too late" in by_taxi


def test_a_pick_that_fails_by_no_sum_is_not_passed_over():
    parts = told(
        events={"bus": [0, 99, 30], "taxi": [1, 99, 2, 2], "talk": [10, 20, 10]},
        composites={"ride": ["bus", "taxi"]},
        constraints=[{"from": "ride", "to": "talk", "end_to_start": 0}],  # a taxi ends at odd times
    )
    by_bus, others = parts["Why that fails"]
    assert by_bus.startswith("If bus happens")
    assert others == "Every other case fails too."


def test_a_point_that_must_meet_is_told_what_to_write():
    def advice(duration):
        events = {"a": [0, 9, 5], "b": [0, 4, duration]}
        parts = told(events=events, constraints=[{"from": "a", "to": "b", "allen": "meets"}])
        return " ".join(parts["What to change"])

    assert '"end_to_start": 0' in advice(0)
    assert "end_to_start" not in advice(1)


def test_a_long_conflict_is_cut_short():
    events = {f"e{k}": [0, 69, 1] for k in range(70)}
    parts = told(events=events, constraints=[then(f"e{k}", f"e{k + 1}") for k in range(69)])
    assert parts["What must hold"][60:] == ["... and 9 more."]
    assert ", so on, so " in parts["Why that fails"][0]
