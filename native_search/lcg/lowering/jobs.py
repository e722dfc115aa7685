"""What the greedy dive needs to know: each variable's options, and the machines that they use."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from cctcsp.model import Objective, Problem
from native_search.lcg.lowering.intervals import Interval
from native_search.lcg.lowering.machines import Machine
from native_search.lcg.lowering.model import FALSE, TRUE, Model


def add_jobs(
    model: Model,
    problem: Problem,
    intervals: Mapping[str, Interval],
    machines: Sequence[Machine],
    check: Callable[[], None],
) -> None:
    model.machines = len(machines)
    uses: dict[str, list[int]] = defaultdict(list)
    for number, machine in enumerate(machines):
        for name, gap in machine.gaps.items():
            uses[name] += number, gap
    columns = (model.differences.column(name) for name in ("source", "target", "on"))
    in_choices = {v for *views, on in zip(*columns, strict=True) if on != TRUE for v in views}
    for name, job in intervals.items():
        check()
        # Fixing a start costs a propagation. Where nothing is to choose, its lower bound will do.
        has_choice = name in uses or name in problem.composites or job.start in in_choices
        if name in problem.owner or job.presence == FALSE or not has_choice:
            continue
        first_option = model.options.row_count
        for event in problem.composites.get(name, (name,)):
            option, first_use = intervals[event], model.uses.row_count
            model.uses.extend(uses.get(name, ()))
            if event != name:
                model.uses.extend(uses.get(event, ()))
            cost = problem.events[event].cost if problem.minimize is Objective.COST else 0
            own_uses = first_use, model.uses.row_count
            model.options.extend((option.start, *option.end, option.presence, cost, *own_uses))
        model.jobs.extend((job.start, job.presence, first_option, model.options.row_count))
