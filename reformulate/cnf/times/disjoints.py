"""`disjoint`, pair by pair."""

from collections.abc import Iterator, Sequence

from reformulate.cnf.times.differences import require_lag
from reformulate.cnf.times.ladder import Ladder
from reformulate.null_form.form import TRUE, NullForm, Span, Variable


def pairs_that_may_overlap(
    form: NullForm, domains: Sequence[Variable]
) -> Iterator[tuple[Span, Span]]:
    """The pairs that have to be disjoint, but for those whose windows keep them apart."""
    for group in form.disjoints:
        spans = sorted(group, key=lambda span: domains[span.start].values.min)
        for place, one in enumerate(spans):
            latest_end = domains[one.end.variable].values.max + one.end.offset
            for later in range(place + 1, len(spans)):
                if domains[spans[later].start].values.min >= latest_end:
                    break
                yield one, spans[later]


def require_apart(one: Span, other: Span, ladders: Sequence[Ladder]) -> None:
    formula = ladders[one.start].formula
    both = [span.active for span in (one, other) if span.active != TRUE]
    one_first = formula.implying(both)
    one_end, other_end = ladders[one.end.variable], ladders[other.end.variable]
    require_lag(one_end, ladders[other.start], one.end.offset, [one_first])
    require_lag(other_end, ladders[one.start], other.end.offset, [*both, -one_first])
    if 0 in one.durations and 0 in other.durations:
        # Two points at one time would fit both orders, and so have two models.
        require_lag(ladders[other.start], one_end, 1 - one.end.offset, [*both, -one_first])
