"""The same instance under other names, in another order, or with relations turned round."""

from random import Random
from typing import Any

from cctcsp.model import Allen, Problem, Scenario
from compare.fuzz.documents import DISTANCES, TABLES, entries, relations, renamed
from compare.fuzz.rewrite.rewritten import Rewritten


def rename(problem: Problem, random: Random) -> Rewritten:
    old = [*problem.variables, *problem.parameters]
    new = [f"n{number}" for number in random.sample(range(10 * len(old)), len(old))]
    back = dict(zip(new, old, strict=True))

    def restore(scenario: Scenario) -> Scenario:
        return Scenario(
            {back[name]: interval for name, interval in scenario.events.items()},
            {back[name]: back[member] for name, member in scenario.picks.items()},
            {back[name]: value for name, value in scenario.parameters.items()},
        )

    document = renamed(problem.to_dict(), dict(zip(old, new, strict=True)))
    return Rewritten(Problem.from_dict(document), restore)


def reorder(problem: Problem, random: Random) -> Rewritten:
    document = problem.to_dict()
    lists = [document.get(key, []) for key in ("initial", "constraints", "activations")]
    lists += document.get("composites", {}).values()
    lists += [entry.get("if", []) for entry in entries(document)]
    lists += [each.get(key, []) for each in relations(document) for key in (*TABLES, "disjoint")]
    for items in lists:
        random.shuffle(items)
    for key in ("events", "composites", "parameters"):
        definitions = list(document.get(key, {}).items())
        document[key] = dict(random.sample(definitions, len(definitions)))
    return Rewritten(Problem.from_dict(document))


def converse(problem: Problem, random: Random) -> Rewritten | None:
    document = problem.to_dict()
    binary = [relation for relation in relations(document) if "from" in relation]
    if not binary:
        return None
    for relation in random.sample(binary, random.randint(1, len(binary))):
        relation["from"], relation["to"] = relation["to"], relation["from"]
        if "allen" in relation:
            relation["allen"] = [Allen(name).converse.value for name in relation["allen"]]
        for key in (key for key in TABLES if key in relation):
            relation[key] = [[second, first] for first, second in relation[key]]
        distances = {key: relation.pop(key) for key in DISTANCES if key in relation}
        for key, values in distances.items():
            relation["_to_".join(reversed(key.split("_to_")))] = _negated(values)
    return Rewritten(Problem.from_dict(document))


def _negated(values: Any) -> Any:
    if isinstance(values, int):
        return -values
    if "in" in values:
        return {"in": [_negated(part) for part in values["in"]]}
    return {"max" if end == "min" else "min": -value for end, value in values.items()}
