"""The range of a maximum-likelihood estimate, as each failure time moves in its own interval.

An estimate has many local extremes. Most are at corners of the box of times, but a spread is
least where the times draw together inside it. So the search surveys samples of both kinds, and
climbs from the best: along the gradient, and by moving times across their intervals.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations, product

import numpy as np

from neutrolab.errors import InputError, LimitError, NoEstimateError
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.fitting.influence import Peak, Refitter, failing_at
from neutrolab.lifetimes.law import Law, quiet
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.interval import Interval

MOST_INTERVALS = 5000
_EVERY_CORNER = 10  # Up to this many intervals, the survey takes in every corner.
_MOVES = 12  # So many of the most promising times are moved singly, and in every pair.


@dataclass(frozen=True, eq=False)
class FitRange:
    """How far each estimate can move. It is not a confidence interval.

    Each end comes from its own sample, so a law with these Intervals as its parameters encloses
    the fitted laws, but also holds laws that no sample gives.

    Attributes
    ----------
    params : dict of str to Interval
        The range of each estimate.
    least_at, greatest_at : dict of str to LifeData
        For each parameter, records whose `fit` gives that end. Their times are in `.lower`, in
        the order given; an interval has one row for each of its units.

    Examples
    --------
    >>> found = nl.Exponential.fit_range([1, 3, 8], [2, 7, 9])
    >>> found.params["scale"], found.least_at["scale"].lower
    (Interval(4, 6), array([1., 3., 8.]))
    """

    params: dict[str, Interval]
    least_at: dict[str, LifeData] = field(repr=False)
    greatest_at: dict[str, LifeData] = field(repr=False)


def fit_range(
    family: type[Law],
    fit: Callable[[LifeData], Fit],
    extreme_samples: Callable[[Refitter], list[Array]],
    data: LifeData,
) -> FitRange:
    """Return the range of each estimate, given a family's ways to fit and to find its extremes."""
    data = _checked(data)
    refit = Refitter(family, fit, _units(data))
    with quiet():
        try:
            # The family's own fit says what is wrong with times that are too late, or too alike.
            for time in (np.inf, data.upper[data.count > 0].min()):
                fit(failing_at(data, np.clip(time, data.lower, data.upper)))
            records = [refit.records(logs) for logs in extreme_samples(refit)]
            estimates = [fit(sample).params for sample in records]
        except NoEstimateError as error:
            raise NoEstimateError(
                f"an estimate has no bound, since for some times inside the intervals {error}"
            ) from None
    found = FitRange({}, {}, {})
    for name in estimates[0]:
        values = [estimate[name] for estimate in estimates]
        found.params[name] = Interval(min(values), max(values))
        found.least_at[name] = records[np.argmin(values)]
        found.greatest_at[name] = records[np.argmax(values)]
    return found


def _moving(data: LifeData) -> Array:
    return (data.lower < data.upper) & (data.upper < np.inf)


def _checked(data: LifeData) -> LifeData:
    """Return the records, with every time inside their intervals one that can be fitted."""
    moves = _moving(data)
    if (from_zero := moves & (data.lower == 0) & (data.count > 0)).any():
        raise InputError(
            f"row {np.argmax(from_zero) + 1}: the interval starts at 0, and a time near 0 can move "
            "an estimate without bound; give the earliest time at which the unit could have "
            "failed, or use fit, which takes the row as left-censored"
        )
    if (units := data.count[moves].sum()) > MOST_INTERVALS:
        raise LimitError(
            f"{units:,.0f} units have intervals, past the limit of {MOST_INTERVALS:,}; "
            "fit takes any number, as interval-censored"
        )
    # A unit cannot fail at the very age at which it enters.
    lower = np.where(moves, np.maximum(data.lower, np.nextafter(data.entry, np.inf)), data.lower)
    return LifeData(lower, data.upper, data.count, entry=data.entry)


def _units(data: LifeData) -> LifeData:
    """Return the records with a row for each unit whose failure time can move."""
    moves = _moving(data)
    rows = np.repeat(np.arange(len(moves)), np.where(moves, data.count, data.count > 0).astype(int))
    count = np.where(moves, 1, data.count)
    return LifeData(data.lower[rows], data.upper[rows], count[rows], entry=data.entry[rows])


def searched_extremes(refit: Refitter) -> list[Array]:
    """Return the extreme samples for a family whose likelihood has a smooth peak."""
    return _Search(refit).extremes()


class _Search:
    """The search over the logarithms of the failure times."""

    def __init__(self, refit: Refitter) -> None:
        self.refit = refit
        self.low, self.high = refit.low, refit.high
        self.free = np.flatnonzero(self.low < self.high)

    def extremes(self) -> list[Array]:
        """Return the samples that give the least and the greatest of each estimate."""
        if not self.free.size:
            return [self.low]
        starts = self._survey()
        peaks = self.refit.near(starts, self.refit.middle)
        climbs = 4 if len(self.free) <= 30 else 1  # In a large sample the climbs end alike.
        found = []
        for unit, sign in product(np.eye(peaks.estimate.shape[1]), (-1, 1)):
            aim = sign * unit
            best = np.argsort(-peaks.estimate @ aim)[:climbs]
            tops = [self._climb(starts[i], peaks.row(i), aim) for i in best]
            found.append(max(tops, key=lambda top: top[1])[0])
        return found

    def _survey(self) -> Array:
        """Return samples drawn towards, and driven from, each of some times; one to a row."""
        low, high = self.low, self.high
        pivots = np.quantile([low, high], np.linspace(0, 1, 17))[:, None]
        rows = [*np.clip(pivots, low, high), *np.where((low + high) / 2 < pivots, low, high)]
        if len(self.free) <= _EVERY_CORNER:
            for corner in product(*np.c_[low, high][self.free]):
                rows.append(low.copy())
                rows[-1][self.free] = corner
        return np.unique(rows, axis=0)

    def _climb(self, logs: Array, peak: Peak, aim: Array) -> tuple[Array, float]:
        """Return a sample that neither a small step nor a jump improves, and its height."""
        while True:
            logs, peak = self._slide(logs, peak, aim)
            jumps = self._jumps(logs, peak, aim)
            landed = self.refit.near(jumps, peak)
            gains = (landed.estimate - peak.estimate) @ aim / np.linalg.norm(aim @ peak.axes)
            if gains.max() < 1e-9:
                return logs, float(peak.estimate @ aim)
            best = int(gains.argmax())
            logs, peak = jumps[best], landed.row(best)

    def _slide(self, logs: Array, peak: Peak, aim: Array) -> tuple[Array, Peak]:
        """Return the nearest local extreme."""
        from scipy.optimize import Bounds, minimize

        # In this unit the cost has a slope near 1 for a time that moves by the sample's spread.
        unit = np.linalg.norm(aim @ peak.axes) / self.refit.count.sum()
        start = peak.estimate

        def placed(moving: Array) -> Array:
            sample = logs.copy()
            sample[self.free] = moving
            return sample

        def cost(moving: Array) -> tuple[float, Array]:
            nonlocal peak
            peak = self.refit.near(placed(moving)[None], peak).row(0)
            nudge = 1e-4 * (placed(moving).std() or 1)
            beside = np.clip([moving - nudge, moving + nudge], box.lb, box.ub)
            before, after = self.refit.influence(beside, peak, aim)
            slopes = np.nan_to_num((after - before) / (beside[1] - beside[0]))
            return (start - peak.estimate) @ aim / unit, -slopes / unit

        box = Bounds(self.low[self.free], self.high[self.free])
        options = {"ftol": 1e-10, "gtol": 1e-6, "maxls": 8}
        top = placed(minimize(cost, logs[self.free], jac=True, bounds=box, options=options).x)
        return top, self.refit.near(top[None], peak).row(0)

    def _jumps(self, logs: Array, peak: Peak, aim: Array) -> Array:
        """Return rows that move the most promising times far: singly, in pairs and in sets."""
        places = np.linspace(self.low, self.high, 3)
        pull = self.refit.influence(np.vstack([logs, places]), peak, aim)
        far = np.abs(places - logs) > (self.high - self.low) / 4
        promise = np.where(far & np.isfinite(pull[1:]), pull[1:] - pull[0], -np.inf)
        targets = np.take_along_axis(places, promise.argmax(axis=0)[None], axis=0)[0]
        order = self.free[np.argsort(-promise.max(axis=0)[self.free], kind="stable")]
        sets = [*combinations(order[:_MOVES], 1), *combinations(order[:_MOVES], 2)]
        sets += [tuple(order[: 2**k]) for k in range(2, len(order).bit_length())]
        rows = np.tile(logs, (len(sets), 1))
        for row, moved in zip(rows, map(list, sets), strict=True):
            row[moved] = targets[moved]
        return rows
