"""Likelihoods written out plainly and searched by brute force, and awkward samples to try."""

import numpy as np
from scipy import special

import neutrolab as nl


def _log_ndtr_terms(t, mu, sigma):
    z = (np.log(t) - mu) / sigma
    return special.log_ndtr(-z), -(z**2) / 2 - np.log(t * sigma * np.sqrt(2 * np.pi))


def _pareto(t, shape, scale):
    log_sf = -shape * np.log(np.maximum(t / scale, 1))
    return log_sf, np.where(t >= scale * (1 - 1e-14), np.log(shape / t) + log_sf, -np.inf)


def _kumaraswamy(t, a, b):
    log_rest = np.log1p(-(np.minimum(t, 1) ** a))
    return b * log_rest, np.log(a * b) + (a - 1) * np.log(t) + (b - 1) * log_rest


#: Log survival and log density.
TERMS = {
    nl.Weibull: lambda t, k, c: (-((t / c) ** k), np.log(k / t) + k * np.log(t / c) - (t / c) ** k),
    nl.Exponential: lambda t, c: (-t / c, -t / c - np.log(c)),
    nl.Rayleigh: lambda t, c: (-((t / c) ** 2) / 2, np.log(t / c**2) - (t / c) ** 2 / 2),
    nl.Lomax: lambda t, k, c: (-k * np.log1p(t / c), np.log(k / c) - (k + 1) * np.log1p(t / c)),
    nl.Lognormal: _log_ndtr_terms,
    nl.Pareto: _pareto,
    nl.Kumaraswamy: _kumaraswamy,
}


def loglik(family, data, *parameters):
    total, terms = 0, TERMS[family]
    with np.errstate(all="ignore"):
        for lower, upper, count, entry in np.c_[data.lower, data.upper, data.count, data.entry]:
            start, density = terms(lower, *parameters)
            between = start + np.log(-np.expm1(terms(upper, *parameters)[0] - start))
            row = density if lower == upper else start if upper == np.inf else between
            given = terms(entry, *parameters)[0]
            # Where survival to entry is this small, the difference is all rounding.
            total = total + count * np.where(given > -1e6, row - given, -np.inf)
    return np.where(total < np.inf, total, -np.inf)


def grid_parameters(family, *axes):
    """Return every combination of the axes, which are logarithms but for a lognormal mu."""
    first, *rest = np.meshgrid(*axes, indexing="ij")
    return [first if family is nl.Lognormal else np.exp(first), *map(np.exp, rest)]


def highest(family, data):
    """Return the greatest log-likelihood on a dense profile, and the parameters there."""
    if family in (nl.Exponential, nl.Rayleigh):
        others, level = np.zeros((1, 1)), 0
    else:
        others = np.linspace(-14, 14, 281)[:, None]
        level = int(family in (nl.Weibull, nl.Kumaraswamy))
    if family is nl.Pareto:
        ends = np.r_[data.lower, data.upper, data.entry]
        others = np.r_[others, np.log(ends[(ends > 0) & (ends < np.inf)])[:, None]]
    centre, half = np.zeros_like(others), 64.0
    for _ in range(9):
        levels = centre + np.linspace(-half, half, 17)
        parameters = [np.exp(others) + 0 * levels][: len(family._effects) - 1]
        parameters.insert(level, levels if family is nl.Lognormal else np.exp(levels))
        values = loglik(family, data, *parameters)
        centre, half = np.take_along_axis(levels, values.argmax(axis=1)[:, None], 1), half / 6
    best = np.unravel_index(values.argmax(), values.shape)
    return values[best], [float(x[best]) for x in parameters]


def awkward_sample(family, rng):
    """Return a few widely spread rows, with any mix of censoring, counts and late entry."""
    size = rng.integers(3, 10)
    times = np.exp(rng.normal(size=size) * rng.choice([0.3, 1, 2]) - 5 * (rng.random(size) < 0.15))
    kind = rng.choice(4, size, p=rng.dirichlet([2, 1, 0.4, 0.4]))
    lower = np.where(kind == 2, 0, times)
    upper = np.select([kind == 1, kind == 3], [np.inf, times * rng.uniform(1, 4, size)], times)
    entry = times * rng.random(size) * (rng.random(size) < rng.choice([0, 0, 0.5, 1]))
    if family is nl.Kumaraswamy:
        lower, entry = lower / (1 + lower), entry / (1 + entry)
        upper = np.where(kind == 1, np.inf, np.minimum(upper, 1e9) / (1 + np.minimum(upper, 1e9)))
    return nl.LifeData(lower, upper, rng.choice([1, 1, 1, 2, 9], size), entry=entry)
