from itertools import product

import mpmath
import numpy as np
import pytest
from peers import LAWS, peer
from scipy import integrate, optimize, special, stats

import neutrolab as nl
from neutrolab import Interval, Kumaraswamy


@pytest.mark.parametrize(("stress", "strength"), list(product(LAWS[1:], LAWS[::2])), ids=repr)
def test_any_two_laws_agree_with_quadrature(stress, strength):
    x, y = peer(stress), peer(strength)
    edges = np.unique(np.r_[0, y.cdf([0.3, 1]), 1])
    pieces = integrate.tanhsinh(lambda u: x.cdf(y.ppf(u)), edges[:-1], edges[1:])
    assert nl.stress_strength(stress, strength) == pytest.approx(pieces.integral.sum(), abs=1e-8)


@pytest.mark.parametrize("unit", [1e-30, 1, 1e30])
def test_singular_densities_and_any_scale(unit):
    same = nl.stress_strength(nl.Weibull(0.5, 2 * unit), nl.Weibull(0.5, unit))
    assert same == pytest.approx(np.sqrt(2) - 1)
    # With the stress exponential, the probability is 1 less the strength's Laplace transform.
    exact = mpmath.quad(lambda h: mpmath.exp(-h) * -mpmath.expm1(-(h**20)), [0, 0.9, 1, 1.1, 2, 60])
    found = nl.stress_strength(nl.Exponential(unit), nl.Weibull(0.05, unit))
    assert found == pytest.approx(float(exact), abs=1e-9)


def test_mass_that_rounds_to_one_is_not_lost():
    x, y = Kumaraswamy(2, 0.1), Kumaraswamy(3, 0.05)
    with mpmath.workdps(150):
        exact = mpmath.quad(
            lambda u: 1 - (1 - (1 - u**20) ** (mpmath.mpf(2) / 3)) ** 0.1,
            [0, 0.5, 0.9, 1],
            maxdegree=4,
        )
    assert nl.stress_strength(x, y) == pytest.approx(float(exact), abs=1e-8)


def test_ranges():
    found = nl.stress_strength(
        Kumaraswamy(2, Interval(8, 12)), Kumaraswamy(2, Interval(0.08, 0.12))
    )
    assert tuple(found) == pytest.approx((8 / 8.12, 12 / 12.08))
    strength, shapes = nl.Weibull(3, 1.3), np.linspace(0.2, 8, 500)
    grid = nl.stress_strength(nl.Weibull(shapes, 1), strength)
    assert 0 < grid.argmax() < 499
    found = nl.stress_strength(nl.Weibull(Interval(0.2, 8), 1), strength)
    assert tuple(found) == pytest.approx((grid.min(), grid.max()), abs=1e-5)
    both = nl.stress_strength(nl.Weibull(Interval(0.5, 4), 1), nl.Weibull(Interval(1, 3), 1.1))
    a, b = np.meshgrid(np.linspace(0.5, 4, 60), np.linspace(1, 3, 60))
    grid = nl.stress_strength(nl.Weibull(a, 1), nl.Weibull(b, 1.1))
    assert tuple(both) == pytest.approx((grid.min(), grid.max()), abs=1e-4)


X, Y = Kumaraswamy(2.5, 4).sample(25, seed=1), Kumaraswamy(2.5, 1.5).sample(35, seed=2)


def cost(logs):
    a, b1, b2 = np.exp(logs)
    pairs = ((X, b1), (Y, b2))
    return -sum(peer(Kumaraswamy(a, b)).logpdf(x).sum() for x, b in pairs)


@pytest.mark.parametrize("start", [0.01, 1, 100])
def test_the_fixed_point_is_the_maximum(start):
    found = nl.estimate_stress_strength(X, Y, start=start)
    best = np.exp(optimize.minimize(cost, [0, 0, 0], method="Powell", tol=1e-12).x)
    assert [found.shape, found.b_stress, found.b_strength] == pytest.approx(best, rel=1e-5)
    assert (found.iterates[0], found.iterates[-1]) == (start, found.shape)


def test_delta_interval_allows_for_the_estimated_shape():
    from statsmodels.tools.numdiff import approx_hess

    found = nl.estimate_stress_strength(X, Y)
    covariance = np.linalg.inv(
        approx_hess(np.log([found.shape, found.b_stress, found.b_strength]), cost)
    )
    slope = found.reliability * (1 - found.reliability) * np.array([0, 1, -1])
    expected = 2 * stats.norm.ppf(0.975) * np.sqrt(slope @ covariance @ slope)
    assert found.confidence_interval(method="delta").width == pytest.approx(expected, rel=1e-4)
    odds = np.diff(special.logit(tuple(found.confidence_interval())))
    assert odds * slope[1] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("shape", [2.5, None])
def test_bootstrap_agrees_with_scipy(shape):
    def statistic(x, y):
        return nl.estimate_stress_strength(x, y, shape, start=2.5).reliability

    theirs = stats.bootstrap((X, Y), statistic, n_resamples=600, method="percentile", rng=0)
    ours = nl.estimate_stress_strength(X, Y, shape).confidence_interval(method="bootstrap", seed=0)
    assert tuple(ours) == pytest.approx(tuple(theirs.confidence_interval), abs=0.02)


@pytest.mark.parametrize("shape", [2.5, Interval(2, 3), None])
def test_interval_data_give_the_range_over_every_corner(shape):
    x, y = Interval(0.95 * X[:3], X[:3]), Interval(0.95 * Y[:3], Y[:3])
    found = nl.estimate_stress_strength(x, y, shape)
    choices = product(*np.c_[tuple(x)], *np.c_[tuple(y)])
    shapes = tuple(shape) if isinstance(shape, Interval) else [shape]
    inner = [nl.estimate_stress_strength(c[:3], c[3:], a) for c in choices for a in shapes]
    for name in ("reliability", "b_stress", "b_strength"):
        values = [getattr(estimate, name) for estimate in inner]
        assert tuple(getattr(found, name)) == pytest.approx((min(values), max(values)), rel=1e-3)
    assert found.reliability in found.confidence_interval()


def test_the_bootstrap_survives_a_degenerate_resample():
    found = nl.estimate_stress_strength([0.2, 0.3, 0.4], [0.5, 0.8, 0.6])
    assert found.reliability in found.confidence_interval(method="bootstrap", seed=1)


def test_failures_are_reported():
    with pytest.raises(nl.NoEstimateError, match="did not converge"):
        nl.estimate_stress_strength([0.5, 0.5], [0.6, 0.6])
    with pytest.raises(nl.NoEstimateError, match="in 3 steps"):
        nl.estimate_stress_strength(X, Y, max_steps=3)
    with pytest.raises(nl.InputError, match="strength row 2: 1 is not"):
        nl.estimate_stress_strength(X, [0.5, 1], 2)
    with pytest.raises(nl.InputError, match="known shape"):
        nl.estimate_stress_strength(X, Y).confidence_interval(method="exact")


@pytest.mark.parametrize(("b1", "b2", "n", "m"), [(1, 2, 30, 30), (10, 0.1, 8, 20)])
def test_simulation_agrees_with_the_f_law(b1, b2, n, m):
    run = nl.simulate_stress_strength(Kumaraswamy(2, b1), Kumaraswamy(2, b2), n, m, shape=2, seed=5)
    law = stats.f(2 * m, 2 * n)
    for found, power in ((run.bias, 1), (run.mse, 2)):
        exact = law.expect(lambda f, p=power: (b1 * f / (b1 * f + b2) - run.truth) ** p)
        assert abs(found.value - exact) < 3.5 * found.error
    coverage = run.coverage(run.estimate.confidence_interval(0.9))
    assert abs(coverage.value - 0.9) < 3.5 * coverage.error
    assert coverage.error == pytest.approx(0.003, rel=0.1)
