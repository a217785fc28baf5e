"""Single cells that break an otherwise smooth column."""

from collections.abc import Iterator

import numpy as np

from neutrolab.numbers.arrays import Array

_WINDOW, _FEWEST, _FACTOR = 4, 7, 20


def outliers(x: Array, y: Array, unit: Array) -> Iterator[tuple[int, float]]:
    """Yield the index of each inner cell that stands out, and the value its neighbours suggest.

    A cell stands out if a cubic through its neighbours misses it by 20 times as much as the
    cubic misses any of them, or as their rounding. The first and last cells are not judged.
    """
    if len(x) < _FEWEST or not (np.diff(x) > 0).all():
        return
    for i in range(1, len(x) - 1):
        start = min(max(i - _WINDOW, 0), max(len(x) - 2 * _WINDOW - 1, 0))
        near = [j for j in range(start, min(start + 2 * _WINDOW + 1, len(x))) if j != i]
        offsets = (x[near] - x[i]) / np.ptp(x[near])
        cubic = np.polynomial.polynomial.polyfit(offsets, y[near], 3)
        misses = np.abs(np.polynomial.polynomial.polyval(offsets, cubic) - y[near])
        if abs(y[i] - cubic[0]) > _FACTOR * max(misses.max(), unit[[i, *near]].max() / 2):
            yield i, float(cubic[0])
