"""What every lifetime family shares: parameter checks, cuts and true ranges."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, ClassVar

import numpy as np

from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Array, Real, plain, real
from neutrolab.numbers.containers import common_labels, warn_if_pair
from neutrolab.numbers.interval import Interval, Slopes, ends, hull
from neutrolab.numbers.printing import record
from neutrolab.numbers.ranges import checked, corner_range, corners, least
from neutrolab.numbers.trapezoid import Trapezoid, cut_value, require_levels
from neutrolab.numbers.types import Result

# The formulas run on logarithms, where log 0 = -inf and overflow to inf are right answers.
quiet = partial(np.errstate, divide="ignore", over="ignore", invalid="ignore")

# The trapezoid rule in the log of the cumulative hazard, which is a unit exponential variable.
_HAZARDS = np.exp(np.arange(-48, 5, 0.125))
_WEIGHTS = 0.125 * _HAZARDS * np.exp(-_HAZARDS)


@dataclass(frozen=True)
class Law(ABC):
    """A law's formulas and their ranges. `Measures` adds the public methods, `Lifetime` fitting."""

    #: Per parameter: 1 if raising it lengthens life at every age, -1 if it shortens it, else 0.
    _effects: ClassVar[tuple[int, ...]]
    #: Parameters that may be zero or negative.
    _unbounded: ClassVar[tuple[str, ...]] = ()
    #: The index of parameters that were given as pandas Series.
    _labels: ClassVar[tuple[Any, ...]] = ()

    @staticmethod
    @abstractmethod
    def _log_sf(*args: Any, **kwargs: Any) -> Real:
        """(s, *parameters) -> log survival."""

    @staticmethod
    @abstractmethod
    def _log_hazard(*args: Any, **kwargs: Any) -> Real:
        """(s, *parameters) -> log hazard rate."""

    @staticmethod
    @abstractmethod
    def _log_time(*args: Any, **kwargs: Any) -> Real:
        """(h, *parameters) -> the s at which the cumulative hazard, -log survival, reaches h."""

    @staticmethod
    @abstractmethod
    def _log_moment(*args: Any, **kwargs: Any) -> Real:
        """(n, *parameters) -> log of the nth raw moment, inf where it diverges."""

    @staticmethod
    def _turning_points(*args: Any, **kwargs: Any) -> tuple[Real, ...] | None:
        """(hazard?, s, *parameters) -> per parameter, where the pdf or hazard turns in it alone.

        Give the parameter itself where there is no turn. None means unknown, so search.
        """
        return None

    @classmethod
    def _log_pdf(cls, s: Real, *parameters: Real) -> Real:
        log_sf = cls._log_sf(s, *parameters)
        return np.where(log_sf > -np.inf, cls._log_hazard(s, *parameters) + log_sf, -np.inf)

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "__repr__" not in vars(cls):  # Else the dataclass decorator writes one, which rounds.
            cls.__repr__ = cls.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        return record(self, list(self.params))

    def __post_init__(self) -> None:
        if labels := common_labels({f"the {name}": x for name, x in self.params.items()}):
            object.__setattr__(self, "_labels", labels)
        for name, value in self.params.items():
            what = f"the {type(self).__name__} {name}"
            if not all(np.isfinite(real(end, what)).all() for end in ends(cut_value(value))):
                raise InputError(f"{what} must be finite, not {value}")
            if not isinstance(value, Interval | Trapezoid):
                warn_if_pair(value, what)
                object.__setattr__(self, name, plain(value))
        checked(list(self.params.values()))
        with quiet():
            self._check()

    def _check(self) -> None:
        """Refuse values of the parameters for which the family has no law."""
        for name, value in self.params.items():
            lower, _ = ends(cut_value(value))
            if name not in self._unbounded and np.any(lower <= 0):
                raise InputError(
                    f"the {type(self).__name__} {name} must be positive, "
                    f"but reaches {np.min(lower):g}"
                )

    @classmethod
    def _allows(cls, s: Array, *parameters: Real) -> Real:
        """Whether each of a fit's trial values makes a law, judged at the log times `s`."""
        return True

    @classmethod
    def _roughness(cls, s: Array, *parameters: Real) -> Real:
        """Return the worst relative error that rounding leaves in the density at these times."""
        return 0.0

    @property
    def params(self) -> dict[str, Result]:
        """The parameters by name."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def _box(self, levels: dict[str, Real]) -> list[Any]:
        require_levels(levels)
        common_labels({"the law": self, **levels})
        return [cut_value(value, **levels) for value in self.params.values()]

    def _timed_box(self, t: Any, levels: dict[str, Real]) -> list[Any]:
        common_labels({"the law": self, "the time t": t, **levels})
        return [log_times(t, levels), *self._box(levels)]

    def _range(self, function: Callable, box: list[Any], how: Callable) -> Any:
        with quiet():
            if any(isinstance(side, Interval) for side in checked(box)):
                return how(function, box)
            return plain(function(*box))

    def _life_range(self, function: Callable, box: list[Any]) -> Interval:
        """Return the range of log survival or of a log quantile."""
        return corner_range(function, box)

    _least = staticmethod(least)

    def _search(self, function: Callable, box: list[Any]) -> Interval:
        return hull(self._least(function, box), -self._least(lambda *x: -function(*x), box))

    def _moment_range(self, function: Callable, box: list[Any]) -> Interval:
        """Return the range of a moment that is raw, or central and of an even order."""
        return self._search(function, box)

    def _scale_free(self, function: Callable, box: list[Any]) -> Interval:
        """Search a quantity that ignores the scale, closing a range that is only rounding error."""
        lower, upper = self._search(function, box)
        level = upper - lower < 1e-9 * np.maximum(abs(lower), 1)
        return Interval(lower, np.where(level, lower, upper))

    def _log_survival(self, s: Any, levels: dict[str, Real]) -> Any:
        """Return log survival at log time `s`, from which both sf and cdf follow exactly."""
        return self._range(self._log_sf, [s, *self._box(levels)], self._life_range)

    def _slopes(self, t: Real, levels: dict[str, Real]) -> Slopes:
        """Return the slopes, from the right, of the lower and the upper survival curve."""
        with quiet():
            points = list(corners(self._timed_box(t, levels)))
            height = np.array(np.broadcast_arrays(*(self._log_sf(*x) for x in points)))
            slope = -np.exp(np.broadcast_arrays(*(self._log_pdf(*x) for x in points)))
        slope = np.where(height > -np.inf, slope, 0.0)
        # Where corners tie, the steeper one is the lower curve from here on.
        return Slopes(
            np.where(height == height.min(axis=0), slope, np.inf).min(axis=0),
            np.where(height == height.max(axis=0), slope, -np.inf).max(axis=0),
        )

    @classmethod
    def _about_mean(cls, n: int, *parameters: Real) -> Real:
        """Return the nth central moment of T / mean."""
        first = cls._log_moment(1, *parameters)
        excess = [np.expm1(cls._log_moment(j, *parameters) - j * first) for j in range(n + 1)]
        value = sum(math.comb(n, j) * (-1) ** (n - j) * excess[j] for j in range(2, n + 1))
        # In a narrow law that sum cancels to noise, and quadrature is the more accurate.
        bulk = sum(math.comb(n, j) * (1 + excess[j]) for j in range(n + 1))
        if n > 1 and np.any(narrow := np.abs(value) < 1e-6 * bulk):
            s = cls._log_time(_HAZARDS, *(np.expand_dims(x, -1) for x in parameters))
            deviations = np.expm1(s - np.expand_dims(first, -1))
            deviations -= (deviations @ _WEIGHTS)[..., None]
            value = np.where(narrow, deviations**n @ _WEIGHTS, value)
        return np.where(np.isfinite(excess[n]), value, np.inf)

    @classmethod
    def _standardised(cls, n: int, *parameters: Real) -> Real:
        top = cls._about_mean(n, *parameters)
        return np.where(top < np.inf, top / cls._about_mean(2, *parameters) ** (n / 2), np.inf)


def mapped_ends(monotone: Callable[[Any], Real], value: Any) -> Any:
    """Return a monotone function of a precise value, or its range over an Interval."""
    with quiet():
        if isinstance(value, Interval):
            return hull(monotone(value.lower), monotone(value.upper))
        return plain(monotone(value))


def pushed(box: Sequence[Any], effects: Sequence[int], direction: int) -> list[Any]:
    """Return the box with each side of known effect at its longest (1) or shortest (-1) life."""
    return [
        ends(side)[effect * direction > 0] if effect else side
        for side, effect in zip(box, effects, strict=True)
    ]


def pushed_range(
    least: Callable, function: Callable, box: Sequence[Any], effects: Sequence[int]
) -> Interval:
    """Return the range of a function that rises with life, searching sides of unknown effect."""
    shortest, longest = pushed(box, effects, -1), pushed(box, effects, 1)
    return hull(least(function, shortest), -least(lambda *x: -function(*x), longest))


def log_times(t: Any, levels: dict[str, Real]) -> Any:
    """Return the logarithm of a checked time, array of times or Interval of them."""
    return mapped_ends(lambda end: np.log(real(end, "the time t", 0)), cut_value(t, **levels))


def log_power(exponent: Real, log_base: Real) -> Real:
    """Return log(base ** exponent), taking 0 ** 0 and inf ** 0 as 1."""
    return np.where(exponent == 0, 0.0, exponent * log_base)


def log1mexp(x: Real) -> Real:
    """Return log(1 - exp(x)) for x <= 0, accurately at both ends."""
    return np.where(x > -math.log(2), np.log(-np.expm1(x)), np.log1p(-np.exp(x)))
