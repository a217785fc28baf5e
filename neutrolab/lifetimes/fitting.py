"""Maximum likelihood for any family, on any mix of exact and censored times."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from statistics import NormalDist
from typing import Any

import numpy as np

from neutrolab.errors import NoEstimateError
from neutrolab.lifetimes.data import LifeData
from neutrolab.lifetimes.law import Lifetime, log1mexp, quiet
from neutrolab.numbers.arrays import Array, Real, confidence, plain, real
from neutrolab.numbers.interval import Interval


@dataclass(frozen=True, eq=False)
class Fit:
    """A maximum-likelihood fit: the fitted `law` and its log-likelihood `loglik`.

    Errors come from the observed information. Intervals are Wald intervals in the logarithm
    of each positive parameter, so they are large-sample approximations.
    """

    law: Any
    loglik: Real
    #: Covariance of the working parameters: the log of each positive one.
    _covariance: Array = field(repr=False)

    @property
    def params(self) -> dict[str, Real]:
        """The estimates by name."""
        return self.law.params

    @property
    def aic(self) -> Real:
        """Akaike's information criterion; of two fits to the same data, prefer the smaller."""
        return 2 * len(self.params) - 2 * self.loglik

    @property
    def standard_errors(self) -> dict[str, Real]:
        """The standard error of each estimate."""
        return {
            name: plain(self._error(i) * (1 if name in self.law._unbounded else value))
            for i, (name, value) in enumerate(self.params.items())
        }

    def confidence_intervals(self, level: float = 0.95) -> dict[str, Interval]:
        """Return a confidence interval for each parameter on its own."""
        family, z = type(self.law), normal_quantile(level)
        centre = _working(family, list(self.params.values()))
        margin = np.array([z * self._error(i) for i in range(len(centre))])
        with quiet():
            limits = map(Interval, *(_natural(family, centre + m) for m in (-margin, margin)))
            return dict(zip(self.params, limits, strict=True))

    def survival_band(self, t: Real, level: float = 0.95) -> Interval:
        """Return a pointwise confidence band for survival.

        The delta method is applied to log(-log S), so the band stays in [0, 1].
        """
        family = type(self.law)
        centre = _working(family, list(self.params.values()))
        with quiet():
            s = np.log(real(t, "the time t", 0))

            def link(shift: Real) -> Array:
                return np.log(-family._log_sf(s, *_natural(family, (centre.T + shift).T)))

            slopes = [(link(step) - link(-step)) / 2e-6 for step in 1e-6 * np.eye(len(centre))]
            variance = np.einsum("i...,ij...,j...->...", slopes, self._covariance, slopes)
            margin = normal_quantile(level) * np.sqrt(np.nan_to_num(variance, posinf=0))
            return Interval(np.exp(-np.exp(link(0) + margin)), np.exp(-np.exp(link(0) - margin)))

    def _error(self, i: int) -> Real:
        return np.sqrt(self._covariance[i, i])


def normal_quantile(level: float) -> float:
    """Return z such that a standard normal variable lies within ±z with probability `level`."""
    return NormalDist().inv_cdf((1 + confidence(level)) / 2)


def log_likelihood(family: type[Lifetime], data: LifeData) -> Callable[..., float]:
    """Return the log-likelihood as a function of the family's parameters."""
    used = data.count > 0
    lower, upper, count = data.lower[used], data.upper[used], data.count[used]
    exact = lower == upper
    times, starts, stops = np.log(lower[exact]), np.log(lower[~exact]), np.log(upper[~exact])
    spans = np.log1p((upper - lower)[~exact] / lower[~exact])
    late = data.entry[used] > 0
    entries = np.log(data.entry[used][late])

    def value(*parameters: float) -> float:
        start, stop = (family._log_sf(s, *parameters) for s in (starts, stops))
        fall = stop - start
        # Across a narrow row that difference cancels, so integrate the hazard by Gauss's rule.
        if (narrow := np.abs(fall) < -1e-3 * start).any():
            s = starts[narrow] + spans[narrow] * (0.5 + np.array([[-1], [1]]) / np.sqrt(12))
            fall[narrow] = -spans[narrow] * np.exp(family._log_hazard(s, *parameters) + s).mean(
                axis=0
            )
        total = count[exact] @ family._log_pdf(times, *parameters)
        total += count[~exact] @ (start + log1mexp(fall))
        total -= count[late] @ family._log_sf(entries, *parameters)
        return -np.inf if np.isnan(total) else float(total)

    return value


def no_estimate(family: type, reason: str) -> NoEstimateError:
    """Return the error for data whose likelihood has no finite maximum."""
    return NoEstimateError(f"no finite {family.__name__} estimate exists: {reason}")


def require_information(family: type[Lifetime], data: LifeData, *, spread: bool) -> None:
    """Refuse data with no failure, no survival or, if the family needs it, no spread."""
    lower, upper = data.lower, data.upper
    if not data.count.all():
        lower, upper = lower[data.count > 0], upper[data.count > 0]
    latest, earliest = lower.max(), upper.min()
    if earliest == np.inf:
        raise no_estimate(family, "every unit is right-censored; at least one must fail")
    if latest == 0:
        raise no_estimate(family, "every unit is left-censored; at least one must have survived")
    if spread and latest <= earliest:
        raise no_estimate(
            family,
            f"every unit could have failed at the one time {earliest:g}, so the data show no "
            "spread; add failures, or fit a one-parameter law such as Exponential",
        )


def rough_log_times(data: LifeData) -> tuple[float, float]:
    """Return a rough mean and spread of log lifetime, to start a search from."""
    logs = np.log([data.lower, data.upper])
    known = np.isfinite(logs)
    typical = np.where(known, logs, 0).sum(axis=0) / known.sum(axis=0)
    mean = np.average(typical, weights=data.count)
    return mean, float(np.sqrt(np.average((typical - mean) ** 2, weights=data.count))) or 1.0


def maximise(family: type[Lifetime], data: LifeData, *guesses: Sequence[float]) -> Fit:
    """Climb from the best guess, and accept only a point that Newton's method confirms."""
    from scipy.optimize import minimize

    loglik = log_likelihood(family, data)
    starts = [_working(family, guess) for guess in guesses]
    failures = data.count[np.isfinite(data.upper)].sum()

    def cost(point: Array) -> float:
        return -loglik(*_natural(family, point)) / failures

    point = min(starts, key=cost)
    # The simplex has a fixed size in the working parameters, so the time unit cannot matter.
    simplex = point + 0.3 * np.eye(len(point) + 1, len(point), -1)
    options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-10, "maxfev": 3000}
    point = minimize(cost, point, method="Nelder-Mead", options=options).x
    # Derivatives are taken along axes rescaled until the cost curves alike along each.
    axes = 1e-2 * np.eye(len(point))
    for _ in range(12):
        gradient, curvature = _derivatives(cost, point, 1e-3 * axes)
        if not np.isfinite(curvature).all() or np.linalg.eigvalsh(curvature).min() <= 0:
            break
        step = axes @ np.linalg.solve(curvature, gradient) * 1e-3
        axes = axes @ np.linalg.inv(np.linalg.cholesky(curvature * 1e6)).T
        if np.abs(axes).max() > 3e3 * max(1.0, np.abs(point - starts[0]).max() / 10):
            break
        point = point - step
        settled = np.abs(np.linalg.solve(axes, step)).max() < 1e-8
        if settled and np.allclose(curvature * 1e6, np.eye(len(point)), atol=1e-2):
            parameters = _natural(family, point)
            return Fit(family(*parameters), loglik(*parameters), axes @ axes.T / failures)
    raise no_estimate(
        family,
        "the likelihood keeps rising as a parameter runs to 0 or infinity; "
        "try another law, or add exact failure times",
    )


def _derivatives(cost: Callable[[Array], float], at: Array, steps: Array) -> tuple[Array, Array]:
    """Return the gradient and Hessian, per step, along the columns of `steps`."""

    def rise(step: Array) -> float:
        return cost(at + step) - cost(at - step)

    def bend(step: Array) -> float:
        return cost(at + step) + cost(at - step)

    gradient = [(8 * rise(a) - rise(2 * a)) / 12 for a in steps.T]
    hessian = [[(bend(a + b) - bend(a - b)) / 4 for a in steps.T] for b in steps.T]
    return np.array(gradient), np.array(hessian)


def _working(family: type[Lifetime], parameters: Sequence[Real]) -> Array:
    pairs = zip(fields(family), parameters, strict=True)
    return np.array([x if f.name in family._unbounded else np.log(x) for f, x in pairs])


def _natural(family: type[Lifetime], point: Array) -> list[Real]:
    pairs = zip(fields(family), point, strict=True)
    return [x if f.name in family._unbounded else np.exp(x) for f, x in pairs]
