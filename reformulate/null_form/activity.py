"""The least set: which variables are active whatever happens, and that none is without a cause."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from cctcsp.model import Active, IntegerSet, Problem, Rule
from reformulate.null_form.form import FALSE, TRUE, Cause, Term
from reformulate.null_form.logic import Logic
from reformulate.null_form.spans import pin


def needs_of(rule: Rule) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for test in rule.conditions for name in test.variables))


def least_set(seeds: Iterable[str], causes: Iterable[Cause]) -> set[str]:
    """The closure of the seeds under the causes, whose tests are taken to be true."""
    waiting: dict[str, list[Cause]] = defaultdict(list)
    ready = list(seeds)
    for cause in causes:
        if not cause.needs:
            ready.append(cause.target)
        for name in cause.needs:
            waiting[name].append(cause)
    reached: set[str] = set()
    while ready:
        reached.add(name := ready.pop())
        ready += [
            cause.target for cause in waiting.pop(name, ()) if reached.issuperset(cause.needs)
        ]
    return reached


def surely_active(problem: Problem) -> set[str]:
    causes = [
        Cause(rule.target, needs_of(rule), ())
        for rule in problem.activations
        if all(isinstance(test, Active) for test in rule.conditions)
    ]
    causes += [
        Cause(only[0], (name,), ()) for name, only in problem.composites.items() if len(only) == 1
    ]
    return least_set(problem.initial, causes)


def possibly_active(problem: Problem) -> set[str]:
    causes = [Cause(rule.target, needs_of(rule), ()) for rule in problem.activations]
    causes += [Cause(member, (name,), ()) for member, name in problem.owner.items()]
    return least_set(problem.initial, causes)


def require_causes(logic: Logic, problem: Problem, check: Callable[[], None]) -> None:
    """A variable is active only if a rule for it fired that does not rest on the variable itself.

    A member is active only with its composite, so the composite stands for it in the cause graph.
    """
    spans = logic.form.spans
    causes: dict[str, list[tuple[int, list[str]]]] = {
        name: []
        for name, span in spans.items()
        if name not in problem.owner and span.active not in (TRUE, FALSE)
    }
    for target, needs, tests in logic.form.causes:
        check()
        if target in causes:
            fired = logic.all_of([*tests, *(spans[name].active for name in needs)])
            causes[target].append((fired, [problem.owner.get(name, name) for name in needs]))
    graph = {
        target: [name for _, needs in own for name in needs if name in causes]
        for target, own in causes.items()
    }
    for component in _strong_components(graph):
        cyclic = len(component) > 1 or component[0] in graph[component[0]]
        levels = IntegerSet.between(0, len(component) - 1)
        ranks = {name: Term(logic.integer(levels)) for name in component if cyclic}
        for name in component:
            check()
            supports = [
                _ranked(logic, fired, ranks[name], [ranks[n] for n in needs if n in ranks])
                if cyclic
                else fired
                for fired, needs in causes[name]
            ]
            logic.clause([-spans[name].active, *supports])
            if cyclic:
                pin(logic, spans[name].active, ranks[name].variable)


def _ranked(logic: Logic, fired: int, rank: Term, premises: Sequence[Term]) -> int:
    """A literal: the rule fired, from premises of lower rank.

    The rank is also held to the least that this rule gives it. That makes it the round in which
    the variable is first reached, so that a scenario has one ranking only.
    """
    just_above = [logic.difference(lower, rank, IntegerSet.between(high=1)) for lower in premises]
    logic.require([fired], [just_above or [logic.within(rank, IntegerSet.single(0))]])
    above = [logic.difference(lower, rank, IntegerSet.between(low=1)) for lower in premises]
    return logic.all_of([fired, *map(logic.literal, above)])


def _strong_components(graph: Mapping[str, Sequence[str]]) -> Iterator[list[str]]:
    """Kosaraju's two passes."""
    backwards: dict[str, list[str]] = {name: [] for name in graph}
    for name, others in graph.items():
        for other in others:
            backwards[other].append(name)
    seen: set[str] = set()
    finished = [name for root in graph for name in _postorder(graph, root, seen)]
    seen.clear()
    for root in reversed(finished):
        if component := list(_postorder(backwards, root, seen)):
            yield component


def _postorder(graph: Mapping[str, Sequence[str]], root: str, seen: set[str]) -> Iterator[str]:
    """Without recursion, as a chain of rules may be long."""
    path = [] if root in seen else [(root, iter(graph[root]))]
    seen.add(root)
    while path:
        following = next((other for other in path[-1][1] if other not in seen), None)
        if following is None:
            yield path.pop()[0]
        else:
            seen.add(following)
            path.append((following, iter(graph[following])))
