"""The base of every family: a law that can be fitted."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.data import LifeData, Times, as_life_data
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.fitting.fit_range import FitRange, fit_range, searched_extremes
from neutrolab.lifetimes.fitting.influence import Refitter
from neutrolab.lifetimes.law import quiet
from neutrolab.lifetimes.measures import Measures
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.interval import Pair

# Jupyter's completer would read the Self of Fit[Self] as the Fit.
Family = TypeVar("Family", bound="Lifetime")


@dataclass(frozen=True)
class Lifetime(Measures):
    """A lifetime law. Each parameter is a number, an Interval or a Trapezoid.

    With precise input a method returns plain numbers. Otherwise it returns an Interval: the
    true range as the parameters, and the time if it is an Interval, vary independently.
    Every method takes `alpha`, `beta` and `gamma` to cut Trapezoids; with no level, a
    Trapezoid counts as its whole support.

    For a built-in family, the ranges of sf, cdf and ppf lie at corners.
    A range found by search holds only values that the function takes, so any error makes it too
    narrow. The search closes in from a grid, and could miss a second peak narrower than that grid.

    A list, an array or a Series as a parameter is a set of separate laws, not a range. Times are
    plain numbers in the unit of the parameters; durations and dates are refused.

    A family subclasses this as a frozen dataclass and gives four formulas in s = log t.

    Examples
    --------
    >>> life = nl.Weibull(shape=2, scale=nl.Triangle(80, 100, 140))
    >>> isinstance(life, Lifetime), life.sf(50), life.sf(50, alpha=0.5)
    (True, Interval(0.676634, 0.880249), Interval(0.734444, 0.840624))
    """

    if TYPE_CHECKING:  # A family made at run time has parameters that no checker can know.

        def __init__(self, *values: Any, **named: Any) -> None: ...

    @classmethod
    @abstractmethod
    def _fit(cls, data: LifeData) -> Fit:
        """Maximise the likelihood, usually by `maximise` from a rough guess."""

    @staticmethod
    def _extreme_samples(refit: Refitter) -> list[Array]:
        """Return the log times, inside their intervals, that give the extreme estimates."""
        return searched_extremes(refit)

    @classmethod
    def fit(
        cls: type[Family],
        lower: Times | LifeData,
        upper: ArrayLike | None = None,
        count: ArrayLike | None = None,
        *,
        censored: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Fit[Family]:
        """Fit by maximum likelihood. Each row bounds one failure time, `count` times over.

        Parameters
        ----------
        lower : array_like, Interval or LifeData
            The times, or their lower ends; 0 is left-censored. LifeData, as read_lifetimes
            returns, holds all the other arguments already.
        upper : array_like, optional
            The upper ends; inf is right-censored. With none, times are exact.
        count : array_like, optional
            How many units each row stands for; one by default.
        censored : array_like of bool, optional
            True for a unit that was still working at its time. It takes the place of `upper`.
        entry : array_like, optional
            The age at which each unit came under observation. Units that failed younger were
            never seen (left truncation), and the fit allows for that.

        Returns
        -------
        Fit
            The fitted law, with its log-likelihood and confidence intervals.

        Raises
        ------
        NoEstimateError
            If the likelihood has no finite maximum, as when no unit has failed.

        Examples
        --------
        >>> round(nl.Weibull.fit([2, 3, 5, 7, 11]).params["shape"], 4)
        1.8673
        """
        data = as_life_data(lower, upper, count, censored=censored, entry=entry)
        with quiet():
            return cls._fit(data)

    @classmethod
    def fit_range(
        cls,
        lower: Times | LifeData,
        upper: ArrayLike | None = None,
        count: ArrayLike | None = None,
        *,
        censored: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> FitRange:
        """Find how far each estimate can move, as each failure time moves in its own interval.

        Each end is the fit to some times inside the intervals, so any error makes the range too
        narrow. It is not a confidence interval.

        Parameters
        ----------
        lower, upper, count, censored, entry
            The records, as for `fit`. The units of a row move separately. A right-censored unit
            stays censored at its age, and a left-censored one is refused.

        Returns
        -------
        FitRange
            An Interval for each parameter in `params`, and the samples that give their ends.

        Raises
        ------
        NoEstimateError
            If some times inside the intervals have no estimate, as when all can coincide.

        Examples
        --------
        >>> f"{nl.Weibull.fit_range([1, 3, 8], [2, 7, 9]).params['shape']:.3f}"
        '[1.270, 2.371]'
        """
        data = as_life_data(lower, upper, count, censored=censored, entry=entry)
        return fit_range(cls, cls.fit, cls._extreme_samples, data)

    @classmethod
    def fit_columns_separately(
        cls: type[Family], lower: ArrayLike, upper: ArrayLike
    ) -> Pair[Fit[Family]]:
        """Fit the lower ends as exact times, then the upper ends, and return the two Fits.

        The two estimates do not bound the estimates from times inside the intervals; `fit_range`
        does. For interval-censored data, use `fit`.

        Parameters
        ----------
        lower, upper : array_like
            As many times in each. A pair may be in either order, as those from `sample_pairs` are.

        Returns
        -------
        Pair of Fit
            The fit to each column.

        Examples
        --------
        >>> fits = nl.Exponential.fit_columns_separately([1, 3, 8], [2, 7, 9])
        >>> [round(fit.params["scale"], 6) for fit in fits]
        [4.0, 6.0]
        """
        if np.shape(lower) != np.shape(upper):
            raise InputError("lower and upper must have as many values each")
        return Pair(cls.fit(lower), cls.fit(upper))
