"""Stress-strength reliability estimated from two Kumaraswamy samples with a common shape."""

from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
from scipy.special import expit, fdtri

from neutrolab.errors import InputError, NoEstimateError
from neutrolab.lifetimes.fitting.wald import normal_quantile
from neutrolab.lifetimes.law import quiet
from neutrolab.lifetimes.laws.kumaraswamy import Kumaraswamy
from neutrolab.lifetimes.stress import common_shape as common
from neutrolab.lifetimes.stress.common_shape import Point
from neutrolab.lifetimes.stress.sample_range import extremes
from neutrolab.numbers.arrays import Array, Real, confidence, generator, plain, real, whole
from neutrolab.numbers.interval import Interval, ends, gathered, hull
from neutrolab.numbers.printing import record
from neutrolab.numbers.ranges import peak, spanned
from neutrolab.numbers.trapezoid import cut_value

Method = Literal["exact", "delta", "logit", "bootstrap"]


@dataclass(frozen=True, eq=False, repr=False)
class StressStrengthEstimate:
    """Estimates of P(stress < strength) = b_stress / (b_stress + b_strength) and its parameters.

    With interval-valued samples or an Interval shape, each is the range of the estimate.
    """

    reliability: Any
    b_stress: Any
    b_strength: Any
    shape: Any
    #: The fixed-point iterates of an unknown shape (for interval data, at the midpoints).
    iterates: Array | None
    #: The samples and shapes that give the smallest and the largest reliability.
    _points: tuple[Point, ...]
    #: For interval data and an unknown shape, other samples from inside the intervals.
    _surveyed: Point | None = None

    @property
    def unreliability(self) -> Real | Interval:
        """The estimate of P(stress > strength), worked out directly so that 1e-18 survives."""
        with quiet():
            values = [expit(-common.log_ratio(point)) for point in self._points]
        return spanned(values) if isinstance(self.reliability, Interval) else plain(values[0])

    def __repr__(self) -> str:
        return record(self, ["reliability", "unreliability", "b_stress", "b_strength", "shape"])

    def confidence_interval(
        self,
        level: float = 0.95,
        method: Method | None = None,
        *,
        resamples: int = 2000,
        seed: Any = None,
        failure: bool = False,
    ) -> Interval:
        """Return a confidence interval for the reliability, inside [0, 1].

        "exact" uses the F law of the ratio of the two b's, and is the default for a known
        shape. "delta" uses the Fisher information, which allows for an estimated shape. "logit"
        is the same on the scale of log odds; it covers better, and is the default for an
        unknown shape. "bootstrap" gives percentiles of resampled estimates.

        With `failure=True` the interval is for the unreliability, and keeps its digits near 0.

        Imprecise input gives the envelope of the intervals from precise input inside it. With a
        known shape that is the true envelope, except by "bootstrap", which resamples only the
        inputs with the least and the greatest estimate. With an unknown shape it is taken over
        the inputs that the search for the estimate's range tried, and can be a little narrow.
        """
        known = self.iterates is None
        method = method or ("exact" if known else "logit")
        if method not in get_args(Method):
            raise InputError(f"method must be one of {get_args(Method)}, not {method!r}")
        if method == "exact" and not known:
            raise InputError("the exact interval needs a known shape; use 'logit' or 'bootstrap'")
        tails, z = np.array([1 - confidence(level), 1 + level]) / 2, normal_quantile(level)
        rng = generator(seed)

        def limits(point: Point) -> Any:
            point = point.swapped() if failure else point
            if method == "bootstrap":
                draws = _bootstrap(point, known, whole(resamples, "resamples", 20, 10**6), rng)
                return (np.quantile if known else np.nanquantile)(draws, tails, axis=-1)
            n, m, logit = point.stress.shape[-1], point.strength.shape[-1], common.log_ratio(point)
            if method == "exact":
                return [expit(logit + np.log(fdtri(2 * n, 2 * m, tail))) for tail in tails]
            margin = z * np.sqrt(1 / n + 1 / m + (0 if known else _shape_variance(point)))
            if method == "logit":
                return [expit(logit + x) for x in (-margin, margin)]
            return [
                np.clip(expit(logit) * (1 + x * expit(-logit)), 0, 1) for x in (-margin, margin)
            ]

        with quiet():
            found = [limit for point in self._points for limit in limits(point)]
            if self._surveyed is not None and method != "bootstrap":
                lower, upper = limits(self._surveyed)
                found += [lower.min(), upper.max()]
        return spanned(found)


def estimate_stress_strength(
    stress: Any, strength: Any, shape: Any = None, *, start: float = 1.0, max_steps: int = 2000
) -> StressStrengthEstimate:
    """Estimate P(stress < strength) by maximum likelihood, from two samples in (0, 1).

    A sample is a list of numbers, or an Interval whose ends are lists. `shape` is the common
    Kumaraswamy a: a number, an Interval, or None if unknown. An unknown shape is found by
    fixed-point iteration from `start`; if that does not settle, NoEstimateError says so.

    Masked values are left out. Ranges are exact in the data for a known shape, and found by
    search over an Interval shape. For an unknown shape they come from a search over all the
    values, which covers every corner of up to 10 intervals and climbs from the best. Each end is
    the estimate from some data inside the intervals, but is not proved to be the extreme.

    >>> round(estimate_stress_strength([0.2, 0.4, 0.3], [0.5, 0.8, 0.6], shape=2).reliability, 3)
    0.85
    """
    samples = [_logs(values, name) for values, name in ((stress, "stress"), (strength, "strength"))]
    Kumaraswamy(start if shape is None else shape, 1)
    return estimate_from_logs(
        samples[0], samples[1], shape, start, whole(max_steps, "max_steps", 1)
    )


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
        found = [
            (expit(common.log_ratio(x)), *(common.rate(v, x.shape) for v in x[:2]), x.shape)
            for x in points
        ]
    if not np.isfinite([row[:3] for row in found]).all():
        raise NoEstimateError(f"an estimate overflows at the shape {shape}; take a smaller shape")
    values = [
        spanned(column) if imprecise else plain(column[0]) for column in zip(*found, strict=True)
    ]
    reliability, b_stress, b_strength, a = values
    a = a if shape is None else shape
    return StressStrengthEstimate(
        reliability, b_stress, b_strength, a, iterates, tuple(points[:2]), surveyed
    )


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


def _shape_variance(point: Point) -> Array:
    """Return what estimating the shape adds to the variance of the logit."""
    first, second, score = (rows.sum(axis=-1) for rows in common.sensitivities(point))
    return (first - second) ** 2 / -score


def _bootstrap(point: Point, known: bool, resamples: int, rng: np.random.Generator) -> Array:
    """Return resampled reliabilities along a new last axis."""
    sizes = [v.shape[-1] for v in point[:2]]
    if known:
        first, second = (
            common.hazards(v, point.shape) @ rng.multinomial(n, np.full(n, 1 / n), resamples).T / n
            for v, n in zip(point[:2], sizes, strict=True)
        )
        return second / (first + second)
    draws = np.empty((*np.shape(point.shape), resamples))
    for index in np.ndindex(draws.shape[:-1]):
        x, y = (rng.choice(v[index], (resamples, v.shape[-1])) for v in point[:2])
        iterates, settled = common.fixed_point(x, y, point.shape[index], 500)
        if settled.mean() < 0.9:
            raise NoEstimateError("too many resamples have no spread; use method='logit' instead")
        # The rare resample that repeats one value has no estimate, and is left out.
        draws[index] = np.where(settled, expit(common.log_ratio(Point(x, y, iterates[-1]))), np.nan)
    return draws
