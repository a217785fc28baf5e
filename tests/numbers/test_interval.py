import numpy as np
import pytest

import neutrolab as nl
from neutrolab.numbers.ranges import edge_range, search_range


@pytest.mark.parametrize(
    ("ends", "message"),
    [
        ((2, 1), "lower end 2 is above"),
        (([0, 3], [1, 2]), "index 1"),
        ((np.nan, 1), "NaN"),
        (("0", 1), "must be a number"),
        ((None, 1), "must be a number"),
        (([1, 2], [1, 2, 3]), "shapes"),
    ],
)
def test_bad_ends_are_named(ends, message):
    with pytest.raises(ValueError, match=message):
        nl.Interval(*ends)


def test_scalars_stay_plain_and_arrays_broadcast():
    assert type(nl.Interval(1, 2).lower) is float
    assert nl.Interval(0, [1, 2]).width.tolist() == [1, 2]
    assert nl.Interval(1, 2) in nl.Interval(0, 2)
    assert 3 not in nl.Interval(0, 2)
    assert f"{nl.Interval(0.123, 0.5):.2f}" == "[0.12, 0.50]"


def test_search_finds_an_extreme_that_edges_miss():
    def bowl(x, y):
        return (x - 0.31) ** 2 + (x - y) ** 2

    box = [nl.Interval(0, 1)] * 2
    assert edge_range(bowl, box).lower == pytest.approx(0.31**2 / 2)
    assert tuple(search_range(bowl, box)) == pytest.approx((0, 0.69**2 + 1), abs=1e-12)
