"""Arithmetic over parameters."""

from dataclasses import dataclass
from enum import Enum


class Operator(Enum):
    """An operation in an `Expression`'s postfix form."""

    ADD = "+"
    SUBTRACT = "-"
    MULTIPLY = "*"
    DIVIDE = "/"  # rounds down
    NEGATE = "negate"  # the only one with a single operand


@dataclass(frozen=True, slots=True)
class Expression:
    """`postfix` holds integers, parameter names and operators: a stack evaluates it, at any depth.

    `text` is what the user wrote.
    """

    text: str
    postfix: tuple[int | str | Operator, ...]

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(item for item in self.postfix if isinstance(item, str)))
