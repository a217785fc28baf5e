"""How well a stress-strength estimate and its intervals behave, by seeded simulation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.lifetimes.law import quiet
from neutrolab.lifetimes.laws.kumaraswamy import Kumaraswamy
from neutrolab.lifetimes.stress.two_samples import StressStrengthEstimate, estimate_from_logs
from neutrolab.numbers.arrays import Array, generator, scalar, whole
from neutrolab.numbers.containers import warn
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.printing import shown
from neutrolab.numbers.types import Result, Seed

MAX_DRAWS = 50_000_000


class MonteCarlo(NamedTuple):
    """A simulated mean and its standard error.

    Attributes
    ----------
    value : float
        The mean over the replicates.
    error : float
        Its standard error, which falls as the root of their number.

    Examples
    --------
    >>> MonteCarlo(0.9512, 0.0022)
    0.9512 ± 0.0022
    """

    value: float
    error: float

    def __repr__(self) -> str:
        return f"{shown(self.value, least=4)[0]} ± {self.error:.2g}"


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """Many estimates of one known reliability, as `simulate_stress_strength` returns them.

    Attributes
    ----------
    truth : float
        The true reliability.
    estimate : StressStrengthEstimate
        It holds one element per replicate.
    bias, mse : MonteCarlo
        The estimate's mean error and mean squared error.

    Examples
    --------
    >>> laws = nl.Kumaraswamy(2, 1), nl.Kumaraswamy(2, 3)
    >>> run = nl.simulate_stress_strength(*laws, n=30, shape=2, seed=1)
    >>> run.truth, round(run.mse.value, 4)
    (0.25, 0.0024)
    """

    truth: float
    estimate: StressStrengthEstimate
    #: The true chance of failure, from which errors are measured if it is the smaller.
    _failure: float = 1.0

    @property
    def bias(self) -> MonteCarlo:
        """The mean error of the estimate, or of its midpoint if it is an Interval."""
        return _mean(self._errors())

    @property
    def mse(self) -> MonteCarlo:
        """The mean squared error, likewise."""
        return _mean(self._errors() ** 2)

    def width(self, intervals: Interval) -> MonteCarlo:
        """Return the mean width of the intervals.

        Parameters
        ----------
        intervals : Interval
            One for each replicate, as `estimate.confidence_interval()` gives.

        Returns
        -------
        MonteCarlo
            The mean and its standard error.

        Examples
        --------
        >>> laws = nl.Kumaraswamy(2, 1), nl.Kumaraswamy(2, 3)
        >>> run = nl.simulate_stress_strength(*laws, n=30, shape=2, seed=1)
        >>> round(run.width(run.estimate.confidence_interval()).value, 2)
        0.19
        """
        return _mean(np.broadcast_to(intervals.width, self._errors().shape))

    def coverage(self, intervals: Interval) -> MonteCarlo:
        """Return the share of the intervals that hold the truth.

        Parameters
        ----------
        intervals : Interval
            One for each replicate, as `estimate.confidence_interval()` gives.

        Returns
        -------
        MonteCarlo
            The share and its standard error.

        Examples
        --------
        >>> laws = nl.Kumaraswamy(2, 1), nl.Kumaraswamy(2, 3)
        >>> run = nl.simulate_stress_strength(*laws, n=30, shape=2, seed=1)
        >>> round(run.coverage(run.estimate.confidence_interval(0.9)).value, 2)
        0.9
        """
        return _mean(np.broadcast_to(intervals.contains(self.truth), self._errors().shape))

    def _errors(self) -> Array:
        if self._failure < self.truth:
            return self._failure - _middle(self.estimate.unreliability)
        return _middle(self.estimate.reliability) - self.truth

    def __repr__(self) -> str:
        [truth] = shown(self.truth, least=4)
        return f"<Simulation of R = {truth}: bias {self.bias}, MSE {self.mse}>"


def simulate_stress_strength(
    stress: Kumaraswamy,
    strength: Kumaraswamy,
    n: int,
    m: int | None = None,
    *,
    shape: float | Interval | None,
    replicates: int = 10_000,
    seed: Seed = None,
) -> Simulation:
    """Draw stresses and strengths many times, and estimate the reliability from each draw.

    Parameters
    ----------
    stress, strength : Kumaraswamy
        The true laws, which are precise and share one `a`.
    n, m : int
        The numbers of stresses and of strengths in each draw. By default `m` is `n`.
    shape : float, Interval or None
        What the estimator is told of `a`; None for nothing.
    replicates : int
        The number of draws.
    seed : int or numpy.random.Generator, optional
        Fixes the draws.

    Returns
    -------
    Simulation
        The estimates, with their bias and MSE, and the width and coverage of any intervals.

    Raises
    ------
    LimitError
        For more than 50 million values in all, or 5 million with an Interval shape.

    Examples
    --------
    >>> laws = nl.Kumaraswamy(2, 1), nl.Kumaraswamy(2, 2)
    >>> run = simulate_stress_strength(*laws, n=30, shape=2, seed=1)
    >>> round(run.coverage(run.estimate.confidence_interval(0.95)).value, 2)
    0.95
    """
    if not (isinstance(stress, Kumaraswamy) and isinstance(strength, Kumaraswamy)):
        raise InputError("the stress and the strength must be Kumaraswamy laws")
    a, b1, other, b2 = (
        scalar(x, "a true parameter") for law in (stress, strength) for x in (law.a, law.b)
    )
    if a != other:
        raise InputError(f"the two laws have a = {a} and a = {other}; give them the same a")
    Kumaraswamy(a if shape is None else shape, 1)  # It refuses a shape that no law has.
    sizes = whole(n, "n", 1), whole(n if m is None else m, "m", 1)
    count = whole(replicates, "replicates", 2)
    # An Interval shape is searched on a grid, which holds many copies of each draw.
    limit = MAX_DRAWS // 10 if isinstance(shape, Interval) else MAX_DRAWS
    if count * sum(sizes) > limit:
        raise LimitError(f"{count * sum(sizes):,} draws pass the limit of {limit:,}; use fewer")
    rng = generator(seed)
    with quiet():
        x, y = (
            -Kumaraswamy._log_time(rng.standard_exponential((count, size)), a, b)
            for size, b in zip(sizes, (b1, b2), strict=True)
        )
    lost = np.count_nonzero(~(x.all(axis=-1) & y.all(axis=-1)))
    if lost:
        warn(
            f"with b = {min(b1, b2):g}, {lost:,} of the {count:,} replicates hold a value too "
            "close to 1 to represent, and their estimates are wrong; take a b of 0.05 or more"
        )
    return Simulation(b1 / (b1 + b2), estimate_from_logs(x, y, shape), b2 / (b1 + b2))


def _middle(value: Result) -> Array:
    return np.asarray(value.midpoint if isinstance(value, Interval) else value)


def _mean(values: Array) -> MonteCarlo:
    return MonteCarlo(float(values.mean()), float(values.std(ddof=1) / np.sqrt(values.size)))
