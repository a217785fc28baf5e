"""The least values of a law's functions in many boxes at once, by a grid and Newton's method.

It takes few evaluations, and suits functions that are smooth but for a kink or a cliff. For a
formula of which nothing is known, `search` is slower and surer.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations, product
from typing import Any

import numpy as np

from neutrolab.errors import LimitError
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.interval import Interval, ends

#: (points, rows) -> the cost of each point. Points have the axes: row, trial, coordinate.
Cost = Callable[[Array, Array], Array]

_GRID = {1: 33, 2: 13, 3: 7, 4: 5, 5: 4, 6: 3, 7: 3, 8: 3}  # Points to a side, by number of sides.
_STARTS = 4  # How many of the grid's dips are followed down.
_CELLS = 4096  # Points evaluated at once.
_LENGTHS = 3.0 ** -np.arange(14)


def lowest(
    function: Callable[..., Real], box: Sequence[Any], gain: float = 1e-11, cells: int = 3**8
) -> tuple[Array, list[Array]]:
    """Return the least value in each box, and the arguments at which it is taken.

    The lowest few dips on a grid are each followed down by Newton's method, until the relative
    fall is below `gain`. The grid has at most so many `cells`.
    """
    free = [i for i, side in enumerate(box) if isinstance(side, Interval)]
    if not free:
        return np.asarray(function(*box)), list(box)
    if len(free) not in _GRID:
        raise LimitError(
            f"a range is searched over at most {max(_GRID)} imprecise parameters, not {len(free)}; "
            "make some of them precise"
        )
    limits = np.array(np.broadcast_arrays(*(end for side in box for end in ends(side))), float)
    shape = limits.shape[1:]
    lower, upper = (limits[end::2].reshape(len(box), -1, 1) for end in (0, 1))

    def arguments(shares: Array, rows: Array) -> list[Array]:
        found = list(lower[:, rows])
        for i, share in zip(free, np.moveaxis(shares, -1, 0), strict=True):
            found[i] = _between(lower[i, rows], upper[i, rows], share)
        return found

    def cost(shares: Array, rows: Array) -> Array:
        values, size = np.empty((len(rows), shares.shape[1])), max(1, _CELLS // shares.shape[1])
        for i in range(0, len(rows), size):
            values[i : i + size] = function(*arguments(shares[i : i + size], rows[i : i + size]))
        return values

    boxes, side = np.arange(lower.shape[1]), min(_GRID[len(free)], round(cells ** (1 / len(free))))
    grid = np.array(list(product(np.linspace(0, 1, side), repeat=len(free))))
    values = cost(np.broadcast_to(grid, (len(boxes), *grid.shape)), boxes)
    owner, cell = _dips(values, (side,) * len(free))
    shares, found = descend(lambda x, rows: cost(x, owner[rows]), grid[cell], 0, 1, gain=gain)
    order = np.lexsort((found, owner))
    best = order[np.searchsorted(owner[order], boxes)]
    point = arguments(shares[best, None], boxes)
    return found[best].reshape(shape), [x.reshape(shape) for x in point]


def _between(lower: Array, upper: Array, share: Array) -> Array:
    """Return the point a share of the way along a side, by ratios if it spans a wide one."""
    found = lower * (1 - share) + upper * share
    if (wide := (lower > 0) & (upper > 8 * lower)).any():
        found = np.where(wide, lower ** (1 - share) * upper**share, found)
    return np.clip(found, lower, upper)


def _dips(values: Array, sides: tuple[int, ...]) -> tuple[Array, Array]:
    """Return the row and the cell of each row's lowest few cells that have no lower neighbour."""
    table = values.reshape(-1, *sides)
    dip = np.ones(table.shape, bool)
    for axis in range(1, table.ndim):
        along, marks = np.moveaxis(table, axis, 0), np.moveaxis(dip, axis, 0)
        falls = along[1:] < along[:-1]
        marks[1:] &= falls
        marks[:-1] &= ~falls
    dip = dip.reshape(values.shape)
    cells = np.lexsort((values, ~dip))[:, :_STARTS]
    rows, ranks = np.nonzero(np.take_along_axis(dip, cells, axis=1))
    return rows, cells[rows, ranks]


def descend(
    cost: Cost,
    starts: Array,
    low: float = -np.inf,
    high: float = np.inf,
    *,
    stride: float = 1e-4,
    gain: float = 1e-11,
    rounds: int = 100,
) -> tuple[Array, Array]:
    """Go downhill from each row of `starts`; return the points reached, and their costs.

    Coordinates should be of about unit size, and stay between `low` and `high`. Derivatives are
    taken over a `stride`, and a relative fall in the cost below `gain` is no progress.
    """
    points, size = starts.astype(float), starts.shape[1]
    values = cost(points[:, None], np.arange(len(points)))[:, 0]
    steps = np.full(len(points), stride)

    def attempt(rows: Array, moves: Array) -> None:
        if rows.size:
            trials = np.clip(points[rows, None] + moves, low, high)
            heights = cost(trials, rows)
            best = np.arange(len(rows)), heights.argmin(axis=1)
            better = heights[best] < values[rows]
            points[rows[better]], values[rows[better]] = trials[best][better], heights[best][better]

    going = np.flatnonzero(np.isfinite(values) & (size > 0))
    for _ in range(rounds):
        if not going.size:
            break
        at, step, before = points[going], steps[going, None], values[going]
        centre = np.clip(at, low + step, high - step)
        rises = cost(centre[:, None] + step[..., None] * _stencil(size), going) - before[:, None]
        slope, bend = _parabola(np.where(np.isfinite(rises), rises, 0), size)
        slope += np.einsum("mij,mj->mi", bend, (at - centre) / step)
        loose = ~(((at <= low) & (slope > 0)) | ((at >= high) & (slope < 0)))
        slope, bend = slope * loose, bend * loose[:, None] * loose[..., None]
        move = _newton_step(slope, bend)
        enough = gain * np.abs(before)
        settled = (-np.vecdot(slope, move) <= enough) & np.isfinite(rises).all(axis=1)
        move = step * move / np.fmax(np.abs(step * move).max(axis=1, keepdims=True), 1)
        moving = move.any(axis=1)
        attempt(going[moving], move[moving, None] * np.c_[[1, 3]])
        # Beside a kink or a cliff the parabola misleads: try shorter moves, and each axis alone.
        stuck = ~settled & (before - values[going] <= enough)
        lines = np.concatenate([move[:, None], -np.sign(slope)[:, None] * np.eye(size)], axis=1)
        moves = lines[stuck, None] * _LENGTHS[:, None, None] * step[stuck, None, None] / stride
        attempt(going[stuck], moves.reshape(-1, len(_LENGTHS) * (size + 1), size))
        steps[going[before - values[going] <= enough]] /= 1e3
        going = going[~settled & (steps[going] > 1e-7 * stride) & np.isfinite(values[going])]
    return points, values


@cache
def _stencil(size: int) -> Array:
    """Return the origin, a step along each axis and each pair of axes, and the opposite steps."""
    axes = np.eye(size)
    steps = np.array([*axes, *(a + b for a, b in combinations(axes, 2))])
    return np.concatenate([np.zeros((1, size)), steps, -steps])


def _parabola(heights: Array, size: int) -> tuple[Array, Array]:
    """Return the gradient and the Hessian, per step, from heights on the stencil."""
    ahead, behind = np.split(heights[:, 1:] - heights[:, :1], 2, axis=1)
    bends = ahead + behind
    hessian = bends[:, :size, None] * np.eye(size)
    i, j = np.triu_indices(size, 1)
    hessian[:, i, j] = hessian[:, j, i] = (bends[:, size:] - bends[:, i] - bends[:, j]) / 2
    return (ahead - behind)[:, :size] / 2, hessian


def _newton_step(slope: Array, bend: Array) -> Array:
    """Return Newton's step, turned downhill wherever the surface curves the wrong way."""
    unit = np.fmax(np.abs(slope).max(axis=1, keepdims=True), 1e-300)
    curvatures, axes = np.linalg.eigh(np.nan_to_num(bend / unit[..., None]))
    along = np.einsum("mij,mi->mj", axes, slope / unit) / np.fmax(np.abs(curvatures), 1e-9)
    return np.nan_to_num(-np.einsum("mij,mj->mi", axes, along))
