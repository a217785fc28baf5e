"""Fits and confidence limits for families made from SciPy's distributions and from functions."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import neutrolab as nl
from neutrolab.display import figure, plot_probability
from neutrolab.lifetimes.laws.custom.family import family

Gamma = family(stats.gamma)
Weibull = family(sf=lambda t, shape, scale: np.exp(-((t / scale) ** shape)))
Lindley = family(sf=lambda t, theta: (1 + theta * t / (1 + theta)) * np.exp(-theta * t))
DROP = stats.chi2.ppf(0.95, 1) / 2


def test_published_gamma_fits(reference):
    table = pd.read_csv(reference / "lifetimes" / "remission_interval.csv")
    table.loc[127, "upper"] = table.loc[127, "lower"]
    for column, expected in [("lower", (1.18965, 7.66588)), ("upper", (1.18841, 7.77962))]:
        assert list(Gamma.fit(table[column]).params.values()) == pytest.approx(expected, rel=5e-6)


@pytest.mark.parametrize("made", [Weibull, family(stats.weibull_min)])
@pytest.mark.parametrize("unit", [1e-9, 1e9])
@pytest.mark.slow
def test_censored_and_truncated_fits_agree_with_the_built_in_weibull(made, unit):
    lower = unit * nl.Weibull(1.7, 1).sample(40, seed=1)
    upper = lower * np.resize([1, 1, 1, 1.5, np.inf], 40)
    data = nl.LifeData(lower, upper, entry=lower * np.resize([0, 0.4], 40))
    ours, theirs = made.fit(data), nl.Weibull.fit(data)
    assert ours.loglik == pytest.approx(theirs.loglik)
    for read in (
        lambda fit: list(fit.params.values()),
        lambda fit: list(fit.standard_errors.values()),
        lambda fit: [end for x in fit.confidence_intervals().values() for end in x],
    ):
        assert read(ours) == pytest.approx(read(theirs), rel=1e-5, abs=0)
    found, expected = (tuple(x.survival_band(unit * np.r_[0, 0.1, 1, 2])) for x in (ours, theirs))
    assert np.array(found) == pytest.approx(np.array(expected), rel=2e-3)


def test_lindley_has_its_closed_form_and_limits_where_the_likelihood_has_fallen():
    t = np.array([2, 3, 5, 7, 11, 4, 6.5])
    fit, m = Lindley.fit(t), t.mean()
    assert fit.params["theta"] == pytest.approx((1 - m + np.sqrt((m - 1) ** 2 + 8 * m)) / (2 * m))
    for x in fit.confidence_intervals()["theta"]:
        assert np.log(x**2 / (1 + x) * (1 + t) * np.exp(-x * t)).sum() == pytest.approx(
            fit.loglik - DROP
        )


@pytest.mark.parametrize(
    ("made", "other"),
    [
        (family(stats.genpareto), stats.genpareto(-0.3, scale=1e9)),
        (family(stats.norm), stats.norm(1e9, 1e8)),
        (
            family(sf=lambda t, a, b: np.exp(-a / b * (np.exp(b * t) - 1))),
            stats.gompertz(0.2, 0, 1e9),
        ),
        (family(sf=lambda t, k, lam: np.exp(-lam * t**k)), stats.weibull_min(3, 0, 1e-9)),
    ],
)
def test_fits_reach_the_peak_that_scipy_finds_from_the_true_values(made, other):
    t = other.rvs(80, random_state=1)
    unit, shapes = other.median(), other.args[: other.dist.numargs]
    fixed = {"floc": 0} if shapes else {}
    peak = other.dist.fit(t / unit, *shapes, **fixed)
    expected = other.dist.logpdf(t / unit, *peak).sum() - 80 * np.log(unit)
    assert made.fit(t).loglik == pytest.approx(expected, abs=1e-5)


def test_three_parameters_have_profile_limits_that_may_be_open():
    t = stats.burr12(2, 3).rvs(60, random_state=1)
    fit = family(stats.burr12).fit(t)
    limits = fit.confidence_intervals()
    best = optimize.minimize(
        lambda x: -stats.burr12.logpdf(t, limits["c"].upper, np.exp(x[0]), 0, np.exp(x[1])).sum(),
        [0, 0],
    )
    assert -best.fun == pytest.approx(fit.loglik - DROP, abs=1e-4)
    # As d grows the law becomes a Weibull law, which fits these data nearly as well.
    assert nl.Weibull.fit(t).loglik > fit.loglik - DROP
    assert limits["d"].upper == np.inf


@pytest.mark.slow
def test_four_parameters_get_wald_limits_and_say_so():
    def mixture(t, a, b, c, d):
        return (np.exp(-((t / b) ** a)) + np.exp(-((t / d) ** c))) / 2

    t = np.r_[nl.Weibull(2, 1).sample(30, seed=1), nl.Weibull(5, 9).sample(30, seed=2)]
    fit = family(sf=mixture).fit(t)
    assert sorted([fit.params["b"], fit.params["d"]]) == pytest.approx([1, 9], rel=0.2)
    with pytest.warns(UserWarning, match="these are Wald limits"):
        fit.confidence_intervals()
    with pytest.raises(nl.LimitError, match="at most 3"):
        fit.confidence_intervals(method="likelihood")


@pytest.mark.slow
def test_limits_that_rounding_cuts_short_say_so():
    made = family(cdf=lambda t, alpha, beta: (1 - np.exp(-(t**beta))) ** alpha)
    fit = made.fit(stats.exponweib(0.5, 1.8).ppf(np.linspace(0.001, 0.95, 20)))
    with pytest.warns(UserWarning, match="loses its digits"):
        fit.confidence_intervals(0.999)


def test_a_likelihood_with_no_peak_is_refused():
    with pytest.raises(nl.NoEstimateError, match="no smooth peak"):
        family(stats.uniform).fit([2, 3, 5, 7, 11])
    with pytest.raises(nl.NoEstimateError, match="within its support"):
        family(cdf=lambda t, a: np.minimum(t, 1) ** a).fit([2, 3, 5])
    with pytest.raises(nl.InputError, match="give it as cdf="):
        family(sf=lambda t, a: 1 - np.exp(-a * t)).fit([2, 3, 5])
    with pytest.raises(nl.InputError, match="loc is not fitted"):
        Gamma(2, loc=1).fit([2, 3, 5])


@pytest.mark.slow
def test_the_range_of_a_fit_agrees_with_the_built_in_weibull():
    ours, theirs = (x.fit_range([1, 3, 8], [2, 7, 9]).params for x in (Weibull, nl.Weibull))
    for name, expected in theirs.items():
        assert tuple(ours[name]) == pytest.approx(tuple(expected), rel=1e-5)


def test_the_probability_plot_takes_a_family():
    _, axes = figure()
    t = stats.gamma(2).rvs(30, random_state=1)
    plot_probability(axes, t, Gamma)
    title = axes.get_title() or axes.get_title("left")  # The book's style puts it on the left.
    assert title.startswith(f"gamma: a {stats.gamma.fit(t, floc=0)[0]:.4g}")


@pytest.mark.parametrize("name", ["ball_bearings", "bearing_cage", "shock_absorbers"])
@pytest.mark.slow
def test_the_exponentiated_exponential_fits_as_papers_write_it(reference, name):
    table = pd.read_csv(reference / "lifetimes" / f"{name}.csv")
    made = family(sf=lambda t, alpha, rate: 1 - (1 - np.exp(-rate * t)) ** alpha)
    fit = made.fit(table["lower"], table["upper"], table["count"])
    t, failed = table["lower"], table["lower"] == table["upper"]

    def cost(x):
        law = stats.exponweib(np.exp(x[0]), 1, scale=np.exp(-x[1]))
        return -np.where(failed, law.logpdf(t), law.logsf(t)) @ table["count"]

    best = optimize.minimize(cost, [0, -np.log(t.max())], method="Nelder-Mead", tol=1e-6)
    assert list(fit.params.values()) == pytest.approx(np.exp(best.x), rel=1e-4)


@pytest.mark.slow
def test_a_threshold_is_fitted_below_the_earliest_of_many_records():
    t = np.r_[2, stats.weibull_min(2, 5, 10).ppf(np.linspace(0.002, 0.998, 400))]
    fit = family(sf=lambda t, k, s, g: np.exp(-(((t - g) / s) ** k))).fit(t)
    k, g, s = stats.weibull_min.fit(t, 2, loc=1, scale=10)
    assert list(fit.params.values()) == pytest.approx([k, s, g], rel=1e-3)


@pytest.mark.slow
def test_every_limit_of_three_parameters_is_where_its_profile_has_fallen():
    ages = stats.exponweib(2, 1.5, scale=10).ppf(np.linspace(0.003, 0.997, 200))
    t, failed = np.minimum(ages, 22), ages < 22
    made = family(cdf=lambda t, a, k, s: (1 - np.exp(-((t / s) ** k))) ** a)
    fit = made.fit(t, censored=~failed)
    peak = np.log(list(fit.params.values()))

    def log_sf(time, x):
        return stats.exponweib.logsf(time, *np.exp(x[:2]), scale=np.exp(x[2]))

    def fall(x):
        log_pdf = stats.exponweib.logpdf(t[failed], *np.exp(x[:2]), scale=np.exp(x[2]))
        return fit.loglik - log_pdf.sum() - log_sf(t[~failed], x).sum()

    def extreme(function, sign):
        inside = {"type": "ineq", "fun": lambda x: DROP - fall(x)}
        options = {"bounds": np.c_[peak - 3, peak + 3], "constraints": inside, "tol": 1e-7}
        return function(optimize.minimize(lambda x: sign * function(x), peak, **options).x)

    for i, found in enumerate(fit.confidence_intervals().values()):
        expected = [extreme(lambda x, i=i: x[i], sign) for sign in (1, -1)]
        assert tuple(found) == pytest.approx(np.exp(expected), rel=1e-3)
    times = [3, 12, 25]
    for time, *found in zip(times, *fit.survival_band(times), strict=True):
        expected = [extreme(lambda x, time=time: log_sf(time, x), sign) for sign in (1, -1)]
        assert found == pytest.approx(np.exp(expected), rel=5e-3)


def test_a_peak_that_rounding_makes_is_no_estimate(reference):
    # With expm1, the likelihood of these data is seen to rise steadily as a falls to 0.
    table = pd.read_csv(reference / "lifetimes" / "generator_fans.csv")
    for made in (
        family(cdf=lambda t, a, rate: np.expm1(rate * t) / (a + np.expm1(rate * t))),
        family(sf=lambda t, a, rate: a * np.exp(-rate * t) / (1 - (1 - a) * np.exp(-rate * t))),
    ):
        with pytest.raises(nl.InputError, match=r"no (smooth )?peak"):
            made.fit(table["lower"], table["upper"], table["count"])
