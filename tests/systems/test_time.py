from random import Random

import numpy as np
import pytest
from structures import random_system

import neutrolab as nl
from neutrolab import Interval, Weibull


@pytest.mark.parametrize("seed", range(30))
def test_sofr_against_numerical_derivatives(seed):
    rng = Random(seed)
    system, _ = random_system(rng)
    laws = [Weibull(Interval(0.5, 2), Interval(3, 4)), nl.Lomax(0.5, nl.Trapezoid(1, 2, 3, 4)), 0.9]
    parts = {name: rng.choice(laws) for name in system.components} | {system.components[0]: laws[0]}
    t, h = np.array([0.5, 3, 4, 7]), 1e-6  # At 3 and 4 a curve has a kink.
    now, soon, later = (
        np.array(list(system.reliability(parts, t + i * h, alpha=0.3))) for i in range(3)
    )
    from_the_right = (4 * soon - 3 * now - later) / (2 * h)
    assert np.array(system.sofr(parts, t, alpha=0.3)) == pytest.approx(from_the_right, abs=1e-8)


@pytest.mark.parametrize(
    ("system", "limit"),
    [
        (nl.series("a", "b"), -np.inf),
        (nl.parallel("a", "b"), -1 / 6),
        (nl.parallel("a", "b", "c"), 0),
        (nl.series(nl.parallel("a", "b"), "fixed"), -0.9 / 6),
        (nl.series(nl.parallel("a", "b"), "steady"), -1 / 6 - 1 / 5),
        (nl.k_out_of_n(2, "a", "b", "c"), -(1 / 6 + 1 / 2 + 1 / 3)),
        (nl.parallel("a", "fixed"), -np.inf),
        (nl.parallel("a", "steady"), 0),
    ],
    ids=repr,
)
def test_sofr_at_zero_is_the_limit(system, limit):
    parts = {x: Weibull(0.5, scale) for x, scale in zip("abc", (4, 9, 1), strict=True)}
    parts |= {"fixed": 0.9, "steady": nl.Exponential(5)}
    assert system.sofr(parts, [0, 1])[0] == pytest.approx(limit)


def test_slopes_keep_their_order():
    parts = {"a": nl.Exponential(Interval(1, 2))}
    assert nl.series("a").sofr(parts, 0) == pytest.approx((-1, -0.5))
    assert nl.series("a").sofr(parts, 5) == pytest.approx((-np.exp(-5), -np.exp(-2.5) / 2))


def test_maintenance_window():
    system, parts = nl.series("a", "b"), dict.fromkeys("ab", Weibull(2, nl.Trapezoid(4, 6, 7, 9)))
    found = system.maintenance_window(parts, [[0.9], [0.5]], alpha=[0, 1])
    factor = np.sqrt(-np.log([[0.9], [0.5]]) / 2)
    assert np.array(list(found)) == pytest.approx(np.array([factor * [4, 6], factor * [9, 7]]))
    mixed = {"a": 0.8, "b": nl.Exponential(1e-9)}
    assert system.maintenance_window(mixed, 0.9) == 0
    assert system.maintenance_window(mixed, 0.4) == pytest.approx(1e-9 * np.log(2), abs=0, rel=1e-9)
    assert nl.parallel("a", "b").maintenance_window(mixed, 0.5) == np.inf
    with pytest.raises(nl.InputError, match="target"):
        system.maintenance_window(parts, 90)
