"""The probability that a random stress stays below a random strength."""

from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import expit, ndtr

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.law import pushed_range, quiet
from neutrolab.lifetimes.laws.adapt import as_law
from neutrolab.lifetimes.laws.custom.law import Custom
from neutrolab.lifetimes.laws.kumaraswamy import Kumaraswamy
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.laws.lognormal import Lognormal
from neutrolab.numbers.arrays import Array, Real, plain
from neutrolab.numbers.containers import common_labels
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.ranges import checked

if TYPE_CHECKING:
    from scipy.stats.distributions import rv_frozen

# Break points, as logs of a cumulative hazard, and a Gauss–Legendre rule for each piece.
_BREAKS = np.r_[-60:-12:4.0, -12:-2:1.0, -2:4.3:0.25]
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
# A probability below _RARE comes from further out in both tails than those breaks reach.
_RARE = 1e-12
_FAR_BREAKS = np.r_[-700:-60:4.0, _BREAKS[_BREAKS < 3.4], np.log(np.r_[32:745:6.0])]


def stress_strength(
    stress: "Lifetime | Fit | rv_frozen",
    strength: "Lifetime | Fit | rv_frozen",
    *,
    failure: bool = False,
    **levels: Real,
) -> Any:
    """Return P(stress < strength) for independent laws of any two families.

    Two lognormal laws, and two laws with proportional hazards (Weibull laws of one shape,
    say), have closed forms. The rest is quadrature, good to about eight significant digits
    for probabilities down to 1e-280, or as far as a `family`'s own function keeps its tails.

    Imprecise parameters give the true range, each varying on its own: by corners for those
    that only lengthen or shorten life, by search for the rest, such as a Weibull shape.
    That search closes in from a grid, and could miss a second peak narrower than the grid.

    Parameters
    ----------
    stress, strength : Lifetime, Fit or frozen SciPy law
        The two laws.
    failure : bool, optional
        Return the chance of failure, P(stress > strength), instead. It is worked out directly,
        so it keeps its digits where the reliability rounds to 1.
    **levels
        `alpha`, `beta` and `gamma`, to cut Trapezoids.

    Returns
    -------
    float, array or Interval

    Examples
    --------
    >>> round(stress_strength(nl.Weibull(0.5, 2), nl.Weibull(0.5, 1)), 6)
    0.414214
    >>> f"{stress_strength(nl.Weibull(9, 1), nl.Weibull(9, 100), failure=True):.3g}"
    '1e-18'
    """
    stress, strength = as_law(stress), as_law(strength)
    for role, law in (("stress", stress), ("strength", strength)):
        if not isinstance(law, Lifetime):
            raise InputError(f"the {role} must be a law such as Weibull(2, 10), not {law!r:.60}")
    common_labels({"the stress": stress, "the strength": strength})
    if failure:
        stress, strength = strength, stress
    box, split = checked(stress._box(levels) + strength._box(levels)), len(stress.params)

    def probability(*values: Real) -> Real:
        return _precise(stress, values[:split], strength, values[split:])

    effects = [-effect for effect in stress._effects] + list(strength._effects)
    least = (stress if isinstance(stress, Custom) else strength)._least
    with quiet():
        if not any(isinstance(side, Interval) for side in box):
            return plain(probability(*box))
        return pushed_range(least, probability, box, effects)


def _precise(stress: Lifetime, x: tuple, strength: Lifetime, y: tuple) -> Real:
    if isinstance(stress, Lognormal) and isinstance(strength, Lognormal):
        return ndtr((y[0] - x[0]) / np.hypot(x[1], y[1]))
    x, y = (tuple(np.expand_dims(value, -1) for value in values) for values in (x, y))
    ratio = np.log(_hazard_when(stress, x, strength, y, np.exp(_BREAKS))) - _BREAKS
    if np.ptp(ratio, axis=-1).max() < 1e-11:
        return expit(ratio.mean(axis=-1))  # Hazards in the ratio c to 1 give c / (1 + c).
    found = _integral(stress, x, strength, y, _BREAKS)
    if (rare := found < _RARE).any():
        x, y = (
            tuple(np.broadcast_to(value, (*rare.shape, 1))[rare] for value in values)
            for values in (x, y)
        )
        found[rare] = _integral(stress, x, strength, y, _FAR_BREAKS)
    return found


def _integral(stress: Lifetime, x: tuple, strength: Lifetime, y: tuple, ours: Array) -> Array:
    """Integrate over the log of the strength's cumulative hazard, in pieces cut at `ours`."""
    # A custom law's quantiles are slow to find, so the other's serve where they can.
    if swapped := isinstance(strength, Custom) and not isinstance(stress, Custom):
        stress, x, strength, y = strength, y, stress, x
    # Pieces cut at both laws' quantiles resolve both, whatever their scales or singularities.
    theirs = np.log(_hazard_when(strength, y, stress, x, np.exp(ours)))
    breaks = np.concatenate(np.broadcast_arrays(ours, theirs), axis=-1)
    breaks = np.sort(np.clip(breaks, ours[0], ours[-1]), axis=-1)
    half, holds, fails = np.diff(breaks) / 2, 0.0, 0.0
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        hazard = np.exp(breaks[..., :-1] + half * (1 + node))
        mass = weight * half * hazard * np.exp(-hazard)
        reached = _hazard_when(stress, x, strength, y, hazard)
        holds += (mass * -np.expm1(-reached)).sum(axis=-1)
        fails += (mass * np.exp(-reached)).sum(axis=-1)
    # The two add up to 1 but for the rule's error, which would swamp a small chance of failure.
    return np.array((fails if swapped else holds) / (holds + fails))


def _hazard_when(law: Lifetime, x: tuple, other: Lifetime, y: tuple, hazard: Array) -> Array:
    """Return a law's cumulative hazard at the time when the other's reaches `hazard`."""
    found = 0 - law._log_sf(other._log_time(hazard, *y), *x)
    if isinstance(law, Kumaraswamy) and isinstance(other, Kumaraswamy):
        # That time can be too close to 1 for even its logarithm. There 1 - t ** a is a (1 - t).
        (a, b), (other_a, other_b) = x, y
        closeness = hazard / other_b
        return np.where(closeness > 600, b * (closeness - np.log(a / other_a)), found)
    return found
