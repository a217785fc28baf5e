"""Families made from SciPy's distributions and from functions: values, ranges and refusals."""

import math

import numpy as np
import pytest
from scipy import integrate, special, stats

import neutrolab as nl
from neutrolab import Interval
from neutrolab.lifetimes.laws.adapt import as_law
from neutrolab.lifetimes.laws.custom.family import family, named_family

Gamma, Burr, GPD = (family(x) for x in (stats.gamma, stats.burr12, stats.genpareto))
Lindley = family(sf=lambda t, theta: (1 + theta * t / (1 + theta)) * np.exp(-theta * t))
Gompertz = family(sf=lambda t, a, b: math.exp(-a / b * (math.exp(b * t) - 1)))
LogLogistic = family(cdf=lambda t, alpha, beta: t**beta / (alpha**beta + t**beta))
ToppLeone = family(cdf=lambda t, a: np.where(t < 1, (t * (2 - t)) ** a, 1))


def wavy_rate(a, b):
    """Least, 1, at a = 0.3 and b = 0.55, which is on no grid; it has several peaks besides."""
    return 1 + np.sin(4 * (a - 0.3)) ** 2 * (1 + a / 5) + (b - 0.55 - (a - 0.3)) ** 2


Wavy = family(sf=lambda t, a, b: np.exp(-wavy_rate(a, b) * t))


@pytest.mark.parametrize(
    ("law", "other"),
    [
        (Gamma(0.4, 3e9), stats.gamma(0.4, scale=3e9)),
        (Gamma(a=2, loc=5), stats.gamma(2, loc=5)),
        (Burr(2, 2.7, 1e-9), stats.burr12(2, 2.7, scale=1e-9)),
        (GPD(-0.3), stats.genpareto(-0.3)),
        (GPD(0), stats.expon()),
        (Gompertz(2e-10, 1e-9), stats.gompertz(0.2, scale=1e9)),
        (LogLogistic(1e9, 4.5), stats.fisk(4.5, scale=1e9)),
        (ToppLeone(1), stats.beta(1, 2)),
        (family(sf=lambda t, a, s: np.minimum(1, (s / t) ** a))(5, 20), stats.pareto(5, scale=20)),
    ],
    ids=lambda x: repr(x) if isinstance(x, nl.Lifetime) else "",
)
@pytest.mark.slow
def test_precise_laws_agree_with_scipy(law, other):
    q = np.array([1e-6, 0.01, 0.5, 0.9, 1 - 1e-6])
    t = other.ppf(q)
    for name, at in [("sf", t), ("cdf", t), ("pdf", np.r_[0, t]), ("ppf", np.r_[0, q, 1])]:
        assert getattr(law, name)(at) == pytest.approx(getattr(other, name)(at), rel=2e-6, abs=0)
    assert law.hazard(t) == pytest.approx(other.pdf(t) / other.sf(t), rel=2e-6, abs=0)
    ours = [law.mean(), law.var(), law.skewness(), law.kurtosis() - 3]
    assert ours == pytest.approx(other.stats("mvsk"), rel=2e-6, abs=0)
    assert (law.sf(0), law.cdf(0), law.sf(np.inf), law.pdf(np.inf)) == (1, 0, 0, 0)


def test_lindley_agrees_with_its_closed_forms():
    theta, t = np.array([[1e-3], [0.5], [40]]), np.array([0, 1e-12, 0.1, 3])
    law = Lindley(theta)
    assert law.hazard(t) == pytest.approx(theta**2 * (1 + t) / (1 + theta + theta * t), rel=1e-4)
    assert law.mean() == pytest.approx((theta + 2) / (theta * (theta + 1)), rel=1e-9)
    lambert = special.lambertw(-(1 + theta) / 2 * np.exp(-1 - theta), -1).real
    assert law.median() == pytest.approx(-(1 + theta + lambert) / theta, rel=1e-9)
    assert stats.kstest(Lindley(0.5).sample(500, seed=1), Lindley(0.5).cdf).pvalue > 0.01
    pair = Lindley(nl.Trapezoid(0.4, 0.5, 1, 2)).paired("mean", alpha=1)
    assert pair == pytest.approx((10 / 3, 1.5))


def test_divergent_moments_are_infinite():
    assert GPD(0.5).var() == GPD(1).mean() == Burr(2, 1.7).kurtosis() == np.inf
    assert tuple(GPD(Interval(-0.5, 1.2)).mean()) == pytest.approx((1 / 1.5, np.inf))
    assert GPD(0.999).mean() == pytest.approx(1000)
    inverse_rayleigh = family(cdf=lambda t, theta: np.exp(-theta / t**2))(4)
    assert inverse_rayleigh.mean() == pytest.approx(2 * np.sqrt(np.pi))
    assert inverse_rayleigh.var() == np.inf


def test_tails_are_exact_where_the_source_is_and_refused_where_they_are_lost():
    assert Gamma(2).cdf(1e-100) == pytest.approx(5e-201, rel=1e-10, abs=0)
    assert LogLogistic(1, 3).ppf(1e-90) == pytest.approx(1e-30, rel=1e-10, abs=0)
    found = nl.parallel("a", "b").unreliability(dict.fromkeys("ab", Gamma(2)), t=1e-20)
    assert found == pytest.approx(25e-82, rel=1e-10, abs=0)
    assert Lindley(1).hazard(500) == pytest.approx(501 / 502)
    assert ToppLeone(2).hazard(3) == GPD(-0.5).hazard(3) == np.inf
    shallow = family(cdf=lambda t, sigma: special.ndtr(np.log(t) / sigma))
    for call in (lambda: Lindley(1).hazard(1e4), lambda: shallow(2).moment(4)):
        with pytest.raises(nl.InputError, match="further into the tail"):
            call()


@pytest.mark.parametrize(
    "made", [family(stats.weibull_min), family(sf=lambda t, c, scale: np.exp(-((t / scale) ** c)))]
)
@pytest.mark.slow
def test_ranges_agree_with_the_built_in_weibull(made):
    box = nl.Trapezoid(0.7, 1.5, 2, 4), Interval(2, 3)
    ours, theirs = made(*box), nl.Weibull(*box)
    t = np.array([0, 0.1, 2, 2.5, 3, 6])
    calls = [(name, t) for name in ("sf", "cdf", "pdf", "hazard")]
    for name, *at in [*calls, ("ppf", t / 7), ("sf", Interval(1, 2)), ("mean",)]:
        found, expected = (tuple(getattr(x, name)(*at, alpha=0.1)) for x in (ours, theirs))
        assert np.array(found) == pytest.approx(np.array(expected), rel=1e-6, abs=0)
    system = nl.series("a", nl.parallel("b", "c"))
    for call in (
        lambda parts: system.sofr(parts, t, alpha=1),
        lambda parts: system.maintenance_window(parts, 0.9),
        lambda parts: system.importance(parts, t=2)["b"],
    ):
        found, expected = (tuple(call(dict.fromkeys("abc", x))) for x in (ours, theirs))
        assert np.array(found) == pytest.approx(np.array(expected), rel=1e-6, abs=1e-12)


@pytest.mark.slow
def test_extremes_inside_the_box_are_found():
    law = Wavy(Interval(0, 1.5), Interval(0, 1))
    most = wavy_rate(np.linspace(0, 1.5, 200_001), np.c_[[0, 1]]).max()
    t = np.array([0, 0.01, 0.5, 4])
    for found, expected in [
        (law.sf(t), np.exp(-np.c_[[most, 1]] * t)),
        (law.hazard(2), [1, most]),
        (law.median(), np.log(2) / np.array([most, 1])),
        (law.mean(), [1 / most, 1]),
        (nl.series("a").sofr({"a": law}, t), -np.c_[[most, 1]] * np.exp(-np.c_[[most, 1]] * t)),
        (nl.stress_strength(nl.Exponential(1), law), [1 / (1 + most), 1 / 2]),
    ]:
        assert np.array(tuple(found)) == pytest.approx(np.array(expected), rel=2e-6)


@pytest.mark.parametrize(
    ("made", "source", "box"),
    [
        (Gamma, stats.gamma, [(0.6, 40), (0.05, 2)]),
        (Burr, stats.burr12, [(0.5, 5), (0.5, 3), (1, 2)]),
        (GPD, stats.genpareto, [(-0.8, 0.7), (0.5, 3)]),
    ],
)
def test_ranges_agree_with_a_dense_grid(made, source, box):
    law = made(*(Interval(*side) for side in box))
    *shapes, scale = np.meshgrid(*(np.linspace(*x, 300 if len(box) == 2 else 40) for x in box))
    for name, at in [("sf", 1.4), ("pdf", 0.3), ("pdf", 1.7), ("ppf", 0.6)]:
        found, values = getattr(law, name)(at), getattr(source, name)(at, *shapes, scale=scale)
        assert found.lower <= values.min() * (1 + 1e-9) and values.max() <= found.upper * (1 + 1e-9)
        assert tuple(found) == pytest.approx((values.min(), values.max()), rel=0.01)


def test_stress_and_strength():
    assert nl.stress_strength(Gamma(2, 1), Gamma(3, 2)) == pytest.approx(
        stats.beta.cdf(2 / 3, 2, 3)
    )
    found = nl.stress_strength(stats.norm(100, 10), stats.norm(200, 12), failure=True)
    assert found == pytest.approx(stats.norm.sf(100 / np.hypot(10, 12)), rel=1e-7, abs=0)
    other = stats.weibull_min(2, scale=3)
    expected = integrate.quad(lambda t: other.pdf(t) * Lindley(0.5).cdf(t), 0, 20)[0]
    assert nl.stress_strength(Lindley(0.5), nl.Weibull(2, 3)) == pytest.approx(expected)


def test_frozen_laws_and_fits_become_laws():
    assert as_law(stats.gamma(2, scale=3)) == Gamma(2, 3) == named_family("gamma")(2, 3)
    frozen = stats.lognorm(np.array([0.5, 1]), 2, 3)
    assert as_law(frozen).sf(4) == pytest.approx(frozen.sf(4))
    fit = nl.Exponential.fit([2, 4])
    assert as_law(fit) is fit.law and as_law(0.9) == 0.9
    assert named_family("poisson") is named_family("no such") is None


def made_at(*values, **function):
    return lambda: family(**function)(*values)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (made_at(1, sf=lambda t, a: 0.9 * np.exp(-a * t)), "must start from 1, but is 0.9"),
        (made_at(1, sf=lambda t, a: 0.2 + 0.8 * np.exp(-a * t)), "must go to 0, but is 0.2"),
        (made_at(1, sf=lambda t, a: 1 - np.exp(-a * t)), "give it as cdf="),
        (made_at(1, cdf=lambda t, a: np.exp(-a * t)), "give it as sf="),
        (made_at(1, sf=lambda t, a: np.exp(-a * t) * np.cos(t) ** 2), "rises from"),
        (made_at(2, sf=lambda t, a: (1 + a * t) * np.exp(-t)), r"outside \[0, 1\]"),
        (made_at(1, sf=lambda t, a: np.exp(-a * t) + 0 * np.sqrt(1 - t)), "is NaN at t = 1"),
        (made_at(1, sf=lambda t, a: np.exp(-a * t) * (t < 1)), "jumps .* at t = 1,"),
        (made_at(1, sf=lambda t, mean: np.exp(-t / mean)), "cannot be called 'mean'"),
        (made_at(1, sf=lambda t, a: None), "gives no number"),
        (made_at(sf=lambda t: np.exp(-t)), "one or more parameters"),
        (made_at(sf=0.5), "must be a function"),
        (made_at(), "one of"),
        (lambda: Lindley(Interval(-1, 1)), "theta=-1. is no lifetime law"),
        (lambda: Gamma(Interval(0, 2)), "a=0, scale=1. is no law"),
        (lambda: as_law(stats.norm(10, 5)), "negative with probability 0.0228"),
        (lambda: family(stats.poisson), "discrete"),
        (lambda: family(stats.gamma(2)), "frozen"),
        (lambda: family(lambda t, a: np.exp(-a * t)), "say which"),
    ],
)
def test_what_is_no_law_is_refused(call, reason):
    with pytest.raises(nl.InputError, match=reason):
        call()


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (lambda t, a: 1 - np.exp(-a * t), "give it as cdf="),
        (lambda t, a, b: (1 - np.exp(-a * t)) ** b, "give it as cdf="),
        (lambda t, a: 0.9 * np.exp(-a * t), "must start from 1"),
        (lambda t, a: 0.2 + 0.8 * np.exp(-a * t), "must go to 0"),
    ],
)
def test_a_fault_that_needs_no_values_is_refused_at_once(function, reason):
    with pytest.raises(nl.InputError, match=reason):
        family(sf=function)


def test_a_function_that_is_a_law_only_at_unusual_values_is_not_refused():
    assert family(sf=lambda t, a: np.minimum(1, (1 + t) ** (20 - a)))(22).mean() == pytest.approx(1)
    backward = family(sf=lambda t, a, b: 1 - np.exp(-((t / a) ** b)))
    assert backward(2, -3).sf(4) == pytest.approx(stats.invweibull.sf(4, 3, scale=2))


def test_a_whole_power_of_a_negative_base_is_outside_the_support():
    shifted = family(sf=lambda t, k, s, g: np.exp(-(((t - g) / s) ** k)))
    lower, upper = shifted(Interval(1.5, 3.5), 10, 5).sf([2, 7])
    assert [*lower, *upper] == pytest.approx(np.exp([0, -(0.2**1.5), 0, -(0.2**3.5)]))
    kumaraswamy, t = family(cdf=lambda t, a, b: 1 - (1 - t**a) ** b), [0.5, 1, 1.2, 1e200]
    for b in 1.5, 2, 3:
        ours, theirs = kumaraswamy(2, b), nl.Kumaraswamy(2, b)
        assert [*ours.sf(t), ours.mean()] == pytest.approx([*theirs.sf(t), theirs.mean()])


def akash_cdf(t, theta):
    return 1 - (1 + theta * t * (theta * t + 2) / (theta**2 + 2)) * np.exp(-theta * t)


def marshall_olkin_sf(t, a, rate):
    return a * np.exp(-rate * t) / (1 - (1 - a) * np.exp(-rate * t))


def test_rounding_does_not_decide_the_hazard_rate_at_time_zero():
    x = np.geomspace(0.05, 5, 1000)
    assert family(cdf=akash_cdf)(x).hazard(0) == pytest.approx(x**3 / (x**2 + 2), rel=0.01)
    made = family(sf=marshall_olkin_sf)
    assert made(x, 0.01).hazard(0) == pytest.approx(0.01 / x, rel=1e-4)
    law = made(Interval(0.2, 5), Interval(0.01, 0.02))
    assert tuple(law.pdf(0)) == pytest.approx((0.002, 0.1), rel=1e-4)
    assert tuple(nl.series("a").sofr({"a": law}, 0)) == pytest.approx((-0.1, -0.002), rel=1e-4)


@pytest.mark.parametrize("alpha", [0.12, 0.2, 0.9, 1, 1.01])
def test_an_early_tail_that_is_lost_inside_the_formula_is_continued(alpha):
    law = family(sf=lambda t, alpha, rate: 1 - (1 - np.exp(-rate * t)) ** alpha)(alpha, 1)
    t = np.array([1e-30, 1e-15, 1e-13, 1e-11, 1e-8])
    assert law.pdf(t) == pytest.approx(stats.exponweib.pdf(t, alpha, 1), rel=1e-3)
    assert law.hazard(0) == pytest.approx(np.inf if alpha < 1 else float(alpha == 1), rel=1e-5)


@pytest.mark.slow
def test_moments_over_a_scale_and_a_loc_have_their_closed_forms():
    law = Gamma(a=Interval(2, 3), scale=Interval(1, 2), loc=Interval(0, 5))
    assert [*law.mean(), *law.var()] == pytest.approx([2, 11, 2, 12])
    # A greater scale lowers a third central moment that is negative.
    found = family(stats.beta)(5, 2, Interval(1, 2)).moment(3, central=True)
    assert tuple(found) == pytest.approx((-8 / 411.6, -1 / 411.6))
