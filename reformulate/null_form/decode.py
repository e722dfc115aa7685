"""From a solution of the null form back to a scenario."""

from collections.abc import Callable

from cctcsp.model import Interval, Problem, Scenario
from reformulate.null_form.activity import least_set
from reformulate.null_form.form import Cause, NullForm


def decode(
    problem: Problem, form: NullForm, is_true: Callable[[int], bool], value: Callable[[int], int]
) -> Scenario:
    """`is_true` reads a literal of either sign, and `value` an integer variable.

    Variables that are active without a cause are dropped. That breaks no constraint, since one
    binds only while its variables are active, and it raises neither cost nor makespan.
    """
    spans = form.spans
    picked = {
        owner: member for member, owner in problem.owner.items() if is_true(spans[member].active)
    }
    causes = [cause for cause in form.causes if all(map(is_true, cause.tests))]
    causes += [Cause(member, (owner,), ()) for owner, member in picked.items()]
    active = least_set(problem.initial, causes)
    events = {}
    for name in problem.events:
        if name in active:
            _, start, end, _ = spans[name]
            events[name] = Interval(value(start), value(end.variable) + end.offset)
    return Scenario(
        events,
        {owner: member for owner, member in picked.items() if owner in active},
        {name: value(variable) for name, variable in form.parameters.items()},
    )
