"""The log-likelihood of censored and truncated records, and the parameters it is climbed in."""

from collections.abc import Callable, Sequence
from dataclasses import fields

import numpy as np

from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.law import Law, log1mexp
from neutrolab.numbers.arrays import Array, Real, plain

ROUGHEST = 1e-3  # The greatest relative error in a density that a likelihood is built on.
KEEP_DIGITS = "give a cdf= with 1 - exp(-x) written as -expm1(-x), or use SciPy's distribution"
_GAUSS_NODES = 0.5 + np.array([-1, 1]) / np.sqrt(12)


def log_likelihood(family: type[Law], data: LifeData) -> Callable[..., Real]:
    """Return the log-likelihood as a function of the family's parameters, which broadcast.

    Each unit's chance is conditional on its surviving to its entry age.
    """
    used = data.count > 0
    exact = used & (data.lower == data.upper)
    between = used & (data.lower < data.upper) & (data.upper < np.inf)
    running, late = used & (data.upper == np.inf), used & (data.entry > 0)

    times, failures = _tally(data.lower[exact], data.count[exact])
    ages, survivors = _tally(
        np.r_[data.lower[running], data.entry[late]], np.r_[data.count[running], -data.count[late]]
    )
    lower, upper, found = data.lower[between], data.upper[between], data.count[between]
    starts, stops, spans = np.log(lower), np.log(upper), np.log1p((upper - lower) / lower)

    def log_chance_between(*parameters: Array) -> Array:
        start = family._log_sf(starts, *parameters)
        fall = family._log_sf(stops, *parameters) - start
        # Across a narrow row that difference cancels, so integrate the hazard by Gauss's rule.
        if (narrow := np.abs(fall) < -1e-3 * start).any():
            nodes = [starts + spans * node for node in _GAUSS_NODES]
            rates = [np.exp(family._log_hazard(s, *parameters) + s) for s in nodes]
            fall = np.where(narrow, -spans * np.mean(rates, axis=0), fall)
        return start + log1mexp(fall)

    def value(*parameters: Real) -> Real:
        columns = [np.asarray(x)[..., None] for x in parameters]
        total: Real = 0.0
        if times.size:
            total = total + family._log_pdf(times, *columns) @ failures
        if ages.size:
            total = total + family._log_sf(ages, *columns) @ survivors
        if found.size:
            total = total + log_chance_between(*columns) @ found
        return plain(np.where(total < np.inf, total, -np.inf))

    return value


def surface(family: type[Law], data: LifeData) -> Callable[[Array], Array]:
    """Return the log-likelihood at points that have the working parameters on their last axis.

    It is -inf at values for which the family has no law, or loses the density to rounding.
    """
    loglik, size = log_likelihood(family, data), max(1, 2**15 // len(data.lower))
    ages = np.r_[data.lower, data.upper]
    ages = np.log(ages[(ages > 0) & (ages < np.inf)])
    checks = ages.mean() + (np.ptp(ages) or 1) / 4 * np.sinh(np.linspace(-3.5, 3.5, 29))

    edges = outermost(data)

    def value(points: Array) -> Array:
        rows = points.reshape(-1, points.shape[-1])
        found = np.full(len(rows), -np.inf)
        for start in range(0, len(rows), size):
            parameters = np.array(natural(family, rows[start : start + size].T))
            allowed = family._allows(checks, *parameters) & np.isfinite(parameters).all(axis=0)
            allowed[allowed] = family._roughness(edges, *parameters[:, allowed]) < ROUGHEST
            if allowed.any():
                found[start : start + size][allowed] = loglik(*parameters[:, allowed])
        return found.reshape(points.shape[:-1])

    return value


def outermost(data: LifeData) -> Array:
    """Return the logarithms of the first and the last exact failure time, if there are any."""
    times = np.sort(data.lower[(data.lower == data.upper) & (data.count > 0)])
    return np.log(np.r_[times[:1], times[-1:]])


def _tally(times: Array, count: Array) -> tuple[Array, Array]:
    """Return the logarithms of the distinct times, and the total count at each."""
    distinct, index = np.unique(times, return_inverse=True)
    return np.log(distinct), np.bincount(index, count)


def working(family: type[Law], parameters: Sequence[Real]) -> Array:
    """Return the parameters with each positive one replaced by its logarithm."""
    pairs = zip(fields(family), parameters, strict=True)
    return np.array([x if f.name in family._unbounded else np.log(x) for f, x in pairs])


def natural(family: type[Law], point: Array) -> list[Real]:
    """Return the parameters that `working` turned into `point`."""
    pairs = zip(fields(family), point, strict=True)
    return [x if f.name in family._unbounded else np.exp(x) for f, x in pairs]
