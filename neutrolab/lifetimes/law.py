"""What every lifetime family shares: parameter checks, cuts and true ranges."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any, ClassVar, Self

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.rates import rate_range
from neutrolab.numbers.arrays import Array, Real, generator, plain, real, whole
from neutrolab.numbers.containers import common_labels, warn_if_pair
from neutrolab.numbers.interval import Interval, Pair, Slopes, ends, hull
from neutrolab.numbers.printing import record
from neutrolab.numbers.ranges import (
    checked,
    corner_range,
    corners,
    least,
)
from neutrolab.numbers.trapezoid import LEVELS, Trapezoid, cut_value, require_levels

# The formulas run on logarithms, where log 0 = -inf and overflow to inf are right answers.
quiet = partial(np.errstate, divide="ignore", over="ignore", invalid="ignore")

# The trapezoid rule in the log of the cumulative hazard, which is a unit exponential variable.
_HAZARDS = np.exp(np.arange(-48, 5, 0.125))
_WEIGHTS = 0.125 * _HAZARDS * np.exp(-_HAZARDS)


@dataclass(frozen=True)
class Law(ABC):
    """A law's formulas and their ranges. `Lifetime` adds fitting, and describes both."""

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
            if name not in self._unbounded and np.any((lower := ends(cut_value(value))[0]) <= 0):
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
    def params(self) -> dict[str, Any]:
        """The parameters by name."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def cut(self, alpha: Real = None, beta: Real = None, gamma: Real = None) -> Self:
        """Return the law with each Trapezoid replaced by its cut."""
        law = type(self)(*self._box({"alpha": alpha, "beta": beta, "gamma": gamma}))
        if self._labels:
            object.__setattr__(law, "_labels", self._labels)
        return law

    def sf(self, t: Any, **levels: Real) -> Any:
        """Return the probability of surviving past `t`."""
        found = self._range(self._log_sf, self._timed_box(t, levels), self._life_range)
        return _mapped(np.exp, found)

    def cdf(self, t: Any, **levels: Real) -> Any:
        """Return the probability of failing by `t`."""
        found = self._range(self._log_sf, self._timed_box(t, levels), self._life_range)
        return _mapped(lambda log_sf: 0 - np.expm1(log_sf), found)

    def pdf(self, t: Any, **levels: Real) -> Any:
        """Return the density at `t`.

        Its range comes from corners and known stationary points; for a Kumaraswamy law, or
        an Interval of times, from a search. That search starts from the law's own quantiles and
        the ends of its support, so no peak is too narrow for it on any scale of time. It could
        miss the higher of two peaks that are nearly level.
        """
        return self._rate(False, t, levels)

    def hazard(self, t: Any, **levels: Real) -> Any:
        """Return the failure rate of units that survive to `t`. Its range is found as for pdf."""
        return self._rate(True, t, levels)

    def ppf(self, q: Any, **levels: Real) -> Any:
        """Return the time by which a share `q` has failed."""
        common_labels({"the law": self, "q": q, **levels})
        box = [_mapped(lambda end: -np.log1p(-real(end, "q", 0, 1)), q), *self._box(levels)]
        return _mapped(np.exp, self._range(self._log_time, box, self._life_range))

    def median(self, **levels: Real) -> Any:
        """Return the time by which half have failed."""
        return self.ppf(0.5, **levels)

    def moment(self, order: int, *, central: bool = False, **levels: Real) -> Any:
        """Return a raw or central moment, inf where it diverges. Its range is found by search."""
        n = whole(order, "the order", 1, 20)

        def value(*parameters: Real) -> Real:
            if not central:
                return np.exp(self._log_moment(n, *parameters))
            return self._about_mean(n, *parameters) * np.exp(n * self._log_moment(1, *parameters))

        how = self._search if central and n % 2 else self._moment_range
        return self._range(value, self._box(levels), how)

    def mean(self, **levels: Real) -> Any:
        """Return the mean life. Its range is found by search."""
        return self.moment(1, central=False, **levels)

    def var(self, **levels: Real) -> Any:
        """Return the variance. Its range is found by search."""
        return self.moment(2, central=True, **levels)

    def skewness(self, **levels: Real) -> Any:
        """Return the third standardised moment. Its range is found by search."""
        return self._range(partial(self._standardised, 3), self._box(levels), self._scale_free)

    def kurtosis(self, **levels: Real) -> Any:
        """Return the fourth standardised moment, 3 for a normal law. Its range is by search."""
        return self._range(partial(self._standardised, 4), self._box(levels), self._scale_free)

    def paired(self, method: str, *args: Any, **options: Any) -> Pair:
        """Call a method with all parameters at their lower ends, then all at their upper ends.

        Much of the neutrosophic literature reports this pair. It is not a bound.

        >>> life = nl.Weibull(shape=nl.Interval(1.5, 2.5), scale=nl.Interval(90, 110))
        >>> [round(end, 4) for end in life.paired("sf", 150)], life.sf(150)
        ([0.1163, 0.114], Interval(0.0277063, 0.20344))
        """
        if method.startswith("_") or not callable(getattr(self, method, None)):
            raise InputError(f"a law has no method {method!r}; name one such as 'sf' or 'mean'")
        common_labels({"the law": self, "the argument": args[0] if args else None, **options})
        levels = {name: options.pop(name) for name in LEVELS if name in options}
        sides = zip(*map(ends, self._box(levels)), strict=True)
        return Pair(*(getattr(type(self)(*side), method)(*args, **options) for side in sides))

    def sample(self, size: Any, *, seed: Any = None) -> Array:
        """Draw lifetimes from a precise law. `seed` is an integer or a NumPy Generator."""
        if any(isinstance(side, Interval) for side in self._box({})):
            raise InputError("an imprecise law has no single sample; use sample_pairs")
        return self.sample_pairs(size, seed=seed).at_lower

    def sample_pairs(self, size: Any, *, seed: Any = None, **levels: Real) -> Pair:
        """Draw pairs of lifetimes: one uniform each, through the two paired quantile functions."""
        shape = [whole(n, "the sample size", 0) for n in np.atleast_1d(size)]
        return self.paired("ppf", generator(seed).random(shape), **levels)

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

    def _rate(self, hazard: bool, t: Any, levels: dict[str, Real]) -> Any:
        log_rate = self._log_hazard if hazard else self._log_pdf
        ranged = partial(rate_range, self, hazard)
        return _mapped(np.exp, self._range(log_rate, self._timed_box(t, levels), ranged))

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


def _mapped(monotone: Callable[[Any], Real], value: Any) -> Any:
    with quiet():
        return (
            hull(*map(monotone, value)) if isinstance(value, Interval) else plain(monotone(value))
        )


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
    return _mapped(lambda end: np.log(real(end, "the time t", 0)), cut_value(t, **levels))


def log_power(exponent: Real, log_base: Real) -> Real:
    """Return log(base ** exponent), taking 0 ** 0 and inf ** 0 as 1."""
    return np.where(exponent == 0, 0.0, exponent * log_base)


def log1mexp(x: Real) -> Real:
    """Return log(1 - exp(x)) for x <= 0, accurately at both ends."""
    return np.where(x > -math.log(2), np.log(-np.expm1(x)), np.log1p(-np.exp(x)))
