"""How a maximum-likelihood estimate follows the failure times, for any family with a smooth peak.

Times are given by their logarithms, and estimates as working parameters.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.fitting.likelihood import natural, working
from neutrolab.lifetimes.law import Law
from neutrolab.numbers.arrays import Array

_STEP = 3e-4  # For differences, in units of the standard error that one failure would leave.
_CELLS = 2**12  # Samples times rows that are refitted at once.


class Peak(NamedTuple):
    """Where a likelihood is highest. Both fields may have a first axis of samples."""

    estimate: Array
    #: Columns along which the log-likelihood per failure bends by 1, with no cross terms.
    axes: Array

    def row(self, i: int) -> "Peak":
        """Return the peak of one sample."""
        return Peak(self.estimate[i], self.axes[i])


def failing_at(data: LifeData, times: Array) -> LifeData:
    """Return the records with each failure at its row's time, and the censored rows unchanged."""
    censored = data.upper == np.inf
    times = np.where(censored, data.lower, times)
    return LifeData(times, count=data.count, censored=censored, entry=data.entry)


class Refitter:
    """Fits of the same records with their failures at other times."""

    def __init__(self, family: type[Law], fit: Callable[[LifeData], Fit], data: LifeData) -> None:
        self.family, self._fit, self.data = family, fit, data
        self.failed = data.upper < np.inf
        self.count = data.count[self.failed]
        self.low, self.high = np.log(data.lower[self.failed]), np.log(data.upper[self.failed])
        late = data.entry > 0
        self.ages = np.log(np.r_[data.lower[~self.failed], data.entry[late]])
        self.survivors = np.r_[data.count[~self.failed], -data.count[late]]

    def records(self, logs: Array) -> LifeData:
        """Return the records with these failure times. An end of an interval is kept exactly."""
        data, times = self.data, self.data.lower.copy()
        lower, upper = data.lower[self.failed], data.upper[self.failed]
        at_an_end = [logs <= self.low, logs >= self.high]
        times[self.failed] = np.select(at_an_end, [lower, upper], np.exp(logs).clip(lower, upper))
        return failing_at(data, times)

    def afresh(self, logs: Array) -> Peak:
        """Return the peak for one sample, by the family's own fit."""
        fit = self._fit(self.records(logs))
        axes = np.linalg.cholesky(fit._covariance * self.count.sum())
        return Peak(working(self.family, list(fit.params.values())), axes)

    @cached_property
    def middle(self) -> Peak:
        """The peak with every failure in the middle of its interval."""
        return self.afresh((self.low + self.high) / 2)

    def near(self, samples: Array, start: Peak) -> Peak:
        """Return the peak for each row of `samples`, climbing from that of a like sample."""
        size = max(1, _CELLS // len(self.data.lower))
        parts = [self._newton(samples[i : i + size], start) for i in range(0, len(samples), size)]
        return Peak(*map(np.concatenate, zip(*parts, strict=True)))

    def influence(self, logs: Array, peak: Peak, aim: Array) -> Array:
        """Return the pull of a failure at each time on `aim @ estimate`.

        To first order, moving one failure changes that estimate by the change in its pull.
        """
        direction = aim @ peak.axes
        length = np.linalg.norm(direction)
        step = _STEP * peak.axes @ direction / length
        after, before = (
            self.family._log_pdf(logs, *natural(self.family, peak.estimate + x))
            for x in (step, -step)
        )
        return (after - before) / (2 * _STEP) * length / self.count.sum()

    def _newton(self, samples: Array, start: Peak) -> Peak:
        estimate = np.tile(start.estimate, (len(samples), 1))
        axes = np.tile(start.axes, (len(samples), 1, 1))
        going, settled = np.arange(len(samples)), np.zeros(len(samples), dtype=bool)
        for _ in range(40):
            slope, bend = self._derivatives(samples[going], Peak(estimate[going], axes[going]))
            usable = np.isfinite(bend).all(axis=(1, 2))
            going, slope = going[usable], slope[usable]
            sizes, turn = np.linalg.eigh(bend[usable])
            turn /= np.sqrt(np.abs(sizes).clip(0.1))[:, None]
            axes[going] = axes[going] @ turn
            step = np.einsum("sij,si->sj", turn, slope)
            length = np.linalg.norm(step, axis=1, keepdims=True)
            estimate[going] += np.einsum("sij,sj->si", axes[going], step / (1 + length**2) ** 0.5)
            settled[going] = (length[:, 0] < 1e-5) & (np.abs(sizes - 1) < 0.1).all(axis=1)
            going = going[~settled[going]]
            if not going.size:
                break
        # From a narrow law, a time that has jumped can lie too far out in the tail to climb from.
        if start is not self.middle and not settled.all():
            estimate[~settled], axes[~settled] = self._newton(samples[~settled], self.middle)
        else:
            for i in np.flatnonzero(~settled):
                estimate[i], axes[i] = self.afresh(samples[i])
        return Peak(estimate, axes)

    def _derivatives(self, samples: Array, at: Peak) -> tuple[Array, Array]:
        """Return the gradient, and minus the Hessian, of each log-likelihood along its axes."""
        size = at.estimate.shape[1]
        units, (i, j) = np.eye(size), np.triu_indices(size, 1)
        steps = np.r_[units, units[i] + units[j]]
        steps = _STEP * np.r_[np.zeros((1, size)), steps, -steps]
        points = at.estimate[:, None] + steps @ at.axes.mT
        parameters = natural(self.family, points.T[..., None])
        loglik = self.family._log_pdf(samples, *parameters) @ self.count
        if self.ages.size:
            loglik = loglik + self.family._log_sf(self.ages, *parameters) @ self.survivors
        after, before = np.split((loglik[1:] - loglik[0]) / self.count.sum(), 2)
        singly, in_pairs = np.split(-(after + before).T, [size], axis=1)
        bend = singly[..., None] * units
        bend[:, i, j] = bend[:, j, i] = (in_pairs - singly[:, i] - singly[:, j]) / 2
        return (after - before)[:size].T / (2 * _STEP), bend / _STEP**2
