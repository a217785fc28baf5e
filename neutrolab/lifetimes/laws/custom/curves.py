"""A law's quantiles, support and hazard rate, from its log survival alone.

Each function takes `log_sf(s, *parameters)`, where s is log time, and arguments that broadcast.
"""

from collections.abc import Sequence

import numpy as np

from neutrolab.lifetimes.law import log1mexp
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.ranges import Function

#: Log times from the least positive float to the greatest, closest together around t = 1.
LOG_TIMES = 709 * np.sinh(np.linspace(-5, 5, 65)) / np.sinh(5)

# Stencils for a derivative in log time, tried in turn: the step, and how many steps the middle
# lies to the right. Long steps see past rounding, short ones fit beside a kink, the last on one.
_STENCILS = [(1e-3, 0), (0.02, 0), (6e-5, 0), (4e-6, 0), (2e-7, 0), (1e-8, 0), (1e-9, 0), (1e-7, 2)]
# The nodes are uneven, so that a function that rounding has made a staircase cannot look straight.
_NODES = np.array([-2, -(0.7**0.5), 0, 1.3**0.5, 4.3**0.5])
_POWERS = np.linalg.inv(np.vander(_NODES, increasing=True))
_SETTLED, _USABLE = 1e-8, 1e-3  # Relative errors of a derivative.
# The chances of failure from which a lost early tail may be continued.
_ANCHORS = np.array([1e-100, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3, 0.01, 0.03, 0.1, 0.3])


def chosen(mask: Array, values: Sequence[Real]) -> list[Array]:
    """Return the elements of each value that the mask picks."""
    return [np.broadcast_to(x, mask.shape)[mask] for x in values]


def widened(values: Sequence[Real]) -> list[Array]:
    """Return each value with a new last axis."""
    return [np.asarray(x)[..., None] for x in values]


def log_odds(log_sf: Real) -> Array:
    """Return log(cdf / sf), which rises with time and treats both tails alike."""
    return log1mexp(log_sf) - log_sf


def bracket(
    log_sf: Function, odds: Real, parameters: Sequence[Real], within: float = 1e-14
) -> tuple[Array, Array, Array]:
    """Return the log time at which the log odds reach `odds`, and times just before and after.

    The first is infinite where no float is small or large enough. It is found to `within`.
    """
    from scipy.optimize.elementwise import find_root

    def excess(s: Array, goal: Array, *values: Array) -> Array:
        return np.clip(log_odds(log_sf(s, *values)) - goal, -1e4, 1e4)

    reached = log_odds(log_sf(LOG_TIMES, *widened(parameters))) >= np.asarray(odds)[..., None]
    first = np.where(reached.any(axis=-1), reached.argmax(axis=-1), len(LOG_TIMES))
    start, stop = (LOG_TIMES[np.clip(first + i, 0, len(LOG_TIMES) - 1)] for i in (-1, 0))
    tolerances = {"xatol": within, "fatol": 1e-12}
    found = find_root(excess, (start, stop), args=(odds, *parameters), tolerances=tolerances)
    root = np.select([first == 0, first == len(LOG_TIMES)], [-np.inf, np.inf], found.x)
    before, after = (np.where(start < stop, end, start) for end in found.bracket)
    return root, before, after


def log_time(log_sf: Function, hazard: Real, parameters: Sequence[Real]) -> Array:
    """Return the log time at which the cumulative hazard reaches a positive, finite value."""
    return bracket(log_sf, log_odds(-hazard), parameters)[0]


def tail(log_sf: Function, side: int, parameters: Sequence[Real]) -> tuple[Array, Array]:
    """Return how far the early (`side` -1) or late (1) tail can be followed.

    That is the last log time before its probability rounds to 0, and -log of that probability.
    """
    root, before, after = bracket(log_sf, side * 690.0, parameters)
    inner = before if side > 0 else after
    depth = side * log_odds(log_sf(inner, *parameters))
    return inner, np.where(abs(side * log_odds(log_sf(root, *parameters)) - 690) < 1, 690, depth)


def support_end(log_sf: Function, side: int, parameters: Sequence[Real]) -> Array:
    """Return the log of the first (`side` -1) or the last (1) age at which a unit can fail.

    Where the tail ends, its quantiles close in on one time. Where it only rounds to 0, they do not.
    """
    last, depth = tail(log_sf, side, parameters)
    odds = side * depth[..., None] * np.array([1 / 3, 2 / 3])
    near, far = np.moveaxis(bracket(log_sf, odds, widened(parameters))[0], -1, 0)
    return np.where(abs(last - far) <= 0.2 * abs(far - near) + 1e-12, last, side * np.inf)


def log_hazard(log_sf: Function, s: Real, parameters: Sequence[Real]) -> Array:
    """Return the log hazard rate, from the right; NaN late in a tail that is lost to rounding.

    Before the earliest time that the function resolves, the chance of failure is continued as a
    power of time. That gives the limit at time 0.
    """
    slope, error = hazard_slope(log_sf, s, parameters)
    found = np.where(error <= _USABLE, np.log(slope) - s, np.nan)
    hazard = -log_sf(s, *parameters)
    rough = (error >= _USABLE) | ((error > _SETTLED) & (hazard < 1e-9))
    if (early := rough & (hazard < 0.1)).any():
        at, measured, doubt, *values = chosen(early, [s, found, error, *parameters])
        log_pdf, anchor, linear = _continued(log_sf, at, values)
        # A density that starts level is continued more exactly than a rough one is measured.
        better = (at < anchor) & (linear | (doubt >= _USABLE))
        found[early] = np.where(better | np.isnan(measured), log_pdf + hazard[early], measured)
    return found


def _continued(log_sf: Function, s: Array, parameters: list[Array]) -> tuple[Array, Array, Array]:
    """Return the log density, the log time that it is continued from, and whether it is linear."""
    # Many times share their parameters, and so the point that they are continued from.
    distinct, rows = np.unique(parameters, axis=1, return_inverse=True)
    columns, rows = widened(list(distinct)), rows.ravel()
    anchors = bracket(log_sf, log_odds(np.log1p(-_ANCHORS)), columns, within=1e-8)[0]
    # Rounding error can look small at one time by luck, but hardly at three.
    slopes, errors = hazard_slope(log_sf, anchors + np.reshape([0, 0.1, 0.2], (3, 1, 1)), columns)
    errors, hazards = errors.max(axis=0), -log_sf(anchors, *columns)
    powers = slopes[0] / np.expm1(hazards)
    drifts = abs(np.diff(powers))
    # Take the earliest anchor that is exact enough. Where the power drifts, earliness counts more.
    enough = np.fmin(np.fmax(drifts / 100, 1e-5), 1e-4)
    first = np.argmin(np.fmax(errors[:, :-1] / enough, 1), axis=1)[rows]
    log_pdfs = np.log(slopes[0]) - hazards - anchors
    anchor, log_pdf, power = (x[rows, first] for x in (anchors, log_pdfs, powers))
    # A power that is closing in on 1 belongs to a density that starts level, or on a slant.
    doubt = 1e-9 + 10 * errors[rows, first] + drifts[rows, first] / 5 + 100 * _ANCHORS[first]
    linear = abs(power - 1) < np.minimum(doubt, 0.5)
    slanted = np.log1p((2 - 2 / power) * np.expm1(s - anchor))
    return log_pdf + np.where(linear, slanted, (power - 1) * (s - anchor)), anchor, linear


def hazard_slope(log_sf: Function, s: Real, parameters: Sequence[Real]) -> tuple[Array, Array]:
    """Return the derivative of the cumulative hazard in log time, and its relative error."""
    shape = np.broadcast_shapes(*map(np.shape, [s, *parameters]))
    slope, error, going = np.zeros(shape), np.full(shape, np.inf), np.ones(shape, bool)
    for step, shift in _STENCILS:
        at, *values = chosen(going, [s, *parameters])
        hazards = -log_sf(at + step * (_NODES[:, None] + shift), *values)
        first, middle, last = hazards[::2]
        _, rise, _, third, fourth = _POWERS @ (hazards - middle)
        doubt = 24 * abs(fourth) / rise + (6 * third / rise) ** 2 + shift * step
        doubt = np.where(rise > 0, doubt + _grain(hazards) / rise, np.inf)
        doubt[(first == last) & (middle > 1e-3) & (middle < 10)] = _USABLE  # No failures here.
        better = 5 * doubt < error[going]  # Among noisy stencils, one looks best by luck alone.
        slope[going] = np.where(better, np.fmax(rise, 0) / step, slope[going])
        error[going] = np.where(better, doubt, error[going])
        wanted = _SETTLED if step >= 1e-3 else _USABLE / 100
        going[going] = (error[going] > wanted) & (middle < np.inf) & (last > 0)
        if not going.any():
            break
    return slope, error


def _grain(hazards: Array) -> Array:
    """Return the rounding error of cumulative hazards whose tail was found as a difference from 1.

    Such a tail is a multiple of the spacing of floats near 1, all along the first axis.
    """
    survival = np.exp(-hazards)
    small = np.minimum(survival, -np.expm1(-hazards))
    coarse = (abs(1 - (1 - small) - small) < 1e-13 * small).all(axis=0)
    return np.where(coarse, 4e-16 / survival[0], 0)
