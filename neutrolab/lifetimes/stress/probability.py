"""The probability that a random stress stays below a random strength."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, cast

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.law import pushed_range, quiet
from neutrolab.lifetimes.laws.adapt import as_law
from neutrolab.lifetimes.laws.custom.law import Custom
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.stress.quadrature import chance
from neutrolab.numbers.arrays import Array, plain
from neutrolab.numbers.containers import common_labels
from neutrolab.numbers.descent import lowest
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.ranges import Function, checked
from neutrolab.numbers.types import Level, Result, given_levels

if TYPE_CHECKING:
    from scipy.stats.distributions import rv_frozen


def stress_strength(
    stress: Lifetime | Fit | rv_frozen,
    strength: Lifetime | Fit | rv_frozen,
    *,
    failure: bool = False,
    alpha: Level = None,
    beta: Level = None,
    gamma: Level = None,
) -> Result:
    """Return P(stress < strength) for independent laws of any two families.

    Two lognormal laws, and two laws with proportional hazards (Weibull laws of one shape,
    say), have closed forms. The rest is quadrature, good to about eight significant digits
    for probabilities down to 1e-280, or as far as a `family`'s own function keeps its tails.

    Imprecise parameters give the true range, each varying on its own: by corners for those
    that only lengthen or shorten life, by search for the rest, such as a Weibull shape.
    That search descends from a grid, and could miss a second peak narrower than the grid.

    Parameters
    ----------
    stress, strength : Lifetime, Fit or frozen SciPy law
        The two laws.
    failure : bool, optional
        Return the chance of failure, P(stress > strength), instead. It is worked out directly,
        so it keeps its digits where the reliability rounds to 1.
    alpha, beta, gamma : float or array_like, optional
        The levels at which Trapezoids are cut. With none, each counts as its whole support.

    Returns
    -------
    float, ndarray or Interval
        An Interval if any parameter is imprecise. Arrays of parameters and levels broadcast.

    Examples
    --------
    >>> round(stress_strength(nl.Weibull(0.5, 2), nl.Weibull(0.5, 1)), 6)
    0.414214
    >>> f"{stress_strength(nl.Weibull(9, 1), nl.Weibull(9, 100), failure=True):.3g}"
    '1e-18'
    >>> stress_strength(nl.Exponential(nl.Triangle(1, 2, 5)), nl.Exponential(6), alpha=0.5)
    Interval(0.631579, 0.8)
    """
    stress, strength = as_law(stress), as_law(strength)
    for role, law in (("stress", stress), ("strength", strength)):
        if not isinstance(law, Lifetime):
            raise InputError(f"the {role} must be a law such as Weibull(2, 10), not {law!r:.60}")
    common_labels({"the stress": stress, "the strength": strength})
    if failure:
        stress, strength = strength, stress
    levels = given_levels(alpha, beta, gamma)
    box = checked(stress._box(levels) + strength._box(levels))
    probability = partial(chance, stress, strength)
    with quiet():
        if not any(isinstance(side, Interval) for side in box):
            return plain(probability(*box))
        effects = [-effect for effect in stress._effects] + list(strength._effects)
        custom = isinstance(stress, Custom) or isinstance(strength, Custom)
        least = Custom._least if custom else _least
        return cast(Result, pushed_range(least, probability, box, effects))


def _least(function: Function, box: list[Any]) -> Array:
    """Search the spreads of built-in laws, in which the probability turns seldom and slowly."""
    return lowest(function, box, gain=1e-12, cells=49)[0]
