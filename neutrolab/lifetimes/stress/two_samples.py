"""Stress-strength reliability estimated from two Kumaraswamy samples with a common shape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, cast, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from neutrolab.errors import InputError, NoEstimateError
from neutrolab.lifetimes.law import quiet
from neutrolab.lifetimes.laws.kumaraswamy import Kumaraswamy
from neutrolab.lifetimes.stress import common_shape as common
from neutrolab.lifetimes.stress.common_shape import Point
from neutrolab.lifetimes.stress.limits import exact_limits, normal_limits, refitted, resampled
from neutrolab.lifetimes.stress.sample_range import extremes
from neutrolab.numbers.arrays import Array, Real, confidence, generator, plain, real, whole
from neutrolab.numbers.interval import Interval, ends, gathered, hull
from neutrolab.numbers.printing import record
from neutrolab.numbers.ranges import peak, spanned
from neutrolab.numbers.trapezoid import cut_value
from neutrolab.numbers.types import Parameter, Result, Seed

Method = Literal["exact", "delta", "logit", "bootstrap"]
#: Observed values, any of which may be known only to lie in an Interval.
Sample: TypeAlias = ArrayLike | Interval | Sequence[float | Interval]


@dataclass(frozen=True, eq=False, repr=False)
class StressStrengthEstimate:
    """Estimates of P(stress < strength) = b_stress / (b_stress + b_strength) and its parameters.

    `estimate_stress_strength` returns one. With interval-valued samples or an Interval shape, each
    estimate is an Interval, its range. In a Simulation, each holds one element per replicate.

    Attributes
    ----------
    reliability, unreliability : float, ndarray or Interval
        The estimates of P(stress < strength) and of P(stress > strength).
    b_stress, b_strength : float, ndarray or Interval
        The estimate of each Kumaraswamy b.
    shape : float, ndarray or Interval
        The common a, as given or as estimated.
    iterates : ndarray or None
        The fixed-point iterates of an unknown shape; for interval data, at the midpoints.

    Examples
    --------
    >>> found = nl.estimate_stress_strength([0.2, 0.4, 0.3], [0.5, 0.8, 0.6], shape=2)
    >>> round(found.b_stress, 2), round(found.b_strength, 2)
    (9.69, 1.71)
    """

    reliability: Result
    b_stress: Result
    b_strength: Result
    shape: Result
    iterates: Array | None
    #: The samples and shapes that give the smallest and the largest reliability.
    _points: tuple[Point, ...]
    #: For interval data and an unknown shape, other samples from inside the intervals.
    _surveyed: Point | None = None

    @property
    def unreliability(self) -> Result:
        """The estimate of P(stress > strength), worked out directly so that 1e-18 survives."""
        with quiet():
            values = [expit(-common.log_ratio(point)) for point in self._points]
        return _result(values, isinstance(self.reliability, Interval))

    def __repr__(self) -> str:
        return record(self, ["reliability", "unreliability", "b_stress", "b_strength", "shape"])

    def confidence_interval(
        self,
        level: float = 0.95,
        method: Method | None = None,
        *,
        resamples: int = 2000,
        seed: Seed = None,
        failure: bool = False,
    ) -> Interval:
        """Return a confidence interval for the reliability, inside [0, 1].

        Parameters
        ----------
        level : float
            The chance that the interval holds the true value.
        method : {"exact", "delta", "logit", "bootstrap"}, optional
            "exact" uses the F law of the ratio of the two b's, and is the default for a known
            shape. "delta" uses the Fisher information, which allows for an estimated shape.
            "logit" is the same on the scale of log odds; it covers better, and is the default for
            an unknown shape. "bootstrap" gives percentiles of resampled estimates.
        resamples : int
            How many the bootstrap draws, from 20 to a million.
        seed : int or numpy.random.Generator, optional
            Fixes the bootstrap's draws.
        failure : bool
            Give the interval for the unreliability instead. It keeps its digits near 0.

        Returns
        -------
        Interval
            In a Simulation, its ends hold one element per replicate.

        Raises
        ------
        NoEstimateError
            If the shape is unknown, and over a tenth of the resamples have too little spread.

        Notes
        -----
        Imprecise input gives the envelope of the intervals from precise input inside it. With a
        known shape that is the true envelope, except by "bootstrap", which resamples only the
        inputs with the least and the greatest estimate. With an unknown shape it is taken over
        the inputs that the search for the estimate's range tried, and can be a little narrow.

        Examples
        --------
        >>> found = nl.estimate_stress_strength([0.2, 0.4, 0.3], [0.5, 0.8, 0.6], shape=2)
        >>> f"{found.confidence_interval(0.9):.3f}"
        '[0.570, 0.960]'
        """
        known = self.iterates is None
        method = method or ("exact" if known else "logit")
        if method not in get_args(Method):
            raise InputError(f"method must be one of {get_args(Method)}, not {method!r}")
        if method == "exact" and not known:
            raise InputError("the exact interval needs a known shape; use 'logit' or 'bootstrap'")
        level, rng = confidence(level), generator(seed)
        tails = np.array([1 - level, 1 + level]) / 2

        def limits(point: Point) -> Sequence[Real]:
            point = point.swapped() if failure else point
            if method == "exact":
                return exact_limits(point, tails)
            if method != "bootstrap":
                return normal_limits(point, known, method, level)
            count = whole(resamples, "resamples", 20, 10**6)
            if known:
                return list(np.quantile(resampled(point, count, rng), tails, axis=-1))
            return list(np.nanquantile(refitted(point, count, rng), tails, axis=-1))

        with quiet():
            found = [limit for point in self._points for limit in limits(point)]
            if self._surveyed is not None and method != "bootstrap":
                lower, upper = limits(self._surveyed)
                found += [lower.min(), upper.max()]
        return spanned(found)


def estimate_stress_strength(
    stress: Sample,
    strength: Sample,
    shape: Parameter | None = None,
    *,
    start: float = 1.0,
    max_steps: int = 2000,
) -> StressStrengthEstimate:
    """Estimate P(stress < strength) by maximum likelihood, from two Kumaraswamy samples.

    Parameters
    ----------
    stress, strength : array_like or Interval
        Values strictly between 0 and 1: a list of numbers or Intervals, or an Interval whose ends
        are lists. Masked values are left out.
    shape : float or Interval, optional
        The a that the two laws share. If None, it is found by fixed-point iteration.
    start : float
        Where that iteration starts.
    max_steps : int
        The most steps that it may take.

    Returns
    -------
    StressStrengthEstimate
        The `reliability` and the parameters, with `confidence_interval`.

    Raises
    ------
    NoEstimateError
        If the iteration does not settle, or interval data may have no spread.

    Notes
    -----
    Ranges are exact in the data for a known shape, and found by search over an Interval shape.
    For an unknown shape they come from a search over all the values, which covers every corner of
    up to 10 intervals and climbs from the best. Each end is the estimate from some data inside
    the intervals, but is not proved to be the extreme.

    Examples
    --------
    >>> round(estimate_stress_strength([0.2, 0.4, 0.3], [0.5, 0.8, 0.6], shape=2).reliability, 3)
    0.85
    """
    x, y = _logs(stress, "stress"), _logs(strength, "strength")
    Kumaraswamy(start if shape is None else shape, 1)  # It refuses a shape that no law has.
    return estimate_from_logs(x, y, shape, start, whole(max_steps, "max_steps", 1))


def estimate_from_logs(
    stress: Any, strength: Any, shape: Any, start: float = 1.0, steps: int = 2000
) -> StressStrengthEstimate:
    """Estimate from values of -log x, which may have leading axes of replicates."""
    (x_low, x_high), (y_low, y_high) = ends(stress), ends(strength)
    shape = cut_value(shape)
    imprecise = any(isinstance(value, Interval) for value in (stress, strength, shape))
    iterates = surveyed = None
    with quiet():
        if shape is None:
            middle = (x_low + x_high) / 2, (y_low + y_high) / 2
            iterates = _settle(*middle, start, steps)
            points = [Point(*middle, iterates[-1])]
            if imprecise:
                points, surveyed = extremes(np.r_[x_low, y_low], np.r_[x_high, y_high], points[0])
        else:
            # Each b rises with the shape and with each v, that is, as any value falls.
            least, most = ends(shape)
            points = [_extreme(x_low, y_high, shape, -1), _extreme(x_high, y_low, shape, 1)]
            points += [Point(x_low, y_low, least), Point(x_high, y_high, most)]
            points = points if imprecise else points[:1]
        reliabilities = [expit(common.log_ratio(point)) for point in points]
        of_stress = [common.rate(point.stress, point.shape) for point in points]
        of_strength = [common.rate(point.strength, point.shape) for point in points]
    if not np.isfinite([reliabilities, of_stress, of_strength]).all():
        raise NoEstimateError(f"an estimate overflows at the shape {shape}; take a smaller shape")
    return StressStrengthEstimate(
        reliability=_result(reliabilities, imprecise),
        b_stress=_result(of_stress, imprecise),
        b_strength=_result(of_strength, imprecise),
        shape=_result([point.shape for point in points], imprecise) if shape is None else shape,
        iterates=iterates,
        _points=tuple(points[:2]),
        _surveyed=surveyed,
    )


def _result(values: list[Real], imprecise: bool) -> Result:
    """Return the range of an estimate's values, or else its one value."""
    return cast(Result, spanned(values) if imprecise else plain(values[0]))


def _logs(sample: Any, name: str) -> Any:
    sample = gathered(sample)
    kept = None
    if isinstance(sample, np.ma.MaskedArray) and sample.ndim == 1:
        kept, sample = ~np.ma.getmaskarray(sample), sample.compressed()
    columns = [real(end, f"a {name} value") for end in ends(sample)]
    for column in columns:
        if column.ndim != 1 or not column.size:
            raise InputError(f"the {name} sample must be a flat, non-empty list of values")
        if (outside := (column <= 0) | (column >= 1)).any():
            first = int(np.argmax(outside))
            row = first if kept is None else np.flatnonzero(kept)[first]
            raise InputError(
                f"{name} row {row + 1}: {column[first]:g} is not strictly between 0 and 1; "
                "divide the data by their known upper limit"
            )
    return hull(*-np.log(columns)) if isinstance(sample, Interval) else -np.log(columns[0])


def _settle(stress: Array, strength: Array, start: Any, steps: int) -> Array:
    iterates, settled = common.fixed_point(stress, strength, start, steps)
    if not settled.all():
        raise NoEstimateError(
            f"the iteration for the shape did not converge in {len(iterates) - 1} steps, and "
            f"stands at {iterates[-1][~settled].flat[0]:g}; the samples may show too little "
            "spread, so give the shape, or try another start or more max_steps"
        )
    return iterates


def _extreme(stress: Array, strength: Array, shape: Any, sign: int) -> Point:
    if isinstance(shape, Interval):
        side = Interval(*(np.broadcast_to(end, stress.shape[:-1]) for end in shape))
        shape = peak(lambda a: sign * common.log_ratio(Point(stress, strength, a)), side, rounds=4)
    return Point(stress, strength, shape)
