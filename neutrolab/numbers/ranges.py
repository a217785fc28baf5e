"""The range of a function over a box of inputs.

A box is a list with one number or Interval per argument; arrays in it broadcast, and the
function must broadcast too. Every value reported is one that the function takes in the box.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from neutrolab.numbers.arrays import Array, Real, common_shape
from neutrolab.numbers.descent import lowest
from neutrolab.numbers.interval import Interval, ends

Function = Callable[..., Real]


def checked(box: list[Any]) -> list[Any]:
    """Return the box, refusing one whose arrays do not broadcast."""
    common_shape(ends(side)[0] for side in box)
    return box


def corners(box: Sequence[Any]) -> Iterator[tuple[Real, ...]]:
    """Yield every corner of the box."""
    return product(*(tuple(side) if isinstance(side, Interval) else (side,) for side in box))


def spanned(values: Sequence[Real]) -> Interval:
    """Return the smallest Interval that holds all the values."""
    stack = np.array(np.broadcast_arrays(*values))
    return Interval(stack.min(axis=0), stack.max(axis=0))


def corner_range(function: Function, box: Sequence[Any]) -> Interval:
    """Return the range of a function that is monotone in each argument."""
    return spanned([function(*corner) for corner in corners(box)])


def peak(function: Callable[[Array], Array], side: Interval, rounds: int = 9) -> Array:
    """Return where `function` is largest on `side`, by a grid that closes in on its best point.

    The function gets the grid along a new first axis. `side` has the shape of one result.
    """
    lower, upper = np.asarray(side.lower), np.asarray(side.upper)
    grid = np.linspace(lower, upper, 33)
    # An even grid passes over all but the last decade of a side that spans many.
    if (wide := (lower > 0) & (upper > 8 * lower)).any():
        decades = np.geomspace(np.where(wide, lower, 1), np.where(wide, upper, 1), 33)
        grid = np.concatenate([grid, np.where(wide, decades, grid)])
    return close_in(function, grid, rounds)


def close_in(function: Callable[[Array], Array], grid: Array, rounds: int) -> Array:
    """Return where `function` is largest, by ever finer grids around the best point so far.

    The first grid lies along the first axis, in any order and with any repeats.
    """
    for _ in range(rounds):
        best = np.take_along_axis(grid, np.argmax(function(grid), axis=0)[None], axis=0)[0]
        # A point that differs from the best by rounding alone is no neighbour of it.
        gap = 1e-13 * np.abs(best)
        lower = np.where(grid < best - gap, grid, grid.min(axis=0)).max(axis=0)
        upper = np.where(grid > best + gap, grid, grid.max(axis=0)).min(axis=0)
        grid = np.concatenate([best[None], np.linspace(lower, upper, 16)])
    return best


def least(function: Function, box: Sequence[Any]) -> Array:
    """Return the least value in the box, to the last digits of a smooth function."""
    return lowest(function, box, gain=1e-14)[0]
