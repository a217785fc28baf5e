"""What the families share whose shape is unknown: any parameter may have an extreme inside."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import fields, make_dataclass
from itertools import product
from typing import Any, TypeVar

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.law import pushed, quiet
from neutrolab.lifetimes.laws.custom import curves
from neutrolab.lifetimes.laws.custom.curves import LOG_TIMES, chosen, widened
from neutrolab.lifetimes.laws.custom.estimate import fit_by_search
from neutrolab.lifetimes.laws.custom.moments import Moments
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.descent import lowest
from neutrolab.numbers.interval import Interval, Slopes, ends, hull
from neutrolab.numbers.ranges import Function

Kind = TypeVar("Kind", bound="Custom")


class Custom(Lifetime):
    """A family that gives its log survival, from which the rest is worked out numerically."""

    @classmethod
    @abstractmethod
    def _given(cls, t: Array, *parameters: Real) -> Array:
        """Return log survival at time t, in the shape of all the arguments; NaN for no answer."""

    @classmethod
    def _log_sf(cls, s: Real, *parameters: Real) -> Real:
        found = cls._given(np.exp(s), *parameters)
        if (lost := np.isnan(found)).any():
            # Far out, a formula meets inf / inf or 0 * inf. That is before or after the median.
            times = LOG_TIMES[::4]
            values = cls._given(np.exp(times), *widened(parameters))
            living = np.where(values > -np.log(2), times, -np.inf).max(axis=-1)
            known = np.fmin.reduce(np.where(np.isnan(values), np.nan, times), axis=-1)
            anchor = np.maximum(living, known)
            found = np.select([~lost, s < anchor, s > anchor], [found, 0, -np.inf], np.nan)
        return found

    @classmethod
    def _support_end(cls, side: int, *parameters: Real) -> Real:
        """Return the log of the first (`side` -1) or the last (1) age at which a unit can fail."""
        return curves.support_end(cls._log_sf, side, parameters)

    @classmethod
    def _log_time(cls, h: Real, *parameters: Real) -> Real:
        found = curves.log_time(cls._log_sf, np.where((h > 0) & (h < np.inf), h, 1), parameters)
        for side, at_end in (-1, h == 0), (1, h == np.inf):
            if np.any(at_end):
                found = np.where(at_end, cls._support_end(side, *parameters), found)
        return found

    @classmethod
    def _known_hazard(cls, s: Real, *parameters: Real) -> Array:
        """Return the log hazard rate, and NaN where survival is too near 0 to give it."""
        return curves.log_hazard(cls._log_sf, s, parameters)

    @classmethod
    def _log_hazard(cls, s: Real, *parameters: Real) -> Real:
        found = cls._known_hazard(s, *parameters)
        if (lost := np.isnan(found)).any():
            at, *values = chosen(lost, [s, *parameters])
            last = cls._support_end(1, *values)
            found[lost] = np.where((last < np.inf) & (at > last - 1e-4), np.inf, np.nan)
        return found

    @classmethod
    def _log_pdf(cls, s: Real, *parameters: Real) -> Real:
        log_sf = cls._log_sf(s, *parameters)
        found = cls._known_hazard(s, *parameters) + log_sf
        return np.where(np.isnan(found) & (log_sf < -15), -np.inf, found)

    @classmethod
    def _log_moment(cls, n: int, *parameters: Real) -> Real:
        moments = Moments(cls._log_sf, parameters)
        return n * moments.log_median + np.log(moments.about(0, n))

    @classmethod
    def _about_mean(cls, n: int, *parameters: Real) -> Real:
        moments = Moments(cls._log_sf, parameters)
        mean = moments.about(0, 1)
        return np.where(mean == np.inf, np.inf, moments.about(mean, n) / mean**n if n > 1 else 0)

    @classmethod
    def _fit(cls, data: LifeData) -> Fit:
        return fit_by_search(cls, data)

    @staticmethod
    def _least(function: Function, box: Any) -> Array:
        # Densities and integrals are rougher than survival itself.
        return lowest(function, box, gain=1e-7)[0]

    def _range(self, function: Callable, box: list[Any], how: Callable) -> Any:
        def answered(*arguments: Real) -> Real:
            found = function(*arguments)
            if (lost := np.isnan(found)).any():
                values = chosen(lost, arguments[len(arguments) - len(self.params) :])
                raise InputError(
                    f"{self._named([x[0] for x in values])} cannot give this value: it lies "
                    "further into the tail than survival is resolved. Take an earlier time or a "
                    "lower moment, or give an sf= that keeps tiny values, as 1 - cdf does not"
                )
            return found

        return super()._range(answered, box, how)

    def _life_range(self, function: Callable, box: list[Any]) -> Interval:
        first, *sides = box
        times = list(first) if isinstance(first, Interval) else [first]
        shortest, longest = (
            [sign * self._extreme(function, sign, time, sides)[0] for time in times]
            for sign in (1, -1)
        )
        return hull(np.min(shortest, axis=0), np.max(longest, axis=0))

    def _extreme(
        self, function: Callable, sign: int, first: Real, sides: list[Any]
    ) -> tuple[Array, list[Array]]:
        """Return `lowest` of sign * function, for a function that rises as life lengthens."""
        box = [first, *pushed(sides, self._effects, -sign)]
        return lowest(lambda *x: sign * function(*x), box)

    def _slopes(self, t: Real, levels: dict[str, Real]) -> Slopes:
        s, *sides = self._timed_box(t, levels)
        found = []
        with quiet():
            for sign in 1, -1:
                # Of laws that tie at t, the curve follows the one that is extreme just after it.
                height, (_, *point) = self._extreme(self._log_sf, sign, s + 1e-7, sides)
                log_pdf = np.array(self._log_pdf(s, *point))
                if (unworn := (height == 0) | (s == -np.inf)).any():
                    box = [_part(x, unworn) for x in (s, *sides)]
                    steepest = self._least(lambda *x, k=sign: -k * self._log_pdf(*x), box)
                    log_pdf[unworn] = -sign * steepest
                found.append(np.where(sign * height > -np.inf, -np.exp(log_pdf), 0.0))
        return Slopes(*found)

    @classmethod
    def _named(cls, values: Any) -> str:
        """Return the family with these values of its parameters, for a message."""
        pairs = zip(fields(cls), values, strict=True)
        return f"{cls.__name__}({', '.join(f'{field.name}={x:g}' for field, x in pairs)})"

    def _trial_points(self) -> Array:
        """Return the corners of the box and the points midway between them, a column to each."""
        sides = [
            (x.lower, x.midpoint, x.upper) if isinstance(x, Interval) else (x,)
            for x in self._box({})
        ]
        points = [np.reshape(np.broadcast_arrays(1, *x), (len(x) + 1, -1)) for x in product(*sides)]
        return np.concatenate(points, axis=1)[1:]


def _part(side: Any, mask: Array) -> Any:
    found = chosen(mask, ends(side))
    return Interval(*found) if isinstance(side, Interval) else found[0]


def subclass(base: type[Kind], name: str, defaults: dict[str, Any], traits: dict) -> type[Kind]:
    """Return a family with these parameters, whose defaults are None where they have none."""
    for parameter in defaults:
        if hasattr(Custom, parameter) or parameter.startswith("_") or parameter in ("self", "cls"):
            raise InputError(
                f"a parameter cannot be called {parameter!r}, which laws use; rename it"
            )
    columns = [(x, Any) if value is None else (x, Any, value) for x, value in defaults.items()]
    about = {
        "__module__": "neutrolab",
        "__doc__": f"The {name} family. See Lifetime for its methods.",
    }
    return make_dataclass(name, columns, bases=(base,), namespace=about | traits, frozen=True)
