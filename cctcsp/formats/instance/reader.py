"""From a JSON document to a `Problem`, with every fault reported at once."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from cctcsp.formats import limits
from cctcsp.formats.collector import collector_paused
from cctcsp.formats.findings import Findings, Path, Refusal
from cctcsp.formats.instance import shapes
from cctcsp.formats.instance.events import EventReader
from cctcsp.formats.instance.names import COMPOSITE, EVENT, PARAMETER, Names
from cctcsp.formats.instance.quantities import Quantities
from cctcsp.formats.instance.relations import RelationReader
from cctcsp.formats.instance.rules import RuleReader
from cctcsp.formats.instance.shapes import Fields, T
from cctcsp.formats.instance.suspicions import warn_of_the_unmeant
from cctcsp.formats.instance.vocabulary import CLOCK_KEYS, TOP_KEYS, VERSION
from cctcsp.formats.json_text.document import JsonText
from cctcsp.formats.json_text.objects import canonical
from cctcsp.formats.source import Source
from cctcsp.model import UNBOUNDED, Clock, Constraint, IntegerSet, Objective, Problem, Rule
from cctcsp.model.clock import SECONDS_PER_UNIT


def read_instance(source: Source) -> list[Problem]:
    text = JsonText(source.text, compact=True)
    return [read_document(text.value(), Findings(source.name, text.lines))]


def read_document(document: object, findings: Findings | None = None) -> Problem:
    """Raises `InputError`. The findings, if given, know the file and its lines."""
    findings = Findings() if findings is None else findings
    with collector_paused():
        findings.attempt(partial(_check_kind, findings), document, ())
        findings.raise_faults()
        problem = _Reader(document, findings).problem()
        warn_of_the_unmeant(problem, findings)
    return replace(problem, warnings=findings.warnings())


def _check_kind(findings: Findings, document: object, path: Path) -> None:
    """Comes first and alone, since the keys of a result or a later version would all be faults."""
    if not isinstance(document, Mapping):
        raise shapes.expected('an object with "events"', document)
    if "status" in document and "scenario" in document and "events" not in document:
        raise Refusal("this is a result, not an instance")
    for key, value in document.items():
        if isinstance(key, str) and canonical(key) == "format" and value is not None:
            findings.attempt(_version, value, (key,))


def _version(value: object, path: Path) -> None:
    version = shapes.integer(value)
    if version > VERSION:
        raise Refusal(f"this cctcsp reads format {VERSION}, not {version}; upgrade cctcsp")
    if version < VERSION:
        raise Refusal(f"there is no format {version}; the first is {VERSION}")


class _Reader:
    """A fault in the clock or in the list of names ends the reading: all else would echo it."""

    def __init__(self, document: object, findings: Findings) -> None:
        self._findings = findings
        self._top = Fields(document, TOP_KEYS, (), findings)
        self._names = Names(findings)
        self._clock = self._top.read("clock", self._read_clock)
        if "clock" in self._top and self._clock is None:
            findings.raise_faults()
        self._quantities = Quantities(findings, self._clock)

    def problem(self) -> Problem:
        top, findings = self._top, self._findings
        parameters = self._declared("parameters", PARAMETER)
        events = self._declared("events", EVENT)
        composites = self._declared("composites", COMPOSITE)

        values = self._defined("parameters", parameters, self._parameter)
        horizon = (
            (top.read("horizon", self._quantities.deadline) or 0) if "horizon" in top else None
        )
        # Stand-ins keep a faulty horizon or parameter from being reported again at each use.
        in_scope = dict.fromkeys(parameters, IntegerSet.single(1)) | values
        event_reader = EventReader(findings, self._quantities, in_scope, horizon)
        relations = RelationReader(findings, self._quantities, self._names)
        domains = self._defined("events", events, event_reader.read)
        members = self._defined("composites", composites, self._members)
        constraints = top.read("constraints", partial(self._constraints, relations)) or ()
        rules = top.read("activations", RuleReader(findings, self._names, relations).rules) or ()
        initial = top.read("initial", self._initial)
        minimize = top.read("minimize", _objective)
        name, description = top.notes()
        top.read("$schema", shapes.text)
        findings.raise_faults()
        return Problem(
            events=domains,
            initial=self._default_initial(rules) if initial is None else initial,
            composites=members,
            parameters=values,
            constraints=constraints,
            activations=rules,
            minimize=minimize,
            clock=self._clock,
            name=name,
            description=description,
        )

    def _declared(self, key: str, kind: str) -> dict[str, object]:
        def declare(value: object, path: Path) -> dict[str, object]:
            if isinstance(value, Mapping) and len(value) > limits.EVENTS:
                raise Refusal(f"an instance may have at most {limits.EVENTS:,} {key}")
            return dict(self._names.declare(kind, value, path))

        required = kind is EVENT
        found = self._top.require(key, declare) if required else self._top.read(key, declare)
        if found is None and (required or key in self._top):
            self._findings.raise_faults()
        return found or {}

    def _defined(
        self, key: str, definitions: dict[str, object], read: shapes.Reader[T | None]
    ) -> dict[str, T]:
        return {
            name: found
            for name, value in definitions.items()
            if (found := self._findings.attempt(read, value, (key, name))) is not None
        }

    def _constraints(
        self, relations: RelationReader, value: object, path: Path
    ) -> tuple[Constraint, ...]:
        return tuple(shapes.each(value, relations.constraint, path, self._findings))

    def _read_clock(self, value: object, path: Path) -> Clock | None:
        from cctcsp.formats.instance.clock_text import read_clock

        fields = Fields(value, CLOCK_KEYS, path, self._findings)
        units = {unit: unit for unit in SECONDS_PER_UNIT}
        unit = fields.require("unit", lambda word, _: shapes.word(word, "unit", units))
        clock = fields.require("origin", lambda text, _: read_clock(shapes.text(text), unit or ""))
        return clock if unit else None

    def _parameter(self, value: object, path: Path) -> IntegerSet:
        values = self._quantities.numbers(value, path)
        if not values:
            raise Refusal("a parameter needs at least one value")
        if values.min == -UNBOUNDED or values.max == UNBOUNDED:
            raise Refusal('a parameter needs a finite set of values: give both "min" and "max"')
        return values

    def _members(self, value: object, path: Path) -> tuple[str, ...]:
        return self._names.members(str(path[-1]), value, path)

    def _initial(self, value: object, path: Path) -> tuple[str, ...]:
        names = shapes.one_or_each(value, self._names.activatable, path, self._findings)
        return tuple(dict.fromkeys(names))

    def _default_initial(self, rules: tuple[Rule, ...]) -> tuple[str, ...]:
        caused = {rule.target for rule in rules} | self._names.owner.keys()
        kinds = self._names.kinds
        return tuple(name for name in kinds if kinds[name] is not PARAMETER and name not in caused)


def _objective(value: object, path: Path) -> Objective:
    return shapes.word(value, "objective", {objective.value: objective for objective in Objective})
