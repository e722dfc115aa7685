"""What the greedy dive needs to know: each variable's options, and the machines that they use."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from cctcsp.model import Objective, Problem
from native_search.lcg.lowering.intervals import Interval
from native_search.lcg.lowering.machines import Machine
from native_search.lcg.lowering.model import FALSE, TRUE, ZERO, Model


def add_jobs(
    model: Model,
    problem: Problem,
    intervals: Mapping[str, Interval],
    machines: Sequence[Machine],
    check: Callable[[], None],
) -> None:
    """Each start that the dive fixes costs a propagation, so it fixes only the contested ones."""
    model.machines = len(machines)
    uses: dict[str, list[int]] = defaultdict(list)
    for number, machine in enumerate(machines):
        for name, gap in machine.gaps.items():
            uses[name] += number, gap
    contested = _in_choices(model) | {intervals[name].start for name in uses}
    for name, job in intervals.items():
        check()
        events = problem.composites.get(name, (name,))
        if name in problem.owner or job.presence == FALSE:
            continue
        is_timed = any(intervals[each].start in contested for each in (name, *events))
        if not is_timed and len(events) == 1:
            continue
        first_option = model.options.row_count
        for event in events:
            option, first_use = intervals[event], model.uses.row_count
            for each in dict.fromkeys((name, event)):
                model.uses.extend(uses.get(each, ()))
            # Without times of its own, an option is only a pick, and the shortest wins.
            times = (option.start, *option.end) if is_timed else (ZERO, ZERO, option.length)
            cost = problem.events[event].cost if problem.minimize is Objective.COST else 0
            model.options.extend((*times, option.presence, cost, first_use, model.uses.row_count))
        model.jobs.extend((job.start, job.presence, first_option, model.options.row_count))


def _in_choices(model: Model) -> set[int]:
    """The views of the differences that the search may switch on."""
    columns = map(model.differences.column, ("source", "target", "on"))
    return {view for *views, on in zip(*columns, strict=True) if on != TRUE for view in views}
