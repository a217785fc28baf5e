"""The exponential and Rayleigh laws: Weibull laws whose shape is fixed."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from neutrolab.lifetimes.data import LifeData
from neutrolab.lifetimes.fitting import Fit, maximise, require_information, rough_log_times
from neutrolab.lifetimes.pivot import LocationScale, is_plain
from neutrolab.lifetimes.weibull import Weibull
from neutrolab.numbers.arrays import Array, Real


@dataclass(frozen=True)
class FixedShape(LocationScale):
    """Weibull(_shape, _stretch * scale)."""

    scale: Any
    _effects = (1,)
    _level = 0
    _standard = (1.0,)
    _shape: ClassVar[float]
    _stretch: ClassVar[float]

    @classmethod
    def _log_sf(cls, s: Real, scale: Real) -> Real:
        return Weibull._log_sf(s, cls._shape, cls._stretch * scale)

    @classmethod
    def _log_hazard(cls, s: Real, scale: Real) -> Real:
        return Weibull._log_hazard(s, cls._shape, cls._stretch * scale)

    @classmethod
    def _log_time(cls, h: Real, scale: Real) -> Real:
        return Weibull._log_time(h, cls._shape, cls._stretch * scale)

    @classmethod
    def _log_moment(cls, n: int, scale: Real) -> Real:
        return Weibull._log_moment(n, cls._shape, cls._stretch * scale)

    @classmethod
    def _turning_points(cls, hazard: bool, s: Real, scale: Real) -> tuple[Real]:
        return (np.exp(s) / cls._stretch,)

    @classmethod
    def _through(cls, s: Real, h: Real) -> Real:
        return Weibull._through(s, h, cls._shape) / cls._stretch

    @staticmethod
    def _place(scale: Real) -> tuple[Real, Real]:
        return np.log(scale), 1.0

    @staticmethod
    def _placed(location: Real, spread: Real) -> tuple[Real]:
        return (np.exp(location),)

    @classmethod
    def _estimates(cls, s: Array, failed: Array, count: Array) -> tuple[Real, Real]:
        top = s.max(axis=1)
        hazard = -cls._log_sf(s - top[:, None], 1.0) @ count
        return top + np.log(hazard / count[failed].sum()) / cls._shape, np.ones(len(s))

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=False)
        if is_plain(data):
            return maximise(cls, data, cls._plain_estimates(data), near=True)
        return maximise(cls, data, [np.exp(rough_log_times(data)[0])], [data.lower.max()])


@dataclass(frozen=True)
class Exponential(FixedShape):
    """Survival exp(-t / scale). The scale is the mean life, not the rate.

    >>> round(Exponential(scale=100).hazard(5), 6)
    0.01
    """

    _shape = 1.0
    _stretch = 1.0


@dataclass(frozen=True)
class Rayleigh(FixedShape):
    """Survival exp(-t² / (2 scale²)), as in SciPy: a Weibull law of shape 2 and scale √2 scale."""

    _shape = 2.0
    _stretch = 2**0.5
