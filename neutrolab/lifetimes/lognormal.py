"""The lognormal law."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtri_exp

from neutrolab.lifetimes.data import LifeData
from neutrolab.lifetimes.fitting import Fit, maximise, require_information, rough_log_times
from neutrolab.lifetimes.law import Lifetime
from neutrolab.numbers.arrays import Real

# The hazard turns in sigma where z (m(z) - z) = -1, m being the standard normal hazard.
_HAZARD_TURN = -0.8399236756923727


@dataclass(frozen=True)
class Lognormal(Lifetime):
    """A lifetime whose logarithm is normal, with mean `mu` and standard deviation `sigma`."""

    mu: Any
    sigma: Any
    _effects = (1, 0)
    _unbounded = ("mu",)

    @staticmethod
    def _log_sf(s: Real, mu: Real, sigma: Real) -> Real:
        return log_ndtr((mu - s) / sigma)

    @staticmethod
    def _log_hazard(s: Real, mu: Real, sigma: Real) -> Real:
        z = (s - mu) / sigma
        early = -(z**2) / 2 - np.log(2 * np.pi) / 2 - log_ndtr(-z)
        late = -np.log(erfcx(z / np.sqrt(2)) * np.sqrt(np.pi / 2))
        return np.where(np.isinf(z), -np.inf, np.where(z < 0, early, late) - s - np.log(sigma))

    @staticmethod
    def _log_time(h: Real, mu: Real, sigma: Real) -> Real:
        return mu - sigma * ndtri_exp(-h)

    @staticmethod
    def _log_moment(n: int, mu: Real, sigma: Real) -> Real:
        return n * mu + (n * sigma) ** 2 / 2

    @staticmethod
    def _turning_points(hazard: bool, s: Real, mu: Real, sigma: Real) -> tuple[Real, Real]:
        return s, (s - mu) / _HAZARD_TURN if hazard else np.abs(s - mu)

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=True)
        return maximise(cls, data, rough_log_times(data))
