"""Closed intervals, and the two kinds of pair that must not be mistaken for one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from numbers import Number
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from neutrolab.errors import InputError
from neutrolab.numbers import arithmetic
from neutrolab.numbers.arrays import Array, Floats, Real, common_shape, plain, real
from neutrolab.numbers.containers import (
    becoming_a_column,
    common_labels,
    no_column,
    refuse_as_column,
    warn,
)
from neutrolab.numbers.printing import record, shown, shown_ends

Value = TypeVar("Value")


def _operator(
    operation: Callable[[Array, Array, Array], list[Array]],
) -> Callable[[Interval, ArrayLike], Interval]:
    def method(self: Interval, other: Any) -> Any:
        if isinstance(other, Interval):
            raise TypeError(
                "there is no arithmetic between two Intervals, since it overstates the range when "
                "both depend on one quantity. For any formula use bounds, as in "
                "bounds(lambda x, y: x / (x + y), {'x': x, 'y': y}); for components use "
                "series(...) or parallel(...) and .reliability(parts); for a law, give Intervals "
                "as its parameters"
            )
        if not (isinstance(other, Number | list | tuple) or hasattr(other, "__array__")):
            return NotImplemented
        labels = common_labels({"the Interval": self, "the other operand": other})
        operands = np.asarray(self.lower), np.asarray(self.upper), real(other, "the other operand")
        common_shape(operands)
        with np.errstate(all="ignore"):
            values = np.array(operation(*operands)) + 0.0  # Adding zero turns -0 into 0.
        if np.isnan(values).any():
            raise InputError("the result is undefined: it takes inf - inf, 0 * inf or inf / inf")
        result = Interval(values.min(axis=0), values.max(axis=0))
        object.__setattr__(result, "_labels", labels)
        return result

    return method


@dataclass(frozen=True, eq=False, repr=False)
class Interval:
    """Every value from `lower` to `upper`. The ends may be arrays, which broadcast.

    Arithmetic with a plain number or array gives the exact range. Between two Intervals there is
    none, on purpose: it overstates a range whenever a quantity appears twice in a formula. Laws,
    systems and `bounds` compute true ranges instead.

    It prints six digits, or more where two ends would look alike or one would round up to 1.

    Parameters
    ----------
    lower, upper : float or array_like
        The ends, in order. They may be infinite.

    Examples
    --------
    >>> lower, upper = Interval(0.8, 0.9)
    >>> Interval(0.8, 0.9).contains(0.85)
    True
    >>> 1 - Interval(0.8, 0.9), 1 / Interval(0, 4)
    (Interval(0.1, 0.2), Interval(0.25, inf))
    """

    lower: Floats
    upper: Floats
    _labels: ClassVar[tuple[Any, ...]] = ()
    # With an array or a Series on its left, an operator is left to the Interval.
    __array_ufunc__ = None
    __pandas_priority__ = 5000

    if TYPE_CHECKING:

        def __init__(self, lower: ArrayLike, upper: ArrayLike) -> None: ...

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
            above, below = shown(lower.flat[first], upper.flat[first], least=15)
            raise InputError(
                f"the interval{place} is reversed: its lower end {above} is above "
                f"its upper end {below}; give the smaller end first"
            )
        object.__setattr__(self, "lower", plain(lower))
        object.__setattr__(self, "upper", plain(upper))

    @property
    def width(self) -> Floats:
        """The upper end less the lower end."""
        return self.upper - self.lower

    @property
    def midpoint(self) -> Floats:
        """The mean of the two ends."""
        return (self.lower + self.upper) / 2

    def contains(self, value: ArrayLike | Interval) -> bool | NDArray[np.bool_]:
        """Return whether a value lies inside, ends included.

        Parameters
        ----------
        value : float, array_like or Interval
            An Interval must lie wholly inside.

        Returns
        -------
        bool or ndarray of bool
            One answer for each element. `value in interval` asks whether all of them hold.

        Examples
        --------
        >>> Interval([1, 2], [3, 4]).contains(1.5)
        array([ True, False])
        """
        common_labels({"the Interval": self, "the value": value})
        lower, upper = ends(value)
        return (self.lower <= lower) & (upper <= self.upper)

    def tolist(self) -> Interval | list[Any]:
        """Return one Interval for each element, nested as by NumPy's `tolist`.

        Returns
        -------
        list or Interval
            A list that can be a table's column; the Interval itself if its ends are numbers.

        Examples
        --------
        >>> Interval([1, 2], [3, 4]).tolist()
        [Interval(1, 3), Interval(2, 4)]
        """
        if not np.ndim(self.lower):
            return self
        return [Interval(*pair).tolist() for pair in zip(self.lower, self.upper, strict=True)]

    __add__ = __radd__ = _operator(arithmetic.plus)
    __sub__ = _operator(arithmetic.minus)
    __rsub__ = _operator(arithmetic.taken_from)
    __mul__ = __rmul__ = _operator(arithmetic.times)
    __truediv__ = _operator(arithmetic.over)
    __rtruediv__ = _operator(arithmetic.divided_into)
    __pow__ = _operator(arithmetic.power)
    __rpow__ = _operator(arithmetic.as_exponent)

    def __neg__(self) -> Interval:
        return 0 - self

    def __pos__(self) -> Interval:
        return self

    def __contains__(self, value: Any) -> bool:
        return bool(np.all(self.contains(value)))

    def __iter__(self) -> Iterator[Real]:
        if becoming_a_column():
            refuse_as_column({"lower": self.lower, "upper": self.upper})
            warn(
                "pandas takes the two ends of an Interval as two rows; give list(x) if that is "
                "meant, or x.lower and x.upper a column each"
            )
        return iter((self.lower, self.upper))

    def __eq__(self, other: object) -> Any:
        if getattr(other, "dtype", None) == np.dtype(object):
            return np.asarray(other) == np.array(self)  # An array of Intervals, one by one.
        return isinstance(other, Interval) and all(map(np.array_equal, self, other))

    def __ne__(self, other: object) -> Any:
        equal = self == other
        return ~equal if isinstance(equal, np.ndarray) else not equal

    def __hash__(self) -> int:
        return hash((self.lower, self.upper))

    def __format__(self, spec: str) -> str:
        if np.ndim(self.lower):
            return repr(self)
        lower, upper = (format(end, spec) for end in self) if spec else shown(*self)
        return f"[{lower}, {upper}]"

    def __repr__(self) -> str:
        lower, upper = shown_ends(*self) if np.ndim(self.lower) else shown(*self)
        return f"Interval({lower}, {upper})"


@no_column
class Pair(NamedTuple, Generic[Value]):
    """A result with every input at its lower end, then at its upper end. Not a bound.

    Attributes
    ----------
    at_lower, at_upper
        The two results. They are never sorted, so either may be the greater.

    Examples
    --------
    >>> nl.Exponential(rate=Interval(0.5, 1)).paired("mean")
    Pair(at_lower=2.0, at_upper=1.0)
    """

    at_lower: Value
    at_upper: Value

    def __repr__(self) -> str:
        return record(self, self._fields, shown_ends(*self))


@no_column
class Slopes(NamedTuple):
    """The time derivatives of a lower and of an upper curve. Either may be the steeper.

    Attributes
    ----------
    of_lower, of_upper : float or ndarray
        The slope of each curve. They are never sorted, and do not bound the slopes between.

    Examples
    --------
    >>> nl.series("a").sofr({"a": nl.Exponential(rate=Interval(0.5, 1))}, t=0)
    Slopes(of_lower=-1.0, of_upper=-0.5)
    """

    of_lower: Real
    of_upper: Real

    def __repr__(self) -> str:
        return record(self, self._fields, shown_ends(*self))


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
