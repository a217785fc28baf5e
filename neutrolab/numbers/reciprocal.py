"""One over a Trapezoid: the rate that goes with a fuzzy mean time."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.numbers.arrays import Level, real
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.trapezoid import Membership, Trapezoid, mapped


class Reciprocal(Trapezoid):
    """A positive quantity with these corners, whose inverse has straight sides.

    Its own sides are curved, so each cut is taken of the inverse and then inverted.

    >>> mapped(Trapezoid(1, 3, 3, 5), lambda x: 1 / x, Reciprocal).cut(alpha=0.5)
    Interval(0.25, 0.5)
    """

    def __repr__(self) -> str:
        return f"1 / {self._inverse()!r}"

    def membership(self, x: ArrayLike) -> Membership:
        with np.errstate(divide="ignore"):
            return self._inverse().membership(1 / real(x, "x"))

    def cut(self, alpha: Level = None, beta: Level = None, gamma: Level = None) -> Interval:
        return 1 / self._inverse().cut(alpha, beta, gamma)

    def _inverse(self) -> Trapezoid:
        return mapped(self, lambda x: float(f"{1 / x:.15g}"))
