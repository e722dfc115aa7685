import pickle
from datetime import UTC, date, datetime, time, timedelta

import numpy as np
import pytest

from cctcsp import InputError, Model
from tests.known import problem

EVENTS = {"a": [0, 20, {"min": 1}], "b": [0, 20, 2]}


def pair():
    model = Model()
    return model, model.event("a", 0, 20, {"min": 1}), model.event("b", 0, 20, 2)


def between(**tests):
    return {"from": "a", "to": "b", **tests}


@pytest.mark.parametrize(
    ("relate", "expected"),
    [
        (lambda a, b: a.before(b), between(end_to_start={"min": 0})),
        (lambda a, b: b.after(a, gap=range(2, 5)), between(end_to_start={"min": 2, "max": 4})),
        (lambda a, b: a.during(b), between(start_to_start={"max": 0}, end_to_end={"min": 0})),
        (lambda a, b: a.excludes(b), between(allen=[])),
        (lambda a, b: a.allen(b, "meets", "O"), between(allen=["meets", "overlaps"])),
        (lambda a, b: a.allowed(b, zip([1], [2], strict=True)), between(allowed=[[1, 2]])),
        (lambda a, b: a.forbidden(b, np.array([[1, 2]])), between(forbidden=[[1, 2]])),
        (lambda a, b: a.end < 9, {"of": "a", "end": {"max": 8}}),
        (lambda a, b: a.end + 2 <= 9, {"of": "a", "end": {"max": 7}}),
        (lambda a, b: np.int32(3) < a.start, {"of": "a", "start": {"min": 4}}),
        (lambda a, b: a.start != 3, {"of": "a", "start": {"in": [{"max": 2}, {"min": 4}]}}),
        (lambda a, b: a.start.isin(range(0, 7, 3)), {"of": "a", "start": {"in": [0, 3, 6]}}),
        (lambda a, b: a.duration.isin({2, 5}), {"of": "a", "duration": {"in": [2, 5]}}),
        (lambda a, b: a.end.isin(np.array([2, 5])), {"of": "a", "end": {"in": [2, 5]}}),
        (lambda a, b: a.start + 3 >= a.end, {"of": "a", "duration": {"max": 3}}),
        (lambda a, b: b.start == 3 + a.end, between(end_to_start=3)),
        (lambda a, b: b.end - 1 > a.start, between(start_to_end={"min": 2})),
        (lambda a, b: (b.end - a.end).between(-1, 1), between(end_to_end={"min": -1, "max": 1})),
        (lambda a, b: (a.start == 1) & (a.end == 4), {"of": "a", "start": 1, "end": 4}),
    ],
)
def test_each_relation_is_the_files(relate, expected):
    model, a, b = pair()
    model.require(relate(a, b))
    assert model.build() == problem(events=EVENTS, constraints=[expected])


def test_the_rest_of_the_format():
    model = Model("all", horizon=50, description="of it")
    x = model.parameter("X", range(1, 4))
    a = model.event("a", -(x + 1) * 2, 40 - x // 2, x, 6 // x, cost=3, label="A", description="d")
    one, two, extra = (model.event(name, duration=1) for name in ("one", "two", "extra"))
    either = model.composite("either", [one, two])
    model.initial(a, either)
    model.disjoint(a, either, name="room")
    model.when(one, x >= 2).require(a.before(one), name="first")
    model.when(x.isin({1})).disjoint([a, extra])
    model.when(either.picks(two)).activate(extra, name="more", description="why")
    model.minimize("cost")
    domain = {"earliest_start": "(-(X + 1)) * 2", "latest_end": "40 - (X / 2)", "step": "6 / X"}
    assert model.build() == problem(
        name="all",
        description="of it",
        parameters={"X": {"min": 1, "max": 3}},
        events={
            "a": {**domain, "duration": "X", "cost": 3, "name": "A", "description": "d"},
            **{name: [0, 50, 1] for name in ("one", "two", "extra")},
        },
        composites={"either": ["one", "two"]},
        initial=["a", "either"],
        constraints=[
            {"disjoint": ["a", "either"], "name": "room"},
            {
                "if": ["one", {"of": "X", "value": {"min": 2}}],
                "from": "a",
                "to": "one",
                "end_to_start": {"min": 0},
                "name": "first",
            },
            {"if": [{"of": "X", "value": 1}], "disjoint": ["a", "extra"]},
        ],
        activations=[
            {
                "if": [{"of": "either", "picks": ["two"]}],
                "activate": "extra",
                "name": "more",
                "description": "why",
            }
        ],
        minimize="cost",
    )


def test_a_method_alone_is_a_constraint_and_inside_when_it_is_not():
    model, a, b = pair()
    a.before(b)
    model.when(a.allen(b, "meets") & a.during(b)).activate(model.event("c", 0, 9, 1))
    built = model.build()
    assert built.to_dict()["constraints"] == [between(end_to_start={"min": 0})]
    assert built.initial == ("a", "b")


def test_a_comparison_is_never_dropped_in_silence():
    model, a, _ = pair()
    early = a.end < 9
    with pytest.raises(InputError, match="never used"):
        model.build()
    model.require(early)
    assert len(model.build().constraints) == 1


def test_conditions_are_never_left_without_a_consequence():
    model, a, b = pair()
    if_first = model.when(a.before(b))
    with pytest.raises(InputError, match="no consequence"):
        model.build()
    if_first.require(a.end < 9)
    assert len(model.build().constraints) == 1


def test_either_or_is_refused_with_advice_and_leaves_no_constraint():
    model, a, b = pair()
    with pytest.raises(TypeError, match="disjoint"):
        a.before(b) | b.before(a)
    assert model.build() == problem(events=EVENTS)


def test_two_tests_on_one_end_both_hold():
    model, a, _ = pair()
    model.require((a.end > 3) & (a.end < 9))
    expected = [{"of": "a", "end": {"min": 4}}, {"of": "a", "end": {"max": 8}}]
    assert model.build() == problem(events=EVENTS, constraints=expected)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda a, b: 1 if a.end < 9 else 0,
        lambda a, b: 3 <= a.start <= 5,
        lambda a, b: a.before(b) or b.before(a),
        lambda a, b: not a.start,
        lambda a, b: a.start in (1, 2),
        lambda a, b: max(a.end, b.end),
    ],
)
def test_a_condition_has_no_truth_value(misuse):
    model, a, b = pair()
    with pytest.raises(TypeError, match="until the plan is solved"):
        misuse(a, b)
    assert model.build().constraints == ()


@pytest.mark.parametrize(
    ("start", "duration"),
    [
        (datetime(2027, 3, 2, 0, 0), timedelta(hours=1.5)),
        (date(2027, 3, 2), "1h30m"),
        (np.datetime64("2027-03-02"), np.timedelta64(90, "m")),
        (np.datetime64("2027-03-02T00:00", "ns"), np.timedelta64(5400 * 10**9, "ns")),
        (np.int16(960), np.uint8(90)),
        ("00:00+1d", 90.0),
    ],
)
def test_times_and_durations_of_every_type(start, duration):
    # From 08:00 to midnight is 16 hours.
    model = Model(origin=datetime(2027, 3, 1, 8), horizon="2027-03-09T08:00")
    event = model.event("a", start, duration=duration)
    model.require(event.end - duration >= start)
    document = model.build().to_dict()
    assert document["events"]["a"] == {"earliest_start": 960, "latest_end": 11520, "duration": 90}
    assert document["constraints"] == [{"of": "a", "end": {"min": 1050}}]


def test_times_of_day_go_into_formulas_and_tables():
    model = Model(origin=time(7))
    x = model.parameter("X", {"min": "15m", "max": timedelta(minutes=20)})
    fred = model.event("Fred", time(7, 50) - x, time(7, 55), x + timedelta(minutes=1))
    fred.allowed(model.event("John", 0, 9, 1), [(time(7, 30), "7:05")])
    document = model.build().to_dict()
    assert document["events"]["Fred"]["earliest_start"] == "50 - X"
    assert document["constraints"][0]["allowed"] == [[30, 5]]


@pytest.mark.parametrize(
    ("start", "duration", "cause"),
    [
        (0, timedelta(seconds=90), "no whole number of minutes"),
        (0, timedelta(minutes=1, microseconds=1), "no whole number of seconds"),
        (0, np.timedelta64(60 * 10**9 + 1, "ns"), "no whole number of seconds"),
        (0, np.timedelta64("NaT", "s"), "no whole number"),
        (0, np.timedelta64(1, "M"), "no fixed length"),
        (0, 1.5, "whole number"),
        (0, True, "whole number"),
        (0, [1, 5], "a range or single values"),
        (0, None, '"duration" is missing'),
        (0, datetime(2027, 3, 1, 9), "what duration"),
        (timedelta(minutes=5), 1, "what time"),
        (datetime(2027, 3, 1, 9, 0, 30), 1, "no whole number of minutes"),
        (datetime(2027, 3, 1, 9, tzinfo=UTC), 1, "time zones"),
        (np.datetime64("20000-01-01"), 1, "beyond the years"),
    ],
)
def test_nothing_is_rounded_or_guessed(start, duration, cause):
    def build():
        model = Model(origin=datetime(2027, 3, 1, 8), horizon=600)
        model.event("a", start, duration=duration)
        model.build()

    with pytest.raises(InputError, match=cause):
        build()


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda m, a, b: m.event("a", 0, 9, 1), "given twice"),
        (lambda m, a, b: m.event(7, 0, 9, 1), "must be text"),
        (lambda m, a, b: m.event("c", 0, 9, timedelta(minutes=1)), "needs a clock"),
        (lambda m, a, b: m.event("c", 0, 9, m.parameter("x y", 1)), "like an identifier"),
        (lambda m, a, b: a.before("b"), "model.event or model.composite"),
        (lambda m, a, b: a.before(pair()[2]), "another model"),
        (lambda m, a, b: m.require(pair()[1].end < 3), "another model"),
        (lambda m, a, b: m.require(True), "expected a relation"),
        (lambda m, a, b: m.require(a), "alone is no constraint"),
        (lambda m, a, b: a.end < 2.5, "whole number"),
        (lambda m, a, b: a.duration == b.duration, "the span between two"),
        (lambda m, a, b: a.end < m.parameter("X", 1), "constants only"),
        (lambda m, a, b: m.parameter("X", 1) + 1 == 2, "a parameter alone"),
        (lambda m, a, b: (a.allen(b, "befor"), m.build()), 'did you mean "before"'),
        (lambda m, a, b: Model(unit="hour"), "needs an origin"),
    ],
)
def test_misuse_is_named(misuse, cause):
    with pytest.raises(InputError, match=cause):
        misuse(*pair())


def test_a_model_pickles_and_grows_after_it_is_built():
    model, a, b = pair()
    first = model.build()
    a.before(b)
    assert (len(first.constraints), len(model.build().constraints)) == (0, 1)
    assert pickle.loads(pickle.dumps(model)).build() == model.build()
