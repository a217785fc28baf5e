"""Checked failure records."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.nonparametric import kaplan_meier
from neutrolab.numbers.arrays import Array, refuse_dates
from neutrolab.numbers.containers import common_labels
from neutrolab.numbers.interval import Interval, gathered
from neutrolab.numbers.types import Result

#: Failure times, any of which may be known only to lie in an Interval.
Times: TypeAlias = ArrayLike | Interval | Sequence[Any]


class LifeData:
    """Rows that each bound one failure time, `count` times over.

    Parameters
    ----------
    lower, upper : array_like
        Equal ends, or no `upper`, are an exact time. An upper end of inf is right-censored,
        and a lower end of 0 is left-censored. Rows whose times are masked are left out.
        `lower` may be an Interval, or a list that holds some, in place of both.
    count : array_like, optional
        The number of units in each row.
    censored : array_like of bool, optional
        In place of `upper`: true or 1 where the unit was still working at the time `lower`.
    entry : array_like, optional
        The age at which each unit came under watch, if units that failed younger would never
        have been recorded (left truncation). One number serves for all. A left-censored row
        then starts at its entry.

    Attributes
    ----------
    lower, upper, count, entry : ndarray
        The checked columns, with their defaults filled in.

    Notes
    -----
    Errors count rows from 1.

    Examples
    --------
    >>> LifeData([2, 4, 8], [2, 5, float("inf")], count=[1, 1, 20])
    <LifeData of 22 units: 1 exact, 20 right-censored, 1 left- or interval-censored>
    """

    def __init__(
        self,
        lower: Times,
        upper: ArrayLike | None = None,
        count: ArrayLike | None = None,
        *,
        censored: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> None:
        others = {"upper": upper, "count": count, "censored": censored, "entry": entry}
        common_labels({"lower": lower} | others)
        lower = gathered(lower)
        if isinstance(lower, Interval) and upper is None:
            lower, others["upper"] = lower
        if others["upper"] is not None and censored is not None:
            raise InputError("give upper or censored, not both; an upper end of inf is censored")
        columns, place = _columns(lower=lower, **others)
        self.lower = columns["lower"]
        self.upper = columns.get("upper", self.lower)
        self.count = columns.get("count", np.broadcast_to(1.0, len(self.lower)))
        self.entry = columns.get("entry", np.broadcast_to(0.0, len(self.lower)))
        if censored is not None:
            self.upper = np.where(flags(columns["censored"], place), np.inf, self.lower)
        check_rows(self.lower, self.upper, self.count, place, columns.get("entry"))
        if entry is not None:
            self.lower = np.maximum(self.lower, self.entry)
        if not self.count.any():
            raise InputError("the data hold no unit; give at least one failure time")

    def kaplan_meier(self) -> tuple[Array, Result]:
        """Return times from 0, and the Kaplan–Meier survival from each time to the next.

        Left- or interval-censored rows make the survival an Interval: its true range as each
        failure moves between its row's ends. Where those rows span both late entries and
        withdrawals, the Interval holds the true range but can be wider.

        With late entry the curve counts only the ages at which some unit was under watch.

        Returns
        -------
        times : ndarray
            0, and each age at which a unit enters, fails or leaves.
        survival : ndarray or Interval
            One value, or one range, for each time.

        Examples
        --------
        >>> inf = float("inf")
        >>> times, survival = LifeData([20, 10, 25, 25], [40, 30, inf, inf]).kaplan_meier()
        >>> print(times[4], survival.lower[4], survival.upper[4].round(6))
        30.0 0.0 0.75
        """
        times, survival = kaplan_meier(self.lower, self.upper, self.count, self.entry)
        return times, cast(Result, survival)

    def __repr__(self) -> str:
        units = self.count.sum()
        exact = self.count[self.lower == self.upper].sum()
        right = self.count[np.isinf(self.upper)].sum()
        late = self.count[self.entry > 0].sum()
        entered = f"; {late:.0f} entered late" if late else ""
        return (
            f"<LifeData of {units:.0f} units: {exact:.0f} exact, {right:.0f} right-censored, "
            f"{units - exact - right:.0f} left- or interval-censored{entered}>"
        )


def count_failures(data: LifeData) -> float:
    """Return the number of units that are known to have failed."""
    return data.count[data.upper < np.inf].sum()


def check_rows(
    lower: Array,
    upper: Array,
    count: Array,
    place: Callable[[int], str],
    entry: Array | None = None,
) -> None:
    """Raise for the first kind of bad row found, naming it by `place(index)`."""
    if entry is None:
        positive = lower.min(initial=1) > 0 and lower.max(initial=1) < np.inf
        single = count.min(initial=1) == count.max(initial=1) == 1
        if positive and single and (lower <= upper).all():
            return  # The usual case, settled without a mask for each rule.
        entry = np.zeros(len(lower))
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
        (np.isnan(entry), "the entry age is NaN or missing; give 0 for a unit watched from new"),
        (entry < 0, "the entry age {entry:g} is negative; give 0 for a unit watched from new"),
        (
            (lower > 0) & (entry > lower),
            "the entry age {entry:g} is past the time {lower:g}; count both from when the unit "
            "was new",
        ),
        (
            entry >= upper,
            "the unit had failed by {upper:g} and entered at {entry:g}, so it was never watched; "
            "drop the row, or give an earlier entry age",
        ),
    ]:
        if bad.any():
            i = int(np.argmax(bad))
            values = {"lower": lower[i], "upper": upper[i], "count": count[i], "entry": entry[i]}
            raise InputError(
                f"{place(i)}: {problem.format(least=min(lower[i], upper[i]), **values)}"
            )


def flags(values: Array, place: Callable[[int], str]) -> Array:
    """Return flags of censoring as booleans, refusing anything but 0 and 1."""
    if (bad := (values != 0) & (values != 1)).any():
        i = int(np.argmax(bad))
        shown = "NaN or missing" if np.isnan(values.flat[i]) else f"{values.flat[i]:g}"
        raise InputError(
            f"{place(i)}: the censored flag is {shown}; give True or 1 for a unit still working, "
            "and False or 0 for a failure"
        )
    return values == 1


def as_life_data(
    lower: Any,
    upper: Any,
    count: Any,
    censored: ArrayLike | None = None,
    entry: ArrayLike | None = None,
) -> LifeData:
    """Return the arguments of `fit` as LifeData."""
    if not isinstance(lower, LifeData):
        return LifeData(lower, upper, count, censored=censored, entry=entry)
    if any(column is not None for column in (upper, count, censored, entry)):
        raise InputError("LifeData already holds upper and count, and any entry; pass it alone")
    return lower


def _columns(**given: Any) -> tuple[dict[str, Array], Callable[[int], str]]:
    """Return the columns given, less the rows whose times are masked, and each row's place."""
    given = {name: x for name, x in given.items() if x is not None or name == "lower"}
    columns = {name: _column(x, name) for name, x in given.items()}
    if "entry" in given and np.ndim(given["entry"]) == 0:
        columns["entry"] = np.repeat(columns["entry"], len(columns["lower"]))
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise InputError(f"the rows differ in number ({lengths}); give as many of each")
    masked = np.ma.getmask(given["lower"]) & np.ma.getmask(given.get("upper", given["lower"]))
    if not masked.any():
        return columns, lambda row: f"row {row + 1}"
    kept = np.flatnonzero(~masked)
    return {name: x[kept] for name, x in columns.items()}, lambda row: f"row {kept[row] + 1}"


def _column(values: Any, name: str) -> Array:
    column = np.atleast_1d(numbers(values, name))
    if column.ndim != 1:
        raise InputError(f"{name} has shape {column.shape}; give one flat list of numbers")
    return column


def numbers(values: Any, name: str) -> Array:
    """Return a copy of the values as floats, with NaN for those that are masked."""
    refuse_dates(values, name)
    try:
        if _has_mask(values):
            return np.ma.filled(np.ma.array(values, dtype=float, copy=True), np.nan)
        return np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a list or table of numbers: {error}") from None


def _has_mask(values: Any) -> bool:
    """Whether this is a masked array, or a list of them."""
    kinds = set(map(type, values)) if isinstance(values, list | tuple) else {type(values)}
    return any(issubclass(kind, np.ma.MaskedArray) for kind in kinds)
