from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neutrolab as nl

degrees = st.lists(st.floats(0, 1), min_size=1, max_size=3)
numbers = st.builds(nl.MultiValued, degrees, degrees, degrees)


@given(numbers)
def test_score_and_accuracy_average_over_every_triple(x):
    triples = list(product(x.truth, x.indeterminacy, x.falsity))
    assert x.score() == pytest.approx(np.mean([t - i - f for t, i, f in triples]))
    assert x.accuracy() == pytest.approx(np.mean([t - f for t, _, f in triples]))


@given(numbers, numbers)
def test_de_morgan(a, b):
    left, right = a + b, (a.complement() * b.complement()).complement()
    for name in ("truth", "indeterminacy", "falsity"):
        assert getattr(left, name) == pytest.approx(getattr(right, name))


def test_repeats_count_and_order_does_not():
    assert nl.MultiValued([0.1, 0.1, 0.4], 0, 0).score() == pytest.approx(0.2)
    assert nl.MultiValued([0.1, 0.4], 0, 0) == nl.MultiValued([0.4, 0.1], 0, 0)
    assert nl.MultiValued([0.1, 0.1], 0, 0) != nl.MultiValued(0.1, 0, 0)


def test_interval_degrees():
    x = nl.MultiValued(nl.Interval(0.5, 0.6), nl.Interval(0.1, 0.3), 0.2)
    assert tuple(x.score()) == pytest.approx((0, 0.3))
    assert tuple((x * x).indeterminacy[0]) == pytest.approx((0.19, 0.51))
    assert tuple(x.complement().indeterminacy[0]) == pytest.approx((0.7, 0.9))


def test_accuracy_breaks_a_tie():
    tied = {"a": nl.MultiValued(0.5, 0.1, 0.3), "b": nl.MultiValued(0.5, 0.3, 0.1)}
    assert nl.rank(tied) == ["b", "a"]


@pytest.mark.parametrize("truth", [[], [1.5], "0.5", [[0.1, 0.2]], None])
def test_bad_degrees(truth):
    with pytest.raises(ValueError, match="truth"):
        nl.MultiValued(truth, 0, 0)


def test_a_huge_product_is_refused():
    wide = nl.MultiValued(np.linspace(0, 1, 1001), 0, 0)
    with pytest.raises(nl.LimitError, match="mean"):
        wide * wide


@pytest.mark.parametrize("seed", range(5))
def test_interval_degrees_give_the_range_over_every_corner(seed):
    def results(degrees):
        a, b = nl.MultiValued(degrees[:2], *degrees[2:4]), nl.MultiValued(*degrees[4:])
        made = [a, a + b, a * b, a.complement(), (a + b).mean()]
        return [v for x in made for v in (x.score(), x.accuracy(), *x.truth, *x.indeterminacy)]

    box = np.sort(np.random.default_rng(seed).random((7, 2)))
    values = np.array([results(corner) for corner in product(*box)])
    found = results([nl.Interval(*side) for side in box])
    assert np.array([tuple(x) for x in found]) == pytest.approx(np.c_[values.min(0), values.max(0)])


@given(st.floats(0, 1))
def test_a_sum_keeps_certainty_and_tiny_degrees(x):
    assert (nl.MultiValued(1, 0, 0) + nl.MultiValued(x, 0, 0)).truth == (1,)
    tiny = nl.MultiValued(1, 1e-18, 1e-18 * x)
    assert (tiny * tiny).falsity == (2 * (1e-18 * x),)
