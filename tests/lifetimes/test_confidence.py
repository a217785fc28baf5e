import pickle
import warnings

import dense
import numpy as np
import pytest
from designs import (
    complete,
    coverage,
    field,
    inspected,
    late_entry,
    stopped_at_failure,
    stopped_at_time,
)
from peers import LAWS
from scipy import optimize, stats

import neutrolab as nl

INF = np.inf
WEIBULL = nl.Weibull(1.5, 100)
pytestmark = pytest.mark.filterwarnings("ignore:with \\d+ failure")


def flat(intervals):
    return np.array([list(x) for x in intervals.values()])


@pytest.mark.parametrize(("units", "failures"), [(5, 5), (10, 10), (200, 3)])
def test_weibull_limits_cover_with_few_failures(units, failures):
    times = np.sort(WEIBULL.sample((4000, units), seed=7))
    stop = times[:, [failures - 1]]
    fits = nl.Weibull.fit_many(np.minimum(times, stop), times > stop)
    hits = [x.contains(WEIBULL.params[name]) for name, x in fits.confidence_intervals().items()]
    hits += list(fits.survival_band(WEIBULL.ppf([[0.01], [0.5]])).contains(np.c_[[0.99, 0.5]]))
    assert np.mean(hits, axis=1) == pytest.approx(0.95, abs=0.015)


@pytest.mark.parametrize(
    ("law", "design", "samples"),
    [
        (WEIBULL, stopped_at_time(203, 3), 300),
        (nl.Lognormal(4, 0.8), stopped_at_failure(200, 3), 150),
        (WEIBULL, field(8, 4), 50),
    ],
)
@pytest.mark.slow
def test_other_small_samples_are_covered(law, design, samples):
    assert coverage(law, design, samples) == pytest.approx(0.95, abs=3 * np.sqrt(0.0475 / samples))


@pytest.mark.parametrize("level", [0.8, 0.95, 0.999])
def test_the_pivot_gives_the_textbook_limits(level):
    x, tails = np.array([2.0, 3, 5, 7, 11]), np.array([1 + level, 1 - level]) / 2
    stopped = nl.LifeData([*x, 11], censored=[0, 0, 0, 0, 0, 1], count=[1, 1, 1, 1, 1, 20])
    chi = stats.chi2.ppf(tails, 10)
    mean = nl.Exponential.fit(stopped).confidence_intervals(level)["scale"]
    assert list(mean) == pytest.approx(2 * (x.sum() + 220) / chi, rel=1e-3)
    scale = nl.Rayleigh.fit(x).confidence_intervals(level)["scale"]
    assert list(scale) == pytest.approx(np.sqrt((x**2).sum() / chi), rel=1e-3)
    # For a lognormal law, the chance beyond each limit by the t, chi-squared and noncentral t laws.
    fit, logs = nl.Lognormal.fit(x), np.log(x)
    mu, sigma = flat(fit.confidence_intervals(level))
    error, z = stats.sem(logs), stats.norm.ppf(list(fit.survival_band(3, level)))
    beyond = [
        stats.t.cdf((logs.mean() - mu) / error, 4),
        stats.chi2.cdf(5 * logs.var() / sigma**2, 4),
        stats.nct.cdf((logs.mean() - np.log(3)) / error, 4, np.sqrt(5) * z),
    ]
    noise = np.sqrt(tails.prod() / (5_000 if level < 0.99 else 50_000))
    assert np.array(beyond) == pytest.approx(np.tile(tails, (3, 1)), abs=3 * noise)


@pytest.mark.parametrize("family", [nl.Weibull, nl.Lognormal, nl.Exponential, nl.Rayleigh])
def test_the_simulation_finds_the_same_peak_as_a_search(family):
    rng = np.random.default_rng(8)
    for _ in range(5):
        times, failed = np.sort(rng.lognormal(0, 2, 6)), np.r_[True, rng.random(5) < 0.4]
        count = np.where(failed, 1, 10 ** rng.integers(0, 7, 6))
        found = family._placed(*family._estimates(np.log([times]), failed, count))
        fit = family.fit(times, np.where(failed, times * (1 + 1e-9), INF), count)
        assert np.ravel(found) == pytest.approx(list(fit.params.values()), rel=1e-5)


@pytest.mark.parametrize("family", dense.TERMS)
@pytest.mark.slow
def test_likelihood_limits_are_those_of_a_dense_grid(family):
    rng, times, checked = np.random.default_rng(9), np.array([0.01, 0.3, 0.9]), 0
    while checked < 2:
        data = dense.awkward_sample(family, rng)
        try:
            fit = family.fit(data)
        except nl.NoEstimateError:
            continue
        checked += 1
        centre = [x if name == "mu" else np.log(x) for name, x in fit.params.items()]
        steps = 0.05 * np.sinh(np.linspace(-6.5, 6.5, 301))
        grid = dense.grid_parameters(family, *(x + steps for x in centre))
        fall = fit.loglik - dense.loglik(family, data, *grid)
        usual = stats.chi2.ppf(0.95, 1) / 2
        deeper = -np.log(0.05) if family is nl.Pareto else usual
        with np.errstate(all="ignore"):
            survival = np.exp(
                dense.TERMS[family](times[:, None], *(x[fall <= deeper] for x in grid))[0]
            )
        band = fit.survival_band(times, method="likelihood")
        assert nl.Interval(survival.min(axis=1), survival.max(axis=1)) in nl.Interval(
            band.lower - 1e-4, band.upper + 1e-4
        )
        assert band.width == pytest.approx(np.ptp(survival, axis=1), abs=0.06)
        limits = flat(fit.confidence_intervals(method="likelihood"))
        for (lower, upper), values, drop in zip(limits, grid, (usual, deeper), strict=False):
            inside = values[fall <= drop]
            assert lower - 1e-4 * abs(lower) <= inside.min()
            assert upper + 1e-4 * abs(upper) >= inside.max()


@pytest.mark.parametrize("design", [complete(8), inspected(30), late_entry(12)])
@pytest.mark.parametrize("law", [WEIBULL, nl.Lognormal(4, 0.8), nl.Kumaraswamy(2, 3)], ids=repr)
def test_the_profile_falls_by_the_right_amount_at_each_limit(law, design):
    family, data = type(law), design(law, np.random.default_rng(10))
    fit = family.fit(data)
    for i, ends in enumerate(fit.confidence_intervals(0.9, "likelihood").values()):
        other = list(fit.params.values())[1 - i]
        for end in ends:

            def cost(u, i=i, end=end, other=other):
                return -dense.loglik(family, data, *np.roll([end, other * np.exp(u)], i))

            fall = fit.loglik + optimize.minimize_scalar(cost, bounds=(-4, 4)).fun
            assert 2 * fall == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-4)


def test_an_end_is_open_where_the_profile_never_falls():
    lomax = nl.Lomax.fit([288, 63, 272, 9, 0.02]).confidence_intervals()
    assert lomax["shape"].upper == lomax["scale"].upper == INF
    assert lomax["shape"].lower > 0
    # Two looks, at which 2 and then 3 of 10 units had failed, do not rule out a level curve.
    looks = nl.LifeData([0, 1, 0, 2], [1, INF, 2, INF], [2, 8, 3, 7])
    weibull = nl.Weibull.fit(looks).confidence_intervals()
    assert (weibull["shape"].lower, weibull["scale"].upper) == (0, INF)
    assert weibull["shape"].upper < 10
    assert nl.Lognormal.fit(looks).confidence_intervals()["sigma"].upper == INF


@pytest.mark.parametrize("method", [None, "wald"])
@pytest.mark.parametrize("law", LAWS[1:], ids=repr)
@pytest.mark.slow
def test_limits_nest_and_bands_lie_in_order(law, method):
    law = nl.Lomax(1, 3) if isinstance(law, nl.Lomax) else law
    fit = type(law).fit(stopped_at_time(25, 22)(law, np.random.default_rng(11)))
    fit, times = pickle.loads(pickle.dumps(fit)), np.r_[0, law.ppf([0.1, 0.5, 0.9]), INF]
    narrow, wide = (fit.confidence_intervals(level, method) for level in (0.7, 0.99))
    assert all(x in narrow[name] and narrow[name] in wide[name] for name, x in fit.params.items())
    narrow, wide = (fit.survival_band(times, level, method) for level in (0.7, 0.99))
    assert fit.law.sf(times) in narrow and narrow in wide and wide in nl.Interval(0, 1)
    assert [(end[0], end[-1]) for end in wide] == [(1, 0), (1, 0)]


def test_wald_limits_are_the_estimate_give_or_take_its_errors():
    fit = nl.Weibull.fit([2, 3, 5, 7, 11])
    for name, limits in fit.confidence_intervals(method="wald").items():
        factor = np.exp(1.959963985 * fit.standard_errors[name] / fit.params[name])
        assert list(limits) == pytest.approx([fit.params[name] / factor, fit.params[name] * factor])


@pytest.mark.parametrize("design", [complete(3000), late_entry(3000)])
def test_a_large_sample_gets_wald_limits_which_then_agree(design):
    fit = nl.Weibull.fit(design(WEIBULL, np.random.default_rng(12)))
    assert fit.confidence_intervals() == fit.confidence_intervals(method="wald")
    traced = flat(fit.confidence_intervals(method="likelihood"))
    assert flat(fit.confidence_intervals()) == pytest.approx(traced, rel=1e-3)


@pytest.mark.parametrize("method", [None, "pivot", "likelihood", "wald"])
@pytest.mark.slow
def test_many_fits_have_the_limits_of_each_alone(method):
    times = WEIBULL.sample((8, 7), seed=13)
    stops = np.full(times.shape, 120.0)
    stops[:2], stops[2:4, :3] = INF, 50
    times = np.ma.masked_array(np.minimum(times, stops), np.eye(8, 7, -5))
    many, t = nl.Weibull.fit_many(times, times.data == stops), np.array([[0], [30], [200]])
    limits, band = flat(many.confidence_intervals(0.9, method)), many.survival_band(t, 0.9, method)
    for i, row in enumerate(times):
        one = nl.Weibull.fit(row, censored=row.data == stops[i])
        assert limits[..., i] == pytest.approx(flat(one.confidence_intervals(0.9, method)))
        alone = one.survival_band(t[:, 0], 0.9, method)
        assert np.array(list(band))[..., i] == pytest.approx(np.array(list(alone)))


def test_poor_limits_are_warned_of_and_good_ones_are_not():
    few = nl.Weibull.fit([2, 4, 7, 8], [2, 4, 7, INF], [1, 1, 1, 200])
    with warnings.catch_warnings(action="error"):
        few.confidence_intervals(), few.survival_band(5)
        nl.Weibull.fit(WEIBULL.sample(100, seed=1)).confidence_intervals(method="wald")
    with pytest.warns(UserWarning, match="with 3 failures, Wald limits") as caught:
        few.survival_band(5, method="wald")
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="with 3 failures, likelihood-ratio"):
        nl.Weibull.fit([2, 20, 200], [20, 200, 2000]).confidence_intervals()
    censored = np.tile([False, False, True, False, True], (60, 1))
    with pytest.warns(UserWarning, match="method='pivot' does better"):
        nl.Weibull.fit_many(np.sort(WEIBULL.sample((60, 5), seed=1)), censored).survival_band(5)


def test_a_method_that_cannot_serve_is_refused():
    with pytest.raises(nl.InputError, match="choose 'pivot'"):
        nl.Weibull.fit([1, 2]).confidence_intervals(method="exact")
    for fit in nl.Pareto.fit([1, 2]), nl.Weibull.fit([1, 2, 4], entry=[0, 0, 1]):
        with pytest.raises(nl.InputError, match="a pivot needs"):
            fit.survival_band(1, method="pivot")
    with pytest.raises(nl.LimitError, match="up to 200 failures"):
        nl.Weibull.fit([1, 2], count=[1, 10**9]).confidence_intervals(method="pivot")
