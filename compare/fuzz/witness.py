"""A scenario known beforehand. It is evidence only while the checker passes it."""

from cctcsp.certify.activity import causes
from cctcsp.certify.scenario import audit
from cctcsp.model import Problem, Scenario
from compare.trial import Row

WITNESS = "the fuzzer"


def witness_rows(problem: Problem, scenario: Scenario | None) -> list[Row]:
    """The scenario as one more answer for the judge, if it is one of this problem's."""
    if scenario is None or not audit(problem, scenario).is_scenario:
        return []
    return [Row.unanswered(problem, WITNESS).with_result(scenario=scenario)]


def fitted(problem: Problem, values: Scenario) -> Scenario:
    """Those of the values that the problem has a use for. They may still break it."""
    events = {name: at for name, at in values.events.items() if name in problem.events}
    picks = {name: own for name, own in values.picks.items() if problem.owner.get(own) == name}
    parameters = {
        name: values.parameters.get(name, own.min) for name, own in problem.parameters.items()
    }
    active = causes(problem, Scenario(events, picks, parameters))
    return Scenario(
        {name: at for name, at in events.items() if name in active},
        {name: member for name, member in picks.items() if name in active},
        parameters,
    )
