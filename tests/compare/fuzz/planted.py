"""Faults of the kind that people make, to be planted in the engines one at a time.

Most are a small edit to the source of one function, which takes effect in this process only. If
that function has changed, the test says so: restate the slip in its new words.
"""

import inspect
import pkgutil
import textwrap
from types import CodeType
from typing import NamedTuple

from native_search.backtracking.graph import Graph
from tests.known import BACKTRACKING

ENCODINGS = ["cp-sat", "sat"]


class Slip(NamedTuple):
    function: str
    right: str
    wrong: str

    def __call__(self, monkeypatch):
        function = inspect.unwrap(pkgutil.resolve_name(self.function))
        source = textwrap.dedent(inspect.getsource(function))
        assert source.count(self.right) == 1, f"{self.function} no longer has {self.right!r} once"
        module = compile(source.replace(self.right, self.wrong), "<planted>", "exec")
        codes = (each for each in module.co_consts if isinstance(each, CodeType))
        spoilt = next(code for code in codes if code.co_name == function.__name__)
        monkeypatch.setattr(function, "__code__", spoilt)


def prune_from_inactive_variables(monkeypatch):
    """A pass of arc consistency before the search, which forgets that a neighbour may be absent."""
    build = Graph.__init__

    def build_and_prune(graph, *arguments):
        build(graph, *arguments)
        for edge in graph.edges:
            conflicts = graph.conflicts(edge)
            for variable, axis in ((edge.first, 1), (edge.second, 0)):
                for value in conflicts.all(axis).nonzero()[0].tolist():
                    graph.values[variable] &= ~(1 << value)

    monkeypatch.setattr(Graph, "__init__", build_and_prune)


# For each fault, the engines that it spoils, and how it is planted.
FAULTS = {
    "native: before is off by one": (
        BACKTRACKING,
        Slip("native_search.network.offsets:allen_offsets", "(a + 1, UNBOUNDED)", "(a, UNBOUNDED)"),
    ),
    "native: a point meets": (
        BACKTRACKING,
        Slip(
            "native_search.network.offsets:allen_offsets", "(a, a) if a and b else _NONE", "(a, a)"
        ),
    ),
    "native: an inactive variable prunes an active one": (
        BACKTRACKING,
        prune_from_inactive_variables,
    ),
    "native: a second constraint on a pair replaces the first": (
        BACKTRACKING,
        Slip("native_search.network.pairs:Pairs.table", "|= self._block", "= self._block"),
    ),
    "native: a second rule for a target replaces the first": (
        BACKTRACKING,
        Slip("native_search.network.network:_rules", "masks.get(variable, 0) | mask", "mask"),
    ),
    "native: the bound on the makespan is one too tight": (
        BACKTRACKING,
        Slip(
            "native_search.backtracking.worker:Worker.start",
            "variable, below - 1",
            "variable, below - 2",
        ),
    ),
    "lcg: a strict difference is negated to a strict one": (
        ["lcg"],
        Slip("native_search.lcg.lowering.formulas:negated", "1 - weight", "-weight"),
    ),
    "lcg: an inactive event prunes an active one": (
        ["lcg"],
        Slip("native_search.lcg.lowering.logic:Logic.guard", "return presence", "return TRUE"),
    ),
    "lcg: a cycle has no ranks": (
        ["lcg"],
        Slip(
            "native_search.lcg.lowering.activity:Activity._ranks", "nodes_among_cycles(edges)", "[]"
        ),
    ),
    "lcg: a point is taken for an interval": (
        ["lcg"],
        Slip(
            "native_search.lcg.lowering.relations:Relations._endpoint_clauses",
            "not source.length, not target.length",
            "False, False",
        ),
    ),
    "lcg: a second constraint on a pair replaces the first": (
        ["lcg"],
        Slip(
            "native_search.lcg.lowering.relations:Relations._narrow", "known & allowed", "allowed"
        ),
    ),
    "lcg: a box forgets its steps": (
        ["lcg"],
        Slip(
            "native_search.lcg.lowering.reading:Reader._values",
            "min(last, high) + 1, step",
            "min(last, high) + 1",
        ),
    ),
    "null form: a converse is missing": (
        ENCODINGS,
        Slip("reformulate.null_form.allen:relation_of", "source).converse", "source)"),
    ),
    "null form: a cycle has no ranks": (
        ENCODINGS,
        Slip(
            "reformulate.null_form.activity:require_causes",
            "len(component) > 1 or component[0] in graph[component[0]]",
            "False",
        ),
    ),
    "null form: an inactive variable is not pinned": (
        ENCODINGS,
        Slip("reformulate.null_form.spans:add_span", "if logic.exact:", "if False:"),
    ),
    "null form: Allen's table is trusted for points": (
        ENCODINGS,
        Slip(
            "reformulate.null_form.relations:_allen",
            "0 in source.durations, 0 in target.durations",
            "False, False",
        ),
    ),
    "cp-sat: a quotient may round up": (
        ["cp-sat"],
        Slip(
            "reformulate.cp_sat.arithmetic:_divided",
            "(literal,), remainder.times(sign), _NOT_NEGATIVE",
            "(literal,), remainder.times(sign), IntegerSet.between(-1)",
        ),
    ),
    "cp-sat: an inactive event binds its parameters": (
        ["cp-sat"],
        Slip(
            "reformulate.cp_sat.encoding:Encoding._add_times",
            "event, span.active,",
            "event, -FALSE,",
        ),
    ),
    "cp-sat: an interval is never absent": (
        ["cp-sat"],
        Slip(
            "reformulate.cp_sat.encoding:Encoding._interval",
            "interval(span.active,",
            "interval(-FALSE,",
        ),
    ),
    "sat: a lag is off by one": (
        ["sat"],
        Slip(
            "reformulate.cnf.times.differences:require_lag", '- least, "right")', '- least, "left")'
        ),
    ),
    "sat: a table row outside the domains is rounded into them": (
        ["sat"],
        Slip("reformulate.cnf.times.tables:require_table", "[on_left & on_right]", ""),
    ),
    "sat: disjoint binds inactive events": (
        ["sat"],
        Slip("reformulate.cnf.times.disjoints:require_apart", "if span.active != TRUE", "if False"),
    ),
}
