"""The immutable data of an instance and of a scenario. docs/format.md gives its meaning."""

from cctcsp.model.allen import Allen
from cctcsp.model.clock import Clock
from cctcsp.model.event import Event
from cctcsp.model.expression import Expression, Operator
from cctcsp.model.features import FORMAT_1, Feature
from cctcsp.model.integer_set import LARGEST, UNBOUNDED, IntegerSet
from cctcsp.model.problem import Objective, Problem
from cctcsp.model.relations import (
    Active,
    Binary,
    Condition,
    Constraint,
    Disjoint,
    Distance,
    Endpoint,
    ParameterIn,
    Relation,
    Rule,
    Table,
    Unary,
    names_in,
)
from cctcsp.model.scenario import Interval, Scenario

__all__ = [
    "FORMAT_1",
    "LARGEST",
    "UNBOUNDED",
    "Active",
    "Allen",
    "Binary",
    "Clock",
    "Condition",
    "Constraint",
    "Disjoint",
    "Distance",
    "Endpoint",
    "Event",
    "Expression",
    "Feature",
    "IntegerSet",
    "Interval",
    "Objective",
    "Operator",
    "ParameterIn",
    "Problem",
    "Relation",
    "Rule",
    "Scenario",
    "Table",
    "Unary",
    "names_in",
]
