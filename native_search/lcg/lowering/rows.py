"""Arrays of the kernel's structs. The kernel compares the field names with its own."""

from array import array
from collections.abc import Iterable
from typing import ClassVar, Self, cast


class Rows(array):  # type: ignore[type-arg]
    """A flat array of 64-bit integers, with one item for each field of each row."""

    __slots__ = ()
    fields: ClassVar[tuple[str, ...]]

    def __new__(cls, rows: Iterable[Iterable[int]] = ()) -> Self:
        self = cast(Self, super().__new__(cls, "q"))
        for row in rows:
            self.extend(row)
        return self

    @property
    def row_count(self) -> int:
        return len(self) // len(self.fields)

    def column(self, field: str) -> "array[int]":
        return self[self.fields.index(field) :: len(self.fields)]


class Variables(Rows):
    fields = ("low", "high", "presence", "branching")


class Differences(Rows):
    fields = ("source", "target", "weight", "on", "source_guard", "target_guard")


class TaskPairs(Rows):
    fields = ("first", "second")


class Tasks(Rows):
    fields = ("start", "end", "end_offset", "length", "active", "name", "choice")


class Ranges(Rows):
    fields = ("low", "high")


class Pairs(Rows):
    fields = ("own", "other")


class Instructions(Rows):
    fields = ("code", "operand")


class Terms(Rows):
    fields = ("view", "weight")


class Sources(Rows):
    fields = ("view", "offset", "picked")


class Paces(Rows):
    fields = ("length", "origin", "step", "first_range", "end_range")


class Jobs(Rows):
    fields = ("start", "presence", "first_option", "end_option")


class Options(Rows):
    fields = ("start", "end", "end_offset", "presence", "cost", "first_use", "end_use")


class Uses(Rows):
    fields = ("machine", "gap")


class Shown(Rows):
    fields = ("view", "may_range")
