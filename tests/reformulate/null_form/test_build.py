import os
import subprocess
import sys

import pytest

from cctcsp.errors import Undecided
from cctcsp.model import IntegerSet
from reformulate.null_form.build import Purpose, null_form
from reformulate.null_form.decode import decode
from reformulate.null_form.form import FALSE, TRUE
from tests.known import ROOT, problem

A_THEN_B = {"from": "a", "to": "b", "end_to_start": {"min": 0}}
EARLY_A = {"of": "a", "start": {"max": 3}}


def form_of(purpose=Purpose.SOLVE, **document):
    return null_form(problem(**document), lambda: None, purpose)


def starts(form, name):
    return form.variables[form.spans[name].start].values


def test_a_precedence_narrows_both_windows():
    form = form_of(events={"a": [0, 20, 4], "b": [0, 20, 6, 3]}, constraints=[A_THEN_B])
    assert starts(form, "b") == IntegerSet.between(6, 12)  # from 4 to 14, in steps of 3
    assert starts(form, "a") == IntegerSet.between(0, 8)


def test_an_optional_event_narrows_no_other():
    form = form_of(
        events={"a": [0, 20, 4], "b": [0, 12, 6]},
        constraints=[A_THEN_B],
        activations=[{"if": [EARLY_A], "activate": "b"}],
    )
    assert starts(form, "a") == IntegerSet.between(0, 16)
    assert starts(form, "b") == IntegerSet.between(4, 6)


@pytest.mark.parametrize("purpose", [Purpose.RELAX, Purpose.EXPLAIN])
def test_a_constraint_with_a_selector_narrows_nothing(purpose):
    form = form_of(purpose, events={"a": [0, 20, 4], "b": [0, 20, 6]}, constraints=[A_THEN_B])
    assert starts(form, "b") == IntegerSet.between(0, 14)
    assert len(form.constraint_selectors) == 1


def test_activity_is_constant_where_the_rules_settle_it():
    document = {
        "events": {name: [0, 9, 1] for name in "abcd"},
        "initial": ["a"],
        "activations": [
            {"if": ["a"], "activate": "b"},
            {"if": ["c"], "activate": "d"},
            {"if": ["d"], "activate": "c"},
        ],
    }
    form = form_of(**document)
    assert [form.spans[name].active for name in "abcd"] == [TRUE, TRUE, FALSE, FALSE]
    assert form_of(Purpose.EXPLAIN, **document).spans["b"].active not in (TRUE, FALSE)


@pytest.mark.parametrize(("back", "ranks"), [("d", 0), ("b", 2), ("c", 1)])
def test_only_variables_on_a_cycle_get_a_rank(back, ranks):
    rules = [([EARLY_A], "b"), (["b"], "c"), (["c"], "d"), (["c"], back)]
    form = form_of(
        Purpose.LIST,
        events={name: [0, 9, 1] for name in "abcd"},
        activations=[{"if": tests, "activate": target} for tests, target in rules],
    )
    assert len(form.variables) == 4 + ranks


def test_a_composite_and_its_members_are_one_interval():
    form = form_of(events={"a": [0, 9, 1], "b": [20, 29, 2]}, composites={"x": ["a", "b"]})
    assert len(form.variables) == 2
    assert form.spans["a"].start == form.spans["b"].start == form.spans["x"].start
    assert starts(form, "x") == IntegerSet.of([(0, 8), (20, 27)])


def test_decoding_drops_what_is_active_without_a_cause():
    plan = problem(
        events={name: [0, 9, 1] for name in "abc"},
        activations=[{"if": [EARLY_A], "activate": "b"}, {"if": ["b"], "activate": "c"}],
    )
    form = null_form(plan, lambda: None)
    true = {TRUE, form.spans["b"].active, form.spans["c"].active}
    scenario = decode(plan, form, true.__contains__, lambda _: 5)
    assert scenario.events == {"a": (5, 6)}


def test_building_can_be_stopped():
    def stop():
        raise Undecided("stopped")

    with pytest.raises(Undecided):
        null_form(problem(events={"a": [0, 9, 1]}), stop)


def test_the_form_does_not_depend_on_hash_order():
    script = """
from reformulate.null_form.build import Purpose, null_form
from tests.known import lines, problem
for line in lines("random.jsonl")[:60]:
    for purpose in Purpose:
        print(null_form(problem(**line["instance"]), lambda: None, purpose))
"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], cwd=ROOT, env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert first.count(b"NullForm") == 240
    assert first == second
