import random
from itertools import combinations

from cctcsp.calls.queries.hitting_sets import hitting_set
from cctcsp.engines.run import Run


def test_a_hitting_set_is_found_exactly_if_exhaustion_finds_one():
    rng = random.Random(0)
    for _ in range(200):
        sets = [
            frozenset(rng.sample(range(8), rng.randint(1, 3))) for _ in range(rng.randint(1, 9))
        ]
        most = rng.randint(1, 4)
        exists = any(all(s & set(items) for s in sets) for items in combinations(range(8), most))
        found = hitting_set(sets, most, Run())
        assert (found is not None) == exists
        assert found is None or (len(found) <= most and all(s & found for s in sets))
