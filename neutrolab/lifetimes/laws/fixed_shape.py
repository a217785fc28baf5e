"""The exponential and Rayleigh laws: Weibull laws whose shape is fixed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import wraps
from typing import TYPE_CHECKING, Any, ClassVar, cast

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import Fit, maximise, require_information, rough_log_times
from neutrolab.lifetimes.fitting.pivot import LocationScale, is_plain
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.laws.weibull import Weibull
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.trapezoid import Trapezoid
from neutrolab.numbers.types import LawParameter, Parameter


@dataclass(frozen=True)
class FixedShape(LocationScale, Lifetime):
    """Weibull(_shape, _stretch * scale)."""

    scale: LawParameter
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


@dataclass(frozen=True, init=False)
class Exponential(FixedShape):
    """The exponential law, with survival exp(-t / scale), or exp(-rate * t).

    Parameters
    ----------
    scale : float, array_like, Interval or Trapezoid, optional
        The mean life.
    rate : float, array_like, Interval or Trapezoid, optional
        The failure rate, in place of `scale`. It stays the law's parameter, in `params`, `cut`
        and `paired`. So a Trapezoid is cut first, and the cut is then inverted.

    Examples
    --------
    >>> round(Exponential(scale=100).hazard(5), 6)
    0.01
    >>> Exponential(rate=nl.Trapezoid(1e-4, 2e-4, 2e-4, 4e-4)).mean(alpha=0.5)
    Interval(3333.33, 6666.67)
    """

    _shape = 1.0
    _stretch = 1.0

    def __init__(self, scale: Parameter | None = None, *, rate: Parameter | None = None) -> None:
        if scale is None and rate is not None and type(self) is not Exponential:
            raise InputError(f"give {type(self).__name__} its scale; only Exponential takes a rate")
        if scale is None or rate is not None:
            raise InputError("give Exponential one of scale, the mean life, and rate, its inverse")
        super().__init__(cast(LawParameter, scale))

    if not TYPE_CHECKING:  # A checker would take every Exponential for what __new__ returns.
        # The class shows the signature of __init__.
        @wraps(__init__, assigned=())
        def __new__(cls, *args: Any, **kwargs: Any) -> Any:
            """Make the law in the parameter that is given. A subclass may take any arguments."""
            given = [name for name, value in kwargs.items() if value is not None]
            if cls is Exponential and not args and given == ["rate"]:
                return _ByRate(kwargs["rate"])
            return super().__new__(cls)


@Exponential.register
@dataclass(frozen=True)
class _ByRate(Lifetime):
    """Survival exp(-rate * t)."""

    rate: Any
    _effects = (-1,)

    @property
    def scale(self) -> Any:
        """The inverse of the rate."""
        if isinstance(self.rate, Trapezoid):
            raise AttributeError("the inverse of a Trapezoid is no Trapezoid; use mean(alpha=...)")
        return 1 / self.rate

    @staticmethod
    def _log_sf(s: Real, rate: Real) -> Real:
        return Exponential._log_sf(s, 1 / rate)

    @staticmethod
    def _log_hazard(s: Real, rate: Real) -> Real:
        return Exponential._log_hazard(s, 1 / rate)

    @staticmethod
    def _log_time(h: Real, rate: Real) -> Real:
        return Exponential._log_time(h, 1 / rate)

    @staticmethod
    def _log_moment(n: int, rate: Real) -> Real:
        return Exponential._log_moment(n, 1 / rate)

    @staticmethod
    def _turning_points(hazard: bool, s: Real, rate: Real) -> tuple[Real]:
        return (np.exp(-s),)

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        return Exponential._fit(data)


_ByRate.__name__ = "Exponential"  # As it is shown, and named in errors.


@dataclass(frozen=True)
class Rayleigh(FixedShape):
    """The Rayleigh law, with survival exp(-t² / (2 scale²)), as in SciPy.

    It is a Weibull law of shape 2 and scale √2 scale.

    Parameters
    ----------
    scale : float, array_like, Interval or Trapezoid
        The most likely life.

    Examples
    --------
    >>> Rayleigh(scale=nl.Interval(1, 2)).hazard(2)
    Interval(0.5, 2)
    """

    _shape = 2.0
    _stretch = 2**0.5

    if TYPE_CHECKING:

        def __init__(self, scale: Parameter) -> None: ...
