"""The names of Allen's 13 relations. The checker and each engine define their meaning apart."""

from __future__ import annotations

from enum import StrEnum


class Allen(StrEnum):
    """Listed so that the converse of the k-th from the top is the k-th from the bottom."""

    BEFORE = "before"
    MEETS = "meets"
    OVERLAPS = "overlaps"
    STARTS = "starts"
    DURING = "during"
    FINISHES = "finishes"
    EQUALS = "equals"
    FINISHED_BY = "finished_by"
    CONTAINS = "contains"
    STARTED_BY = "started_by"
    OVERLAPPED_BY = "overlapped_by"
    MET_BY = "met_by"
    AFTER = "after"

    @property
    def converse(self) -> Allen:
        return _CONVERSE[self]


_CONVERSE = dict(zip(Allen, reversed(Allen), strict=True))
