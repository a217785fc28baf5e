"""The Weibull law with a shift, which fault trees in the Open-PSA format use."""

import math
from dataclasses import dataclass
from functools import reduce
from typing import Any, NoReturn

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.laws.weibull import Weibull
from neutrolab.numbers.arrays import Real


@dataclass(frozen=True)
class ShiftedWeibull(Lifetime):
    """Survival 1 until `shift`, and then exp(-((t - shift) / scale) ** shape)."""

    shape: Any
    scale: Any
    shift: Any
    _effects = (0, 1, 1)

    @staticmethod
    def _log_sf(s: Real, shape: Real, scale: Real, shift: Real) -> Real:
        return Weibull._log_sf(_log_age(s, shift), shape, scale)

    @staticmethod
    def _log_hazard(s: Real, shape: Real, scale: Real, shift: Real) -> Real:
        after = Weibull._log_hazard(_log_age(s, shift), shape, scale)
        return np.where(s < np.log(shift), -np.inf, after)

    @staticmethod
    def _log_time(h: Real, shape: Real, scale: Real, shift: Real) -> Real:
        return np.logaddexp(np.log(shift), Weibull._log_time(h, shape, scale))

    @staticmethod
    def _log_moment(n: int, shape: Real, scale: Real, shift: Real) -> Real:
        terms = (
            np.log(math.comb(n, j)) + (n - j) * np.log(shift) + Weibull._log_moment(j, shape, scale)
            for j in range(n + 1)
        )
        return reduce(np.logaddexp, terms)

    @classmethod
    def _fit(cls, data: LifeData) -> NoReturn:
        raise InputError("a shift is not fitted; subtract it from the times, and use Weibull.fit")


def _log_age(s: Real, shift: Real) -> Real:
    """Return the logarithm of the time since the shift, which is -inf until then."""
    return s + np.log(-np.expm1(np.minimum(np.log(shift) - s, 0)))
