"""The Weibull law, and its fit by the one-variable likelihood equation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from neutrolab.lifetimes.fitting.batch import ManyFits, as_samples
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import (
    Fit,
    maximise,
    no_estimate,
    require_information,
    rough_log_times,
)
from neutrolab.lifetimes.fitting.pivot import LocationScale, is_plain
from neutrolab.lifetimes.fitting.profile import highest_peak
from neutrolab.lifetimes.law import log_power, quiet
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Array, Real, plain
from neutrolab.numbers.types import LawParameter, Parameter

# The density turns in the shape where u = shape * log(t / scale) solves u (e^u - 1) = 1.
_TURN_BEFORE_SCALE, _TURN_AFTER_SCALE = -1.3499764854011254, 0.8064659942363268
_BLOCK = 8192  # Sums over long samples go in blocks that stay in the processor's cache.


@dataclass(frozen=True)
class Weibull(LocationScale, Lifetime):
    """The Weibull law, with survival exp(-(t / scale) ** shape).

    Parameters
    ----------
    shape : float, array_like, Interval or Trapezoid
        Positive. The failure rate rises with age if it is above 1, and falls if it is below.
    scale : float, array_like, Interval or Trapezoid
        The characteristic life, by which about 63% have failed.

    Examples
    --------
    >>> Weibull(shape=nl.Interval(1.5, 2.5), scale=100).mean()
    Interval(88.5603, 90.2745)
    """

    shape: LawParameter
    scale: LawParameter
    _effects = (0, 1)
    _level = 1
    _standard = (1.0, 1.0)

    if TYPE_CHECKING:

        def __init__(self, shape: Parameter, scale: Parameter) -> None: ...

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

    @staticmethod
    def _through(s: Real, h: Real, shape: Real) -> Real:
        return np.exp(s - np.log(h) / shape)

    @staticmethod
    def _place(shape: Real, scale: Real) -> tuple[Real, Real]:
        return np.log(scale), 1 / shape

    @staticmethod
    def _placed(location: Real, spread: Real) -> tuple[Real, Real]:
        return 1 / spread, np.exp(location)

    @classmethod
    def _estimates(cls, s: Array, failed: Array, count: Array) -> tuple[Real, Real]:
        shape, log_scale, _, _ = _newton(s.copy(), np.broadcast_to(failed, s.shape), count)
        return log_scale, 1 / shape

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=True)
        if is_plain(data):
            used = slice(None) if data.count.all() else data.count > 0
            failed = data.lower == data.upper
            return Fit(*_solved(data.lower[used], failed[used], data.count[used]), data)
        centre, spread = rough_log_times(data)
        if data.entry.any():
            return maximise(cls, data, highest_peak(cls, data, -np.log(spread), 1))
        return maximise(cls, data, (1 / spread, np.exp(centre)), (1, data.lower.max()))

    @classmethod
    def fit_many(cls, samples: ArrayLike, censored: ArrayLike | None = None) -> ManyFits:
        """Fit every row of `samples` at once.

        Parameters
        ----------
        samples : array_like
            One sample of times per row. Masked values are left out, so sizes may differ.
        censored : array_like of bool, optional
            Of the same shape: true or 1 where a time is right-censored.

        Returns
        -------
        ManyFits
            A Fit that holds arrays, with one element per sample.

        Examples
        --------
        >>> Weibull.fit_many([[2, 3, 5, 7, 11], [1, 2, 3, 4, 5]]).params["shape"].round(3)
        array([1.867, 2.294])
        """
        times, failed, count = table = as_samples(samples, censored)
        if (flat_sample := np.where(failed, times, np.inf).min(axis=1) >= times.max(axis=1)).any():
            number = np.argmax(flat_sample) + 1
            raise no_estimate(cls, f"sample {number} has no failure before its largest time")
        with quiet():
            return ManyFits(*_solved(times, failed, count), table)


def _solved(times: Array, failed: Array, count: Array) -> tuple[Weibull, Real, Array]:
    """Return the law fitted along the last axis, its log-likelihood and its covariance."""
    shape, log_scale, loglik, covariance = _newton(np.log(times), failed, count)
    if not np.isfinite(scale := np.exp(log_scale)).all():
        raise no_estimate(Weibull, "the scale overflows; the failures are too few and too early")
    return Weibull(shape, scale), plain(loglik), covariance


def _newton(x: Array, failed: Array, count: Array) -> tuple[Array, Array, Array, Array]:
    """Solve for the shape along the last axis, by Newton–Raphson kept inside a bracket.

    With x the log times, the equation is: the mean of x under weights exp(shape * x), less
    1 / shape, equals the failures' mean of x. Its left side rises with the shape.
    Return the shape, log scale, log-likelihood and covariance. The array x is overwritten.
    """

    def weights_at(shape: Array, block: Any) -> Array:
        return np.exp(shape[..., None] * x[block])

    def moments(weigh: Callable[[Any], Array]) -> tuple[Array, Array, Array]:
        """Return the total weight, and the weighted mean and variance of x."""
        sums: Any = 0
        for start in range(0, x.shape[-1], _BLOCK):
            block = np.s_[..., start : start + _BLOCK]
            weights, part = weigh(block) * count[block], x[block]
            first, second = np.vecdot(weights, part), np.vecdot(weights * part, part)
            sums += np.array([weights.sum(-1), first, second])
        return sums[0], sums[1] / sums[0], sums[2] / sums[0] - (sums[1] / sums[0]) ** 2

    top = x.max(axis=-1)
    x -= top[..., None]  # At most 0, so no weight overflows and the time unit drops out.
    failures, target, spread = moments(lambda block: failed[block])
    low, high = -1 / target, np.full_like(target, np.inf)
    shape = np.fmin(np.fmax(1.28 / np.sqrt(spread), low), 100 * low)
    for _ in range(200):
        total, mean, spread = moments(partial(weights_at, shape))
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
    loglik = failures * (np.log(shape) - shape * log_scale + (shape - 1) * target - top - 1)
    # The inverse of the observed information in (log shape, log scale).
    lever, first = mean - log_scale, 1 / (failures * slope * shape**2)
    second = 1 / (failures * shape**2) + lever**2 * first
    covariance = np.array([[first, lever * first], [lever * first, second]])
    return shape, top + log_scale, loglik, covariance
