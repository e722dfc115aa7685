"""Relations as a model's user holds them, and the draft that knows what became of each."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NoReturn

from cctcsp.builder.values import Units
from cctcsp.errors import InputError

Document = dict[str, Any]

_SUBJECTS = ("from", "to", "of")


class Draft:
    """What the handles of one model share.

    No relation is dropped in silence. One that a method made, such as `a.before(b)`, reads as a
    statement, and is a constraint until something else takes it. A comparison must be taken,
    and a `when` must get its consequence.
    """

    def __init__(self, units: Units) -> None:
        self.units = units
        self.constraints: dict[object, list[Document]] = {}
        self.untaken: dict[Condition, None] = {}
        self.unfinished: dict[object, None] = {}

    def statement(self, relation: Document) -> Condition:
        condition = Condition(self, [relation])
        self.constrain(condition.relations, key=condition)
        return condition

    def comparison(self, relation: Document) -> Condition:
        condition = Condition(self, [relation])
        self.untaken[condition] = None
        return condition

    def constrain(self, relations: list[Document], key: object = None) -> None:
        self.constraints[object() if key is None else key] = relations

    def take(self, condition: Condition) -> list[Document]:
        """From now on it means only what the taker makes of it."""
        self.check_own(condition)
        self.constraints.pop(condition, None)
        self.untaken.pop(condition, None)
        return condition.relations

    def loose_ends(self) -> list[str]:
        unused = "was never used; pass it to model.require or model.when"
        unfinished = "has no consequence; add .activate(...) or .require(...)"
        return [f"{condition!r} {unused}" for condition in self.untaken] + [
            f"{when!r} {unfinished}" for when in self.unfinished
        ]

    def check_own(self, handle: Handle) -> None:
        if handle.draft is not self:
            raise InputError(f"{handle!r} belongs to another model")


class Handle:
    __array_ufunc__ = None  # so that a NumPy number on the left hands the operator over

    def __init__(self, draft: Draft) -> None:
        self.draft = draft


class Condition(Handle):
    """A relation, or several that all hold. It serves as a constraint or as a condition."""

    def __init__(self, draft: Draft, relations: list[Document]) -> None:
        super().__init__(draft)
        self.relations = relations

    def __and__(self, other: Condition) -> Condition:
        """Tests on the same variables become one constraint, which `relax` counts once."""
        if not isinstance(other, Condition):
            return NotImplemented
        self.draft.check_own(other)
        are_statements = all(part in self.draft.constraints for part in (self, other))
        both = Condition(self.draft, _merged(self.draft.take(self) + self.draft.take(other)))
        if are_statements:
            self.draft.constrain(both.relations, key=both)
        else:
            self.draft.untaken[both] = None
        return both

    def __or__(self, other: object) -> NoReturn:
        for part in (self, other):
            if isinstance(part, Condition):
                part.draft.take(part)
        raise TypeError(
            "relations cannot be joined by |. For either order use model.disjoint(a, b); "
            "otherwise list the cases in a.allen(b, ...) or x.isin(...), or write a rule for each"
        )

    def __bool__(self) -> NoReturn:
        self.draft.take(self)
        raise TypeError(
            f"{self!r} has no truth value until the plan is solved. Pass it to model.require or "
            "model.when; write a & b for `a and b`, and x.between(low, high) for `low <= x <= high`"
        )

    def __repr__(self) -> str:
        return f"<Condition {' & '.join(map(str, self.relations)):.200}>"


def _merged(relations: Iterable[Document]) -> list[Document]:
    merged: list[Document] = []
    for relation in relations:
        last = merged[-1] if merged else {}
        same_subjects = all(last.get(key) == relation.get(key) for key in _SUBJECTS)
        if same_subjects and (last.keys() & relation.keys()).issubset(_SUBJECTS):
            merged[-1] = last | relation
        else:
            merged.append(relation)
    return merged
