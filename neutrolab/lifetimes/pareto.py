"""The classical Pareto law. Its scale is a threshold, so the usual fitting theory fails for it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from neutrolab.lifetimes.data import LifeData
from neutrolab.lifetimes.fitting import Fit, log_likelihood, no_estimate, require_information
from neutrolab.lifetimes.law import Lifetime, quiet
from neutrolab.numbers.arrays import Real, confidence
from neutrolab.numbers.interval import Interval


@dataclass(frozen=True)
class Pareto(Lifetime):
    """Survival (scale / t) ** shape from t = scale on; nothing fails earlier. See also Lomax."""

    shape: Any
    scale: Any
    _effects = (-1, 1)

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
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=True)
        profile = _Profile(data)
        # The profile has one peak: at the first failure, at a row's lower end, or between.
        top = profile.first_failure
        inside = top * np.exp(_argmax(lambda u: profile(top * np.exp(u)), -_REACH, 0))
        kink = data.lower[np.argmin(np.abs(data.lower - inside))]
        scale = max([top, kink or top, inside], key=profile)
        shape, best = profile.best_shape(scale), profile(scale)
        if not best > profile(top * np.exp(-_REACH)) + 1e-9:
            raise no_estimate(cls, "the likelihood keeps rising as the scale runs to 0")
        bend = 2 * best - sum(profile.loglik(shape * np.exp(step), scale) for step in (-1e-3, 1e-3))
        near = profile.limits(scale, drop=1.0)
        covariance = np.diag([1e-6 / bend, np.log(near.upper / near.lower) ** 2])
        return _ThresholdFit(cls(shape, scale), best, covariance, data)


class _Profile:
    """The log-likelihood as a function of the scale, with the shape at its best."""

    def __init__(self, data: LifeData) -> None:
        self.loglik = log_likelihood(Pareto, data)
        self.first_failure = data.upper[data.count > 0].min()

    def best_shape(self, scale: float) -> float:
        return np.exp(_argmax(lambda u: self.loglik(np.exp(u), scale), -15, 30))

    def __call__(self, scale: float) -> float:
        return self.loglik(self.best_shape(scale), scale)

    def limits(self, best: float, drop: float) -> Interval:
        """Return the scales whose profile is within `drop` of that of the best."""
        from scipy.optimize import brentq

        floor = self(best) - drop

        def above(u: float) -> float:
            return max(self(best * np.exp(u)) - floor, -drop)

        reaches = (-_REACH, np.log(self.first_failure / best))
        return Interval(
            *best * np.exp([x if above(x) >= 0 else brentq(above, 0, x) for x in reaches])
        )


_REACH = 60.0  # How far below the first failure the scale is sought, in natural logarithms.


def _argmax(function: Callable[[float], float], lower: float, upper: float) -> float:
    from scipy.optimize import minimize_scalar

    options = {"xatol": 1e-10}
    return minimize_scalar(lambda x: -function(x), bounds=(lower, upper), options=options).x


@dataclass(frozen=True, eq=False)
class _ThresholdFit(Fit):
    """A Pareto fit, whose scale has a profile-likelihood interval instead of a Wald interval.

    With exact times the drop in log-likelihood at the true scale is about a unit exponential
    variable, so the interval allows a drop of -log(1 - level), and the error a drop of 1.
    The survival band is the range over both parameters' intervals.
    """

    _data: LifeData = field(repr=False)

    def confidence_intervals(self, level: float = 0.95) -> dict[str, Interval]:
        with quiet():
            scale = _Profile(self._data).limits(self.law.scale, -np.log1p(-confidence(level)))
        return super().confidence_intervals(level) | {"scale": scale}

    def survival_band(self, t: Real, level: float = 0.95) -> Interval:
        return Pareto(**self.confidence_intervals(level)).sf(t)
