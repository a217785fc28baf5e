"""Checked conversion between users' numbers and NumPy arrays."""

import datetime
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from neutrolab.errors import InputError

Array: TypeAlias = NDArray[Any]
#: A float or an array of floats. NumPy's stubs cannot follow broadcasting between the two.
Real: TypeAlias = Any
#: A cut level from 0 to 1, or an array of them. None makes no cut.
Level: TypeAlias = ArrayLike | None

if TYPE_CHECKING:

    class Floats(float):
        """A float, or an array if any input is one. `neutrolab.numbers.types` says why a class."""

        def __add__(self, other: Any) -> Self: ...
        def __radd__(self, other: Any) -> Self: ...
        def __sub__(self, other: Any) -> Self: ...
        def __rsub__(self, other: Any) -> Self: ...
        def __mul__(self, other: Any) -> Self: ...
        def __rmul__(self, other: Any) -> Self: ...
        def __truediv__(self, other: Any) -> Self: ...
        def __rtruediv__(self, other: Any) -> Self: ...
        def __pow__(self, other: Any, mod: None = None) -> Self: ...
        def __rpow__(self, other: Any, mod: None = None) -> Self: ...
        def __neg__(self) -> Self: ...
        def __pos__(self) -> Self: ...
        def __lt__(self, other: Any) -> Any: ...
        def __le__(self, other: Any) -> Any: ...
        def __gt__(self, other: Any) -> Any: ...
        def __ge__(self, other: Any) -> Any: ...
        def __len__(self) -> int: ...
        def __iter__(self) -> Iterator[Any]: ...
        def __getitem__(self, index: Any) -> Self: ...
        def __getattr__(self, name: str) -> Any: ...
        def __array__(self) -> Array: ...

else:
    Floats = float | np.ndarray


def real(value: Any, what: str, lowest: float = -np.inf, highest: float = np.inf) -> Array:
    """Return `value` as a float array in range, refusing text, NaN, dates and masked entries."""
    if not isinstance(value, float | int):
        refuse_masked(value, what)
        refuse_dates(value, what)
    try:
        if value is None or np.asarray(value).dtype.kind in "USc":
            raise TypeError
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be a number or numbers, not {value!r:.60}") from None
    inside = (array >= lowest) & (array <= highest)
    if not inside.all():
        bad = array[~inside].flat[0]
        if np.isnan(bad):
            raise InputError(f"{what} is NaN; give a number")
        raise InputError(
            f"{what} is {str(bad).removesuffix('.0')}, but must lie in [{lowest:g}, {highest:g}]"
        )
    return array


def refuse_dates(value: Any, what: str) -> None:
    """Refuse durations and dates, which NumPy would turn into counts of some unseen unit."""
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        return  # No array at all, which the conversion to numbers will report.
    kinds = set(map(type, array.flat)) if array.dtype == object else {array.dtype.type}
    if any(issubclass(kind, datetime.timedelta | np.timedelta64) for kind in kinds):
        raise InputError(
            f"{what} is given as a duration; convert every time to a number in one unit, "
            "as in durations / np.timedelta64(1, 'D') or durations / timedelta(days=1) for days"
        )
    if any(issubclass(kind, datetime.date | datetime.time | np.datetime64) for kind in kinds):
        raise InputError(
            f"{what} is given as a date or a time of day; convert it to an age in one unit, "
            "as in (dates - start) / np.timedelta64(1, 'D') for days"
        )


def refuse_masked(value: Any, what: str) -> None:
    """Refuse masked entries, whose hidden values NumPy would use."""
    if isinstance(value, list | tuple):
        if not set(map(type, value)) <= {float, int}:
            for item in value:
                refuse_masked(item, what)
    elif isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        raise InputError(
            f"{what} has masked entries, which cannot be left out here; "
            "drop them with .compressed(), or give them values with .filled(value)"
        )


def scalar(value: Any, what: str, lowest: float = -np.inf, highest: float = np.inf) -> float:
    """Return `value` as one finite float in range."""
    array = real(value, what, lowest, highest)
    if array.ndim or not np.isfinite(array):
        raise InputError(f"{what} must be one finite number, not {value!r:.60}")
    return float(array)


def whole(value: Any, what: str, lowest: float, highest: float = np.inf) -> int:
    """Return `value` as a whole number in range."""
    if type(value) is int and lowest <= value <= highest:
        return value
    number = scalar(value, what, lowest, highest)
    if not number.is_integer():
        raise InputError(f"{what} must be a whole number, not {number}")
    return int(number)


def confidence(level: Any) -> float:
    """Return a confidence level, which lies strictly between 0 and 1."""
    number = scalar(level, "the confidence level")
    if not 0 < number < 1:
        raise InputError(f"the confidence level is {number:g}; give a fraction such as 0.95")
    return number


def generator(seed: Any) -> np.random.Generator:
    """Return the random generator for a seed."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"the seed must be an integer from 0 up or a NumPy Generator, not {seed!r:.60}"
        ) from None


def common_shape(values: Iterable[Real]) -> tuple[int, ...]:
    """Return the shape that the arrays among `values` broadcast to."""
    shapes = {x.shape for x in values if isinstance(x, np.ndarray)}
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(
            f"arrays of shapes {sorted(shapes)} do not broadcast; "
            "give the inputs one length, or an axis each"
        ) from None


def plain(value: Any) -> Real:
    """Return a Python float for a scalar, and an array otherwise."""
    array = np.asarray(value, dtype=float)
    return array if array.ndim else float(array)
