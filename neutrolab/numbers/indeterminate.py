"""Numbers a + bI, where the indeterminate I obeys I² = I."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any, cast

from numpy.typing import ArrayLike

from neutrolab.numbers.arrays import scalar
from neutrolab.numbers.interval import Interval, hull
from neutrolab.numbers.printing import roundings
from neutrolab.numbers.types import Result


def _arithmetic(
    operation: Callable[[float, float], float],
) -> Callable[[Indeterminate, Indeterminate | float], Indeterminate]:
    # I² = I holds for I = 0 and I = 1 alone, so arithmetic acts on those two cases separately.
    def method(self: Indeterminate, other: Any) -> Any:
        if isinstance(other, Real):
            other = Indeterminate(float(other), 0)
        if not isinstance(other, Indeterminate):
            return NotImplemented
        try:
            without, with_it = (operation(self.at(i), other.at(i)) for i in (0, 1))
        except ZeroDivisionError:
            raise ZeroDivisionError("a + bI has no inverse if a = 0 or a + b = 0") from None
        return Indeterminate(without, with_it - without)

    return method


@dataclass(frozen=True, eq=False, repr=False)
class Indeterminate:
    """The number a + bI. Build one from the constant `I`.

    Every such number shares the same I: it stands for one unknown yes or no.

    Parameters
    ----------
    a : float
        The determinate part: the value for I = 0.
    b : float
        The coefficient of I.

    Examples
    --------
    >>> (2 + I) * (1 - 3 * I)
    2 - 8I
    """

    a: float
    b: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "a", scalar(self.a, "a in a + bI"))
        object.__setattr__(self, "b", scalar(self.b, "b in a + bI"))

    def at(self, value: ArrayLike | Interval) -> Result:
        """Return the number with a value put for I.

        Parameters
        ----------
        value : float, ndarray or Interval
            What I stands for.

        Returns
        -------
        float, ndarray or Interval
            a + b × value.

        Examples
        --------
        >>> (2 + 3 * I).at(0.5)
        3.5
        """
        return self.a + self.b * cast(Result, value)

    def range(self) -> Interval:
        """Return the Interval between the value for I = 0 and the value for I = 1.

        A product, and so a system's result, is right for those two values of I only, since
        I² = I holds for no other. For an I between them, put `.at(value)` in each part.

        Returns
        -------
        Interval
            From the smaller of a and a + b to the greater.

        Examples
        --------
        >>> x, y = 0.9 - 0.5 * I, 0.4 + 0.5 * I
        >>> (x * y).range(), round(x.at(0.5) * y.at(0.5), 4)
        (Interval(0.36, 0.36), 0.4225)
        """
        return hull(self.at(0), self.at(1))

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(lambda x, y: y - x)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(lambda x, y: y / x)
    __pow__ = _arithmetic(operator.pow)

    def __neg__(self) -> Indeterminate:
        return Indeterminate(-self.a, -self.b)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Indeterminate):
            return (self.a, self.b) == (other.a, other.b)
        return isinstance(other, Real) and (self.a, self.b) == (other, 0)

    def __hash__(self) -> int:
        return hash((self.a, self.b) if self.b else self.a)

    def __repr__(self) -> str:
        for a, b in roundings([self.a + 0, abs(self.b)]):
            printed = float(a), float(b), float(a) + math.copysign(float(b), self.b)
            exact = self.a, abs(self.b), self.at(1)
            if not any(x < 1 <= y for x, y in zip(exact, printed, strict=True)):
                break
        if not self.b:
            return a
        term = "I" if abs(self.b) == 1 else f"{b}I"
        if not self.a:
            return term if self.b > 0 else f"-{term}"
        return f"{a} {'+' if self.b > 0 else '-'} {term}"


I = Indeterminate(0, 1)  # noqa: E741
