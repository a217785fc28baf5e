"""The likelihood of two Kumaraswamy samples that share the shape a.

A value x is held as v = -log x, which keeps values next to 1 apart. Samples lie along the last
axis, and any axes before it are independent replicates.
"""

from typing import NamedTuple

import numpy as np

from neutrolab.lifetimes.law import log1mexp
from neutrolab.numbers.arrays import Array, Real

_BLOCK = 32_768  # Values that are worked on at once, so that they stay in the processor's cache.


class Point(NamedTuple):
    """Two precise samples, and a value of their common shape."""

    stress: Array
    strength: Array
    shape: Real

    def swapped(self) -> "Point":
        """Return the point whose reliability is this one's chance of failure."""
        return Point(self.strength, self.stress, self.shape)


def hazards(v: Array, shape: Real) -> Array:
    """Return -log(1 - x ** shape), which is exponential with rate b."""
    return -log1mexp(-np.expand_dims(shape, -1) * v)


def rate(v: Array, shape: Real) -> Array:
    """Return the estimate of b for a known shape."""
    return 1 / hazards(v, shape).mean(axis=-1)


def log_ratio(point: Point) -> Array:
    """Return the log of b_stress / b_strength, which is the logit of the reliability."""
    return np.log(rate(point.stress, point.shape) / rate(point.strength, point.shape))


def fixed_point(stress: Array, strength: Array, start: Real, steps: int) -> tuple[Array, Array]:
    """Return the iterates of the shape, along a new first axis, and whether they settled.

    With each b profiled out, w = a v and r = 1 / (exp(w) - 1), the likelihood equation is
    N + Σ b w r = Σ w (1 + r), summed over all N values. Both sides are positive, and the
    left is the larger when a is too small, so each step multiplies a by their ratio.
    """
    iterates = [np.broadcast_to(np.asarray(start, dtype=float), stress.shape[:-1])]
    for _ in range(steps):
        left, right = _sides(Point(stress, strength, iterates[-1]))
        iterates.append(iterates[-1] * left / right)
        settled = np.abs(left / right - 1) < 1e-11
        if (settled | ~np.isfinite(iterates[-1])).all():
            break
    return np.array(iterates), settled


def newton(stress: Array, strength: Array, guess: Real) -> Array:
    """Return the shape that `fixed_point` settles on, in a few steps from nearby; NaN if none."""
    replicates = stress.shape[:-1]
    stress, strength = np.atleast_2d(stress, strength)
    shapes = np.full(len(stress), guess, dtype=float)
    size = max(1, _BLOCK // (stress.shape[1] + strength.shape[1]))
    for first in range(0, len(shapes), size):
        rows = slice(first, first + size)
        shapes[rows] = _newton_steps(stress[rows], strength[rows], shapes[rows])
    return shapes.reshape(replicates)


def _newton_steps(stress: Array, strength: Array, shape: Array) -> Array:
    for _ in range(60):
        score, slope = _score(stress, shape) + _score(strength, shape)
        step = np.clip(score / np.abs(slope), -0.5, 0.5)
        shape = shape * np.exp(step)
        if not (np.abs(step) > 1e-7).any():  # The error left is the square of the last step.
            return shape
    return np.where(np.abs(step) > 1e-7, np.nan, shape)


def _score(v: Array, shape: Array) -> Array:
    """Return one sample's part of the score, and the derivative of that part in log a."""
    n, w = v.shape[-1], shape[:, None] * v
    r = 1 / np.expm1(w)
    b = n / np.log1p(r).sum(axis=-1)
    pulls = w * r
    pull, total = pulls.sum(axis=-1), w.sum(axis=-1)
    score = n + (b - 1) * pull - total
    slope = (b - 1) * (pull - np.vecdot(pulls, w + pulls)) - total + (b * pull) ** 2 / n
    return np.array([score, slope])


def _sides(point: Point) -> tuple[Array, Array]:
    """Return the two sides of the likelihood equation, whose difference is the score."""
    left: Real = 0.0
    right: Real = 0.0
    for v in point[:2]:
        w = np.expand_dims(point.shape, -1) * v
        pull = (w / np.expm1(w)).sum(axis=-1)
        left = left + v.shape[-1] + rate(v, point.shape) * pull
        right = right + w.sum(axis=-1) + pull
    return left, right


def sensitivities(point: Point) -> tuple[Array, Array, Array]:
    """Return the derivatives of log b_stress, log b_strength and the score in each log v.

    All three depend on a and v through a v alone, so each row sums to the derivative in log a.
    """
    rates, scores = [], []
    for v in point[:2]:
        w, b = np.expand_dims(point.shape, -1) * v, rate(v, point.shape)[..., None]
        pull = w / np.expm1(w)
        rates.append(b * pull / v.shape[-1])
        through_b = b * pull.sum(axis=-1, keepdims=True) * rates[-1]
        scores.append((b - 1) * pull * (1 - w - pull) - w + through_b)
    return _joined(rates, scores)


def differences(point: Point, moved: Point) -> tuple[Array, Array, Array]:
    """Return roughly how those three change as each value alone goes to its place in `moved`."""
    rates, scores = [], []
    for v, new in zip(point[:2], moved[:2], strict=True):
        w, new_w, b = point.shape * v, point.shape * new, rate(v, point.shape)
        pull, new_pull = w / np.expm1(w), new_w / np.expm1(new_w)
        rates.append(b * (hazards(v, point.shape) - hazards(new, point.shape)) / len(v))
        scores.append((b - 1) * (new_pull - pull) - (new_w - w) + b * pull.sum() * rates[-1])
    return _joined(rates, scores)


def _joined(rates: list[Array], scores: list[Array]) -> tuple[Array, Array, Array]:
    first, second = rates
    return (
        np.concatenate([first, 0 * second], axis=-1),
        np.concatenate([0 * first, second], axis=-1),
        np.concatenate(scores, axis=-1),
    )
