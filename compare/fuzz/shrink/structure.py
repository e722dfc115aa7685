"""Edits that take parts away."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, permutations, product

from cctcsp.certify.definitions import evaluate
from cctcsp.model import Expression, Problem
from compare.fuzz.documents import DOMAIN, Document, entries, relations, renamed, subjects
from compare.fuzz.shrink.edits import Edit, chunks, nodes, setting

_MOST_VALUES_TRIED = 8
_MOST_EVENTS_MERGED = 8


def _fewer_variables(document: Document) -> Iterator[Edit]:
    names = [*document.get("composites", ()), *document["events"]]
    return (partial(_without, names=names[chunk]) for chunk in chunks(len(names)))


def _without(document: Document, names: Collection[str]) -> Document:
    """Conditions on them go, as if they fired, and so do the constraints on them."""
    gone, composites = set(names), document.get("composites", {})
    gone.update(member for name in names for member in composites.get(name, ()))
    gone.update(name for name, members in composites.items() if gone.issuperset(members))

    def rest(items: list[str]) -> list[str]:
        return [name for name in items if name not in gone]

    for relation in relations(document):
        relation |= {key: rest(relation[key]) for key in ("picks", "disjoint") if key in relation}
    for entry in (entry for entry in entries(document) if "if" in entry):
        entry["if"] = [each for each in entry["if"] if gone.isdisjoint(subjects(each))]
    constraints = (c for c in document.get("constraints", ()) if gone.isdisjoint(subjects(c)))
    return document | {
        "parameters": {n: v for n, v in document.get("parameters", {}).items() if n not in gone},
        "events": {name: event for name, event in document["events"].items() if name not in gone},
        "composites": {name: rest(own) for name, own in composites.items() if name not in gone},
        "initial": rest(document["initial"]),
        "constraints": [c for c in constraints if len(c.get("disjoint", "ab")) > 1],
        "activations": [r for r in document.get("activations", ()) if r["activate"] not in gone],
    }


def _merged_events(document: Document) -> Iterator[Edit]:
    """One event takes over another's part in the relations."""

    def edit(document: Document, name: str, heir: str) -> Document:
        del document["events"][name]
        return renamed(document, {name: heir})

    names = document["events"] if len(document["events"]) <= _MOST_EVENTS_MERGED else ()
    return (partial(edit, name=name, heir=heir) for name, heir in permutations(names, 2))


def _shorter_lists(document: Document) -> Iterator[Edit]:
    lists = [(path, items) for path, items in nodes(document) if isinstance(items, list)]
    for path, items in sorted(lists, key=lambda entry: len(entry[0])):
        is_row = isinstance(path[-1], int)
        for chunk in () if is_row else chunks(len(items)):
            yield setting(path, items[: chunk.start] + items[chunk.stop :])


def _fewer_keys(document: Document) -> Iterator[Edit]:
    for path, _ in nodes(document):
        if path and isinstance(path[-1], str) and path[-1] not in ("from", "to", "of", "activate"):
            yield setting(path, None)


def _fewer_rules(document: Document) -> Iterator[Edit]:
    """A target becomes initial."""

    def edit(document: Document, target: str) -> Document:
        rules = [rule for rule in document["activations"] if rule["activate"] != target]
        return document | {"initial": [*document["initial"], target], "activations": rules}

    targets = dict.fromkeys(rule["activate"] for rule in document.get("activations", ()))
    return (partial(edit, target=target) for target in targets)


def _fewer_composites(document: Document) -> Iterator[Edit]:
    """A member takes its composite's place."""

    def edit(document: Document, name: str, member: str) -> Document:
        document = _without(document, set(document["composites"][name]) - {member})
        del document["composites"][name]
        for relation in relations(document):
            if relation.get("of") == name and relation.pop("picks", None) is not None:
                relation.setdefault("duration", {"min": 0})  # a relation needs some test
        return renamed(document, {name: member})

    composites = document.get("composites", {})
    return (partial(edit, name=name, member=m) for name, own in composites.items() for m in own)


def _fewer_expressions(document: Document) -> Iterator[Edit]:
    """An expression becomes a value that it takes, and a parameter that none uses goes."""
    problem = Problem.from_dict(document)
    for name, event in problem.events.items():
        for key in DOMAIN:
            if isinstance(term := getattr(event, key), Expression):
                yield from (setting(("events", name, key), v) for v in _values(problem, term))
    yield from (partial(_without, names=[name]) for name in problem.parameters)


def _values(problem: Problem, term: Expression) -> Iterator[int]:
    domains = [islice(problem.parameters[name], _MOST_VALUES_TRIED) for name in term.parameters]
    for values in islice(product(*domains), _MOST_VALUES_TRIED):
        with suppress(ZeroDivisionError):
            yield evaluate(term, dict(zip(term.parameters, values, strict=True)))


def tidy_names(document: Document) -> Document:
    sections = {"events": "e", "composites": "c", "parameters": "p"}
    names = {
        name: f"{letter}{number}"
        for section, letter in sections.items()
        for number, name in enumerate(document.get(section, ()), 1)
    }
    return renamed(document, names)


STRUCTURE_PASSES = (
    _fewer_variables,
    _shorter_lists,
    _fewer_rules,
    _fewer_composites,
    _fewer_expressions,
    _fewer_keys,
    _merged_events,
)
