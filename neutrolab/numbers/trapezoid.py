"""Trapezoidal neutrosophic numbers and their cuts."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from neutrolab.errors import EmptyCutError, InputError
from neutrolab.numbers.arrays import Array, Real, common_shape, plain, real, scalar
from neutrolab.numbers.interval import Interval

# A level such as 7 * 0.1 overshoots a degree of 0.7 by rounding alone.
_SLACK = 1e-12
LEVELS = ("alpha", "beta", "gamma")


class Membership(NamedTuple):
    """The three degrees of one value."""

    truth: Real
    indeterminacy: Real
    falsity: Real


@dataclass(frozen=True)
class Trapezoid:
    """A quantity that lies in [a, d], and most plausibly in [b, c].

    On [b, c] the three memberships equal the given degrees. Towards a and d, truth falls
    linearly to 0 while indeterminacy and falsity rise to 1. The default degrees give an
    ordinary fuzzy number.

    >>> Trapezoid(1, 2, 3, 5, truth=0.8).cut(alpha=0.4)
    Interval(1.5, 4)
    """

    a: float
    b: float
    c: float
    d: float
    truth: float = 1.0
    indeterminacy: float = 0.0
    falsity: float = 0.0

    def __post_init__(self) -> None:
        for name in "abcd":
            object.__setattr__(self, name, scalar(getattr(self, name), f"the corner {name}"))
        for name in Membership._fields:
            object.__setattr__(self, name, scalar(getattr(self, name), f"the {name} degree", 0, 1))
        if not self.a <= self.b <= self.c <= self.d:
            raise InputError(
                f"the corners {self.a:g}, {self.b:g}, {self.c:g}, {self.d:g} are out of order; "
                "give them so that a <= b <= c <= d"
            )

    def membership(self, x: Real) -> Membership:
        """Return the truth, indeterminacy and falsity memberships of `x`."""
        x = real(x, "x")
        rise = (x - self.a) / (self.b - self.a) if self.b > self.a else x >= self.a
        fall = (self.d - x) / (self.d - self.c) if self.d > self.c else x <= self.d
        height = np.clip(np.minimum(rise, fall), 0.0, 1.0)
        return Membership(
            plain(self.truth * height),
            plain(1 - (1 - self.indeterminacy) * height),
            plain(1 - (1 - self.falsity) * height),
        )

    def cut(self, alpha: Real = None, beta: Real = None, gamma: Real = None) -> Interval:
        """Return the values with truth >= alpha, indeterminacy <= beta and falsity <= gamma.

        Several levels intersect; none gives the whole support [a, d]. Levels may be arrays.
        A level that no value meets raises EmptyCutError.
        """
        height: Real = 0.0
        if alpha is not None:
            height = _share(_level(alpha, "alpha", 0, self.truth), self.truth)
        for name, level, least in [
            ("beta", beta, self.indeterminacy),
            ("gamma", gamma, self.falsity),
        ]:
            if level is not None:
                share = _share(1 - _level(level, name, least, 1), 1 - least)
                common_shape([height, share])
                height = np.maximum(height, share)
        return Interval(
            np.clip((1 - height) * self.a + height * self.b, self.a, self.b),
            np.clip((1 - height) * self.d + height * self.c, self.c, self.d),
        )


def _level(value: Real, name: str, lowest: float, highest: float) -> Array:
    level = real(value, name)
    if (outside := (level < lowest - _SLACK) | (level > highest + _SLACK)).any():
        raise EmptyCutError(
            f"the cut at {name} = {level[outside].flat[0]:g} is empty; "
            f"choose {name} from {lowest:g} to {highest:g}"
        )
    return level


def _share(part: Array, total: float) -> Array:
    return np.clip(part / total, 0, 1) if total else np.zeros_like(part)


def cut_value(value: Any, **levels: Real) -> Any:
    """Return a Trapezoid's cut, and any other value as it is."""
    return value.cut(**levels) if isinstance(value, Trapezoid) else value


def require_levels(levels: dict[str, Real]) -> None:
    """Refuse a keyword that is not a cut level, and a level that no number could meet."""
    for name, level in levels.items():
        if name not in LEVELS:
            raise InputError(f"{name!r} is no cut level; use alpha, beta or gamma")
        if level is not None:
            _level(level, name, 0, 1)
