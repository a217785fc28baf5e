"""The probability that a random stress stays below a random strength."""

from typing import Any

import numpy as np
from scipy.special import expit, ndtr

from neutrolab.errors import InputError
from neutrolab.lifetimes.law import Lifetime, quiet
from neutrolab.lifetimes.lognormal import Lognormal
from neutrolab.numbers.arrays import Real, plain
from neutrolab.numbers.interval import Interval, ends, hull
from neutrolab.numbers.ranges import checked, search_range

# Break points, as logs of a cumulative hazard, and a Gauss–Legendre rule for each piece.
_BREAKS = np.r_[-60:-12:4.0, -12:-2:1.0, -2:4.3:0.25]
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


def stress_strength(stress: Lifetime, strength: Lifetime, **levels: Real) -> Any:
    """Return P(stress < strength) for independent laws of any two families.

    Two lognormal laws, and two laws with proportional hazards (Weibull laws of one shape,
    say), have closed forms. The rest is quadrature, good to about 1e-9.

    Imprecise parameters give the true range, each varying on its own: by corners for those
    that only lengthen or shorten life, by search for a Weibull shape or a lognormal sigma.

    >>> round(stress_strength(nl.Weibull(0.5, 2), nl.Weibull(0.5, 1)), 6)
    0.414214
    """
    for role, law in (("stress", stress), ("strength", strength)):
        if not isinstance(law, Lifetime):
            raise InputError(f"the {role} must be a law such as Weibull(2, 10), not {law!r:.60}")
    box, split = checked(stress._box(levels) + strength._box(levels)), len(stress.params)

    def probability(*values: Real) -> Real:
        return np.clip(_precise(stress, values[:split], strength, values[split:]), 0, 1)

    def pushed(direction: int) -> list[Any]:
        effects = [-effect for effect in stress._effects] + list(strength._effects)
        return [
            ends(side)[effect * direction > 0] if effect else side
            for side, effect in zip(box, effects, strict=True)
        ]

    with quiet():
        if not any(isinstance(side, Interval) for side in box):
            return plain(probability(*box))
        worst, best = (search_range(probability, pushed(direction)) for direction in (-1, 1))
        return hull(worst.lower, best.upper)


def _precise(stress: Lifetime, x: tuple, strength: Lifetime, y: tuple) -> Real:
    if isinstance(stress, Lognormal) and isinstance(strength, Lognormal):
        return ndtr((y[0] - x[0]) / np.hypot(x[1], y[1]))
    x, y = (tuple(np.expand_dims(value, -1) for value in values) for values in (x, y))
    # Each law's break points, on the other's scale of log cumulative hazard.
    seen = np.log(-stress._log_sf(strength._log_time(np.exp(_BREAKS), *y), *x))
    ratio = seen - _BREAKS
    if np.ptp(ratio, axis=-1).max() < 1e-11:
        return expit(ratio.mean(axis=-1))  # Hazards in the ratio c to 1 give c / (1 + c).
    theirs = np.log(-strength._log_sf(stress._log_time(np.exp(_BREAKS), *x), *y))
    # Pieces cut at both laws' quantiles resolve both, whatever their scales or singularities.
    breaks = np.concatenate(np.broadcast_arrays(_BREAKS, theirs), axis=-1)
    breaks = np.sort(np.clip(breaks, _BREAKS[0], _BREAKS[-1]), axis=-1)
    half, total = np.diff(breaks) / 2, 0.0
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        hazard = np.exp(breaks[..., :-1] + half * (1 + node))
        beaten = -np.expm1(stress._log_sf(strength._log_time(hazard, *y), *x))
        total += weight * (half * beaten * hazard * np.exp(-hazard)).sum(axis=-1)
    return total
