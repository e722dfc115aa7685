from itertools import combinations, product

from cctcsp.model import UNBOUNDED, IntegerSet

SUBSETS = [set(some) for size in range(6) for some in combinations(range(-2, 3), size)]


def of(values):
    return IntegerSet.of((value, value) for value in values)


def test_ranges_are_sorted_and_merged():
    merged = IntegerSet.of([(9, 9), (0, 5), (2, 3), (6, 7), (20, 10)])
    assert (merged.ranges, merged.min, merged.max, merged.size) == (((0, 7), (9, 9)), 0, 9, 9)


def test_it_behaves_as_a_set():
    around = set(range(-4, 5))
    for values in SUBSETS:
        made = of(values)
        assert (list(made), made.size, bool(made)) == (sorted(values), len(values), bool(values))
        assert {value for value in around if value in made} == values
        assert {value for value in around if value in ~made} == around - values
        assert -made == of(-value for value in values)
        assert made.shifted(3) == of(value + 3 for value in values)
    for a, b in product(SUBSETS, repeat=2):
        assert (of(a) | of(b), of(a) & of(b)) == (of(a | b), of(a & b))


def test_an_open_end_stays_open():
    upward = IntegerSet.between(low=3)
    assert upward.shifted(-5) == IntegerSet.between(low=-2)
    assert (-upward, ~upward) == (IntegerSet.between(high=-3), IntegerSet.between(high=2))
    assert UNBOUNDED in upward
    assert ~IntegerSet.between() == IntegerSet.between(1, 0) == of([])
