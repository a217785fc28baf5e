"""The time at which a coherent system's reliability falls to a target."""

from collections.abc import Callable
from typing import Any

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Array, Real, common_shape, plain, real
from neutrolab.numbers.interval import ends, hull
from neutrolab.systems.engine.diagram import FAILS, Diagram
from neutrolab.systems.measures.parts import Parts, bare, chances, per_part


def window(diagram: Diagram, parts: Parts, target: Real, levels: dict[str, Real]) -> Any:
    """Return the first time at which reliability is at or below `target`, or their range."""
    goal = real(target, "the target", 0, 1)
    if ((goal == 0) | (goal == 1)).any():
        raise InputError("the target must lie strictly between 0 and 1, as 0.9 does")
    first = _time(diagram, parts, goal, levels, 0)
    if any(chances(parts, 1, levels).imprecise):
        return hull(first, _time(diagram, parts, goal, levels, 1))
    return first


def _time(diagram: Diagram, parts: Parts, goal: Array, levels: dict[str, Real], end: int) -> Real:
    """Return the time for the lower curve (`end` 0) or the upper (1)."""

    def margin(given: Parts, t: Real) -> Array:
        """Return reliability less the goal, from whichever of R and 1 − R is the smaller there."""
        p, q = chances(given, t, levels).at(end)
        common_shape([*p, goal])  # Refuses arrays that do not match.
        high = goal > 0.5
        if not high.any():
            return diagram.probability(p, q) - goal
        by_failure = (1 - goal) - diagram.probability(p, q, FAILS)
        if high.all():
            return by_failure
        return np.where(high, by_failure, diagram.probability(p, q) - goal)

    def unworn(t: Real) -> Parts:
        """Return the parts with each law perfect until its last possible age, and failed after."""

        def one(part: Any) -> Any:
            law = bare(part)
            return (
                1.0 * (t < ends(law.ppf(1, **levels))[end]) if isinstance(law, Lifetime) else part
            )

        return dict(zip(parts, per_part(parts, one), strict=True))

    # Levels this close are equal but for rounding, as 0.9 * 0.9 and 0.81 are.
    slack = np.minimum(8 * np.spacing(goal), 1e-3 * np.minimum(goal, 1 - goal))
    at_start = margin(parts, 0.0)
    time = _crossing(lambda t: margin(parts, t) > 0, at_start.shape)
    if (levels_off := abs(margin(parts, np.inf)) <= slack).any():
        # The curve's floor is the goal. Only laws with a last age bring it all the way down.
        last = _crossing(lambda t: margin(unworn(t), t) > slack, at_start.shape)
        time = np.where(levels_off, last, time)
    return plain(np.where(at_start <= slack, 0, time))


def _crossing(is_above: Callable[[Array], Array], shape: tuple[int, ...]) -> Array:
    """Return the first time at which a falling curve is no longer above its goal; inf if never."""
    low, high = np.full(shape, -700.0), np.full(shape, 700.0)
    # Each round is one replay of the structure, so try many times in it instead of bisecting.
    for _ in range(8):
        grid = np.linspace(low, high, 129)
        above = is_above(np.exp(grid)).sum(axis=0)[None]
        low, high = (np.take_along_axis(grid, np.clip(above + i, 0, 128), 0)[0] for i in (-1, 0))
    return np.select([high == -700, low == 700], [0, np.inf], np.exp(high))
