"""Confidence limits for the reliability that two precise Kumaraswamy samples give."""

import numpy as np
from scipy.special import expit, fdtri

from neutrolab.errors import NoEstimateError
from neutrolab.lifetimes.fitting.wald import normal_quantile
from neutrolab.lifetimes.stress import common_shape as common
from neutrolab.lifetimes.stress.common_shape import Point
from neutrolab.numbers.arrays import Array

# From this many values on, a resample's shape is near enough to the data's for Newton's method.
_LARGE = 100


def exact_limits(point: Point, tails: Array) -> list[Array]:
    """Return the limits for a known shape, from the F law of the ratio of the two b's."""
    n, m, logit = point.stress.shape[-1], point.strength.shape[-1], common.log_ratio(point)
    return [expit(logit + np.log(fdtri(2 * n, 2 * m, tail))) for tail in tails]


def normal_limits(point: Point, known: bool, method: str, level: float) -> list[Array]:
    """Return the limits by the "logit" or the "delta" method, for a shape `known` or estimated."""
    variance = 1 / point.stress.shape[-1] + 1 / point.strength.shape[-1]
    if not known:
        first, second, score = (rows.sum(axis=-1) for rows in common.sensitivities(point))
        variance += (first - second) ** 2 / -score
    logit, margin = common.log_ratio(point), normal_quantile(level) * np.sqrt(variance)
    if method == "logit":
        return [expit(logit + x) for x in (-margin, margin)]
    return [np.clip(expit(logit) * (1 + x * expit(-logit)), 0, 1) for x in (-margin, margin)]


def resampled(point: Point, count: int, rng: np.random.Generator) -> Array:
    """Return the reliabilities of resamples at a known shape, along a new last axis."""

    def mean_hazards(v: Array) -> Array:
        n = v.shape[-1]
        repeats = rng.multinomial(n, np.full(n, 1 / n), count)
        return common.hazards(v, point.shape) @ repeats.T / n

    first, second = mean_hazards(point.stress), mean_hazards(point.strength)
    return second / (first + second)


def refitted(point: Point, count: int, rng: np.random.Generator) -> Array:
    """Return the same with the shape estimated again; NaN for a resample with no spread."""
    draws = np.empty((*np.shape(point.shape), count))
    for index in np.ndindex(draws.shape[:-1]):
        x, y = (rng.choice(v[index], (count, v.shape[-1])) for v in (point.stress, point.strength))
        shapes = _shapes(x, y, point.shape[index])
        if np.isnan(shapes).mean() > 0.1:
            raise NoEstimateError("too many resamples have no spread; use method='logit' instead")
        draws[index] = expit(common.log_ratio(Point(x, y, shapes)))
    return draws


def _shapes(stress: Array, strength: Array, start: float) -> Array:
    if stress.shape[-1] + strength.shape[-1] >= _LARGE:
        return common.newton(stress, strength, start)
    iterates, settled = common.fixed_point(stress, strength, start, 500)
    return np.where(settled, iterates[-1], np.nan)
