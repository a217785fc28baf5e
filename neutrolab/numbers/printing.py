"""Numbers as text, with as many more digits as it takes not to mislead."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from neutrolab.numbers.arrays import Array


def roundings(values: Sequence[float], least: int = 6) -> Iterator[list[str]]:
    """Yield the values to `least` significant digits, then to more, and last of all exactly."""
    for digits in range(least, 16):
        yield [f"{x:.{digits}g}" for x in values]
    yield [repr(float(x)).removesuffix(".0") for x in values]


def shown(*values: float, least: int = 6) -> list[str]:
    """Return the values as text in which no two that differ look alike, and none rounds up to 1.

    >>> shown(1 / 3, 0.5), shown(0.999999875, 0.999999999)
    (['0.333333', '0.5'], ['0.999999875', '0.999999999'])
    """
    for texts in roundings(values, least):
        rounded = [float(text) for text in texts]
        reaches_one = any(abs(x) < 1 == abs(y) for x, y in zip(values, rounded, strict=True))
        if len(set(rounded)) == len(set(values)) and not reaches_one:
            break
    return texts


def shown_ends(first: Any, second: Any) -> list[str]:
    """Return the repr of two ends, with more digits where NumPy's own for arrays could mislead."""
    arrays = all(isinstance(x, np.ndarray) and x.dtype == float for x in (first, second))
    if not arrays or first.shape != second.shape:
        return [repr(first), repr(second)]
    digits = np.get_printoptions()["precision"]
    # NumPy counts decimal places, so that a value near 0.0001 keeps three digits fewer.
    blur = 10.0 ** (4 - digits)
    with np.errstate(invalid="ignore", over="ignore"):
        close = (first != second) & (np.abs(first - second) < blur * np.abs(first))
    near_one = any(((1 - 10.0**-digits < x) & (x < 1)).any() for x in (first, second))
    if not (close.any() or near_one):
        return [repr(first), repr(second)]
    return [_array_text(first, second, end, digits) for end in (0, 1)]


def record(item: object, names: Sequence[str], texts: Iterable[str] | None = None) -> str:
    """Return `Class(name=value, ...)` for the named attributes, or for the texts given for them."""
    if texts is None:
        texts = [shown_ends(getattr(item, name), getattr(item, name))[0] for name in names]
    fields = ", ".join(f"{name}={text}" for name, text in zip(names, texts, strict=True))
    return f"{type(item).__name__}({fields})"


def _array_text(first: Array, second: Array, end: int, least: int) -> str:
    def element(i: Any) -> str:
        return shown(first.flat[i], second.flat[i], least=least)[end]

    places = np.arange(first.size).reshape(first.shape)
    text = np.array2string(places, separator=", ", prefix="array(", formatter={"int": element})
    return f"array({text})"
