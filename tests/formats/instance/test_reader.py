import json
from types import MappingProxyType

import numpy as np
import pytest

import cctcsp
from cctcsp.formats.instance.expressions import evaluate
from cctcsp.generate.rb import generate_rb
from cctcsp.model import Allen, IntegerSet
from tests import known
from tests.formats.samples import PLAN

BASE = {
    "parameters": {"p": {"min": 0, "max": 3}},
    "events": {"a": [0, 4, 2], "b": [0, 4, 2], "m": [0, 4, 1]},
    "composites": {"x": ["m"]},
}


def constraint(**keys):
    return {"constraints": [keys]}


def between(**tests):
    return constraint(**{"from": "a", "to": "b", **tests})


def event(definition):
    return {"events": BASE["events"] | {"e": definition}}


def rules(*conditions):
    return {"activations": [{"if": [condition], "activate": "b"} for condition in conditions]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2, "novel": 1}, "format: this cctcsp reads format 1, not 2; upgrade"),
        ({"events": None}, '"events" is missing'),
        ({"Events": {}}, '"Events" is given twice, first as "events"'),
        ({"minimize": "makspan"}, 'did you mean "makespan"?'),
        ({"composites": {"a": ["b"]}}, '"a" is already the name of an event'),
        ({"composites": {"x": []}}, "at least one member"),
        ({"composites": {"x": ["m", "m"]}}, '"m" is listed twice'),
        ({"composites": {"x": ["m"], "y": ["x"]}}, "a member must be an event"),
        ({"initial": ["p"]}, '"p" is a parameter'),
        ({"events": {"": [0, 1, 1], "m": [0, 1, 1]}}, "a name cannot be empty"),
        (event({"latest_end": 3}), 'events.e: "duration" is missing'),
        (event([0, 4]), "the list has 2 items"),
        (event([0, 4, True]), "expected a whole number, not true"),
        (event([0, 10**15 + 1, 1]), "beyond the limit"),
        (event([0, 4, {"min": 3, "max": 2}]), '"min" (3) lies above "max" (2)'),
        (event({"latest_end": 3, "duration": 1, "cost": -1}), "a cost cannot be negative"),
        (event([0, "9-17", 1]), "names no parameter"),
        (event([0, "p + q", 1]), 'unknown parameter "q"'),
        (event([0, "p ** 2", 1]), "cannot read the expression"),
        (event([0, "(p + 2", 1]), 'a ")" is missing'),
        (event([0, "p * 400000000000000", 1]), "can go beyond the limit"),
        (between(allen=None), "has no test"),
        (between(to="a", allen="<"), "must differ"),
        (between(allowed=[[0, 1, 2]]), "allowed[0]: expected a pair"),
        (between(allowed=[[0, 1], [0, 1.5]]), "allowed[1]: expected a whole number"),
        (between(allowed=[[0, 10**15 + 1]]), "beyond the limit"),
        (between(allen="<", start=1), '"start" has no meaning beside "from" and "to"'),
        (constraint(of="p", start=1), '"start" has no meaning on a parameter'),
        (constraint(of="x", picks="a"), '"a" is no member of "x"'),
        (constraint(disjoint=["a", "a"]), '"a" is listed twice'),
        ({"activations": [{"activate": "a"}]}, '"if" is missing'),
        ({"activations": [{"if": [], "activate": "m"}]}, "which alone activates it"),
        (rules({"disjoint": ["a", "b"]}), "not a condition"),
        (rules({"if": [], "of": "a", "start": 0}), "do not nest"),
        # Each follows a sound rule, after which the reader takes its shortcut.
        (rules({"of": "a", "start": 1}, {"of": "a", "start": True}), "[1].if[0].start: expected"),
        (rules({"of": "a", "start": 1}, {"of": "a", "start": 10**16}), "beyond the limit"),
        (rules({"of": "a", "start": 1}, {"of": "p", "start": 1}), "no meaning on a parameter"),
        (rules({"of": "a", "start": 1}, {"of": "z", "start": 1}), 'unknown name "z"'),
    ],
)
def test_a_fault_gets_one_message(refusal, change, message):
    [fault] = refusal(BASE | change).splitlines()
    assert message in fault


def test_every_fault_is_told_at_once_in_the_order_of_the_file(refusal):
    text = """{"activations": [{"if": ["lnuch"], "activate": "nap"},
                               {"if": ["lnuch"], "activate": "nap"}],
      "events": {"lunch": {"Latest End": 1.5,
                           "duraton": 1},
                 "nap": [0, 9, 1]}}"""
    assert refusal(text).splitlines() == [
        'input, line 1: activations[0].if[0]: unknown name "lnuch"; did you mean "lunch"?',
        'input, line 2: activations[1].if[0]: unknown name "lnuch"; did you mean "lunch"?',
        "input, line 3: events.lunch.latest_end: expected a whole number, not 1.5",
        'input, line 4: events.lunch.duraton: unknown key "duraton"; did you mean "duration"?',
    ]


def test_a_flood_of_faults_is_cut_off(refusal):
    faults = refusal({"events": {f"e{k}": 0 for k in range(500)}}).splitlines()
    assert (len(faults), faults[-1]) == (101, "input: stopped after 100 faults")


@pytest.mark.parametrize("slip", ["tsak_999", "task999", "Task_999", "task_999 ", "tisk_999"])
def test_the_nearest_name_is_found_among_many(refusal, slip):
    events = {f"task_{k}": [0, 1, 1] for k in range(1000)}
    assert refusal({"events": events, "initial": slip}).endswith('did you mean "task_999"?')


def test_names_that_look_the_same_are_told_apart(refusal):
    assert "accents" in refusal({"events": {"caf\u00e9": [0, 1, 1]}, "initial": "cafe\u0301"})


def test_a_name_cannot_drive_the_terminal(refusal):
    assert "\x1b" not in refusal({"events": {"\x1b[2J": 0}})


def test_what_is_probably_unmeant_draws_a_warning(read):
    names = ["root", "late", "later", "egg", "hen"]
    causes = {"later": ["late", "root"], "late": ["root"], "egg": ["hen"], "hen": ["root", "egg"]}
    document = {
        "events": {name: [0, 9, 1] for name in names} | {"tight": [0, 2, 3]},
        "activations": [{"if": sources, "activate": name} for name, sources in causes.items()],
    }
    egg, hen, tight = read(document).warnings
    assert 'line 18: events.egg: nothing can activate "egg"' in egg
    assert 'nothing can activate "hen"' in hen
    assert "its window, 0 to 2, is shorter than its duration, 3" in tight


def test_fixed_words_may_be_spelt_freely(read):
    plain = between(allen=["before", "after", "equals", "met_by"], end_to_start={"min": 1})
    free = {
        "FROM": "a",
        "To": "b",
        "Allen": ["<", "Pi", "eq", "Met By"],
        "end-to start": {"MIN": "1"},
    }
    assert read(BASE | {"Constraints": [free]}) == read(BASE | plain)


def test_short_relation_names():
    names = ["B", "M", "O", "S", "D", "F", "E", "Fi", "Di", "Si", "Oi", "Mi", "Bi"]
    found = [known.problem(**BASE, **between(allen=name)).constraints[0] for name in names]
    assert [item.relation.allen for item in found] == [{relation} for relation in Allen]


@pytest.mark.parametrize(
    ("text", "value"),
    [("-p / 2", -2), ("-(p / 2)", -1), ("9 - p - 2", 4), ("2 + p * 4", 14), ("7 / (p - 3)", None)],
)
def test_an_expression_binds_and_rounds_as_defined(text, value):
    problem = known.problem(**BASE | event([text, 99, 1]))
    assert evaluate(problem.events["e"].earliest_start, {"p": 3}) == value


def test_a_duration_left_open_below_starts_at_zero():
    problem = known.problem(**BASE | event([0, 9, {"max": 2}]))
    assert problem.events["e"].duration == IntegerSet.between(0, 2)


def test_the_shortcuts_read_as_the_general_path_does(read):
    def general(value):
        """The same document in types that no shortcut takes."""
        if isinstance(value, dict):
            return MappingProxyType({key: general(item) for key, item in value.items()})
        return tuple(map(general, value)) if isinstance(value, list) else value

    for document in (json.loads(PLAN), generate_rb(12, 0.3, composites=2).to_dict()):
        assert read(document) == cctcsp.Problem.from_dict(general(document))


def test_equal_conditions_are_one_object(read):
    tests = [{"of": "a", "start": 1}, {"start": {"in": [1]}, "of": "a"}, {"of": "a", "start": 1}]
    assert len({id(rule.conditions) for rule in read(BASE | rules(*tests)).activations}) == 1


def test_a_callers_array_is_copied():
    rows = np.array([[0, 1]])
    problem = known.problem(**BASE, **between(allowed=rows))
    rows[0, 0] = 2
    assert problem.constraints[0].relation.allowed.rows.tolist() == [[0, 1]]
