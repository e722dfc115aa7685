"""One digest of many formulas."""

import hashlib

from cctcsp.model import Allen
from reformulate.cnf.encoding import encode
from tests.known import all_cases, problem


def instances():
    """Problems with a bound: the known cases, and what those are too small to reach."""
    for _, plan, answer in all_cases():
        yield plan, None
        if "optimum" in answer:
            yield plan, answer["optimum"]
    names = [f"e{k}" for k in range(9)]
    network = [
        {"from": a, "to": b, "allen": list(Allen)[i :: j - i + 1]}
        for i, a in enumerate(names)
        for j, b in enumerate(names)
        if i < j and (i + j) % 3
    ]
    free = {name: [0, 99, {"min": k % 2}] for k, name in enumerate(names)}
    yield problem(events=free, constraints=[*network, {"disjoint": names[:3]}]), None
    hours = {name: [60 * k, 1200, 60 * (1 + k % 3)] for k, name in enumerate(names)}
    yield problem(events=hours, constraints=[{"disjoint": names}], minimize="makespan"), 1100
    priced = {n: {"latest_end": 9, "duration": 2, "cost": 7 * k * k} for k, n in enumerate(names)}
    yield problem(events=priced, composites={"x": names}, minimize="cost"), 100
    dense = [[a, b] for a in range(8) for b in range(8) if (a + 2 * b) % 3]
    tables = [{"from": "e0", "to": "e1", "forbidden": rows} for rows in (dense, dense[:2])]
    yield problem(events=priced, constraints=tables), None
    sparse = {"a": [3, 10**6, 2, 99_991], "b": [0, 10**6, 5, "p + 77777"], "c": [1, 1, 0]}
    choice = {"parameters": {"p": 4}, "composites": {"x": ["a", "b"]}}
    yield problem(events=sparse, **choice, minimize="makespan"), 10**6


def digest():
    hashed = hashlib.sha256()
    for plan, below in instances():
        hashed.update(str(encode(plan, lambda: None, below).formula.words.tolist()).encode())
    return hashed.hexdigest()[:16]
