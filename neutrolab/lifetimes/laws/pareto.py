"""The classical Pareto law. Its scale is a threshold, so the usual fitting theory fails for it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

import numpy as np

from neutrolab.lifetimes.fitting.confidence import (
    Limits,
    Method,
    build,
    check_request,
    warn_if_few,
)
from neutrolab.lifetimes.fitting.data import LifeData, count_failures
from neutrolab.lifetimes.fitting.fit import Fit, no_estimate, require_information
from neutrolab.lifetimes.fitting.influence import Refitter
from neutrolab.lifetimes.fitting.profile import Profile, Profiled, Region, outward
from neutrolab.lifetimes.fitting.wald import normal_quantile
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Array, Floats, Real
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.types import LawParameter, Parameter


@dataclass(frozen=True)
class Pareto(Profiled, Lifetime):
    """The Pareto law, with survival (scale / t) ** shape from t = scale on. See also Lomax.

    Parameters
    ----------
    shape : float, array_like, Interval or Trapezoid
        Positive. Moments of this order and above are infinite.
    scale : float, array_like, Interval or Trapezoid
        The age before which nothing fails.

    Examples
    --------
    >>> Pareto(shape=nl.Interval(1, 2), scale=10).sf(20)
    Interval(0.25, 0.5)
    """

    shape: LawParameter
    scale: LawParameter
    _effects = (-1, 1)
    _level = 0

    if TYPE_CHECKING:

        def __init__(self, shape: Parameter, scale: Parameter) -> None: ...

    @staticmethod
    def _log_sf(s: Real, shape: Real, scale: Real) -> Real:
        return -shape * np.maximum(s - np.log(scale), 0)

    @staticmethod
    def _log_hazard(s: Real, shape: Real, scale: Real) -> Real:
        # The slack keeps t = scale inside the support after a round trip through logarithms.
        start = np.log(scale)
        return np.where(s >= start - 1e-15 * (1 + abs(start)), np.log(shape) - s, -np.inf)

    @staticmethod
    def _log_time(h: Real, shape: Real, scale: Real) -> Real:
        return np.log(scale) + h / shape

    @staticmethod
    def _log_moment(n: int, shape: Real, scale: Real) -> Real:
        return np.where(shape > n, n * np.log(scale) - np.log1p(-n / shape), np.inf)

    @staticmethod
    def _turning_points(hazard: bool, s: Real, shape: Real, scale: Real) -> tuple[Real, Real]:
        return 1 / (s - np.log(scale)), np.exp(s)

    @classmethod
    def _through(cls, s: Real, h: Real, scale: Real) -> Real:
        return -h / cls._log_sf(s, 1.0, scale)

    @staticmethod
    def _extreme_samples(refit: Refitter) -> list[Array]:
        """Return the extreme samples directly, as the likelihood has no smooth peak to follow.

        The scale is the first failure, and the shape falls as the log time lived past that grows.
        So the shape is greatest when the first failure is late and the rest early, and least when
        one failure is early and the rest late.
        """
        low, high = refit.low, refit.high

        def one_early(i: int) -> Array:
            return np.where(np.arange(len(low)) == i, low, high)

        def exposure(logs: Array) -> float:
            first = logs.min()
            return (logs - first) @ refit.count + (refit.ages - first).clip(0) @ refit.survivors

        longest = max(map(one_early, np.flatnonzero(low <= high.min()).tolist()), key=exposure)
        return [low, np.clip(high.min(), low, high), longest]

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=True)
        profile = Profile(cls, data)
        scale = _best_scale(profile, data)
        (shape, _), best = profile.highest(np.log([scale]))
        bend = 2 * best - profile.loglik(shape * np.exp([-1e-3, 1e-3]), scale).sum()
        law = cls(shape, scale)
        near = _region(law, data, drop=1.0).limits()[1]
        covariance = np.diag([1e-6 / bend, np.log(np.divide(near.upper, near.lower)) ** 2])
        return _ThresholdFit(law, cast(Floats, best), covariance, data)


def _best_scale(profile: Profile, data: LifeData) -> float:
    """Return the scale at the highest peak: the first failure, a kink below it, or between."""
    used = data.count > 0
    top = data.upper[used].min()
    # Only a failure that may have come earlier than `top` can pull the scale below it.
    if not (used & (data.lower < top) & (data.upper < np.inf)).any():
        return top
    kinks = np.unique(np.r_[data.lower[used], data.entry[used], top])
    kinks = kinks[(kinks > 0) & (kinks <= top)]
    grid = outward(np.log(top), _unit(top, data), 100)[:100]
    grid = np.union1d(grid, np.log(kinks[:: -(1 + len(kinks) // 200)]))
    (_, scale), best = profile.highest(profile.peaks(grid, zooms=9))
    if not best > profile.best(grid[:1])[1][0] + 1e-9:
        raise no_estimate(Pareto, "the likelihood does not fall as the scale runs to 0")
    kink = kinks[np.argmin(np.abs(kinks - scale))]
    return kink if profile.highest(np.log([kink]))[1] >= best - 1e-12 else scale


def _unit(scale: float, data: LifeData) -> float:
    """Return roughly how far the log of the scale can move before the likelihood falls."""
    return np.log(data.lower[data.count > 0].max() / scale) / data.count.sum()


def _region(law: Pareto, data: LifeData, drop: float) -> Region:
    return Region(law, data, _unit(law.scale, data), drop)


@dataclass(frozen=True, eq=False)
class _ThresholdFit(Fit):
    """A Pareto fit, whose scale has a likelihood-ratio interval under either method.

    With exact times the drop in log-likelihood at the true scale is about a unit exponential
    variable, so its interval allows a drop of -log(1 - level), and its error a drop of 1.
    """

    def _limits(self, level: float, method: Method | None) -> Limits:
        level, method = check_request(level, method), method or "likelihood"
        drop = -np.log1p(-level)
        if method == "likelihood":
            usual: Limits = _region(self.law, self._data, normal_quantile(level) ** 2 / 2)
        else:
            usual = build(method, self.law, self._covariance, self._data, level)
        warn_if_few(method, count_failures(self._data), len(self.params))
        return _ThresholdLimits(usual, _region(self.law, self._data, drop), method == "wald")


@dataclass
class _ThresholdLimits:
    """The shape's limits by the usual theory, and the scale's from a deeper region."""

    usual: Limits
    deeper: Region
    #: Whether survival ranges over both intervals at once, and not over the region.
    boxed: bool

    def limits(self) -> list[Interval]:
        return [self.usual.limits()[0], self.deeper.limits()[1]]

    def log_hazards(self, s: Array) -> tuple[Array, Array]:
        if not self.boxed:
            return self.deeper.log_hazards(s)
        shape, scale = self.limits()
        corners = (shape.lower, scale.upper), (shape.upper, max(scale.lower, 1e-300))
        least, most = (np.log(-Pareto._log_sf(s, *corner)) for corner in corners)
        return least, most
