"""Closed intervals, and the two kinds of pair that must not be mistaken for one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Real, plain, real
from neutrolab.numbers.containers import common_labels


@dataclass(frozen=True, eq=False, repr=False)
class Interval:
    """Every value from `lower` to `upper`. The ends may be arrays, which broadcast.

    There is no interval arithmetic, on purpose: it overstates a range whenever a quantity
    appears twice in a formula. Laws and systems compute true ranges instead.

    >>> lower, upper = Interval(0.8, 0.9)
    >>> Interval(0.8, 0.9).contains(0.85)
    True
    """

    lower: Real
    upper: Real
    _labels: ClassVar[tuple[Any, ...]] = ()

    def __post_init__(self) -> None:
        if labels := common_labels({"the lower end": self.lower, "the upper end": self.upper}):
            object.__setattr__(self, "_labels", labels)
        lower, upper = real(self.lower, "the lower end"), real(self.upper, "the upper end")
        if lower.shape != upper.shape:
            try:
                lower, upper = np.broadcast_arrays(lower, upper)
            except ValueError:
                raise InputError(
                    f"the ends have shapes {lower.shape} and {upper.shape}; give as many of each"
                ) from None
        if (reverse := lower > upper).any():
            first = int(np.argmax(reverse))
            place = f" at index {first}" if lower.ndim else ""
            raise InputError(
                f"the interval{place} is reversed: its lower end {lower.flat[first]:.15g} is above "
                f"its upper end {upper.flat[first]:.15g}; give the smaller end first"
            )
        object.__setattr__(self, "lower", plain(lower))
        object.__setattr__(self, "upper", plain(upper))

    @property
    def width(self) -> Real:
        """The upper end less the lower end."""
        return self.upper - self.lower

    @property
    def midpoint(self) -> Real:
        """The mean of the two ends."""
        return (self.lower + self.upper) / 2

    def contains(self, value: Any) -> Any:
        """Whether `value`, a number or a whole Interval, lies inside; element by element."""
        lower, upper = ends(value)
        return (self.lower <= lower) & (upper <= self.upper)

    def __contains__(self, value: Any) -> bool:
        return bool(np.all(self.contains(value)))

    def __iter__(self) -> Iterator[Real]:
        return iter((self.lower, self.upper))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Interval) and all(map(np.array_equal, self, other))

    def __hash__(self) -> int:
        return hash((self.lower, self.upper))

    def __format__(self, spec: str) -> str:
        if np.ndim(self.lower):
            return repr(self)
        return f"[{self.lower:{spec or '.6g'}}, {self.upper:{spec or '.6g'}}]"

    def __repr__(self) -> str:
        if np.ndim(self.lower):
            return f"Interval({self.lower!r}, {self.upper!r})"
        return f"Interval({self.lower:.6g}, {self.upper:.6g})"


class Pair(NamedTuple):
    """A result with every input at its lower end, then at its upper end. Not a bound."""

    at_lower: Any
    at_upper: Any


class Slopes(NamedTuple):
    """The time derivatives of a lower and of an upper curve. Either may be the steeper."""

    of_lower: Real
    of_upper: Real


def ends(value: Any) -> tuple[Real, Real]:
    """Return the ends of an Interval, or a precise value twice."""
    return (value.lower, value.upper) if isinstance(value, Interval) else (value, value)


def hull(first: Real, second: Real) -> Interval:
    """Return the Interval between two values, whichever is the larger."""
    return Interval(np.minimum(first, second), np.maximum(first, second))


def gathered(values: Any) -> Any:
    """Return a list that holds Intervals as one Interval of arrays, and anything else as it is."""
    if isinstance(values, list | tuple) and any(isinstance(x, Interval) for x in values):
        return Interval(*zip(*map(ends, values), strict=True))
    return values
