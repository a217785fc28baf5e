"""The lognormal law."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtri_exp

from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import Fit, maximise, require_information, rough_log_times
from neutrolab.lifetimes.fitting.pivot import LocationScale, is_plain
from neutrolab.lifetimes.fitting.profile import highest_peak
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.types import LawParameter, Parameter

# The hazard turns in sigma where z (m(z) - z) = -1, m being the standard normal hazard.
_HAZARD_TURN = -0.8399236756923727


@dataclass(frozen=True)
class Lognormal(LocationScale, Lifetime):
    """A lifetime whose logarithm is normal.

    Parameters
    ----------
    mu : float, array_like, Interval or Trapezoid
        The mean of log t, so that the median life is exp(mu).
    sigma : float, array_like, Interval or Trapezoid
        The standard deviation of log t.

    Examples
    --------
    >>> Lognormal(mu=nl.Interval(0, 1), sigma=0.5).median()
    Interval(1, 2.71828)
    """

    mu: LawParameter
    sigma: LawParameter
    _effects = (1, 0)
    _unbounded = ("mu",)
    _level = 0
    _standard = (0.0, 1.0)

    if TYPE_CHECKING:

        def __init__(self, mu: Parameter, sigma: Parameter) -> None: ...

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
    def _through(cls, s: Real, h: Real, sigma: Real) -> Real:
        return s - cls._log_time(h, 0.0, sigma)

    @staticmethod
    def _place(mu: Real, sigma: Real) -> tuple[Real, Real]:
        return mu, sigma

    @staticmethod
    def _placed(location: Real, spread: Real) -> tuple[Real, Real]:
        return location, spread

    @classmethod
    def _estimates(cls, s: Array, failed: Array, count: Array) -> tuple[Real, Real]:
        # Newton's method in a and b, where z = b x - a, in which the likelihood is concave.
        r = count[failed].sum()
        centre, unit = s[:, failed] @ count[failed] / r, s.std(axis=1)
        x = (s - centre[:, None]) / unit[:, None]
        squares, x, weights = x[:, failed] ** 2 @ count[failed], x[:, ~failed], count[~failed]
        a, b = np.zeros(len(s)), np.ones(len(s))
        for _ in range(100):
            z = b[:, None] * x - a[:, None]
            rate = 1 / (erfcx(z / np.sqrt(2)) * np.sqrt(np.pi / 2))
            bend = rate * (rate - z)
            in_a, in_b = rate @ weights - r * a, r / b - b * squares - (rate * x) @ weights
            aa, ab = r + bend @ weights, -(bend * x) @ weights
            bb = r / b**2 + squares + (bend * x**2) @ weights
            step = np.maximum((aa * in_b - ab * in_a) / (aa * bb - ab**2), -b / 2)
            shift = (in_a - ab * step) / aa
            a, b = a + shift, b + step
            if (np.abs(shift) + np.abs(step / b)).max() < 1e-4:  # What remains is its square.
                break
        return centre + unit * a / b, unit / b

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        require_information(cls, data, spread=True)
        if is_plain(data):
            return maximise(cls, data, cls._plain_estimates(data), near=True)
        centre, spread = rough_log_times(data)
        if data.entry.any():
            return maximise(cls, data, highest_peak(cls, data, np.log(spread), 1))
        return maximise(cls, data, (centre, spread))
