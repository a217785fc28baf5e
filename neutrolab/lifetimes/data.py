"""Checked failure records."""

from collections.abc import Callable
from typing import Any

import numpy as np

from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.interval import Interval, gathered, hull


class LifeData:
    """Rows that each bound one failure time, `count` times over.

    Equal ends are an exact time, an upper end of inf is right-censored, and a lower end of 0
    is left-censored. Errors count rows from 1.

    >>> LifeData([2, 4, 8], [2, 5, float("inf")], count=[1, 1, 20])
    <LifeData of 22 units: 1 exact, 20 right-censored, 1 left- or interval-censored>
    """

    def __init__(self, lower: Any, upper: Any = None, count: Any = None) -> None:
        lower = gathered(lower)
        if isinstance(lower, Interval) and upper is None:
            lower, upper = lower
        self.lower = _column(lower, "lower")
        self.upper = self.lower if upper is None else _column(upper, "upper")
        self.count = (
            np.broadcast_to(1.0, len(self.lower)) if count is None else _column(count, "count")
        )
        if not len(self.lower) == len(self.upper) == len(self.count):
            raise InputError(
                f"lower, upper and count have {len(self.lower)}, {len(self.upper)} and "
                f"{len(self.count)} rows; give as many of each"
            )
        check_rows(self.lower, self.upper, self.count, lambda row: f"row {row + 1}")
        if not self.count.any():
            raise InputError("the data hold no unit; give at least one failure time")

    def kaplan_meier(self) -> tuple[Array, Any]:
        """Return times from 0, and the Kaplan–Meier survival from each time to the next.

        Left- or interval-censored rows make it an Interval, between the curve with each
        failure at its earliest time and the curve with each at its latest.
        """
        from statsmodels.duration.survfunc import SurvfuncRight

        failed = np.isfinite(self.upper)
        latest = np.where(failed, self.upper, self.lower)
        times = np.unique(np.r_[0.0, self.lower, latest])
        curves = []
        for column in (self.lower, latest):
            with np.errstate(divide="ignore", invalid="ignore"):
                curve = SurvfuncRight(column, failed, freq_weights=self.count)
            steps = np.searchsorted(curve.surv_times, times, side="right")
            curves.append(np.r_[1.0, curve.surv_prob][steps])
        return times, curves[0] if np.array_equal(self.lower, latest) else hull(*curves)

    def __repr__(self) -> str:
        units = self.count.sum()
        exact = self.count[self.lower == self.upper].sum()
        right = self.count[np.isinf(self.upper)].sum()
        return (
            f"<LifeData of {units:.0f} units: {exact:.0f} exact, {right:.0f} right-censored, "
            f"{units - exact - right:.0f} left- or interval-censored>"
        )


def check_rows(lower: Array, upper: Array, count: Array, place: Callable[[int], str]) -> None:
    """Raise for the first kind of bad row found, naming it by `place(index)`."""
    positive = lower.min(initial=1) > 0 and lower.max(initial=1) < np.inf
    if positive and (lower <= upper).all() and count.min(initial=1) == count.max(initial=1) == 1:
        return  # The usual case, settled without a mask for each rule.
    unknown = (lower == 0) & (upper == np.inf)
    for bad, problem in [
        (np.isnan(lower) | np.isnan(upper), "the time is NaN or missing; give it or drop the row"),
        ((lower < 0) | (upper < 0), "the time {least:g} is negative; lifetimes are positive"),
        (lower > upper, "the ends {lower:g} and {upper:g} are reversed; put the smaller first"),
        (lower == np.inf, "the time is infinite; for a survivor give its age, with upper = inf"),
        (upper == 0, "the time is zero (0); for a failure before time t give the ends 0 and t"),
        (unknown, "a unit censored at time zero (0) says nothing; drop the row"),
        (
            ~np.isfinite(count) | (count < 0) | (count != np.floor(count)),
            "the count {count:g} is not a whole number of units",
        ),
    ]:
        if bad.any():
            i = int(np.argmax(bad))
            values = {"lower": lower[i], "upper": upper[i], "count": count[i]}
            raise InputError(
                f"{place(i)}: {problem.format(least=min(lower[i], upper[i]), **values)}"
            )


def as_life_data(lower: Any, upper: Any, count: Any) -> LifeData:
    """Return the arguments of `fit` as LifeData."""
    if not isinstance(lower, LifeData):
        return LifeData(lower, upper, count)
    if upper is not None or count is not None:
        raise InputError("LifeData already holds upper and count; pass it alone")
    return lower


def _column(values: Any, name: str) -> Array:
    try:
        column = np.atleast_1d(np.asarray(values, dtype=float))
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a list of numbers: {error}") from None
    if column.ndim != 1:
        raise InputError(f"{name} has shape {column.shape}; give one flat list of numbers")
    return column
