"""The Lomax law, also called Pareto type II."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from neutrolab.errors import NoEstimateError
from neutrolab.lifetimes.data import LifeData
from neutrolab.lifetimes.fitting import Fit, maximise, no_estimate, require_information
from neutrolab.lifetimes.fixed_shape import Exponential
from neutrolab.lifetimes.law import Lifetime, log1mexp
from neutrolab.numbers.arrays import Real


@dataclass(frozen=True)
class Lomax(Lifetime):
    """Survival (scale / (t + scale)) ** shape. Moments of order `shape` and above are infinite.

    >>> Lomax(shape=nl.Interval(0.5, 3), scale=10).mean()
    Interval(5, inf)
    """

    shape: Any
    scale: Any
    _effects = (-1, 1)

    @staticmethod
    def _log_sf(s: Real, shape: Real, scale: Real) -> Real:
        return -shape * np.logaddexp(0, s - np.log(scale))

    @staticmethod
    def _log_hazard(s: Real, shape: Real, scale: Real) -> Real:
        return np.log(shape) - np.logaddexp(s, np.log(scale))

    @staticmethod
    def _log_time(h: Real, shape: Real, scale: Real) -> Real:
        return np.log(scale) + h / shape + log1mexp(-h / shape)

    @staticmethod
    def _log_moment(n: int, shape: Real, scale: Real) -> Real:
        terms = (np.log(j * scale) - np.log(shape - j) for j in range(1, n + 1))
        return np.where(shape > n, sum(terms), np.inf)

    @staticmethod
    def _turning_points(hazard: bool, s: Real, shape: Real, scale: Real) -> tuple[Real, Real]:
        return 1 / np.logaddexp(0, s - np.log(scale)), shape * np.exp(s)

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=False)
        # As shape and scale grow together the law tends to this one, which a fit must beat.
        limit = Exponential.fit(data)
        mean = limit.params["scale"]
        shapes = (0.1, 0.3, 1, 3, 10)
        guesses = [(k, k * mean * 10.0**-j) for k in shapes for j in range(8)]
        try:
            fit = maximise(cls, data, *guesses)
            if fit.loglik > limit.loglik:
                return fit
        except NoEstimateError:
            pass
        raise no_estimate(
            cls,
            "the likelihood keeps rising towards a limit, as it does when the tail is no heavier "
            "than an exponential law's; fit Exponential or Weibull",
        )
