from itertools import combinations

import pytest
from ortools.sat.python.cp_model_helper import CpModelProto

import cctcsp
from cctcsp.engines.run import Run
from cctcsp.model import LARGEST
from reformulate.cp_sat.engine import CpSat
from tests.known import problem

APART = ["before", "meets", "met_by", "after"]


def solve(**document):
    return cctcsp.solve(problem(**document), engine="cp-sat", workers=1)


def count(**document):
    counted = cctcsp.count(problem(**document), engine="cp-sat", workers=1)
    assert counted.complete
    return counted.count


@pytest.fixture
def exported(tmp_path):
    def export(**document):
        CpSat().export(problem(**document), Run(), tmp_path / "model")
        proto = CpModelProto()
        assert proto.parse_text_format((tmp_path / "model").read_text())
        return proto

    return export


def pairwise(names, allen):
    return [{"from": a, "to": b, "allen": allen} for a, b in combinations(names, 2)]


def test_the_size_does_not_depend_on_the_windows(exported):
    def size(horizon):
        proto = exported(
            horizon=horizon,
            parameters={"p": {"min": 1, "max": 9}},
            events={
                "a": {"duration": {"min": 1}},
                "b": {"duration": 5, "step": 7},
                "c": {"duration": "60 / p", "step": "p"},
                "d": {"duration": 2},
            },
            composites={"x": ["b", "c"]},
            constraints=[
                {"disjoint": ["a", "x", "d"]},
                {"from": "a", "to": "x", "allen": ["before", "during"]},
                {"from": "a", "to": "d", "forbidden": [[1, 2], [3, 4]]},
            ],
            activations=[{"if": [{"of": "a", "end": {"max": 30}}], "activate": "d"}],
        )
        return len(proto.variables), len(proto.constraints)

    assert size(10**3) == size(10**9) == size(LARGEST)  # each leaves the same rest in steps of 7


def test_pairwise_relations_become_one_no_overlap(exported):
    events = {name: [0, 30, 3] for name in "abcde"}
    found = exported(events=events, constraints=pairwise("abcde", APART))
    written = exported(events=events, constraints=[{"disjoint": list("abcde")}])
    assert str(found) == str(written)


@pytest.mark.parametrize(
    ("allen", "durations", "makespan"),
    [
        (APART, (2, 2, 2), 6),
        (["before", "after"], (2, 2, 2), 8),  # two gaps
        (APART, (2, 2, 0), 5),  # a point touches no other: it would start or finish it
    ],
)
def test_a_clique_keeps_what_its_pairs_say_beyond_disjoint(allen, durations, makespan):
    events = {name: [0, 30, duration] for name, duration in zip("abc", durations, strict=True)}
    result = solve(events=events, constraints=pairwise("abc", allen), minimize="makespan")
    assert (result.status, result.objective) == ("optimal", makespan)


def test_a_guarded_pair_is_no_part_of_a_clique():
    constraints = pairwise("abc", APART)
    constraints[0]["if"] = [{"of": "c", "start": {"min": 1}}]
    events = {name: [0, 30, 2] for name in "abc"}
    assert solve(events=events, constraints=constraints, minimize="makespan").objective == 4


def test_a_point_may_touch_a_disjoint_interval_but_not_lie_inside():
    events = {"long": [0, 4, 4], "point": [0, 4, 0]}
    assert count(events=events, constraints=[{"disjoint": ["long", "point"]}]) == 2


def test_an_absent_interval_of_open_length_counts_once():
    # At 0, `a` calls for `b`, which then has (1, 2), (1, 3) and (2, 3). Its other starts do not.
    assert (
        count(
            events={"a": [0, 3, 1], "b": [0, 3, {"min": 1}]},
            constraints=[{"disjoint": ["a", "b"]}],
            activations=[{"if": [{"of": "a", "start": 0}], "activate": "b"}],
        )
        == 3 + 2
    )


def test_a_variable_with_two_causes_on_a_cycle_counts_once():
    early = {"of": "a", "start": 0}
    rules = [(early, "b"), (early, "c"), ("b", "c"), ("c", "d"), ("d", "b")]
    assert (
        count(
            events={"a": [0, 2, 1], "b": [0, 1, 1], "c": [0, 1, 1], "d": [0, 1, 1]},
            activations=[{"if": [test], "activate": target} for test, target in rules],
        )
        == 2
    )


def test_division_rounds_down_and_a_zero_divisor_leaves_no_value():
    plan = problem(
        parameters={"p": {"min": -7, "max": 7}, "q": {"min": -3, "max": 3}},
        events={"a": ["p / q", "p / q", 0]},
    )
    listed = [
        (s.parameters["p"], s.parameters["q"], s.events["a"].start)
        for s in cctcsp.scenarios(plan, engine="cp-sat")
    ]
    assert sorted(listed) == [(p, q, p // q) for p in range(-7, 8) for q in range(-3, 4) if q]


def test_the_arithmetic_of_an_inactive_event_binds_nothing():
    # With `b` there is one scenario for each p. `a` starts at 0 or 2 if p = 2, and nowhere else.
    assert (
        count(
            parameters={"p": {"min": -2, "max": 2}},
            events={"a": [0, 3, "2 / p", "p * p - 2"], "b": [0, 1, 1]},
            composites={"x": ["a", "b"]},
        )
        == 5 + 2
    )


def test_members_keep_their_own_steps():
    events = {"a": [0, 13, 1, 4], "b": [1, 13, 1, 6]}  # 0 4 8 12, and 1 7
    assert count(events=events, composites={"x": ["a", "b"]}) == 4 + 2


def test_tables_in_a_wide_window_ignore_rows_outside_it():
    rows = [[5, 10**9], [5, 10**9], [7, 3], [-1, 3], [8, 10**12]]
    events = {name: [0, 10**10, 1] for name in "ab"}
    assert count(events=events, constraints=[{"from": "a", "to": "b", "allowed": rows}]) == 2


@pytest.mark.parametrize("forbidden", [1, 20, 25])
def test_sparse_and_dense_tables_forbid_their_rows(forbidden):
    rows = [list(divmod(cell * 7 % 25, 5)) for cell in range(forbidden)]
    table = {"from": "a", "to": "b", "forbidden": rows}
    assert count(events={"a": [0, 5, 1], "b": [0, 5, 1]}, constraints=[table]) == 25 - forbidden


def test_an_event_without_a_value_is_no_invalid_model():
    assert solve(events={"a": [0, 3, 5]}).status == "infeasible"


@pytest.mark.parametrize("origin", [-LARGEST, LARGEST - 100])
def test_times_far_from_zero_are_exact(origin):
    result = solve(
        events={name: [origin, origin + 100, 7] for name in "abc"},
        constraints=[{"disjoint": list("abc")}],
        minimize="makespan",
    )
    assert (result.status, result.objective, result.bound) == ("optimal", origin + 21, origin + 21)


def test_a_cost_beyond_the_precision_of_floats_is_exact():
    events, composites = {}, {}
    for k in range(21):
        events[f"dear{k}"] = {"duration": 1, "cost": LARGEST}
        events[f"cheap{k}"] = {"duration": 1, "cost": LARGEST - 1}
        composites[f"x{k}"] = [f"dear{k}", f"cheap{k}"]
    result = solve(horizon=1, events=events, composites=composites, minimize="cost")
    assert (result.status, result.objective) == ("optimal", 21 * (LARGEST - 1))


def test_numbers_that_overflow_are_declined():
    events = {f"e{k}": [-LARGEST, LARGEST, 1] for k in range(5000)}
    counted = cctcsp.count(problem(events=events), engine="cp-sat")
    assert not counted.complete
    assert "64 bits" in counted.reason


def test_an_event_without_a_cause_does_not_lower_the_makespan():
    result = solve(
        parameters={"p": {"in": [0, 1]}},
        events={"a": [-9, -1, 1]},
        initial=[],
        constraints=[{"of": "p", "value": 0}],
        activations=[{"if": [{"of": "p", "value": 1}], "activate": "a"}],
        minimize="makespan",
    )
    assert (result.status, result.objective) == ("optimal", 0)


def test_an_export_names_its_variables_and_keeps_whole_windows(exported):
    name = 'say "é"\\\n'
    proto = exported(events={name: [0, 10**9, 1], "b": [10, 41, 1, 10]})
    domains = {variable.name: list(variable.domain) for variable in proto.variables}
    assert domains[f"{name}.start"] == [0, 10**9 - 1]
    assert domains["(b.start - 10) / 10"] == [0, 3]


@pytest.mark.parametrize("workers", [1, 4])
def test_a_distance_with_many_ranges(workers):
    # `b` starts at 3,000, and `a` a multiple of 2 up to 2,200 before that: 1,101 ranges.
    gaps = {"in": list(range(0, 2201, 2))}
    plan = problem(
        events={"a": [790, 3000, 0], "b": [3000, 3000, 0]},
        constraints=[
            {"from": "a", "to": "b", "start_to_start": gaps},
            {"of": "a", "start": {"max": 809}},
        ],
    )
    listed = cctcsp.scenarios(plan, engine="cp-sat", workers=workers)
    assert sorted(scenario.events["a"].start for scenario in listed) == [800, 802, 804, 806, 808]
