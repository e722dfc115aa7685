"""The parts of the format that a problem uses, and that an engine or a writer declares."""

from enum import StrEnum


class Feature(StrEnum):
    """Whatever gives a problem new meaning gets a member here, outside `FORMAT_1`."""

    COMPOSITES = "composites"
    PARAMETERS = "parameters"
    RULES = "activation rules"
    GUARDS = "guarded constraints"
    UNARY = "unary relations"
    BINARY = "binary relations"
    DISJOINT = "disjoint constraints"
    MAKESPAN = "the objective makespan"
    COST = "the objective cost"


FORMAT_1 = frozenset(
    {Feature.COMPOSITES, Feature.PARAMETERS, Feature.RULES, Feature.GUARDS, Feature.UNARY}
    | {Feature.BINARY, Feature.DISJOINT, Feature.MAKESPAN, Feature.COST}
)
"""What an engine takes if it declares nothing. This set never grows."""
