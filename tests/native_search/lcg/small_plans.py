"""Small random plans that are full of machines, which the harness's instances seldom are.

They reach what the lowering adds for speed alone: cliques, gaps, pools, breaks and counting.
"""

from itertools import combinations, permutations
from random import Random

from tests.known import problem

APART = ["before", "meets", "after", "met_by"]


def small_plan(seed):
    random = Random(seed)
    jobs, ways = random.randint(3, 7), random.choice((1, 1, 2, 3))
    horizon = random.randint(2, 5) * jobs // ways + 4
    names = [f"j{job}" for job in range(jobs)]
    plan = {"events": {}, "composites": {}, "constraints": [], "activations": []}
    plan["parameters"] = {"p": {"min": 0, "max": 2}} if random.random() < 0.2 else {}
    usual = _event(random, plan, horizon)
    for name in names:
        own = [name] if ways == 1 else [f"{name}m{way}" for way in range(ways)]
        for event in own:
            plan["events"][event] = (
                usual if random.random() < 0.5 else _event(random, plan, horizon)
            )
        if ways > 1:
            plan["composites"][name] = own
    machines = [list(column) for column in zip(*plan["composites"].values(), strict=True)]
    if not machines or random.random() < 0.3:
        machines.append(random.sample(names, random.randint(3, jobs)))
    if random.random() < 0.2:  # machines that share pairs
        machines.append(random.sample(names, 3))
    for number, machine in enumerate(machines):
        if random.random() < 0.3:
            start, length = random.randrange(horizon), random.randint(0, 3)
            plan["events"][f"break{number}"] = [start, start + length, length]
            machine.append(f"break{number}")
        plan["constraints"] += _machine(random, plan, machine, names)
    plan["constraints"] += _side_constraints(random, names, horizon)
    if random.random() < 0.3:
        condition = {"of": names[0], "start": {"max": random.randrange(horizon)}}
        plan["activations"].append({"if": [condition], "activate": names[-1]})
    return problem(**plan, minimize=random.choice(("makespan", "makespan", "cost")))


def _event(random, plan, horizon):
    length = random.choice((0, 1, 2, 2, 3, 3, 4))
    durations = [length] * 4 + [{"min": length, "max": length + 2}]
    return {
        "earliest_start": random.choice((0, 0, 0, 1, 3)),
        "latest_end": horizon - random.choice((0, 0, 0, 2)),
        "duration": random.choice(durations + [f"{length} + p"] * len(plan["parameters"])),
        "step": random.choice((1, 1, 1, 2, 3)),
        "cost": random.randint(0, 4),
    }


def _machine(random, plan, tasks, names):
    spelling = random.choice(("list", "list", "guarded", "pairs", "allen", "starts", "gaps"))
    pairs = [pair for pair in combinations(tasks, 2) if random.random() < 0.95]
    if spelling == "list":
        return [{"disjoint": tasks}]
    if spelling == "guarded":
        guard = {"of": random.choice(names), "start": {"max": random.randint(0, 9)}}
        return [{"disjoint": tasks, "if": [guard]}]
    if spelling == "pairs":
        return [{"disjoint": list(pair)} for pair in pairs]
    if spelling == "allen":
        allen = random.choice((APART, APART[::2]))
        return [{"from": a, "to": b, "allen": allen} for a, b in pairs]
    if spelling == "starts":
        return [{"from": a, "to": b, "start_to_start": _hole(random)} for a, b in pairs]
    written = [{"disjoint": tasks}] if random.random() < 0.7 else []
    return written + _changeovers(random, tasks)


def _hole(random):
    return {"in": [{"max": -random.randint(1, 3)}, {"min": random.randint(1, 3)}]}


def _changeovers(random, tasks):
    guard = random.choice((None, {"allen": APART[:2]}, {"start_to_start": {"min": 0}}))
    constraints = []
    for a, b in permutations(tasks, 2):
        pair, gap = {"from": a, "to": b}, {"min": random.choice((1, 1, 2))}
        if guard is None:
            constraints.append(pair | {"end_to_start": {"in": [{"max": -1}, gap]}})
        else:
            constraints.append(pair | {"end_to_start": gap, "if": [pair | guard]})
    return constraints


def _side_constraints(random, names, horizon):
    constraints = []
    if random.random() < 0.3:
        day = random.randint(3, 6)
        hours = [{"min": t, "max": t + random.randint(0, 2)} for t in range(0, horizon, day)]
        key = random.choice(("start", "end"))
        constraints += [{"of": name, key: {"in": hours}} for name in names if random.random() < 0.9]
    reach = random.randint(3, horizon)
    share = random.choice((0, 0, 0.2, 1))
    for a, b in combinations(names, 2):
        if random.random() < share:
            constraints.append(
                {"from": a, "to": b, "start_to_start": {"min": -reach, "max": reach}}
            )
        if random.random() < 0.08:
            constraints.append({"from": a, "to": b, "end_to_start": {"min": 0}})
    return constraints
