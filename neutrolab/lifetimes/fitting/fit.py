"""Maximum likelihood for any family, on any mix of exact and censored times."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.errors import NoEstimateError
from neutrolab.lifetimes.fitting.confidence import Limits, Method, limits_for
from neutrolab.lifetimes.fitting.data import LifeData, count_failures
from neutrolab.lifetimes.fitting.likelihood import log_likelihood, natural, working
from neutrolab.lifetimes.law import Law, quiet
from neutrolab.numbers.arrays import Array, Floats, common_shape, plain, real
from neutrolab.numbers.interval import Interval, hull

Fitted = TypeVar("Fitted", bound=Law, covariant=True)


@dataclass(frozen=True, eq=False)
class Fit(Generic[Fitted]):
    """A maximum-likelihood fit, as a family's `fit` returns it. In a system it serves as a law.

    Attributes
    ----------
    law : Lifetime
        The fitted law.
    loglik : float
        Its log-likelihood.

    Examples
    --------
    >>> fit = nl.Exponential.fit([2, 3, 5, 7, 11])
    >>> round(fit.law.mean(), 6), round(fit.standard_errors["scale"], 3)
    (5.6, 2.504)
    """

    law: Fitted
    loglik: Floats
    #: Covariance of the working parameters: the log of each positive one.
    _covariance: Array = field(repr=False)
    #: What was fitted. Without it, only Wald limits can be had.
    _data: Any = field(default=None, repr=False)

    @property
    def params(self) -> dict[str, Floats]:
        """The estimates by name."""
        return dict(self.law.params)

    @property
    def aic(self) -> Floats:
        """Akaike's information criterion; of two fits to the same data, prefer the smaller."""
        return 2 * len(self.params) - 2 * self.loglik

    @property
    def standard_errors(self) -> dict[str, Floats]:
        """The standard error of each estimate, from the observed information."""
        return {
            name: plain(np.sqrt(self._covariance[i, i]) * (1 if name in self.law._unbounded else x))
            for i, (name, x) in enumerate(self.params.items())
        }

    def confidence_intervals(
        self, level: float = 0.95, method: Method | None = None
    ) -> dict[str, Interval]:
        """Return a confidence interval for each parameter on its own.

        Parameters
        ----------
        level : float
            The chance that an interval holds the true value.
        method : {"pivot", "likelihood", "wald"}, optional
            A pivot calibrated by seeded simulation, the likelihood ratio, or the estimate give
            or take so many standard errors. By default it is the pivot where there is one: for
            a Weibull, lognormal, exponential or Rayleigh law, and exact or right-censored times
            with no late entry. Otherwise it is the likelihood ratio, and in a large sample Wald.
            A family of more than three parameters gets Wald limits, with a warning.

        Returns
        -------
        dict of str to Interval
            An end is 0 or infinite where the data set no limit on that side.

        Warns
        -----
        UserWarning
            If the method is known to cover too seldom with so few failures.

        Examples
        --------
        >>> fit = nl.Exponential.fit([2, 3, 5, 7, 11])
        >>> f"{fit.confidence_intervals()['scale']:.3g}"
        '[2.73, 17.2]'
        """
        with quiet():
            return dict(zip(self.params, self._limits(level, method).limits(), strict=True))

    def survival_band(
        self, t: ArrayLike, level: float = 0.95, method: Method | None = None
    ) -> Interval:
        """Return a confidence interval for the chance of surviving past each time.

        Parameters
        ----------
        t : array_like
            The times. The band holds at each on its own, not at all of them at once.
        level, method
            As for `confidence_intervals`.

        Returns
        -------
        Interval
            Within [0, 1], and of the shape of `t`.

        Examples
        --------
        >>> f"{nl.Exponential.fit([2, 3, 5, 7, 11]).survival_band(4):.2f}"
        '[0.23, 0.79]'
        """
        times = real(t, "the time t", 0)
        common_shape([times, *self.params.values()])
        with quiet():
            ends = self._limits(level, method).log_hazards(np.log(times))
            return hull(*np.exp(-np.exp(ends)))

    def _limits(self, level: float, method: Method | None) -> Limits:
        return limits_for(self.law, self._covariance, self._data, level, method)


def no_estimate(family: type, reason: str) -> NoEstimateError:
    """Return the error for data whose likelihood has no finite maximum."""
    return NoEstimateError(f"no finite {family.__name__} estimate exists: {reason}")


def require_information(family: type[Law], data: LifeData, *, spread: bool) -> None:
    """Refuse data with no failure, no survival or, if the family needs it, no spread."""
    lower, upper = data.lower, data.upper
    if not data.count.all():
        lower, upper = lower[data.count > 0], upper[data.count > 0]
    latest, earliest = lower.max(), upper.min()
    if earliest == np.inf:
        raise no_estimate(family, "every unit is right-censored; at least one must fail")
    if latest == 0:
        raise no_estimate(family, "every unit is left-censored; at least one must have survived")
    if data.entry.any() and not ((data.lower > data.entry) & (data.count > 0)).any():
        raise no_estimate(family, "no unit is known to have lived past its entry age")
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


def maximise(
    family: type[Law], data: LifeData, *guesses: Sequence[float], near: bool = False
) -> Fit:
    """Climb from the best guess, and accept only a point that Newton's method confirms.

    A guess that is known to be `near` the peak goes straight to Newton's method.
    """
    loglik = log_likelihood(family, data)
    starts = [working(family, guess) for guess in guesses]
    failures = count_failures(data)

    def cost(point: Array) -> float:
        return -loglik(*natural(family, point)) / failures

    point = min(starts, key=cost)
    if not near:
        from scipy.optimize import minimize

        # The simplex has a fixed size in the working parameters, so the time unit cannot matter.
        simplex = point + 0.3 * np.eye(len(point) + 1, len(point), -1)
        options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-10, "maxfev": 3000}
        point = minimize(cost, point, method="Nelder-Mead", options=options).x
    if found := confirmed_peak(cost, point, 1e-2 * np.eye(len(point)), starts[0]):
        parameters, axes = natural(family, found[0]), found[1]
        return Fit(family(*parameters), loglik(*parameters), axes @ axes.T / failures, data)
    raise no_estimate(
        family,
        "the likelihood keeps rising, or is all but level, as a parameter runs to 0 or infinity; "
        "try another law, or add exact failure times",
    )


def confirmed_peak(
    cost: Callable[[Array], float],
    point: Array,
    axes: Array,
    start: Array,
    stride: float = 1e-3,
    tolerance: float = 1e-8,
) -> tuple[Array, Array] | None:
    """Return the point where Newton's method settles, and axes along which the cost curves by 1.

    Derivatives are taken a `stride` along `axes`, which are rescaled at each step. They may grow
    longer, before the cost counts as level, the further the search has come from its `start`.
    """
    for _ in range(12):
        gradient, curvature = _derivatives(cost, point, stride * axes)
        if not np.isfinite(curvature).all() or np.linalg.eigvalsh(curvature).min() <= 0:
            break
        step = axes @ np.linalg.solve(curvature, gradient) * stride
        axes = axes @ np.linalg.inv(np.linalg.cholesky(curvature / stride**2)).T
        if np.abs(axes).max() > 3e3 * max(1.0, np.abs(point - start).max() / 10):
            break
        point = point - step
        settled = np.abs(np.linalg.solve(axes, step)).max() < tolerance
        if settled and np.allclose(curvature / stride**2, np.eye(len(point)), atol=1e-2):
            return point, axes
    return None


def _derivatives(cost: Callable[[Array], float], at: Array, steps: Array) -> tuple[Array, Array]:
    """Return the gradient and Hessian, per step, along the columns of `steps`."""

    def rise(step: Array) -> float:
        return cost(at + step) - cost(at - step)

    def bend(step: Array) -> float:
        return cost(at + step) + cost(at - step)

    gradient = [(8 * rise(a) - rise(2 * a)) / 12 for a in steps.T]
    hessian = [[(bend(a + b) - bend(a - b)) / 4 for a in steps.T] for b in steps.T]
    return np.array(gradient), np.array(hessian)
