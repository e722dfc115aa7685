"""Whoever has not declared a feature declines a problem that uses it."""

import dataclasses
import re
from types import SimpleNamespace

import pytest

import cctcsp
from cctcsp import Problem, Status, Undecided
from cctcsp.calls.prove import check_proof
from cctcsp.cli.group import command
from cctcsp.cli.shell import run_command
from cctcsp.engines import registry
from cctcsp.engines.brute import Brute
from cctcsp.engines.portfolio import Entry, solve_in_portfolio
from cctcsp.plugin import FORMAT_1, Answer, Capability, Engine, Feature, Run
from compare.bench.peers.solvers import Ace, Cadical, CpSat
from compare.fuzz import basics
from compare.trial import Trial, attempt
from tests.known import CASES, case, problem

NEW = "capacities"
REFUSAL = "engine {} does not take capacities; engine newer takes this instance"
BUILT_IN = registry.engine_names()


class Released(Engine):
    """As written against release 0.1.0. Whatever reaches it, it calls infeasible."""

    capabilities = frozenset(Capability) - {Capability.PROVES, Capability.EXPORTS}

    def solve(self, problem, run):
        return Answer(Status.INFEASIBLE)

    relax = solve

    def enumerate(self, problem, run, emit):
        return None

    count = enumerate


class Newer(Brute):
    features = FORMAT_1 | {NEW}


@pytest.fixture
def later_release(monkeypatch):
    """Every problem now uses a feature that only the engine `newer` knows."""
    monkeypatch.setattr(registry, "_registered", {"released": Released(), "newer": Newer()})
    monkeypatch.setattr(Problem, "features", property(lambda _: frozenset({NEW})))


@pytest.mark.usefixtures("later_release")
@pytest.mark.parametrize("engine", ["released", *BUILT_IN])
def test_every_engine_declines_to_solve(engine):
    result = cctcsp.solve(case("movie"), engine=engine)
    assert (result.status, result.reason) == ("unknown", REFUSAL.format(engine))


@pytest.mark.usefixtures("later_release")
@pytest.mark.parametrize("call", [cctcsp.explain, cctcsp.relax, cctcsp.analyze])
def test_the_other_calls_decline(call):
    outcome = call(case("movie"), engine="released")
    assert (outcome.status, outcome.reason) == ("unknown", REFUSAL.format("released"))


@pytest.mark.usefixtures("later_release")
def test_counting_listing_and_propagation_decline():
    counted = cctcsp.count(case("movie"), engine="released")
    assert (counted.complete, counted.reason) == (False, REFUSAL.format("released"))
    with pytest.raises(Undecided, match=REFUSAL.format("released")):
        next(cctcsp.scenarios(case("movie"), engine="released"))
    assert cctcsp.propagate(case("movie")).reason == REFUSAL.format("mac+")


@pytest.mark.usefixtures("later_release")
def test_the_harness_is_declined_too():
    movie = case("movie")
    row = attempt(movie, Trial("released"), counting=True)
    assert (row.result.status, row.complete, row.failure) == ("unknown", False, None)
    assert basics.solved(movie, "released", Run()).result.reason == REFUSAL.format("released")


@pytest.mark.usefixtures("later_release")
def test_a_portfolio_passes_over_an_engine_that_lacks_the_feature():
    answer = solve_in_portfolio(case("movie"), Run(), [Entry("released"), Entry("newer")])
    assert answer.status is Status.FEASIBLE


def test_the_prover_neither_makes_nor_checks_a_proof(request, tmp_path):
    late = case("movie_too_late")
    assert cctcsp.solve(late, prove=tmp_path / "earlier").checked.proof
    request.getfixturevalue("later_release")
    result = cctcsp.solve(late, engine="newer", prove=tmp_path / "later")
    assert (result.status, result.checked.proof) == ("infeasible", False)
    assert result.reason == f"no checked proof: {REFUSAL.format('sat')}"
    assert not (tmp_path / "later").exists()
    with pytest.raises(Undecided, match=REFUSAL.format("sat")):
        check_proof(late, tmp_path / "earlier")


@pytest.mark.usefixtures("later_release")
@pytest.mark.parametrize("to", ["json", "xcsp3", "dimacs", "cp-sat"])
def test_every_exporter_declines(to, tmp_path, capsys):
    arguments = ["convert", str(CASES / "movie.json"), "--to", to, "-o", str(tmp_path / "out")]
    assert run_command(command, "cctcsp", arguments) == 3
    assert "does not take capacities; engine newer takes" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.usefixtures("later_release")
def test_the_benchmarks_write_nothing_for_a_peer_that_it_would_misread(tmp_path):
    instance = SimpleNamespace(problem=lambda: case("movie"))
    for peer in (Ace(), Cadical("CaDiCaL"), CpSat()):
        with pytest.raises(Undecided, match="does not take capacities"):
            peer.measure(instance, 1, tmp_path)


def test_an_engine_may_declare_less_and_the_refusal_may_have_no_advice(monkeypatch):
    plain = type("Plain", (Brute,), {"features": frozenset({Feature.BINARY})})()
    monkeypatch.setattr(registry, "_registered", {"plain": plain})
    apart = problem(events={"a": [0, 9, 1]}, constraints=[{"disjoint": ["a"]}], minimize="cost")
    assert cctcsp.solve(problem(events={"a": [0, 9, 1]}), engine="plain").status == "feasible"
    assert re.fullmatch(
        r"engine plain does not take disjoint constraints or the objective cost; "
        r"engine \S+ takes this instance",
        cctcsp.solve(apart, engine="plain").reason,
    )
    monkeypatch.setattr(Problem, "features", property(lambda _: frozenset({NEW})))
    assert cctcsp.solve(apart).reason.endswith("; no installed engine takes this instance")


BEFORE = {"from": "a", "to": "b", "allen": ["before"]}
EARLY = {"of": "a", "start": 0}


@pytest.mark.parametrize(
    ("parts", "features"),
    [
        ({}, ""),
        ({"composites": {"c": ["a", "b"]}}, "COMPOSITES"),
        ({"parameters": {"p": 1}, "constraints": [{"of": "p", "value": 1}]}, "PARAMETERS"),
        ({"constraints": [BEFORE, {"disjoint": ["a", "b"]}, BEFORE]}, "BINARY DISJOINT"),
        ({"constraints": [{**BEFORE, "if": [EARLY]}]}, "BINARY GUARDS UNARY"),
        ({"activations": [{"if": ["a", EARLY], "activate": "b"}]}, "RULES UNARY"),
        ({"minimize": "makespan"}, "MAKESPAN"),
        ({"minimize": "cost"}, "COST"),
    ],
)
def test_a_problem_knows_its_features(parts, features):
    instance = problem(events={"a": [0, 9, 1], "b": [0, 9, 1]}, **parts)
    assert instance.features == {Feature[name] for name in features.split()}


def test_format_1_never_grows():
    names = "COMPOSITES PARAMETERS RULES GUARDS UNARY BINARY DISJOINT MAKESPAN COST"
    assert Engine.features == {Feature[name] for name in names.split()}


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("Binary", "source target allen distances allowed forbidden label description"),
        ("Unary", "of start end duration picks label description"),
        ("ParameterIn", "of value label description"),
        ("Disjoint", "variables label description"),
        ("Active", "of"),
        ("Distance", "source target allowed"),
        ("Constraint", "relation guard"),
        ("Rule", "conditions target label description"),
        ("Event", "earliest_start latest_end duration step cost label description"),
    ],
)
def test_no_class_of_the_model_gains_a_field(kind, names):
    """Engines would ignore it, and old pickles would lack it. New meaning is a new class."""
    kind = getattr(cctcsp.plugin, kind)
    fields = getattr(kind, "_fields", None) or [field.name for field in dataclasses.fields(kind)]
    assert list(fields) == names.split()


def test_every_field_of_a_problem_is_accounted_for():
    """Add one here only once `Problem.features` reports its use."""
    meaning = "events initial composites parameters constraints activations minimize"
    notes = "clock name description warnings"
    assert [field.name for field in dataclasses.fields(Problem)] == f"{meaning} {notes}".split()
