"""A rewritten instance, with the way back."""

from collections.abc import Callable
from typing import NamedTuple

from cctcsp.model import Problem, Scenario


class Rewritten(NamedTuple):
    """`restore` maps the new scenarios one to one onto the old, and `restore_bound` a bound.

    A rewrite that would change the objective drops it.
    """

    problem: Problem
    restore: Callable[[Scenario], Scenario] = lambda scenario: scenario
    restore_bound: Callable[[int], int] = lambda bound: bound
