"""The Lomax law, also called Pareto type II."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from neutrolab.errors import NoEstimateError
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import (
    Fit,
    maximise,
    no_estimate,
    require_information,
    rough_log_times,
)
from neutrolab.lifetimes.fitting.profile import Profiled, highest_peak
from neutrolab.lifetimes.law import log1mexp
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Real
from neutrolab.numbers.types import LawParameter, Parameter


@dataclass(frozen=True)
class Lomax(Profiled, Lifetime):
    """The Lomax law, with survival (scale / (t + scale)) ** shape.

    Parameters
    ----------
    shape : float, array_like, Interval or Trapezoid
        Positive. Moments of this order and above are infinite.
    scale : float, array_like, Interval or Trapezoid
        Positive, in the unit of time.

    Examples
    --------
    >>> Lomax(shape=nl.Interval(0.5, 3), scale=10).mean()
    Interval(5, inf)
    """

    shape: LawParameter
    scale: LawParameter
    _effects = (-1, 1)
    _level = 0

    if TYPE_CHECKING:

        def __init__(self, shape: Parameter, scale: Parameter) -> None: ...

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
    def _through(cls, s: Real, h: Real, scale: Real) -> Real:
        return -h / cls._log_sf(s, 1.0, scale)

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=False)
        centre, spread = rough_log_times(data)
        try:
            return maximise(cls, data, highest_peak(cls, data, centre, 1 + spread))
        except NoEstimateError:
            raise no_estimate(
                cls,
                "the likelihood keeps rising towards a limit, as it does when the tail is no "
                "heavier than an exponential law's; fit Exponential or Weibull",
            ) from None
