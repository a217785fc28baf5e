"""The range of each derivative dR/dp over all corners of a box, without a replay for each corner.

A derivative sums, over one layer's rows, the chance of reaching the row times the gain from its
component's working. The first depends only on the layers above, and the second only on those
below. So each is found at the corners of its own layers, and one matrix product joins them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from neutrolab.numbers.arrays import Array
from neutrolab.systems.engine.diagram import FAILS, WORKS, Diagram
from neutrolab.systems.engine.differences import CANCELLED

_CHUNK_VALUES = 1 << 20
_MOST_VALUES = 1 << 24


class _Level(NamedTuple):
    """A layer, with a row for every node that a path can be at. Idle rows have low = high."""

    component: int
    low: Array
    high: Array
    below: int  #: The number of rows in the next level down.


def slope_range(diagram: Diagram, p: list[Array], q: list[Array]) -> Array | None:
    """Return the least and greatest derivatives, with the axes component, end and case.

    Each component's `p` and `q` have a row for each of its one or two ends, and a column for
    each case. The result is None where this way would lose digits, or take too much memory.
    """
    levels, outcomes = _levels(diagram)
    corners = np.cumprod([1, *(len(p[level.component]) for level in levels)])
    per_case = sum(
        len(level.low) * (above + corners[-1] // above)
        for level, above in zip(levels, corners, strict=False)
    )
    if per_case > _MOST_VALUES:
        return None
    cases, step = p[0].shape[1], max(1, _CHUNK_VALUES // (per_case + corners[-1]))
    found = np.zeros((len(p), 2, cases))
    for start in range(0, cases, step):
        some = slice(start, start + step)
        works, fails = ([x[:, some].T[:, None, :, None] for x in side] for side in (p, q))
        gains = list(_gains(levels, outcomes, works, fails))
        for level, reach in zip(levels, _reaches(levels, works, fails), strict=True):
            gain, terms = gains.pop()
            slopes = reach @ gain
            if (np.abs(slopes) < reach @ (CANCELLED * terms)).any():
                return None
            found[level.component, :, some] = slopes.min(axis=(1, 2)), slopes.max(axis=(1, 2))
    return found


def _levels(diagram: Diagram) -> tuple[list[_Level], Array]:
    """Return the levels from the root down, and the outcome of each row below the last."""
    levels, live = [], np.array([diagram.root])
    for component, rows in reversed(list(diagram.layers())):
        asked = live >= rows.start
        sides = [np.where(asked, side[live], live) for side in (diagram.low, diagram.high)]
        live, index = np.unique(np.concatenate(sides), return_inverse=True)
        low, high = np.split(index, 2)
        levels.append(_Level(component, low, high, len(live)))
    return levels, live


def _gains(
    levels: list[_Level], outcomes: Array, p: list[Array], q: list[Array]
) -> Iterator[tuple[Array, Array]]:
    """Yield from the bottom up each row's gain and the size of its terms: case, row, corner."""
    start = np.array([outcomes == FAILS, outcomes == WORKS], dtype=float)
    value = np.tile(start[:, None, :, None], (1, len(p[0]), 1, 1))
    for i, low, high, _ in reversed(levels):
        up, down = value[:, :, high], value[:, :, low]
        # Subtract whichever pair of probabilities is the smaller, and so the more exact.
        gain = np.where(up[WORKS] < 0.5, up[WORKS] - down[WORKS], down[FAILS] - up[FAILS])
        yield gain, np.minimum(up[WORKS], up[FAILS]) * (low != high)[:, None]
        value = (p[i] * up[..., None, :] + q[i] * down[..., None, :]).reshape(*up.shape[:3], -1)


def _reaches(levels: list[_Level], p: list[Array], q: list[Array]) -> Iterator[Array]:
    """Yield from the root down the chance of reaching each row: case, corner, row."""
    reach = np.ones((len(p[0]), 1, 1))
    for i, low, high, below in levels:
        yield reach.swapaxes(1, 2)
        onward = np.zeros((len(reach), below, p[i].shape[2], reach.shape[2]))
        for row, (if_failed, if_working) in enumerate(zip(low, high, strict=True)):
            onward[:, if_failed] += q[i][:, 0] * reach[:, row, None]
            onward[:, if_working] += p[i][:, 0] * reach[:, row, None]
        reach = onward.reshape(len(reach), below, -1)
