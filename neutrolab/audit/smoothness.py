"""Single cells that break an otherwise smooth column."""

from collections.abc import Iterator

import numpy as np

from neutrolab.numbers.arrays import Array

_WINDOW, _FEWEST, _FACTOR = 4, 7, 20


def outliers(x: Array, y: Array, unit: Array) -> Iterator[tuple[int, float]]:
    """Yield the index of each inner cell that stands out, and the value its neighbours suggest.

    A cell stands out if a polynomial fitted to its neighbours misses it by 20 times as much as
    it misses any of them, or as their rounding. The first and last cells are not judged.
    """
    if len(x) < _FEWEST or not (np.diff(x) > 0).all():
        return
    for i in range(1, len(x) - 1):
        start = min(max(i - _WINDOW, 0), max(len(x) - 2 * _WINDOW - 1, 0))
        near = [j for j in range(start, min(start + 2 * _WINDOW + 1, len(x))) if j != i]
        offsets = (x[near] - x[i]) / np.ptp(x[near])
        curve = np.polynomial.polynomial.polyfit(offsets, y[near], len(near) // 2)
        misses = np.abs(np.polynomial.polynomial.polyval(offsets, curve) - y[near])
        if abs(y[i] - curve[0]) > _FACTOR * max(misses.max(), unit[[i, *near]].max() / 2):
            yield i, float(curve[0])
