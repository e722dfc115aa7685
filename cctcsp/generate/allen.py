"""Random networks of Allen relations, in the customary model A(n, degree, label size)."""

import math
from itertools import compress

import numpy as np

from cctcsp.generate.arguments import checked_seed, real, refuse_above, whole
from cctcsp.model import Allen, Binary, Constraint, Event, IntegerSet, Problem

_MOST_CONSTRAINTS = 1_000_000
_USUAL_DEGREE = 9.5


def generate_allen(
    n: int = 30, degree: float | None = None, *, label_size: float = 6.5, seed: int = 0
) -> Problem:
    """`n` intervals of positive length, each related to `degree` others on average.

    A label holds one random relation, and each of the others with the chance that makes
    `label_size` the mean. The window has room for every order of the 2n endpoints.
    """
    n = whole("n", n, 2, 100_000)
    degree = min(_USUAL_DEGREE, n - 1) if degree is None else degree
    degree, label_size = real("degree", degree, 0, n - 1), real("label_size", label_size, 1, 13)
    seed = checked_seed(seed)
    count = round(n * degree / 2)
    refuse_above(_MOST_CONSTRAINTS, count, "constraints", "n or degree")

    random = np.random.default_rng(seed)
    pairs = np.sort(random.choice(math.comb(n, 2), count, replace=False)).tolist()
    labels = random.random((count, len(Allen))) < (label_size - 1) / (len(Allen) - 1)
    labels[np.arange(count), random.integers(len(Allen), size=count)] = True
    event = Event(0, 2 * n - 1, IntegerSet.between(1, 2 * n - 1))
    events = {f"i{k}": event for k in range(n)}
    return Problem(
        name=f"Allen n={n} degree={degree:g} label_size={label_size:g} seed={seed}",
        events=events,
        initial=tuple(events),
        constraints=tuple(
            Constraint(Binary(*_pair(rank), allen=frozenset(compress(Allen, label))))
            for rank, label in zip(pairs, labels.tolist(), strict=True)
        ),
    )


def _pair(rank: int) -> tuple[str, str]:
    """The pairs i < j are numbered j(j - 1)/2 + i."""
    j = (1 + math.isqrt(1 + 8 * rank)) // 2
    return f"i{rank - math.comb(j, 2)}", f"i{j}"
