"""Pools: machines among which composites choose, so that their work can be added up."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cctcsp.model import Problem
from cctcsp.model.components import components
from native_search.lcg.lowering.intervals import Interval
from native_search.lcg.lowering.machines import Machine

_MOST_COVERS_EACH = 3
_MOST_POOLS = 32


class Pool(NamedTuple):
    """Each active task keeps one of the machines busy, until its gap has passed after its end."""

    gaps: dict[str, int]
    machines: Sequence[Machine]
    events: list[dict[str, list[str]]]
    """For each machine: the tasks that may use it, and the variables that they would do so as."""


def single(machine: Machine) -> Pool:
    return Pool(dict(machine.gaps), [machine], [{name: [name] for name in machine.gaps}])


def pools_of(
    problem: Problem,
    machines: Sequence[Machine],
    intervals: Mapping[str, Interval],
    check: Callable[[], None],
) -> Iterator[Pool]:
    machines_of: dict[str, list[int]] = defaultdict(list)
    for number in sorted(range(len(machines)), key=lambda number: -len(machines[number].gaps)):
        for name in machines[number].gaps:
            machines_of[name].append(number)
    members = {
        name: [member for member in own if intervals[member].starts]
        for name, own in problem.composites.items()
    }
    covers: Counter[frozenset[int]] = Counter()
    for own in members.values():
        check()
        covers.update(_covers([machines_of.get(member, []) for member in own]))
    unions = map(frozenset, components(covers))
    chosen = [cover for cover, _ in covers.most_common(_MOST_POOLS)]
    for numbers in dict.fromkeys((*unions, *chosen)):
        check()
        pool = _pool(problem, members, [machines[number] for number in sorted(numbers)])
        if len(pool.gaps) > len(numbers):
            yield pool


def _covers(machines_of: Sequence[Sequence[int]]) -> Iterator[frozenset[int]]:
    """Sets of machines that hold all members: the doctors, say, and then the rooms."""
    used: set[int] = set()
    for _ in range(_MOST_COVERS_EACH if machines_of else 0):
        cover: set[int] = set()
        for own in machines_of:
            if cover.isdisjoint(own):
                unused = [number for number in own if number not in used]
                if not unused:
                    return
                cover.add(unused[0])
        used |= cover
        yield frozenset(cover)


def _pool(
    problem: Problem, members: Mapping[str, Sequence[str]], machines: Sequence[Machine]
) -> Pool:
    """A composite stands in for its members if they are all here. Nothing is counted twice."""
    place_of: dict[str, int] = {}
    for place, machine in enumerate(machines):
        for name in machine.gaps:
            place_of.setdefault(name, place)
    owners = dict.fromkeys(problem.owner[name] for name in place_of if name in problem.owner)
    whole = {
        owner
        for owner in owners
        if members[owner] and all(member in place_of for member in members[owner])
    }
    pool = Pool({}, machines, [{} for _ in machines])
    for name, place in place_of.items():
        owner = problem.owner.get(name)
        if name in whole or (owner in place_of and owner not in whole):
            continue
        task = owner if owner is not None and owner in whole else name
        gap = machines[place].gaps[name]
        pool.gaps[task] = min(gap, pool.gaps.get(task, gap))
        pool.events[place].setdefault(task, []).append(name)
    return pool
