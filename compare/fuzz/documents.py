"""Walking the form that `Problem.to_dict` writes.

The fuzzer edits that form, not the model, so the reader vouches that each edit is an instance.
"""

import copy
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

Document = dict[str, Any]

DISTANCES = ("start_to_start", "start_to_end", "end_to_start", "end_to_end")
TABLES = ("allowed", "forbidden")
DOMAIN = ("earliest_start", "latest_end", "duration", "step")

_IDENTIFIER = re.compile(r"[^\W\d]\w*")


def entries(document: Document) -> list[Document]:
    """The constraints and the rules: all that may have an `if`."""
    return [*document.get("constraints", ()), *document.get("activations", ())]


def relations(document: Document) -> Iterator[Document]:
    """The constraints, and the conditions that are more than a name."""
    yield from document.get("constraints", ())
    for entry in entries(document):
        yield from (condition for condition in entry.get("if", ()) if isinstance(condition, dict))


def subjects(relation: Document | str) -> list[str]:
    """The variables or the parameter that a relation or a condition is about."""
    if isinstance(relation, str):
        return [relation]
    named = [relation[key] for key in ("from", "to", "of") if key in relation]
    return [*named, *relation.get("disjoint", ())]


def mapped_set(values: Any, change: Callable[[int], int]) -> Any:
    """An integer set with each of its numbers changed, by a function that keeps their order."""
    if isinstance(values, int):
        return change(values)
    if "in" in values:
        return {"in": [mapped_set(part, change) for part in values["in"]]}
    return {end: change(value) for end, value in values.items()}


def renamed(document: Document, names: Mapping[str, str]) -> Document:
    """A copy in which variables and parameters have the new names that are given."""

    def new(name: Any) -> Any:
        if isinstance(name, list):
            return [new(item) for item in name]
        return names.get(name, name) if isinstance(name, str) else name

    document = copy.deepcopy(document)
    for section in ("events", "composites", "parameters"):
        if section in document:
            document[section] = {
                new(name): new(v) if section == "composites" else v
                for name, v in document[section].items()
            }
    for event in document["events"].values():
        for key in (key for key in DOMAIN if isinstance(event.get(key), str)):
            event[key] = _IDENTIFIER.sub(lambda word: new(word[0]), event[key])
    for relation in relations(document):
        for key in relation.keys() & {"from", "to", "of", "picks", "disjoint"}:
            relation[key] = new(relation[key])
    for entry in entries(document):
        for key in entry.keys() & {"if", "activate"}:
            entry[key] = new(entry[key])
    return document | {"initial": new(document["initial"])}
