"""The samples, each value inside its own interval, that give the extreme common-shape estimates.

With the shape unknown an estimate has many local extremes, mostly at corners of the box of
values. So the search surveys many corners at once, and climbs from the best few of them: along
the gradient, and by moving values to the far ends of their intervals.

It works on the logs of v = -log x, the two samples joined along the last axis.
"""

from itertools import product

import numpy as np

from neutrolab.errors import NoEstimateError
from neutrolab.lifetimes.stress import common_shape as common
from neutrolab.lifetimes.stress.common_shape import Point
from neutrolab.numbers.arrays import Array

# Each aim weighs log b_stress, log b_strength and log a. The first is the reliability's logit.
_AIMS = np.array([[1, -1, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
_EVERY_CORNER = 10  # Up to this many intervals, the survey takes in every corner.
_PIVOTS = 5
_MOVES = 24


def extremes(low: Array, high: Array, middle: Point) -> tuple[list[Point], Point]:
    """Return the data that minimise, then maximise, the reliability, each b and the shape.

    `low` and `high` bound the values v. The surveyed data come second, as one Point of arrays.
    """
    box = _Box(np.log(low), np.log(high), middle)
    starts = box.survey()
    surveyed = box.solved(starts, middle.shape)
    estimates = _log_estimates(surveyed)
    climbs = 6 if len(low) <= 30 else 2  # The larger the samples, the more alike the climbs.
    found = []
    for aim, sign in product(_AIMS, (-1, 1)):
        best = np.argsort(-sign * aim @ estimates)[:climbs]
        tops = [box.climb(starts[i], surveyed.shape[i], sign * aim) for i in best]
        found.append(tops[np.argmax([sign * aim @ _log_estimates(top) for top in tops])])
    return found, surveyed


class _Box:
    def __init__(self, low: Array, high: Array, middle: Point) -> None:
        self.low, self.high, self.split = low, high, len(middle.stress)
        samples = slice(self.split), slice(self.split, None)
        if all(low[sample].max() <= high[sample].min() for sample in samples):
            raise NoEstimateError(
                "the intervals of each sample share a value, so the data may have no spread and "
                "the estimate of the shape has no upper limit; give the shape, or an Interval of it"
            )
        self.patterns = [_patterns(low[sample], high[sample]) for sample in samples]

    def survey(self) -> Array:
        """Return starting values, one set to a row."""
        rows = [np.r_[stress, strength] for stress, strength in product(*self.patterns)]
        if (self.low < self.high).sum() <= _EVERY_CORNER:
            rows += map(np.array, product(*map(np.unique, np.c_[self.low, self.high])))
        return np.unique(rows, axis=0)

    def solved(self, logs: Array, guess: Array) -> Point:
        """Return the samples with their estimated shape."""
        stress, strength = np.split(np.exp(logs), [self.split], axis=-1)
        shape = common.newton(stress, strength, guess)
        if not np.isfinite(shape).all():
            raise NoEstimateError(
                "some values inside the intervals have too little spread for the shape to be "
                "estimated; give the shape, or an Interval of it"
            )
        return Point(stress, strength, shape)

    def climb(self, logs: Array, shape: Array, aim: Array) -> Point:
        """Return data at which neither a small step nor a jump across an interval raises `aim`."""
        while True:
            logs = self._slide(logs, shape, aim)
            point = self.solved(logs, shape)
            jumps = self._jumps(logs, point, aim)
            landed = self.solved(jumps, point.shape)
            gains = aim @ _log_estimates(landed) - aim @ _log_estimates(point)
            if not gains.max() > 1e-9:
                return point
            logs, shape = jumps[gains.argmax()], landed.shape[gains.argmax()]

    def _slide(self, logs: Array, shape: Array, aim: Array) -> Array:
        from scipy.optimize import Bounds, minimize

        def cost(x: Array) -> tuple[Array, Array]:
            point = self.solved(x, shape)
            slopes = _carried(point, *common.sensitivities(point))
            return -aim @ _log_estimates(point), -aim @ slopes

        box, options = Bounds(self.low, self.high), {"ftol": 1e-13, "gtol": 1e-9}
        return minimize(cost, logs, jac=True, bounds=box, options=options).x

    def _jumps(self, logs: Array, point: Point, aim: Array) -> Array:
        """Return rows that move the most promising values to their far ends: singly, and in sets."""
        far = np.where(logs - self.low < self.high - logs, self.high, self.low)
        stress, strength = np.split(np.exp(far), [self.split])
        moved = Point(stress, strength, point.shape)
        promise = aim @ _carried(point, *common.differences(point, moved))
        ranks = np.argsort(np.argsort(-promise))
        singly = ranks == np.arange(min(_MOVES, len(logs)))[:, None]
        in_sets = ranks < 2 ** np.arange(1, len(logs).bit_length())[:, None]
        return np.where(np.r_[singly, in_sets], far, logs)


def _patterns(low: Array, high: Array) -> list[Array]:
    """Return one sample at each end, and drawn towards or driven from a few pivots."""
    middle = (low + high) / 2
    pivots = np.quantile(middle, np.linspace(0, 1, _PIVOTS + 2)[1:-1])
    towards = [np.clip(pivot, low, high) for pivot in pivots]
    away = [np.where(middle < pivot, low, high) for pivot in pivots]
    return [low, high, middle, *towards, *away]


def _log_estimates(point: Point) -> Array:
    return np.log([*(common.rate(v, point.shape) for v in point[:2]), point.shape])


def _carried(point: Point, first: Array, second: Array, score: Array) -> Array:
    """Turn changes at a fixed shape into changes of the estimates, the score staying at 0."""
    first_slope, second_slope, score_slope = (row.sum() for row in common.sensitivities(point))
    shape = -score / score_slope
    return np.array([first + first_slope * shape, second + second_slope * shape, shape])
