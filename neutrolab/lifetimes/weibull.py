"""The Weibull law, and its fit by the one-variable likelihood equation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammaln

from neutrolab.errors import InputError
from neutrolab.lifetimes.data import LifeData, check_rows
from neutrolab.lifetimes.fitting import (
    Fit,
    maximise,
    no_estimate,
    require_information,
    rough_log_times,
)
from neutrolab.lifetimes.law import Lifetime, log_power, quiet
from neutrolab.numbers.arrays import Array, Real, plain

# The density turns in the shape where u = shape * log(t / scale) solves u (e^u - 1) = 1.
_TURN_BEFORE_SCALE, _TURN_AFTER_SCALE = -1.3499764854011254, 0.8064659942363268
_BLOCK = 8192  # Sums over long samples go in blocks that stay in the processor's cache.


@dataclass(frozen=True)
class Weibull(Lifetime):
    """Survival exp(-(t / scale) ** shape).

    >>> Weibull(shape=nl.Interval(1.5, 2.5), scale=100).mean()
    Interval(88.5603, 90.2745)
    """

    shape: Any
    scale: Any
    _effects = (0, 1)

    @staticmethod
    def _log_sf(s: Real, shape: Real, scale: Real) -> Real:
        return -np.exp(shape * (s - np.log(scale)))

    @staticmethod
    def _log_hazard(s: Real, shape: Real, scale: Real) -> Real:
        return np.log(shape / scale) + log_power(shape - 1, s - np.log(scale))

    @staticmethod
    def _log_time(h: Real, shape: Real, scale: Real) -> Real:
        return np.log(scale) + np.log(h) / shape

    @staticmethod
    def _log_moment(n: int, shape: Real, scale: Real) -> Real:
        return n * np.log(scale) + gammaln(1 + n / shape)

    @staticmethod
    def _turning_points(hazard: bool, s: Real, shape: Real, scale: Real) -> tuple[Real, Real]:
        z = s - np.log(scale)
        if hazard:
            return -1 / z, scale
        return np.where(z < 0, _TURN_BEFORE_SCALE, _TURN_AFTER_SCALE) / z, np.exp(s)

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=True)
        failed = data.lower == data.upper
        if (failed | (data.upper == np.inf)).all() and not data.entry.any():
            used = slice(None) if data.count.all() else data.count > 0
            return _newton(data.lower[used], failed[used], data.count[used])
        centre, spread = rough_log_times(data)
        return maximise(cls, data, (1 / spread, np.exp(centre)), (1, data.lower.max()))

    @classmethod
    def fit_many(cls, samples: Any, censored: Any = None) -> Fit:
        """Fit every row of `samples` at once. The Fit holds arrays, one element per sample.

        `censored`, of the same shape, is true where a time is right-censored.

        >>> Weibull.fit_many([[2, 3, 5, 7, 11], [1, 2, 3, 4, 5]]).params["shape"].round(3)
        array([1.867, 2.294])
        """
        try:
            times = np.asarray(samples, dtype=float)
            failed = ~np.broadcast_to(np.asarray(censored, dtype=bool), times.shape)
            width = times.shape[1]
            if times.ndim != 2 or not times.size:
                raise ValueError
        except (IndexError, TypeError, ValueError):
            raise InputError(
                "samples must be a table of numbers, one sample per row, and censored of its shape"
            ) from None
        flat, count = times.ravel(), np.ones(times.size)
        check_rows(flat, flat, count, lambda i: f"sample {i // width + 1}, row {i % width + 1}")
        if (flat_sample := np.where(failed, times, np.inf).min(axis=1) >= times.max(axis=1)).any():
            number = np.argmax(flat_sample) + 1
            raise no_estimate(cls, f"sample {number} has no failure before its largest time")
        with quiet():
            return _newton(times, failed, count.reshape(times.shape))


def _newton(times: Array, failed: Array, count: Array) -> Fit:
    """Solve for the shape along the last axis, by Newton–Raphson kept inside a bracket.

    With x the log times, the equation is: the mean of x under weights exp(shape * x), less
    1 / shape, equals the failures' mean of x. Its left side rises with the shape.
    """

    def moments(weigh: Callable[[Any], Array]) -> tuple[Array, Array, Array]:
        """Return the total weight, and the weighted mean and variance of x."""
        sums: Any = 0
        for start in range(0, x.shape[-1], _BLOCK):
            block = np.s_[..., start : start + _BLOCK]
            weights = weigh(block) * count[block]
            first = weights * x[block]
            sums += np.array([weights.sum(-1), first.sum(-1), (first * x[block]).sum(-1)])
        return sums[0], sums[1] / sums[0], sums[2] / sums[0] - (sums[1] / sums[0]) ** 2

    x = np.log(times)
    top = x.max(axis=-1)
    x -= top[..., None]  # At most 0, so no weight overflows and the time unit drops out.
    failures, target, spread = moments(lambda block: failed[block])
    low, high = -1 / target, np.full_like(target, np.inf)
    shape = np.fmin(np.fmax(1.28 / np.sqrt(spread), low), 100 * low)
    for _ in range(200):
        total, mean, spread = moments(lambda block, k=shape: np.exp(k[..., None] * x[block]))  # type: ignore[misc]
        slope = spread + shape**-2
        excess = mean - 1 / shape - target
        if (done := np.abs(excess / slope) <= 1e-11 * shape).all():
            break
        low, high = np.where(excess < 0, shape, low), np.where(excess > 0, shape, high)
        proposal = shape - excess / slope
        proposal = np.where((low <= proposal) & (proposal <= high), proposal, (low + high) / 2)
        shape = np.where(done, shape, proposal)
    else:
        raise no_estimate(Weibull, "the failure times are too close together to tell apart")
    log_scale = np.log(total / failures) / shape
    if not np.isfinite(scale := np.exp(top + log_scale)).all():
        raise no_estimate(Weibull, "the scale overflows; the failures are too few and too early")
    loglik = failures * (np.log(shape) - shape * log_scale + (shape - 1) * target - top - 1)
    # The inverse of the observed information in (log shape, log scale).
    lever, first = mean - log_scale, 1 / (failures * slope * shape**2)
    second = 1 / (failures * shape**2) + lever**2 * first
    covariance = np.array([[first, lever * first], [lever * first, second]])
    return Fit(Weibull(shape, scale), plain(loglik), covariance)
