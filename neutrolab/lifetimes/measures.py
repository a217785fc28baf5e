"""What a user can ask of any lifetime law."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.errors import InputError
from neutrolab.lifetimes.law import Law, mapped_ends
from neutrolab.lifetimes.rates import rate_range
from neutrolab.numbers.arrays import Real, generator, real, whole
from neutrolab.numbers.containers import common_labels
from neutrolab.numbers.interval import Interval, Pair, ends
from neutrolab.numbers.types import Array, Level, Result, Seed, Time, given_levels


class Measures(Law):
    """A law's curves, moments and samples. `Lifetime` describes how their ranges are found."""

    def cut(self, alpha: Level = None, beta: Level = None, gamma: Level = None) -> Self:
        """Return the law with each Trapezoid replaced by its cut.

        Parameters
        ----------
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        Lifetime
            A law of the same family, whose parameters are numbers or Intervals.

        Examples
        --------
        >>> nl.Weibull(shape=2, scale=nl.Triangle(80, 100, 140)).cut(alpha=0.5)
        Weibull(shape=2.0, scale=Interval(90, 120))
        """
        law = type(self)(*self._box(given_levels(alpha, beta, gamma)))
        if self._labels:
            object.__setattr__(law, "_labels", self._labels)
        return law

    def sf(
        self, t: Time, *, alpha: Level = None, beta: Level = None, gamma: Level = None
    ) -> Result:
        """Return the probability of surviving past `t`: the reliability.

        Parameters
        ----------
        t : float, array_like, Interval or Trapezoid
            The time or times, from 0.
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, the true range, if any input is imprecise.

        Examples
        --------
        >>> nl.Weibull(shape=2, scale=nl.Triangle(80, 100, 140)).sf(50, alpha=0.5)
        Interval(0.734444, 0.840624)
        """
        box = self._timed_box(t, given_levels(alpha, beta, gamma))
        log_sf = self._range(self._log_sf, box, self._life_range)
        return mapped_ends(np.exp, log_sf)

    def cdf(
        self, t: Time, *, alpha: Level = None, beta: Level = None, gamma: Level = None
    ) -> Result:
        """Return the probability of failing by `t`. A tiny one keeps its digits.

        Parameters
        ----------
        t : float, array_like, Interval or Trapezoid
            The time or times, from 0.
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, the true range, if any input is imprecise.

        Examples
        --------
        >>> nl.Exponential(rate=nl.Interval(1e-18, 2e-18)).cdf(1)
        Interval(1e-18, 2e-18)
        """
        box = self._timed_box(t, given_levels(alpha, beta, gamma))
        log_sf = self._range(self._log_sf, box, self._life_range)
        return mapped_ends(lambda end: 0 - np.expm1(end), log_sf)

    def pdf(
        self, t: Time, *, alpha: Level = None, beta: Level = None, gamma: Level = None
    ) -> Result:
        """Return the density at `t`.

        Its range comes from corners and known stationary points; for a Kumaraswamy law, or
        an Interval of times, from a search. That search starts from the law's own quantiles and
        the ends of its support, so no peak is too narrow for it on any scale of time. It could
        miss the higher of two peaks that are nearly level.

        Parameters
        ----------
        t : float, array_like, Interval or Trapezoid
            The time or times, from 0.
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, the true range, if any input is imprecise.

        Examples
        --------
        >>> nl.Exponential(scale=nl.Interval(0.5, 2)).pdf(1)  # Greatest inside, at scale 1.
        Interval(0.270671, 0.367879)
        """
        return self._rate(False, t, given_levels(alpha, beta, gamma))

    def hazard(
        self, t: Time, *, alpha: Level = None, beta: Level = None, gamma: Level = None
    ) -> Result:
        """Return the failure rate of units that survive to `t`. Its range is found as for `pdf`.

        Parameters
        ----------
        t : float, array_like, Interval or Trapezoid
            The time or times, from 0.
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, the true range, if any input is imprecise.

        Examples
        --------
        >>> nl.Weibull(shape=2, scale=100).hazard(nl.Interval(10, 50))
        Interval(0.002, 0.01)
        """
        return self._rate(True, t, given_levels(alpha, beta, gamma))

    def ppf(
        self,
        q: ArrayLike | Interval,
        *,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Result:
        """Return the time by which a share `q` has failed.

        Parameters
        ----------
        q : float, array_like or Interval
            The share or shares, from 0 to 1.
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, the true range, if any input is imprecise.

        Examples
        --------
        >>> nl.Weibull(shape=nl.Interval(1.5, 2.5), scale=100).ppf(0.1)
        Interval(22.3076, 40.651)
        """
        levels = given_levels(alpha, beta, gamma)
        common_labels({"the law": self, "q": q, **levels})
        hazard = mapped_ends(lambda end: -np.log1p(-real(end, "q", 0, 1)), q)
        log_time = self._range(self._log_time, [hazard, *self._box(levels)], self._life_range)
        return mapped_ends(np.exp, log_time)

    def median(self, *, alpha: Level = None, beta: Level = None, gamma: Level = None) -> Result:
        """Return the time by which half have failed.

        Parameters
        ----------
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, the true range, if any input is imprecise.

        Examples
        --------
        >>> nl.Weibull(shape=nl.Interval(1.5, 2.5), scale=100).median()
        Interval(78.322, 86.3635)
        """
        return self.ppf(0.5, alpha=alpha, beta=beta, gamma=gamma)

    def moment(
        self,
        order: int,
        *,
        central: bool = False,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Result:
        """Return a raw or central moment, inf where it diverges.

        Parameters
        ----------
        order : int
            From 1 to 20.
        central : bool
            Whether it is taken about the mean.
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, found by search, if any parameter is imprecise.

        Examples
        --------
        >>> nl.Exponential(scale=nl.Interval(1, 2)).moment(3)
        Interval(6, 48)
        """
        n = whole(order, "the order", 1, 20)

        def value(*parameters: Real) -> Real:
            if not central:
                return np.exp(self._log_moment(n, *parameters))
            return self._about_mean(n, *parameters) * np.exp(n * self._log_moment(1, *parameters))

        how = self._search if central and n % 2 else self._moment_range
        return self._range(value, self._box(given_levels(alpha, beta, gamma)), how)

    def mean(self, *, alpha: Level = None, beta: Level = None, gamma: Level = None) -> Result:
        """Return the mean life, inf where it diverges.

        Parameters
        ----------
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, found by search, if any parameter is imprecise.

        Examples
        --------
        >>> nl.Weibull(shape=nl.Interval(1.5, 2.5), scale=100).mean()
        Interval(88.5603, 90.2745)
        """
        return self.moment(1, alpha=alpha, beta=beta, gamma=gamma)

    def var(self, *, alpha: Level = None, beta: Level = None, gamma: Level = None) -> Result:
        """Return the variance, inf where it diverges.

        Parameters
        ----------
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, found by search, if any parameter is imprecise.

        Examples
        --------
        >>> nl.Exponential(scale=nl.Interval(2, 3)).var()
        Interval(4, 9)
        """
        return self.moment(2, central=True, alpha=alpha, beta=beta, gamma=gamma)

    def skewness(self, *, alpha: Level = None, beta: Level = None, gamma: Level = None) -> Result:
        """Return the third standardised moment.

        Parameters
        ----------
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, found by search, if any parameter is imprecise.

        Examples
        --------
        >>> round(nl.Exponential(scale=100).skewness(), 6)
        2.0
        """
        box = self._box(given_levels(alpha, beta, gamma))
        return self._range(partial(self._standardised, 3), box, self._scale_free)

    def kurtosis(self, *, alpha: Level = None, beta: Level = None, gamma: Level = None) -> Result:
        """Return the fourth standardised moment, which is 3 for a normal law.

        Parameters
        ----------
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        float, ndarray or Interval
            An Interval, found by search, if any parameter is imprecise.

        Examples
        --------
        >>> round(nl.Exponential(scale=100).kurtosis(), 6)
        9.0
        """
        box = self._box(given_levels(alpha, beta, gamma))
        return self._range(partial(self._standardised, 4), box, self._scale_free)

    def paired(
        self,
        method: str,
        *args: Any,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
        **options: Any,
    ) -> Pair[Any]:
        """Call a method with all parameters at their lower ends, then all at their upper ends.

        Much of the neutrosophic literature reports this pair. It is not a bound.

        Parameters
        ----------
        method : str
            The name of a method, such as "sf" or "mean".
        *args, **options
            That method's own arguments.
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        Pair
            What the method gives for each of the two precise laws.

        Examples
        --------
        >>> life = nl.Weibull(shape=nl.Interval(1.5, 2.5), scale=nl.Interval(90, 110))
        >>> [round(end, 4) for end in life.paired("sf", 150)], life.sf(150)
        ([0.1163, 0.114], Interval(0.0277063, 0.20344))
        """
        if method.startswith("_") or not callable(getattr(self, method, None)):
            raise InputError(f"a law has no method {method!r}; name one such as 'sf' or 'mean'")
        levels = given_levels(alpha, beta, gamma)
        argument = args[0] if args else None
        common_labels({"the law": self, "the argument": argument, **options, **levels})
        lower_ends, upper_ends = zip(*map(ends, self._box(levels)), strict=True)
        laws = type(self)(*lower_ends), type(self)(*upper_ends)
        return Pair(*(getattr(law, method)(*args, **options) for law in laws))

    def sample(self, size: int | Sequence[int], *, seed: Seed = None) -> Array:
        """Draw lifetimes from a precise law. For an imprecise one, see `sample_pairs`.

        Parameters
        ----------
        size : int or tuple of int
            How many to draw, or the shape of the array.
        seed : int or numpy.random.Generator, optional
            It fixes the draws.

        Returns
        -------
        ndarray
            The lifetimes.

        Examples
        --------
        >>> nl.Weibull(shape=2, scale=100).sample((3, 5), seed=1).shape
        (3, 5)
        """
        if any(isinstance(side, Interval) for side in self._box({})):
            raise InputError("an imprecise law has no single sample; use sample_pairs")
        return self.sample_pairs(size, seed=seed).at_lower

    def sample_pairs(
        self,
        size: int | Sequence[int],
        *,
        seed: Seed = None,
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Pair[Array]:
        """Draw pairs of lifetimes: one uniform each, through the two paired quantile functions.

        Parameters
        ----------
        size : int or tuple of int
            How many to draw, or the shape of the array.
        seed : int or numpy.random.Generator, optional
            It fixes the draws.
        alpha, beta, gamma : float or array_like, optional
            The levels at which Trapezoids are cut; with none, each is its whole support.

        Returns
        -------
        Pair of ndarray
            The lifetimes with all parameters at their lower ends, and at their upper ends.

        Examples
        --------
        >>> pairs = nl.Exponential(scale=nl.Interval(1, 2)).sample_pairs(3, seed=1)
        >>> pairs.at_upper / pairs.at_lower
        array([2., 2., 2.])
        """
        shape = [whole(n, "the sample size", 0) for n in np.atleast_1d(size)]
        shares = generator(seed).random(shape)
        return self.paired("ppf", shares, alpha=alpha, beta=beta, gamma=gamma)

    def _rate(self, hazard: bool, t: Time, levels: dict[str, Real]) -> Result:
        log_rate = self._log_hazard if hazard else self._log_pdf
        ranged = partial(rate_range, self, hazard)
        return mapped_ends(np.exp, self._range(log_rate, self._timed_box(t, levels), ranged))
