"""True ranges and a bootstrap, each beside the plain way to it with NumPy and SciPy."""

from itertools import product

import numpy as np
from scipy import integrate, optimize, special, stats
from timing import best, report_time

import neutrolab as nl

LEVELS = np.linspace(0, 1, 101)
STRESS = nl.Weibull(nl.Trapezoid(1.5, 2, 2.5, 3), nl.Trapezoid(40, 50, 55, 60))
WEIBULL = nl.Weibull(nl.Trapezoid(2, 3, 4, 5), nl.Trapezoid(80, 95, 105, 120))
LOGNORMAL = nl.Lognormal(nl.Trapezoid(4, 4.3, 4.5, 4.8), nl.Trapezoid(0.2, 0.3, 0.4, 0.6))


def weibull_sf(t, shape, scale):
    return np.exp(-((t / scale) ** shape))


def lognormal_sf(t, mu, sigma):
    return special.ndtr((mu - np.log(t)) / sigma)


def stress_strength(strength, sf):
    def chance(parameters):
        shape, scale, *others = parameters

        def integrand(hazard):
            return np.exp(-hazard) * sf(scale * hazard ** (1 / shape), *others)

        return integrate.quad(integrand, 0, 40, epsabs=1e-10)[0]

    def extreme(alpha, sign):
        """Take the best corner, and polish it."""
        box = [tuple(x.cut(alpha)) for law in (STRESS, strength) for x in law.params.values()]
        start = min(product(*box), key=lambda x: sign * chance(x))
        return (
            sign * optimize.minimize(lambda x: sign * chance(x), start, bounds=box, tol=1e-10).fun
        )

    ours, found = best(lambda: nl.stress_strength(STRESS, strength, alpha=LEVELS), 3)
    theirs, expected = best(lambda: [[extreme(x, sign) for x in LEVELS] for sign in (1, -1)], 1)
    np.testing.assert_allclose([found.lower, found.upper], expected, rtol=1e-7)
    work = f"Weibull against {type(strength).__name__}, 101 levels"
    report_time(work, ours, "SciPy", theirs, 1)


def bootstrap(shape):
    x = nl.Kumaraswamy(2.5, 4).sample(3000, seed=1)
    y = nl.Kumaraswamy(2.5, 1.5).sample(3000, seed=2)

    def rate(v, a):
        return -1 / np.log1p(-(v**a)).mean(axis=-1)

    def score(a, *samples):
        return sum(
            (1 / a + np.log(v) * (1 - (rate(v, a) - 1) / (v**-a - 1))).sum() for v in samples
        )

    def reliability(x, y):
        a = shape or optimize.brentq(score, 2, 3, args=(x, y))
        first, second = rate(x, a), rate(y, a)
        return first / (first + second)

    def by_neutrolab():
        estimate = nl.estimate_stress_strength(x, y, shape)
        return estimate.confidence_interval(method="bootstrap", resamples=2000, seed=0)

    def by_scipy():
        return stats.bootstrap((x, y), reliability, n_resamples=2000, method="percentile", rng=0)

    ours, found = best(by_neutrolab, 3)
    theirs, expected = best(by_scipy, 1)
    # The two need not draw alike, and each end has a standard error of 0.06 of the estimate's.
    margin = 0.3 * expected.standard_error
    np.testing.assert_allclose(tuple(found), expected.confidence_interval, rtol=0, atol=margin)
    work = f"bootstrap of 3,000 + 3,000 values, shape {'known' if shape else 'unknown'}"
    report_time(work, ours, "SciPy", theirs, 3)


def importance():
    names, times = [f"c{i}" for i in range(16)], np.linspace(1, 200, 100)
    parts = {x: nl.Weibull(1.5, nl.Interval(80 + i, 110 + 2 * i)) for i, x in enumerate(names)}
    works = np.array([tuple(law.sf(times)) for law in parts.values()])

    def at_corners(i):
        """A part is critical if exactly 7 of the others work. Try each of their corners."""
        counts = np.zeros((8, 1, len(times)))  # The axes: how many work, corner, time.
        counts[0] = 1
        for ends in np.delete(works, i, axis=0):
            one_more = np.concatenate([0 * counts[:1], counts[:-1]])
            counts = np.concatenate([counts * (1 - p) + one_more * p for p in ends], axis=1)
        return counts[7].min(axis=0), counts[7].max(axis=0)

    ours, found = best(lambda: nl.k_out_of_n(8, *names).importance(parts, times), 3)
    theirs, expected = best(lambda: [at_corners(i) for i in range(16)], 1)
    np.testing.assert_allclose([tuple(found[x]) for x in names], expected, rtol=1e-9)
    report_time("importance, 8 out of 16 imprecise parts, 100 times", ours, "NumPy", theirs, 2)


def run():
    stress_strength(WEIBULL, weibull_sf)
    stress_strength(LOGNORMAL, lognormal_sf)
    bootstrap(2.5)
    bootstrap(None)
    importance()
