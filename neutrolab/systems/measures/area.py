"""The area under survival curves, on any scale of time.

The rule works in s = log t, on panels that are split until it is accurate. Its points include
each panel's ends and a survival curve never rises, so no drop is too sharp or too far out to be
seen. Kinks and the ends of a support therefore need not be known.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from neutrolab.numbers.arrays import Array

#: The log of a time near the largest that a float holds.
LAST_LOG_TIME = 704.0
# The first panels: even across all the floats, then ever longer, for tails that are barely finite.
_EVEN = np.arange(-760, LAST_LOG_TIME + 1, 8)
_ALL = np.r_[_EVEN, LAST_LOG_TIME * 2.0 ** np.arange(1, 35)]
_PIECES = np.linspace(0, 1, 5)
_MAX_ROUNDS, _MAX_PANELS = 24, 4_000

# The Clenshaw–Curtis rule on [0, 1]. The last terms of the Chebyshev series show its error.
_POINTS = (1 + chebyshev.chebpts2(17)) / 2
_SERIES = np.linalg.inv(chebyshev.chebvander(2 * _POINTS - 1, 16))
_WEIGHTS = chebyshev.chebval(1, chebyshev.chebint(_SERIES, lbnd=-1)) / 2
_LAST_TERMS = _SERIES[-3:].T


class Areas(NamedTuple):
    """The area under each curve, and the rule that gave it, as far as floats hold its times."""

    values: Array
    log_times: Array
    weights: Array


def areas(log_curves: Callable[[Array], Array], tolerance: float, *, whole: bool = True) -> Areas:
    """Integrate survival curves over time, to a relative tolerance; inf where one diverges.

    `log_curves` maps a row of log times to a row of log survival for each curve. Unless `whole`,
    the integrals stop at LAST_LOG_TIME.
    """
    edges = _ALL if whole else _EVEN
    heights = log_curves(edges) + edges
    # An area is at least t R(t) for every t. In that unit, no height overflows.
    unit = heights.max(axis=1, keepdims=True)
    negligible = heights + np.log(np.gradient(edges)) <= unit + np.log(tolerance) - 6
    # A tail that has stopped falling has no finite area, however low it lies.
    endless = whole & (~negligible[:, -1] | (heights[:, -1] > heights[:, -2] - 1))
    wanted = ~endless & (unit[:, 0] > -np.inf)
    values = np.where(endless, np.inf, 0.0)
    if not wanted.any():
        return Areas(values, np.empty(0), np.empty(0))
    used = np.flatnonzero(~negligible[wanted].all(axis=0))
    edges, unit = edges[max(used[0] - 1, 0) : used[-1] + 2], unit[wanted]

    starts, widths = edges[:-1], np.diff(edges)
    total, points, weights = np.zeros(len(unit)), [], []
    for rounds_left in reversed(range(_MAX_ROUNDS)):
        s = starts[:, None] + widths[:, None] * _POINTS
        logs = log_curves(s.ravel())[wanted] + s.ravel() - unit
        # Between two far edges, a height may pass the unit by any amount.
        rise = np.maximum(logs.max(axis=1, keepdims=True), 0)
        unit, total = unit + rise, total * np.exp(-rise[:, 0])
        heights = np.exp(logs - rise).reshape(-1, *s.shape)
        pieces = heights @ _WEIGHTS * widths
        errors = abs(heights @ _LAST_TERMS).sum(axis=2) * widths
        rough = (errors > tolerance * (total + pieces.sum(axis=1))[:, None]).any(axis=0)
        if not rounds_left or rough.sum() > _MAX_PANELS:  # What is left is the curves' own noise.
            rough[:] = False
        total += pieces[:, ~rough].sum(axis=1)
        points.append(s[~rough].ravel())
        weights.append(np.outer(widths[~rough], _WEIGHTS).ravel())
        if not rough.any():
            break
        cuts = starts[rough, None] + widths[rough, None] * _PIECES
        starts, widths = cuts[:, :-1].ravel(), np.diff(cuts).ravel()

    values[wanted] = np.exp(unit[:, 0] + np.log(total))
    s, weight = np.concatenate(points), np.concatenate(weights)
    held = s <= LAST_LOG_TIME
    return Areas(values, s[held], weight[held] * np.exp(s[held]))
