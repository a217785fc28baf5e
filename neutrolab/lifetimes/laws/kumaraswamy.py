"""The Kumaraswamy law, for quantities between 0 and 1."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import betaln

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import Fit, maximise, require_information, rough_log_times
from neutrolab.lifetimes.fitting.profile import Profiled, highest_peak
from neutrolab.lifetimes.law import log1mexp, log_power
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Real
from neutrolab.numbers.types import LawParameter, Parameter


@dataclass(frozen=True)
class Kumaraswamy(Profiled, Lifetime):
    """The Kumaraswamy law, with survival (1 - t ** a) ** b on [0, 1].

    Parameters
    ----------
    a, b : float, array_like, Interval or Trapezoid
        The two shapes, both positive. A greater `a` lengthens life, and a greater `b` shortens it.

    Examples
    --------
    >>> f"{Kumaraswamy(a=2, b=3).cdf(1e-10):.3g}"
    '3e-20'
    """

    a: LawParameter
    b: LawParameter
    _effects = (1, -1)
    _level = 1

    if TYPE_CHECKING:

        def __init__(self, a: Parameter, b: Parameter) -> None: ...

    @staticmethod
    def _log_sf(s: Real, a: Real, b: Real) -> Real:
        return b * log1mexp(a * np.minimum(s, 0))

    @staticmethod
    def _log_hazard(s: Real, a: Real, b: Real) -> Real:
        return np.where(s < 0, np.log(a * b) + log_power(a - 1, s) - log1mexp(a * s), np.inf)

    @classmethod
    def _log_pdf(cls, s: Real, *parameters: Real) -> Real:
        a, b = parameters
        inside = np.log(a * b) + log_power(a - 1, s) + log_power(b - 1, log1mexp(a * s))
        return np.where(s <= 0, inside, -np.inf)

    @staticmethod
    def _log_time(h: Real, a: Real, b: Real) -> Real:
        return log1mexp(-h / b) / a

    @staticmethod
    def _log_moment(n: int, a: Real, b: Real) -> Real:
        return np.log(b) + betaln(1 + n / a, b)

    @classmethod
    def _through(cls, s: Real, h: Real, a: Real) -> Real:
        return -h / cls._log_sf(s, a, 1.0)

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        if (outside := (data.lower >= 1) | ((data.upper > 1) & (data.upper < np.inf))).any():
            row = int(np.argmax(outside))
            value = data.lower[row] if data.lower[row] >= 1 else data.upper[row]
            raise InputError(
                f"row {row + 1}: a Kumaraswamy value lies below 1, but this is {value:g}; "
                "divide the data by their known upper limit"
            )
        require_information(cls, data, spread=True)
        return maximise(cls, data, highest_peak(cls, data, -np.log(rough_log_times(data)[1]), 1))
