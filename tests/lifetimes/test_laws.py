import mpmath
import numpy as np
import pandas as pd
import pytest
from peers import LAWS, SCIPY, peer
from scipy import stats

import neutrolab as nl
from neutrolab import Interval


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_precise_laws_agree_with_scipy(law):
    other, q = peer(law), np.array([1e-6, 0.1, 0.5, 0.9, 0.9999])
    t = other.ppf(q)
    assert law.ppf(q) == pytest.approx(t, rel=1e-9)
    for name in ("sf", "cdf", "pdf"):
        assert getattr(law, name)(t) == pytest.approx(getattr(other, name)(t), rel=1e-8)
    assert law.hazard(t) == pytest.approx(other.pdf(t) / other.sf(t))
    ours = [law.mean(), law.var(), law.skewness(), law.kurtosis() - 3, law.moment(3), law.median()]
    assert ours == pytest.approx([*other.stats("mvsk"), other.moment(3), other.median()], rel=1e-6)
    assert all(type(value) is float for value in ours)
    assert (law.sf(0), law.cdf(0), law.sf(np.inf), law.pdf(np.inf)) == (1, 0, 0, 0)
    assert law.moment(1, central=True) == 0


BOXES = {
    nl.Weibull: [(0.4, 6), (0.5, 3)],
    nl.Exponential: [(0.3, 4)],
    nl.Rayleigh: [(0.3, 4)],
    nl.Lomax: [(0.3, 6), (0.2, 3)],
    nl.Pareto: [(0.3, 6), (0.2, 0.8)],
    nl.Lognormal: [(-1, 0.5), (0.15, 2)],
    nl.Kumaraswamy: [(0.4, 6), (0.4, 6)],
}


def assert_tight(found, values, slack):
    """The range holds every value on the grid, and is wider only by the grid's coarseness."""
    least, most = values.min(), values.max()
    assert least - slack * abs(least) - 1e-9 <= found.lower <= least + 1e-9 * abs(least)
    assert most - 1e-9 * abs(most) <= found.upper <= most + slack * abs(most) + 1e-9


@pytest.mark.parametrize("family", BOXES)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_ranges_agree_with_a_dense_grid(family, seed):
    rng = np.random.default_rng(seed)
    box = [np.sort(rng.uniform(*side, 2)) if seed else side for side in BOXES[family]]
    law = family(*(Interval(*side) for side in box))
    grid = np.meshgrid(*(np.linspace(*side, 250) for side in box))
    other = SCIPY[family](*grid)
    for t in (0.1, 0.45, 0.95):
        for name in ("sf", "cdf", "pdf", "ppf"):
            assert_tight(getattr(law, name)(t), getattr(other, name)(t), 0.04)
        assert_tight(law.hazard(t), np.exp(other.logpdf(t) - other.logsf(t)), 0.04)
    precise = family(*np.meshgrid(*(np.linspace(*side, 100) for side in box)))
    for name in ("mean", "var", "skewness", "kurtosis"):
        values = np.array(getattr(precise, name)())
        if np.isfinite(values).all():
            assert_tight(getattr(law, name)(), values, 1e-3)
        else:
            assert getattr(law, name)().upper == np.inf


@pytest.mark.parametrize("name", ["sf", "pdf", "hazard"])
def test_time_may_be_an_interval(name):
    law = nl.Weibull(Interval(1.5, 3), Interval(2, 3))
    t, *grid = np.meshgrid(*(np.linspace(*side, 80) for side in [(0, 4), (1.5, 3), (2, 3)]))
    assert_tight(getattr(law, name)(Interval(0, 4)), getattr(nl.Weibull(*grid), name)(t), 1e-3)


WIDE_BOXES = {
    nl.Weibull: [(0.2, 30), (1e-3, 1e4)],
    nl.Exponential: [(1e-4, 1e4)],
    nl.Rayleigh: [(1e-4, 1e4)],
    nl.Lomax: [(0.1, 50), (1e-3, 1e4)],
    nl.Pareto: [(0.1, 50), (1e-3, 1e4)],
    nl.Lognormal: [(0.01, 6), (0.05, 5)],
    nl.Kumaraswamy: [(0.2, 30), (0.2, 30)],
}


@pytest.mark.parametrize("family", WIDE_BOXES)
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_ranges_over_many_decades_of_time_agree_with_a_dense_grid(family, seed):
    rng = np.random.default_rng(seed)
    centres = [np.exp(rng.uniform(*np.log(side))) for side in WIDE_BOXES[family]]
    box = [(x, x * rng.choice([1, 1.3, 3])) for x in centres]
    law = family(*(Interval(*side) if side[0] < side[1] else side[0] for side in box))
    grid = family(*(x.ravel() for x in np.meshgrid(*(np.geomspace(*side, 17) for side in box))))
    middle = family(*centres).median()
    span = (middle * 10 ** rng.uniform(-9, 0) * (seed > 1), middle * 10 ** rng.uniform(0, 9))
    shares = np.r_[0, np.geomspace(1e-12, 0.01, 100), np.linspace(0.01, 1, 200)][:, None]
    t = np.clip(np.concatenate(np.broadcast_arrays(grid.ppf(shares), shares * span[1])), *span)
    for name in ("sf", "cdf", "pdf", "hazard"):
        found, values = getattr(law, name)(Interval(*span)), getattr(grid, name)(t)
        assert found.lower <= values.min() * (1 + 1e-9) and values.max() <= found.upper * (1 + 1e-9)
        assert tuple(found) == pytest.approx((values.min(), values.max()), rel=0.08, abs=0)
    values = grid.ppf(np.linspace(0.2, 0.7, 9)[:, None])
    assert tuple(law.ppf(Interval(0.2, 0.7))) == pytest.approx((values.min(), values.max()))
    for name, options in [("median", {}), ("moment", {"order": 3, "central": True})]:
        found, values = getattr(law, name)(**options), getattr(grid, name)(**options)
        if isinstance(found, Interval) and np.isfinite(values).all():
            assert_tight(found, values, 0.02)


def test_peaks_at_the_edge_of_the_support_and_far_from_the_scale_of_the_times():
    assert nl.Kumaraswamy(2, 0.9).pdf(Interval(0.5, 1.2)) == Interval(0, np.inf)
    assert nl.Kumaraswamy(2, 1).pdf(Interval(0.5, 1.2)).upper == pytest.approx(2)
    assert nl.Kumaraswamy(2, Interval(0.99, 9)).pdf(Interval(0.5, 70)).upper == np.inf
    assert nl.Pareto(3, 1e-4).hazard(Interval(0, 1e9)).upper == pytest.approx(3e4, rel=1e-12)
    assert nl.Pareto(3, Interval(1, 1e6)).pdf(Interval(7, 9)).upper == pytest.approx(3 / 7)
    sigma = np.array([1e-4, 4, 20])
    at_mode = np.exp(sigma**2 / 2) / (sigma * np.sqrt(2 * np.pi))
    assert nl.Lognormal(0, sigma).pdf(Interval(0, 1e4)).upper == pytest.approx(at_mode, rel=1e-9)


def test_an_interval_of_times_may_be_unbounded_a_single_time_or_an_array():
    assert tuple(nl.Weibull(0.5, 1).hazard(Interval(1, np.inf))) == pytest.approx((0, 0.5))
    assert nl.Weibull(0.5, 1).pdf(Interval(0, 0)) == Interval(np.inf, np.inf)
    law = nl.Weibull(Interval(1.5, 3), nl.Trapezoid(1, 2, 3, 4))
    found = law.pdf(Interval([0, 3], [2, 9]), alpha=[[0], [1]])
    assert tuple(found.tolist()[1][0]) == pytest.approx(tuple(law.pdf(Interval(0, 2), alpha=1)))


def test_reference_bounds(reference):
    for row in pd.read_csv(reference / "weibull-bounds.csv").itertuples():
        law = nl.Weibull(Interval(row.shape_lo, row.shape_hi), Interval(row.scale_lo, row.scale_hi))
        at = [] if np.isnan(row.t) else [row.t]
        true, paired = (row.true_min, row.true_max), (row.paired_lo_lo, row.paired_hi_hi)
        assert tuple(getattr(law, row.quantity)(*at)) == pytest.approx(true, rel=1e-7, abs=0)
        assert law.paired(row.quantity, *at) == pytest.approx(paired, rel=1e-7, abs=0)


def test_far_tails():
    for ours, exact in [
        (nl.Kumaraswamy(2, 3).cdf(1e-10), 3e-20),
        (nl.Weibull(2, 1).cdf(1e-100), 1e-200),
        (nl.Weibull(2, 1).hazard(1e3), 2e3),
        (nl.Lomax(2, 1).cdf(1e-30), 2e-30),
        (nl.Lomax(2, 1).ppf(2e-30), 1e-30),
        (nl.Lognormal(0, 1).cdf(np.exp(-30)), mpmath.ncdf(-30)),
        (nl.Lognormal(0, 0.01).hazard(np.e), mpmath.npdf(100) / mpmath.ncdf(-100) / 0.01 / np.e),
    ]:
        assert ours == pytest.approx(float(exact), rel=1e-10, abs=0)


@pytest.mark.parametrize("shape", [0.2, 30, 50, 1e4])
def test_weibull_kurtosis_does_not_cancel(shape):
    with mpmath.workdps(60):
        g1, g2, g3, g4 = (mpmath.gamma(1 + mpmath.mpf(n) / shape) for n in (1, 2, 3, 4))
        exact = (g4 - 4 * g3 * g1 + 6 * g2 * g1**2 - 3 * g1**4) / (g2 - g1**2) ** 2
    assert nl.Weibull(shape, 1e9).kurtosis() == pytest.approx(float(exact), rel=1e-8)


@pytest.mark.parametrize(("shape", "order"), [(35, 14), (20, 20), (5, 9), (1, 20)])
def test_high_central_moments(shape, order):
    with mpmath.workdps(80):
        raw = [mpmath.gamma(1 + mpmath.mpf(j) / shape) for j in range(order + 1)]
        exact = sum(
            mpmath.binomial(order, j) * x * (-raw[1]) ** (order - j) for j, x in enumerate(raw)
        )
    found = nl.Weibull(shape, 1).paired("moment", order=order, central=True).at_lower
    assert found == pytest.approx(float(exact), rel=1e-7, abs=0)


def test_time_zero_and_divergent_moments():
    assert nl.Weibull([0.5, 1, 2], 4).pdf(0).tolist() == pytest.approx([np.inf, 0.25, 0])
    assert nl.Weibull(Interval(0.5, 2), 4).hazard(0) == Interval(0, np.inf)
    assert nl.Pareto(2, 100).pdf(0) == nl.Pareto(2, 100).hazard(0) == 0
    assert tuple(nl.Pareto(2, 100).pdf(Interval(0, 1e4))) == pytest.approx((0, 0.02))
    assert nl.Lognormal(0, Interval(1, 2)).pdf(0) == Interval(0, 0)
    assert nl.Kumaraswamy(Interval(1, 2), 3).pdf(0).upper == pytest.approx(3)
    assert nl.Lomax(1, 1).mean() == nl.Pareto(2, 1).var() == nl.Lomax(0.5, 1).kurtosis() == np.inf


def test_trapezoid_parameters_and_array_levels():
    law = nl.Weibull(0.5, nl.Trapezoid(1, 2, 3, 5, truth=0.8))
    found = law.sf([[7], [10]], alpha=[0, 0.4])
    assert found.upper == pytest.approx(np.exp(-np.sqrt(np.array([[7], [10]]) / [5, 4])))
    assert law.mean(alpha=[0, 0.4]).lower == pytest.approx([2, 3])
    assert law.cut(alpha=0.4) == nl.Weibull(0.5, Interval(1.5, 4))


def test_pairs_share_a_uniform_and_follow_their_laws():
    law = nl.Weibull(Interval(1, 2), Interval(3, 4))
    first, second = law.sample_pairs(2000, seed=1)
    assert first / 3 == pytest.approx((second / 4) ** 2)
    assert stats.kstest(second, stats.weibull_min(2, scale=4).cdf).pvalue > 0.01
    assert (law.sample_pairs(2000, seed=1).at_lower == first).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nl.Weibull(0, 1), "shape must be positive"),
        (lambda: nl.Weibull(1, Interval(-1, 2)), "scale must be positive"),
        (lambda: nl.Weibull(1, np.inf), "finite"),
        (lambda: nl.Weibull(1, 1).sf(-1), "time t is -1"),
        (lambda: nl.Weibull(1, 1).sf(1, alpha=7), "alpha from 0 to 1"),
        (lambda: nl.Weibull(1, 1).ppf(2), "q is 2"),
        (lambda: nl.Weibull(Interval(1, 2), 1).sample(3), "sample_pairs"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(nl.InputError, match=message):
        call()


def test_a_misspelt_level_is_named():
    law = nl.Weibull(1, 1)
    for call in (lambda: law.sf(1, alhpa=0), lambda: law.paired("sf", 1, alhpa=0)):
        with pytest.raises(TypeError, match="alhpa"):
            call()


@pytest.mark.parametrize("level", ["alpha", "beta", "gamma"])
def test_every_method_passes_each_level_on(level):
    # Each membership has its own corners, so that no level can pass for another.
    shape = nl.Triangle(2, 3, 4, indeterminacy_corners=(1.5, 3, 5), falsity_corners=(1, 3, 6))
    law, cut = nl.Weibull(shape, 10), nl.Weibull(shape.cut(**{level: 0.5}), 10)
    calls = [(name, [0.3]) for name in ("sf", "cdf", "pdf", "hazard", "ppf")]
    calls += [(name, []) for name in ("cut", "median", "mean", "var", "skewness", "kurtosis")]
    for name, args in [*calls, ("moment", [3]), ("paired", ["sf", 5])]:
        assert getattr(law, name)(*args, **{level: 0.5}) == getattr(cut, name)(*args), name
    assert law.sample_pairs(1, seed=0, **{level: 0.5}) == cut.sample_pairs(1, seed=0)
