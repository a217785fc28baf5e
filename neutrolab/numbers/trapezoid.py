"""Trapezoidal neutrosophic numbers and their cuts."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from neutrolab.errors import EmptyCutError, InputError
from neutrolab.numbers.arrays import Array, Real, common_shape, plain, real, scalar
from neutrolab.numbers.containers import common_labels, no_column
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.printing import record, shown

# A level such as 7 * 0.1 overshoots a degree of 0.7 by rounding alone.
_SLACK = 1e-12
LEVELS = ("alpha", "beta", "gamma")


@no_column
class Membership(NamedTuple):
    """The three degrees of one value."""

    truth: Real
    indeterminacy: Real
    falsity: Real

    def __repr__(self) -> str:
        return record(self, self._fields)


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
                f"the corners {', '.join(shown(self.a, self.b, self.c, self.d))} are out of order; "
                "give them so that a <= b <= c <= d"
            )

    def membership(self, x: Real) -> Membership:
        """Return the truth, indeterminacy and falsity memberships of `x`."""
        x = real(x, "x")
        rise, short_of_b = _shares(x, self.a, self.b) if self.b > self.a else _step(x >= self.a)
        fall, past_c = _shares(x, self.d, self.c) if self.d > self.c else _step(x <= self.d)
        height, depth = np.minimum(rise, fall), np.maximum(short_of_b, past_c)
        return Membership(
            plain(self.truth * height),
            plain(self.indeterminacy + (1 - self.indeterminacy) * depth),
            plain(self.falsity + (1 - self.falsity) * depth),
        )

    def cut(self, alpha: Real = None, beta: Real = None, gamma: Real = None) -> Interval:
        """Return the values with truth >= alpha, indeterminacy <= beta and falsity <= gamma.

        Several levels intersect; none gives the whole support [a, d]. Levels may be arrays.
        A level that no value meets raises EmptyCutError.
        """
        common_labels({"alpha": alpha, "beta": beta, "gamma": gamma})
        height: Real = 0.0
        depth: Real = 1.0
        for name, given, foot, top in [
            ("alpha", alpha, 0, self.truth),
            ("beta", beta, 1, self.indeterminacy),
            ("gamma", gamma, 1, self.falsity),
        ]:
            if given is not None:
                level = _level(given, name, min(foot, top), max(foot, top))
                common_shape([height, level])
                up, down = _shares(level, foot, top) if top != foot else (0 * level, 1.0)
                height, depth = np.maximum(height, up), np.minimum(depth, down)
        return Interval(
            np.clip(depth * self.a + height * self.b, self.a, self.b),
            np.clip(depth * self.d + height * self.c, self.c, self.d),
        )


def _level(value: Real, name: str, lowest: float, highest: float) -> Array:
    level = real(value, name)
    if (outside := (level < lowest - _SLACK) | (level > highest + _SLACK)).any():
        given, least, most = shown(level[outside].flat[0], lowest, highest)
        raise EmptyCutError(
            f"the cut at {name} = {given} is empty; choose {name} from {least} to {most}"
        )
    return level


def _shares(x: Array, foot: float, top: float) -> tuple[Array, Array]:
    """Return the shares of the way from foot to top that lie behind `x` and ahead of it.

    They add up to 1, but each is worked out directly, so that a tiny one keeps its digits.
    """
    behind, ahead = (x - foot) / (top - foot), (top - x) / (top - foot)
    return np.clip(behind, 0, 1) + 0.0, np.clip(ahead, 0, 1) + 0.0  # Adding 0 turns -0 into 0.


def _step(reached: Array) -> tuple[Array, Array]:
    return np.where(reached, 1.0, 0.0), np.where(reached, 0.0, 1.0)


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
