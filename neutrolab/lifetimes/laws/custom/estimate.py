"""Maximum likelihood for a family in which nothing is known of what each parameter does."""

from collections.abc import Callable
from dataclasses import fields
from itertools import product

import numpy as np

from neutrolab.errors import InputError, LimitError, NoEstimateError
from neutrolab.lifetimes.fitting.data import LifeData, count_failures
from neutrolab.lifetimes.fitting.fit import (
    Fit,
    confirmed_peak,
    no_estimate,
    require_information,
    rough_log_times,
)
from neutrolab.lifetimes.fitting.likelihood import (
    KEEP_DIGITS,
    ROUGHEST,
    natural,
    outermost,
    surface,
    working,
)
from neutrolab.lifetimes.fitting.positions import plotting_positions
from neutrolab.lifetimes.fitting.profile import thinned
from neutrolab.lifetimes.laws.fixed_shape import Exponential
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Array, plain
from neutrolab.numbers.descent import descend

MOST_PARAMETERS = 6
_STARTS = 8
# Moves in the logarithm of a parameter: fine ones, and ones that reach any unit of time.
_MOVES = np.r_[0.03, 0.1, 0.25, 0.5, 1:30:1.0, 30:150:3.0]
_MOVES = np.r_[0, _MOVES, -_MOVES]


def fit_by_search(family: type[Lifetime], data: LifeData) -> Fit:
    """Climb the likelihood from several curves that pass near the data, and keep the best."""
    size = len(fields(family))
    if size > MOST_PARAMETERS:
        raise LimitError(f"a fit takes at most {MOST_PARAMETERS} parameters, not {size}")
    require_information(family, data, spread=size > 1)
    few = _sampled(data, 2000)
    starts, units = _starts(family, _sampled(data, 100))
    loglik, failures = surface(family, few), count_failures(few)
    moves, costs = descend(
        lambda x, rows: -loglik(starts[rows, None] + x * units[rows, None]) / failures,
        0 * starts,
        stride=1e-3,
        gain=1e-7,
        rounds=60,
    )
    if not np.isfinite(costs).any():
        family(*natural(family, starts[0]))  # If the function is no law, this says why.
        raise no_estimate(
            family,
            "no values of the parameters were found under which all the data could occur; check "
            f"that the times lie within its support. If some are tiny, {KEEP_DIGITS}",
        )
    best = np.argmin(costs)
    guess, unit = starts[best] + moves[best] * units[best], units[best]
    loglik, failures = surface(family, data), count_failures(data)

    def cost(move: Array) -> float:
        return -float(loglik(guess + move * unit)) / failures

    peak = _smooth_peak(cost, size)
    if peak is None:
        pairs = zip(fields(family), natural(family, guess), strict=True)
        where = ", ".join(f"{field.name} = {x:.4g}" for field, x in pairs)
        if family._roughness(outermost(data), *natural(family, guess)) > ROUGHEST / 100:
            raise InputError(
                f"near {where}, the {family.__name__} function has too few digits at the first or "
                "the last failure, or its support ends there. The likelihood may have no peak; to "
                f"look further, {KEEP_DIGITS}"
            )
        raise no_estimate(
            family,
            f"the likelihood has no smooth peak. It was highest near {where}, and is level there, "
            "or rises to the edge of what the parameters or the support allow; try a law with "
            "fewer parameters",
        )
    point, axes = guess + peak[0] * unit, unit[:, None] * peak[1]
    try:
        law = family(*natural(family, point))
    except InputError as error:
        raise NoEstimateError(f"the best fit cannot be used: {error}") from None
    return Fit(law, plain(loglik(point)), axes @ axes.T / failures, data)


def _smooth_peak(cost: Callable[[Array], float], size: int) -> tuple[Array, Array] | None:
    """Return the `confirmed_peak` near the origin, if it curves alike over two strides.

    One that rounding has made, on a likelihood that is all but level, does not.
    """
    origin = np.zeros(size)
    # A long stride sees past rounding in the function, and a short one fits beside a cliff.
    for stride in 1e-3, 1e-2, 1e-4:
        if peak := confirmed_peak(cost, origin, np.eye(size), origin, stride, 1e-4):
            point, axes = peak
            steps = 0.6 * stride * axes.T
            bends = [cost(point + x) + cost(point - x) - 2 * cost(point) for x in steps]
            if np.allclose(bends, (0.6 * stride) ** 2, rtol=0.1, atol=0):
                return peak
    return None


def _sampled(data: LifeData, rows: int) -> LifeData:
    """Return thinned records, with the earliest and the latest, which the support must hold."""
    if (few := thinned(data, rows)) is data:
        return data
    used = np.flatnonzero(data.count)
    outer = used[[data.upper[used].argmin(), data.lower[used].argmax()]]
    return LifeData(
        np.r_[few.lower, data.lower[outer]],
        np.r_[few.upper, data.upper[outer]],
        np.r_[few.count, 1, 1],
        entry=np.r_[few.entry, data.entry[outer]],
    )


def _starts(family: type[Lifetime], data: LifeData) -> tuple[Array, Array]:
    """Return rows of working parameters to start from, and a natural size of step for each."""
    times, failed, _ = plotting_positions(data, Exponential(np.exp(rough_log_times(data)[0])))
    picks = np.unique(np.linspace(0, len(times) - 1, 7).round().astype(int))
    s, heights = np.log(times[picks]), np.log(-np.log1p(-np.clip(failed[picks], 1e-12, 0.999)))

    def curve(parameters: Array, later: float = 0) -> Array:
        """Return the log cumulative hazard at those times, with parameters on the last axis."""
        columns = np.moveaxis(parameters, -1, 0)[..., None]
        return np.nan_to_num(
            np.log(-family._log_sf(s + later, *columns)), nan=99, posinf=99, neginf=-99
        )

    def misfit(parameters: Array) -> Array:
        found = curve(parameters)
        # At absurd values, rounding makes a staircase of the curve, which may fit by accident.
        rising = (curve(parameters, 1e-6) > found).any(axis=-1)
        sound = rising & family._allows(s, *np.moveaxis(parameters, -1, 0))
        return np.where(sound, np.square(found - heights).sum(axis=-1), np.inf)

    signed = np.array([f.name in family._unbounded for f in fields(family)])
    choices = [(0.4, 2.5, -0.2) if negative else (0.4, 2.5) for negative in signed]
    points = np.array(list(product(*choices)))
    points = points[np.random.default_rng(0).permutation(len(points))[: 2 * _STARTS]]
    # A change in the unit of time moves one parameter, or two together.
    ways = [x for x in product([0, 1, -1], repeat=len(signed)) if 0 < np.count_nonzero(x) <= 2]
    ways = [x for x in ways if x > tuple(-i for i in x)]
    tried = [points]
    for _ in range(3):
        for way in sorted(ways, key=np.count_nonzero):
            trials = points[:, None] * np.exp(_MOVES[:, None] * way)
            misses = misfit(trials) * (1 + abs(_MOVES) / 100)  # A long move must earn its length.
            points = trials[np.arange(len(points)), misses.argmin(axis=1)]
            tried.append(points)
    # A curve that passes close may still end before the last time, so earlier ones stay in hand.
    found = working(family, list(np.vstack(tried).T)).T
    found = np.unique(found, axis=0)
    found = found[np.argsort(-surface(family, data)(found))[:_STARTS]]
    return found, _units(curve, np.transpose(natural(family, found.T)), signed)


def _units(curve: Callable[[Array], Array], points: Array, signed: Array) -> Array:
    """Return the step in each working parameter that moves the curve by about 1."""
    units, steps = np.ones(points.shape), 2.0 ** np.arange(-120, 120)
    for i, axis in enumerate(np.eye(len(signed))):
        sizes = steps[:, None] * axis * (1 if signed[i] else points[:, None])
        far = abs(curve(points[:, None] + sizes) - curve(points)[:, None]).max(axis=-1) > 1
        units[:, i] = np.where(far.any(axis=1), steps[far.argmax(axis=1)], 1)
    return np.where(signed, units, np.minimum(units, 1))
