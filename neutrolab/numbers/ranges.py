"""The range of a function over a box of inputs.

A box is a list with one number or Interval per argument; arrays in it broadcast, and the
function must broadcast too. Every value reported is one that the function takes in the box.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from neutrolab.numbers.arrays import Array, Real, common_shape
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
    for points in [33] + [17] * (rounds - 1):
        grid = np.linspace(lower, upper, points)
        best = np.argmax(function(grid), axis=0)[None]
        lower, found, upper = (
            np.take_along_axis(grid, np.clip(best + step, 0, points - 1), axis=0)[0]
            for step in (-1, 0, 1)
        )
    return found


def edge_range(function: Function, box: Sequence[Any]) -> Interval:
    """Return the range along the edges of the box, by search."""
    values = [function(*corner) for corner in corners(box)]
    shape = np.broadcast_shapes(*map(np.shape, values))
    for i, side in enumerate(box):
        if isinstance(side, Interval):
            span = Interval(*(np.broadcast_to(end, shape) for end in side))
            for others in corners([*box[:i], *box[i + 1 :]]):
                values += _line_extremes(function, others[:i], span, others[i:])
    return spanned(values)


def _line_extremes(function: Function, before: tuple, side: Interval, after: tuple) -> list[Array]:
    def along(x: Array) -> Array:
        return np.broadcast_to(function(*before, x, *after), np.shape(x))

    return [along(peak(along, side)), along(peak(lambda x: -along(x), side))]


def search_range(function: Function, box: Sequence[Any]) -> Interval:
    """Return the range over the whole box: its edges, then a polished grid inside it."""
    found = edge_range(function, box)
    if sum(isinstance(side, Interval) for side in box) < 2:
        return found
    lower, upper = np.array(found.lower), np.array(found.upper)
    for index in np.ndindex(lower.shape):
        one = [_element(side, lower.shape, index) for side in box]
        lower[index] = min(lower[index], _least_inside(function, one))
        upper[index] = max(upper[index], -_least_inside(lambda *x: -function(*x), one))
    return Interval(lower, upper)


def _element(side: Any, shape: tuple[int, ...], index: tuple[int, ...]) -> Any:
    if isinstance(side, Interval):
        return Interval(*(_element(end, shape, index) for end in side))
    return np.broadcast_to(side, shape)[index]


def _least_inside(function: Function, box: list[Any]) -> float:
    from scipy.optimize import minimize

    free = [i for i, side in enumerate(box) if isinstance(side, Interval)]

    def at(shares: Array) -> Array:
        point = list(box)
        for i, share in zip(free, shares, strict=True):
            point[i] = box[i].lower + share * box[i].width
        return np.broadcast_to(function(*point), np.shape(shares[0]))

    grid = np.array(list(product(np.linspace(0, 1, 13), repeat=len(free)))).T
    values = at(grid)
    best = int(np.argmin(values))
    least = float(values[best])
    if not np.isfinite(values).all() or not (spread := np.ptp(values)):
        return least
    polished = minimize(
        lambda shares: float(at(shares) - least) / spread,
        grid[:, best],
        bounds=[(0, 1)] * len(free),
        options={"ftol": 1e-15, "gtol": 1e-9},
    )
    return min(least, float(at(polished.x)))
