"""The range of a law's log density or log hazard rate, which can peak inside any side of a box."""

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

import numpy as np

from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.interval import Interval, ends
from neutrolab.numbers.ranges import close_in, corners, spanned

# Cumulative hazards whose times map out any law: both ends of its support, its bulk, its tails.
_LANDMARKS = np.r_[0, np.exp(np.sinh(np.linspace(-7.2, 7.2, 49))), np.inf]
_LOG_TIMES = (-745.0, 710.0)  # The logarithms of the least and the greatest positive float.


class Shape(Protocol):
    """What a law tells of where its rates turn, and how it searches."""

    def _log_time(self, h: Real, *parameters: Real) -> Real: ...

    def _turning_points(self, hazard: bool, *point: Real) -> tuple[Real, ...] | None: ...

    def _least(self, function: Callable, box: list[Any]) -> Real: ...

    def _search(self, function: Callable, box: list[Any]) -> Interval: ...


def rate_range(law: Shape, hazard: bool, function: Callable, box: list[Any]) -> Interval:
    """Return the range of `function` over a box of log time and the law's parameters."""
    s, *sides = box
    if isinstance(s, Interval):
        at_ends = [end for time in s for end in rate_range(law, hazard, function, [time, *sides])]
        extreme = partial(_extreme_in_time, law, function)
        lowest = law._least(partial(extreme, -1), [*s, *sides])
        highest = -law._least(lambda *x: -extreme(1, *x), [*s, *sides])
        # An Interval of the one time 0, or inf, has no inside to search.
        inside = [np.where(s.lower < s.upper, x, at_ends[0]) for x in (lowest, highest)]
        return spanned(at_ends + inside)
    # No family with known turns has an extreme strictly inside the box, so its edges are enough.
    points = list(corners(sides))
    for corner in list(points):
        if (turns := law._turning_points(hazard, s, *corner)) is None:
            return law._search(function, box)
        for i, (lower, upper) in enumerate(map(ends, sides)):
            inside = np.fmin(np.fmax(turns[i], lower), upper)
            points.append((*corner[:i], inside, *corner[i + 1 :]))
    return spanned([function(s, *point) for point in points])


def _extreme_in_time(
    law: Shape, function: Callable, sign: int, start: Real, stop: Real, *parameters: Real
) -> Array:
    """Return a precise law's greatest (sign 1) or least (-1) rate between two log times."""
    start, stop, *_ = np.broadcast_arrays(start, stop, *parameters)
    start, stop = np.clip(start, *_LOG_TIMES), np.clip(stop, *_LOG_TIMES)
    landmarks = law._log_time(_LANDMARKS.reshape(-1, *[1] * start.ndim), *parameters)
    grid = np.concatenate([np.linspace(start, stop, 17), np.clip(landmarks, start, stop)])
    best = close_in(lambda s: sign * function(s, *parameters), grid, rounds=7)
    return function(best, *parameters)
