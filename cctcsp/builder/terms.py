"""What can be compared: starts, ends, the spans between them, and parameters."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import NoReturn

from cctcsp.builder.conditions import Condition, Document, Draft, Handle
from cctcsp.builder.values import Amount, Duration, Values
from cctcsp.errors import InputError
from cctcsp.formats.instance.writer import write_set
from cctcsp.model import Endpoint, IntegerSet

Point = tuple[str, Endpoint]


class Comparable(Handle, ABC):
    @abstractmethod
    def _test(self, values: IntegerSet) -> Document:
        """The relation that says that this has one of the values."""

    @abstractmethod
    def _read(self, values: object) -> IntegerSet: ...

    @abstractmethod
    def _compare(self, other: object, differences: IntegerSet) -> Condition:
        """This, less the other, is one of the differences."""

    def isin(self, values: Values | Iterable[Amount]) -> Condition:
        """Here alone a list is taken: it can only mean its items."""
        if isinstance(values, Iterable) and not isinstance(values, str | range | Mapping):
            values = {"in": list(values)}
        return self.draft.statement(self._test(self._read(values)))

    def between(self, low: Amount, high: Amount) -> Condition:
        """Both ends are included."""
        return self.isin({"min": low, "max": high})

    def __lt__(self, other: Amount | Term) -> Condition:
        return self._compare(other, IntegerSet.between(high=-1))

    def __le__(self, other: Amount | Term) -> Condition:
        return self._compare(other, IntegerSet.between(high=0))

    def __gt__(self, other: Amount | Term) -> Condition:
        return self._compare(other, IntegerSet.between(low=1))

    def __ge__(self, other: Amount | Term) -> Condition:
        return self._compare(other, IntegerSet.between(low=0))

    def __eq__(self, other: Amount | Term) -> Condition:  # type: ignore[override]
        return self._compare(other, IntegerSet.single(0))

    def __ne__(self, other: Amount | Term) -> Condition:  # type: ignore[override]
        return self._compare(other, ~IntegerSet.single(0))

    def __bool__(self) -> NoReturn:
        raise TypeError(f"{self!r} has no value until the plan is solved")


class Term(Comparable):
    """A sum of endpoints, each with a factor, and of a constant."""

    def __init__(self, draft: Draft, factors: Mapping[Point, int], offset: int = 0) -> None:
        super().__init__(draft)
        self._factors = {point: factor for point, factor in factors.items() if factor}
        self._offset = offset

    def __add__(self, other: Duration | Term) -> Term:
        return self._plus(other, 1)

    __radd__ = __add__

    def __sub__(self, other: Duration | Term) -> Term:
        return self._plus(other, -1)

    def __repr__(self) -> str:
        parts = [f"{factor:+} {name}.{end}" for (name, end), factor in self._factors.items()]
        offset = f" {self._offset:+}" if self._offset else ""
        text = " ".join(parts).replace("+1 ", "+ ").replace("-1 ", "- ").removeprefix("+ ")
        return f"<Term {text or 0}{offset}>"

    def _plus(self, other: object, sign: int) -> Term:
        if not isinstance(other, Term):
            offset = self._offset + sign * self.draft.units.duration(_constant(other))
            return Term(self.draft, self._factors, offset)
        self.draft.check_own(other)
        factors = Counter(self._factors)
        factors.update({point: sign * factor for point, factor in other._factors.items()})
        return Term(self.draft, factors, self._offset + sign * other._offset)

    @property
    def _is_time(self) -> bool:
        return sum(self._factors.values()) != 0

    def _read(self, values: object) -> IntegerSet:
        units = self.draft.units
        return units.times(values) if self._is_time else units.durations(values)

    def _compare(self, other: object, differences: IntegerSet) -> Condition:
        if isinstance(other, Term):
            return self.draft.comparison((self - other)._test(differences))
        read = self.draft.units.time if self._is_time else self.draft.units.duration
        return self.draft.comparison(self._test(differences.shifted(read(_constant(other)))))

    def _test(self, values: IntegerSet) -> Document:
        values = values.shifted(-self._offset)
        match sorted((factor, *point) for point, factor in self._factors.items()):
            case [(1, name, endpoint)]:
                return {"of": name, endpoint.value: write_set(values)}
            case [(-1, name, endpoint)]:
                return {"of": name, endpoint.value: write_set(-values)}
            case [(-1, name, _), (1, same, last)] if name == same:
                durations = values if last is Endpoint.END else -values
                return {"of": name, "duration": write_set(durations)}
            case [(-1, source, first), (1, target, last)]:
                return {"from": source, "to": target, f"{first}_to_{last}": write_set(values)}
        raise InputError(
            f"cannot test {self!r}: a relation tests one start or end, or the span between two"
        )


def _constant(value: object) -> object:
    if isinstance(value, Handle):
        raise InputError(
            f"{value!r} cannot stand here: a start or an end goes with a constant or with another "
            "start or end, and a parameter is compared with constants only"
        )
    return value


def _operator(symbol: str, *, reflected: bool = False) -> Callable[[Formula, Operand], Formula]:
    def apply(self: Formula, other: Operand) -> Formula:
        texts = [self.operand(), _operand(self.draft, other)]
        return Formula(self.draft, f" {symbol} ".join(reversed(texts) if reflected else texts))

    return apply


class Formula(Handle):
    """Arithmetic on parameters, for an event's window, duration or step."""

    def __init__(self, draft: Draft, text: str) -> None:
        super().__init__(draft)
        self.text = text

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", reflected=True)
    # The file's `/` rounds down, so here it is spelt `//`.
    __floordiv__, __rfloordiv__ = _operator("/"), _operator("/", reflected=True)

    def __neg__(self) -> Formula:
        return Formula(self.draft, f"-{self.operand()}")

    def __eq__(self, other: object) -> NoReturn:
        raise InputError(f"cannot test {self!r}: compare a parameter alone with a constant")

    def operand(self) -> str:
        return f"({self.text})"

    def __repr__(self) -> str:
        return f"<Formula {self.text}>"


Operand = Amount | Formula


def _operand(draft: Draft, value: object) -> str:
    if isinstance(value, Formula):
        draft.check_own(value)
        return value.operand()
    try:
        return str(draft.units.duration(_constant(value)))
    except InputError as as_duration:
        try:
            return str(draft.units.time(_constant(value)))
        except InputError:
            raise as_duration from None


class Parameter(Comparable, Formula):  # type: ignore[misc]  # here `==` gives a condition
    """What `Model.parameter` returns. It compares, and takes `+ - * //`."""

    @property
    def name(self) -> str:
        return self.text

    def operand(self) -> str:
        if not self.name.isidentifier():
            raise InputError(f"to be used in an event, {self!r} must be named like an identifier")
        return self.name

    def __repr__(self) -> str:
        return f"<Parameter {self.name!r}>"

    def _test(self, values: IntegerSet) -> Document:
        return {"of": self.name, "value": write_set(values)}

    def _read(self, values: object) -> IntegerSet:
        return self.draft.units.durations(values)

    def _compare(self, other: object, differences: IntegerSet) -> Condition:
        value = self.draft.units.duration(_constant(other))
        return self.draft.comparison(self._test(differences.shifted(value)))
