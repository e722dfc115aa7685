"""Relations, as constraints and as conditions."""

from collections.abc import Sequence
from functools import partial

from cctcsp.formats.findings import Findings, Path, Refusal, quoted, unknown
from cctcsp.formats.instance import shapes
from cctcsp.formats.instance.names import COMPOSITE, EVENT, PARAMETER, Names
from cctcsp.formats.instance.quantities import Quantities
from cctcsp.formats.instance.shapes import Fields
from cctcsp.formats.instance.tables import TableReader
from cctcsp.formats.instance.vocabulary import (
    ALLEN_WORDS,
    BINARY_TESTS,
    DISTANCES,
    NOTES,
    RELATION_KEYS,
    UNARY_TESTS,
)
from cctcsp.formats.json_text.objects import canonical
from cctcsp.model import (
    LARGEST,
    Active,
    Allen,
    Binary,
    Condition,
    Constraint,
    Disjoint,
    Distance,
    IntegerSet,
    ParameterIn,
    Unary,
)

Conditions = tuple[Condition, ...]

_ANYWHERE = frozenset({"if", *NOTES})


class RelationReader:
    """Each method gives None for what is at fault, once the fault is recorded."""

    def __init__(self, findings: Findings, quantities: Quantities, names: Names) -> None:
        self._findings = findings
        self._quantities = quantities
        self._names = names
        self._tables = TableReader(findings, quantities.time)
        self._by_identity: dict[int, tuple[object, Conditions]] = {}
        self._by_meaning: dict[Conditions, Conditions] = {}

    def constraint(self, value: object, path: Path) -> Constraint | None:
        fields = Fields(value, RELATION_KEYS, path, self._findings)
        guard = fields.read("if", self.conditions) or ()
        relation = self._disjoint(fields) if "disjoint" in fields else self._relation(fields)
        return None if relation is None else Constraint(relation, guard)

    def conditions(self, value: object, path: Path) -> Conditions:
        """Equal conditions become one object, on whose identity the checker and engines memoise."""
        if (known := self.known_conditions(value)) is not None:
            return known
        remarks = len(self._findings)
        found = shapes.one_or_each(value, self._condition, path, self._findings)
        conditions = tuple(filter(None, found))
        return self._remember(value, conditions) if len(self._findings) == remarks else conditions

    def known_conditions(self, value: object) -> Conditions | None:
        """Without a full reading: those read before, and the paper's "X starts at 7"."""
        if known := self._by_identity.get(id(value)):
            return known[1]
        test = value[0] if type(value) is list and len(value) == 1 else None
        if type(test) is dict and len(test) == 2:
            name, start = test.get("of"), test.get("start")
            is_variable = type(name) is str and self._names.kinds.get(name) in (EVENT, COMPOSITE)
            if is_variable and type(start) is int and abs(start) <= LARGEST:
                return self._remember(value, (Unary(test["of"], IntegerSet.single(start)),))
        return None

    def _remember(self, value: object, conditions: Conditions) -> Conditions:
        shared = self._by_meaning.setdefault(conditions, conditions)
        self._by_identity[id(value)] = value, shared  # a value that is held keeps its id
        return shared

    def _condition(self, value: object, path: Path) -> Condition | None:
        if isinstance(value, str):
            return Active(self._names.variable(value, path))
        fields = Fields(value, RELATION_KEYS, path, self._findings)
        if "if" in fields:
            raise Refusal('conditions do not nest: list them side by side in the outer "if"')
        if "disjoint" in fields:
            raise Refusal('"disjoint" can be a constraint, but not a condition')
        return self._relation(fields)

    def _relation(self, fields: Fields) -> Binary | Unary | ParameterIn | None:
        if "of" in fields:
            subject = fields.read("of", self._names.known)
            if subject is None:
                return None
            if self._names.kinds[subject] is PARAMETER:
                return self._parameter_in(subject, fields)
            return self._unary(subject, fields)
        if "from" in fields or "to" in fields:
            return self._binary(fields)
        fields.lacks('a relation needs "from" and "to", or "of", or "disjoint"')
        return None

    def _binary(self, fields: Fields) -> Binary | None:
        _expect_tests(fields, ("from", "to"), BINARY_TESTS, 'beside "from" and "to"')
        source = fields.require("from", self._names.variable)
        target = fields.require("to", self._names.variable)
        if source is not None and source == target:
            cause = f'"from" and "to" must differ, and both are {quoted(source)}'
            self._findings.fault(fields.path, cause)
        allen = fields.read("allen", self._allen)
        distances = tuple(
            Distance(*endpoints, values)
            for key, endpoints in DISTANCES.items()
            if (values := fields.read(key, self._quantities.distances)) is not None
        )
        allowed = fields.read("allowed", self._tables.read)
        forbidden = fields.read("forbidden", self._tables.read)
        notes = fields.notes()
        if source is None or target is None:
            return None
        return Binary(source, target, allen, distances, allowed, forbidden, *notes)

    def _unary(self, subject: str, fields: Fields) -> Unary:
        kind = self._names.kinds[subject]
        tests = UNARY_TESTS if kind is COMPOSITE else UNARY_TESTS[:-1]
        _expect_tests(fields, ("of",), tests, f"on {kind}")
        return Unary(
            subject,
            fields.read("start", self._quantities.times),
            fields.read("end", self._quantities.times),
            fields.read("duration", self._quantities.distances),
            fields.read("picks", partial(self._picks, subject)) if kind is COMPOSITE else None,
            *fields.notes(),
        )

    def _parameter_in(self, parameter: str, fields: Fields) -> ParameterIn | None:
        _expect_tests(fields, ("of",), ("value",), "on a parameter")
        values = fields.read("value", self._quantities.numbers)
        notes = fields.notes()
        return None if values is None else ParameterIn(parameter, values, *notes)

    def _disjoint(self, fields: Fields) -> Disjoint:
        _expect_tests(fields, (), ("disjoint",), 'beside "disjoint"')
        return Disjoint(fields.read("disjoint", self._different_variables) or (), *fields.notes())

    def _different_variables(self, value: object, path: Path) -> tuple[str, ...]:
        seen: set[str] = set()

        def another(item: object, place: Path) -> str:
            name = self._names.variable(item, place)
            if name in seen:
                raise Refusal(f"{quoted(name)} is listed twice")
            seen.add(name)
            return name

        return tuple(shapes.one_or_each(value, another, path, self._findings))

    def _picks(self, composite: str, value: object, path: Path) -> tuple[str, ...]:
        def member(item: object, place: Path) -> str:
            name = self._names.known(item, place)
            if self._names.owner.get(name) != composite:
                raise Refusal(f"{quoted(name)} is no member of {quoted(composite)}")
            return name

        return tuple(dict.fromkeys(shapes.one_or_each(value, member, path, self._findings)))

    def _allen(self, value: object, path: Path) -> frozenset[Allen]:
        return frozenset(shapes.one_or_each(value, _allen_relation, path, self._findings))


def _allen_relation(value: object, path: Path) -> Allen:
    spelling = shapes.text(value)
    relation = ALLEN_WORDS.get(spelling) or ALLEN_WORDS.get(canonical(spelling))
    if relation is None:
        raise Refusal(unknown("Allen relation", spelling, list(Allen), listing=True))
    return relation


def _expect_tests(
    fields: Fields, subjects: Sequence[str], tests: Sequence[str], where: str
) -> None:
    """A relation has at least one of its form's tests, and no key of another form."""
    tested = False
    for key in fields:
        if key in tests:
            tested = True
        elif key not in subjects and key not in _ANYWHERE:
            tested = True
            fields.findings.fault((*fields.path, key), f'"{key}" has no meaning {where}')
    if not tested:
        fields.lacks(f"the relation has no test; give one of {', '.join(tests)}")
