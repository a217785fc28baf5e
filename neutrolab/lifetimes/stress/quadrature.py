"""P(stress < strength) for precise laws, many at once.

It is an integral over the strength's cumulative hazard, which is a unit exponential variable.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtr

from neutrolab.lifetimes.laws.custom.law import Custom
from neutrolab.lifetimes.laws.kumaraswamy import Kumaraswamy
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.laws.lognormal import Lognormal
from neutrolab.numbers.arrays import Array, Real

# Break points, as logs of a cumulative hazard, and a Gauss–Legendre rule for each piece.
_BREAKS = np.r_[-60:-12:4.0, -12:-2:1.0, -2:4.3:0.25]
_FAR_BREAKS = np.r_[-700:-60:4.0, _BREAKS[_BREAKS < 3.4], np.log(np.r_[32:745:6.0])]
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
# The rarer the event, the further out in both tails it happens. These are ever longer runs of
# breaks, each with the least probability that it resolves.
_REACHES = [
    (_BREAKS, 1e-12),
    (_FAR_BREAKS[(_FAR_BREAKS >= -160) & (np.log(160) >= _FAR_BREAKS)], 1e-50),
    (_FAR_BREAKS, 0.0),
]
_NEGLIGIBLE = 1e-13  # A piece whose ends fix its part to this share of the result needs no rule.
_BLOCK = 256  # Pairs of laws that are integrated at once, to stay in the processor's cache.


class _Laws(NamedTuple):
    """Precise laws of one family."""

    family: Lifetime
    #: The axes are the parameter and the law.
    values: Array

    def take(self, which: Array | slice) -> "_Laws":
        return _Laws(self.family, self.values[:, which])


def chance(stress: Lifetime, strength: Lifetime, *values: Real) -> Array:
    """Return P(stress < strength) at these values of the stress's parameters, then the other's."""
    if isinstance(stress, Lognormal) and isinstance(strength, Lognormal):
        mu, sigma, other_mu, other_sigma = values
        return ndtr((other_mu - mu) / np.hypot(sigma, other_sigma))
    table = np.array(np.broadcast_arrays(*values), dtype=float)
    columns, split = table.reshape(len(values), -1), len(stress.params)
    stresses, strengths = _Laws(stress, columns[:split]), _Laws(strength, columns[split:])
    found = np.empty(columns.shape[1])
    for first in range(0, len(found), _BLOCK):
        block = slice(first, first + _BLOCK)
        found[block] = _chances(stresses.take(block), strengths.take(block))
    return found.reshape(table.shape[1:])


def _chances(stress: _Laws, strength: _Laws) -> Array:
    # A custom law's quantiles are slow to find, so the other's serve where they can.
    swapped = isinstance(strength.family, Custom) and not isinstance(stress.family, Custom)
    inner, outer = (strength, stress) if swapped else (stress, strength)
    found = np.zeros(stress.values.shape[1])
    wanted = np.ones(len(found), bool)
    for breaks, enough in _REACHES:
        if wanted.any():
            found[wanted] = _integral(inner.take(wanted), outer.take(wanted), breaks, swapped)
        wanted &= found < enough
    return found


def _integral(inner: _Laws, outer: _Laws, breaks: Array, swapped: bool) -> Array:
    """Return the chance that `inner` fails first, or if `swapped` that `outer` does.

    The integrand is that chance, given the cumulative hazard at which `outer` fails.
    """

    def integrand(inner_hazard: Array) -> Array:
        return np.exp(-inner_hazard) if swapped else -np.expm1(-inner_hazard)

    levels = np.exp(breaks)
    reached = _at_levels(inner, outer, levels)
    ratios = np.log(reached) - breaks
    proportional = np.ptp(ratios, axis=1) < 1e-11

    # Pieces cut at both laws' quantiles resolve both, whatever their scales or singularities.
    # The two hazards rise together, so sorting each on its own keeps them paired.
    cuts = np.clip(_merged(levels, _at_levels(outer, inner, levels)), levels[0], levels[-1])
    heights = integrand(_merged(levels, reached))
    mass = np.exp(-cuts[:, :-1]) * -np.expm1(-np.diff(cuts))
    means = (heights[:, :-1] + heights[:, 1:]) / 2

    law, piece = np.nonzero(_in_doubt(mass, heights) & ~proportional[:, None])
    start, stop = cuts[law, piece], cuts[law, piece + 1]
    hazards = start * np.exp(np.log(stop / start) * (1 + _NODES[:, None]) / 2)
    density = hazards * np.exp(start - hazards)
    times = outer.family._log_time(hazards, *outer.values[:, law])
    inside = integrand(_hazard_when(inner.take(law), outer.take(law), hazards, times))
    means[law, piece] = (_WEIGHTS @ (density * inside)) / (_WEIGHTS @ density)

    # These add up to 1 but for rounding, which would swamp a small chance of failure.
    holds, fails = np.vecdot(mass, means), np.vecdot(mass, 1 - means)
    # Hazards in the ratio c to 1 give c / (1 + c).
    exact = expit(-ratios.mean(axis=1) if swapped else ratios.mean(axis=1))
    return np.where(proportional, exact, holds / (holds + fails))


def _merged(levels: Array, rows: Array) -> Array:
    """Return each row with the levels among its values, in order."""
    return np.sort(np.concatenate(np.broadcast_arrays(levels, rows), axis=1), axis=1)


def _in_doubt(mass: Array, heights: Array) -> Array:
    """Return which pieces need the rule. On the rest, a monotone integrand's ends are enough."""
    least = np.minimum(heights[:, :-1], heights[:, 1:])
    most = np.maximum(heights[:, :-1], heights[:, 1:])
    holds, fails = np.vecdot(mass, least), np.vecdot(mass, 1 - most)
    # A result near 1 is wanted to its last digit, and there is no use in going past that.
    allowed = _NEGLIGIBLE * np.minimum(holds, fails + 1e-4)
    return mass * (most - least) > allowed[:, None]


def _at_levels(laws: _Laws, others: _Laws, levels: Array) -> Array:
    """Return each law's cumulative hazard, in a row, as the other's reaches each level."""
    if isinstance(others.family, Custom):  # Its quantiles are slow, and a search repeats its laws.
        distinct, which = np.unique(others.values, axis=1, return_inverse=True)
        times = others.family._log_time(levels[:, None], *distinct)[:, which.ravel()]
    else:
        times = others.family._log_time(levels[:, None], *others.values)
    return _hazard_when(laws, others, levels[:, None], times).T


def _hazard_when(laws: _Laws, others: _Laws, hazards: Array, log_times: Array) -> Array:
    """Return each law's cumulative hazard at the times when the other's reaches `hazards`."""
    found = 0 - laws.family._log_sf(log_times, *laws.values)
    if isinstance(laws.family, Kumaraswamy) and isinstance(others.family, Kumaraswamy):
        # That time can be too close to 1 for even its logarithm. There 1 - t ** a is a (1 - t).
        (a, b), (other_a, other_b) = laws.values, others.values
        closeness = hazards / other_b
        return np.where(closeness > 600, b * (closeness - np.log(a / other_a)), found)
    return found
