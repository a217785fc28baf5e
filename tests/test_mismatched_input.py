"""Arrays that do not broadcast, and bad seeds, are refused alike throughout the package."""

import numpy as np
import pytest

import neutrolab as nl

TWO_LAWS, THREE = nl.Weibull(np.array([1, 2]), 3), [0.1, 0.2, 0.3]
TRAPEZOID, SYSTEM = nl.Trapezoid(1, 2, 3, 4), nl.series("a", "b")


@pytest.mark.parametrize(
    "call",
    [
        lambda: nl.Weibull(np.array([1, 2]), THREE),
        lambda: TWO_LAWS.sf(THREE),
        lambda: TWO_LAWS.pdf(THREE),
        lambda: TWO_LAWS.ppf(THREE),
        lambda: TWO_LAWS.sample(3),
        lambda: nl.Weibull(TRAPEZOID, 2).sf(THREE, alpha=[0, 1]),
        lambda: nl.Weibull(TRAPEZOID, THREE).mean(alpha=[0, 1]),
        lambda: TRAPEZOID.cut(alpha=[0, 1], beta=THREE),
        lambda: SYSTEM.reliability({"a": np.array([0.1, 0.2]), "b": THREE}),
        lambda: SYSTEM.reliability({"a": np.array([0.1, 0.2]), "b": 0.5}, THREE),
        lambda: SYSTEM.sofr({"a": TWO_LAWS, "b": 0.5}, THREE),
        lambda: SYSTEM.maintenance_window({"a": TWO_LAWS, "b": 0.9}, THREE),
        lambda: nl.stress_strength(TWO_LAWS, nl.Weibull(THREE, 1)),
    ],
)
def test_arrays_that_do_not_broadcast_are_refused_with_their_shapes(call):
    with pytest.raises(nl.InputError, match=r"shapes \[\(2,\), \(3,\)\] do not broadcast"):
        call()


@pytest.mark.parametrize("seed", ["a", -1, 1.5])
def test_a_bad_seed_is_named(seed):
    law = nl.Kumaraswamy(2, 1)
    with pytest.raises(nl.InputError, match="the seed must be"):
        law.sample(3, seed=seed)
    with pytest.raises(nl.InputError, match="the seed must be"):
        nl.simulate_stress_strength(law, law, 5, shape=2, seed=seed)
    with pytest.raises(nl.InputError, match="the seed must be"):
        nl.estimate_stress_strength(THREE, THREE, 2).confidence_interval(seed=seed)
