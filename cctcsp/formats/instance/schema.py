"""The JSON Schema of instance files, for editors.

It describes the usual spellings. The reader takes more, and checks what no schema can: names.
"""

from typing import Any

from cctcsp.formats.instance.vocabulary import (
    ALLEN_SPELLINGS,
    BINARY_TESTS,
    DISTANCES,
    UNARY_TESTS,
    VERSION,
)
from cctcsp.model import LARGEST, Allen, Objective
from cctcsp.model.clock import SECONDS_PER_UNIT

Schema = dict[str, Any]


def schema() -> Schema:
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "cctcsp instance",
        "description": "A plan with choices and consequences.",
        **_object(_top_level(), "events"),
        "definitions": {
            "integer": {"type": "integer", "minimum": -LARGEST, "maximum": LARGEST},
            "quantity": _either(_ref("integer"), _name()),
            "set": _set(),
            "event": _event(),
            "condition": _either(_name(), *_relations({})),
            "conditions": _one_or_list(_ref("condition")),
            "constraint": _constraint(),
            "rule": _rule(),
        },
    }


def _top_level() -> Schema:
    origin = 'Time 0: a time of day such as "19:00", a date, or "2026-12-21T19:00".'
    clock = {
        "origin": _told(origin, _name()),
        "unit": _told("What 1 stands for.", {"enum": list(SECONDS_PER_UNIT)}),
    }
    return {
        "format": _told("The version of the format.", {"const": VERSION}),
        **_notes(),
        "$schema": _told("Where an editor finds this schema.", {"type": "string"}),
        "horizon": _told("The latest_end of the events that give none.", _ref("quantity")),
        "clock": _told("Lets times be written as clock times.", _object(clock, *clock)),
        "parameters": _told("Unknown integers, each with a finite set.", _by_name(_ref("set"))),
        "events": _told("What may happen, and when.", _by_name(_ref("event"))),
        "composites": _told(
            "Choices: an active composite picks exactly one of its member events.",
            _by_name(_one_or_list(_name(), minItems=1, uniqueItems=True)),
        ),
        "initial": _told(
            "The variables active from the start. By default, all but members and rules' targets.",
            _one_or_list(_name()),
        ),
        "constraints": _told(
            "Relations that must hold while their variables are active.", _list(_ref("constraint"))
        ),
        "activations": _told("Rules that make variables active.", _list(_ref("rule"))),
        "minimize": _told(
            "The latest end of an active event, or the sum of their costs.",
            {"enum": [objective.value for objective in Objective]},
        ),
    }


def _set() -> Schema:
    bounds = _object(
        {
            "min": _told("The least value; unbounded if left out.", _ref("quantity")),
            "max": _told("The greatest value; unbounded if left out.", _ref("quantity")),
        }
    )
    union = _told("Values and ranges.", _list(_either(_ref("quantity"), bounds)))
    return _either(_ref("quantity"), bounds, _object({"in": union}, "in"))


def _event() -> Schema:
    parts = {
        "earliest_start": _told("A time or an expression; 0 by default.", _ref("quantity")),
        "latest_end": _told("A time or an expression; the horizon by default.", _ref("quantity")),
        "duration": _told("A length, a set of lengths or an expression.", _at_least(0, "set")),
        "step": _told("The gap between possible starts; 1 by default.", _at_least(1, "quantity")),
    }
    cost = _told("Counts while the event is active; 0 by default.", _at_least(0, "quantity"))
    short = _list(list(parts.values()), minItems=3, maxItems=4)
    return _either(
        _object({**parts, "cost": cost, **_notes()}, "duration"),
        _told("[earliest_start, latest_end, duration, step]; the step may be left out.", short),
    )


def _constraint() -> Schema:
    guard = {"if": _told("The constraint binds only while all these fire.", _ref("conditions"))}
    disjoint = _told(
        "Of each two active ones, one ends no later than the other starts.",
        _one_or_list(_name(), uniqueItems=True),
    )
    return _either(
        *_relations(guard), _object({"disjoint": disjoint, **guard, **_notes()}, "disjoint")
    )


def _rule() -> Schema:
    parts = {
        "if": _told("Relations, or names of variables that must be active.", _ref("conditions")),
        "activate": _told("The variable that becomes active when all of them fire.", _name()),
    }
    return _object(parts | _notes(), *parts)


def _relations(extra: Schema) -> list[Schema]:
    short = (word for words in ALLEN_SPELLINGS.values() for word in words)
    cased = (spelling for word in short for spelling in (word, word.capitalize()))
    words = list(dict.fromkeys([*(relation.value for relation in Allen), *cased]))
    table = _list(_list(_ref("quantity"), minItems=2, maxItems=2))
    binary = {
        "from": _told("The first variable, A.", _name()),
        "to": _told("The second variable, B.", _name()),
        "allen": _told("A stands to B in one of these relations.", _one_or_list({"enum": words})),
        **{
            key: _told(f"What B's {target} minus A's {source} may be.", _ref("set"))
            for key, (source, target) in DISTANCES.items()
        },
        "allowed": _told("The pairs that A's start and B's start may form.", table),
        "forbidden": _told("The pairs that A's start and B's start may not form.", table),
    }
    unary = {
        "of": _told("The variable that is tested.", _name()),
        **{key: _told(f"What its {key} may be.", _ref("set")) for key in UNARY_TESTS[:-1]},
        "picks": _told("The composite picks one of these members.", _one_or_list(_name())),
    }
    parameter = {
        "of": _told("The parameter that is tested.", _name()),
        "value": _told("What its value may be.", _ref("set")),
    }
    common = extra | _notes()
    return [
        _object(binary | common, "from", "to") | _with_one_of(BINARY_TESTS),
        _object(unary | common, "of") | _with_one_of(UNARY_TESTS),
        _object(parameter | common, *parameter),
    ]


def _notes() -> Schema:
    return {
        "name": _told("What messages and reports call this by.", {"type": "string"}),
        "description": _told("A remark, without effect on the answer.", {"type": "string"}),
    }


def _object(properties: Schema, *required: str) -> Schema:
    """An optional key may be null."""
    return {
        "type": "object",
        "properties": {
            key: part if key in required else _told(part["description"], _or_null(part))
            for key, part in properties.items()
        },
        "required": list(required),
        "additionalProperties": False,
    }


def _or_null(part: Schema) -> Schema:
    return _either({key: part[key] for key in part if key != "description"}, {"type": "null"})


def _with_one_of(keys: tuple[str, ...]) -> Schema:
    return _either(*({"required": [key]} for key in keys))


def _told(description: str, part: Schema) -> Schema:
    # Draft 7 ignores whatever stands beside a reference.
    return {"description": description, **({"allOf": [part]} if "$ref" in part else part)}


def _at_least(least: int, definition: str) -> Schema:
    return {"allOf": [_ref(definition)], "minimum": least}


def _by_name(part: Schema) -> Schema:
    return {"type": "object", "propertyNames": _name(), "additionalProperties": part}


def _one_or_list(item: Schema, **bounds: int) -> Schema:
    return _either(_list(item, **bounds), item)


def _list(items: Schema | list[Schema], **bounds: int) -> Schema:
    return {"type": "array", "items": items, **bounds}


def _either(*options: Schema) -> Schema:
    return {"anyOf": list(options)}


def _name() -> Schema:
    return {"type": "string", "minLength": 1}


def _ref(definition: str) -> Schema:
    return {"$ref": f"#/definitions/{definition}"}
