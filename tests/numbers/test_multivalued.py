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


@pytest.mark.parametrize("truth", [iter([]), [1.5], "0.5", [[0.1, 0.2]], None])
def test_bad_degrees(truth):
    with pytest.raises(ValueError, match="truth"):
        nl.MultiValued(truth, 0, 0)


def test_a_huge_product_is_refused():
    wide = nl.MultiValued(np.linspace(0, 1, 1001), 0, 0)
    with pytest.raises(nl.LimitError, match="mean"):
        wide * wide


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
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


@pytest.mark.parametrize("kept", [x for x in product([0, 1], repeat=3) if any(x)])
def test_an_empty_list_stays_empty_and_leaves_the_other_degrees_alone(kept):
    def thinned(x):
        lists = (x.truth, x.indeterminacy, x.falsity)
        return nl.MultiValued(*(values * keep for values, keep in zip(lists, kept, strict=True)))

    a = nl.MultiValued([0.5, 0.75], [0.25, nl.Interval(0.125, 0.5)], 0.125)
    b = nl.MultiValued(0.625, 0.5, [0.25, 0.375])
    x, y = thinned(a), thinned(b)
    assert (x + y, x * y, x.mean()) == (thinned(a + b), thinned(a * b), thinned(a.mean()))
    assert (x.complement() * y.complement()).complement() == x + y
    assert len({x, x.complement().complement(), y}) == 2
    assert y.score() == np.dot(kept, [0.625, -0.5, -0.3125])


def test_hesitant_and_dual_hesitant_numbers_by_hand():
    hesitant = nl.MultiValued([0.25, 0.5], [], ())
    assert hesitant.complement() == nl.MultiValued([0.75, 0.5], [], [])
    assert hesitant.accuracy() == 0.375
    dual = nl.MultiValued([0.5, 0.75], [], 0.125)
    assert repr(dual.complement()) == (
        "MultiValued(truth=[0.125], indeterminacy=[], falsity=[0.5, 0.75])"
    )
    assert nl.rank({"low": hesitant, "high": hesitant.complement()}) == ["high", "low"]


def test_what_empty_lists_leave_without_meaning():
    with pytest.raises(nl.InputError, match="all empty"):
        nl.MultiValued([], [], [])
    doubts = {"much": nl.MultiValued([], 0.6, []), "little": nl.MultiValued([], [0.1, 0.2], [])}
    assert nl.rank(doubts) == ["little", "much"]
    with pytest.raises(nl.InputError, match="accuracy needs a truth or a falsity"):
        doubts["much"].accuracy()
    full, dual = nl.MultiValued(0.5, 0.1, 0.2), nl.MultiValued(0.5, [], 0.2)
    with pytest.raises(nl.InputError, match="the right one states truth and falsity;"):
        full * dual
    with pytest.raises(nl.InputError, match="'dual' states truth and falsity;"):
        nl.rank({"full": full, "dual": dual})
