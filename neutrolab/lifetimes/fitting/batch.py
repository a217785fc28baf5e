"""Many samples fitted at once: their checks, and their confidence limits."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.confidence import (
    Limits,
    Method,
    build,
    check_pivot,
    check_request,
    warn_if_few,
)
from neutrolab.lifetimes.fitting.data import LifeData, check_rows, flags, numbers
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.fitting.pivot import HIGHEST_LEVEL, MOST_FAILURES, Pivots, plan_of
from neutrolab.lifetimes.fitting.wald import Wald
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.containers import common_labels
from neutrolab.numbers.interval import Interval

_MOST_PLANS = 50  # By default, no more simulations than this are run for one call.


class Samples(NamedTuple):
    """A table of exact and right-censored times, one sample per row."""

    times: Array
    failed: Array
    #: 1, or 0 for a value that is left out. Such a value holds its row's greatest time.
    count: Array  # type: ignore[assignment]

    def row(self, i: int) -> LifeData:
        """Return one sample."""
        return LifeData(self.times[i], None, self.count[i], censored=~self.failed[i])

    def groups(self) -> list[Array]:
        """Return the rows, gathered where their plans are the same whatever their estimates."""
        order = np.lexsort((~self.failed, self.times))
        times, failed, count = (np.take_along_axis(x, order, axis=1) for x in self)
        later = np.diff(times, axis=1, prepend=0) > 0
        # A unit censored between other times ties the plan to the estimate, so its row is alone.
        between = (~failed & later & (times < times[:, -1:])).any(axis=1)
        patterns = (failed + 2 * (later & ~failed) + 4 * count).astype(np.uint8)
        groups: dict[Any, list[int]] = {}
        for i, pattern in enumerate(patterns):
            groups.setdefault(i if between[i] else pattern.tobytes(), []).append(i)
        return list(map(np.array, groups.values()))


def as_samples(samples: Any, censored: Any) -> Samples:
    """Return the arguments of `fit_many`, checked."""
    common_labels({"samples": samples, "censored": censored})
    times = numbers(samples, "samples")
    marks = np.zeros(()) if censored is None else numbers(censored, "censored")
    wanted = "samples must be a table of numbers, one sample per row, and censored of its shape"
    if times.ndim != 2 or not times.size:
        raise InputError(wanted)
    try:
        marks = np.broadcast_to(marks, times.shape)
    except ValueError:
        raise InputError(wanted) from None

    def place(i: int) -> str:
        sample, row = divmod(i, times.shape[1])
        return f"sample {sample + 1}, row {row + 1}"

    count = np.ones(times.shape)
    if np.isnan(times).any() and (masked := np.ma.getmaskarray(np.ma.asarray(samples))).any():
        if (empty := masked.all(axis=1)).any():
            raise InputError(f"sample {np.argmax(empty) + 1} is wholly masked; drop it")
        # A stand-in for NaN, which check_rows must still find in its own place.
        greatest = np.where(np.isfinite(times), times, 0).max(axis=1, keepdims=True)
        times = np.where(masked, np.where(greatest > 0, greatest, 1), times)
        marks, count = np.where(masked, 1, marks), count - masked
    check_rows(times.ravel(), times.ravel(), np.broadcast_to(1.0, times.size), place)
    return Samples(times, ~flags(marks, place), count)


@dataclass(frozen=True, eq=False)
class ManyFits(Fit):
    """A Fit of arrays, as `Weibull.fit_many` returns it.

    Every estimate, error and limit holds one element per sample. For confidence limits, samples
    that are censored alike share one simulation.

    Attributes
    ----------
    law : Weibull
        Its parameters are arrays.
    loglik : ndarray
        The log-likelihood of each sample.

    Examples
    --------
    >>> fits = nl.Weibull.fit_many([[2, 3, 5, 7, 11], [1, 2, 3, 4, 5]])
    >>> fits.law.median().round(2)
    array([5.21, 2.89])
    """

    def _limits(self, level: float, method: Method | None) -> Limits:
        level, samples = check_request(level, method), self._data
        failures = samples.failed.sum(axis=1)
        if method == "pivot":
            check_pivot(failures.max(), level)
        if method == "likelihood":
            warn_if_few(method, failures.min(), len(self.params))
            return _Joined([([i], self._traced(i, level)) for i in range(len(failures))])
        groups = [] if method == "wald" else samples.groups()
        groups = [rows for rows in groups if failures[rows[0]] <= MOST_FAILURES]
        advice = ""
        if method is None and (len(groups) > _MOST_PLANS or level > HIGHEST_LEVEL):
            better = "likelihood" if level > HIGHEST_LEVEL else "pivot"
            groups, advice = [], f"; method={better!r} does better, but is slower"
        if not groups:
            warn_if_few("wald", failures.min(), len(self.params), advice)
            return Wald(self.law, self._covariance, level)
        parts: list[tuple[Any, Limits]] = []
        for rows in groups:
            plan = plan_of(self._law(rows[0]), samples.row(rows[0]))
            parts.append((rows, Pivots(self._law(rows), plan, level)))
        large = np.flatnonzero(failures > MOST_FAILURES)
        if large.size:
            parts.append((large, Wald(self._law(large), self._covariance[..., large], level)))
        return _Joined(parts)

    def _law(self, rows: Any) -> Any:
        return type(self.law)(*(x[rows] for x in self.params.values()))

    def _traced(self, i: int, level: float) -> Limits:
        return build("likelihood", self._law(i), self._covariance[..., i], self._data.row(i), level)


class _Joined:
    """The limits of all the samples, from those of each group of rows."""

    def __init__(self, parts: list[tuple[Any, Limits]]) -> None:
        self.parts = parts
        self.order = np.argsort(np.concatenate([rows for rows, _ in parts]))

    def limits(self) -> list[Interval]:
        each = zip(*(part.limits() for _, part in self.parts), strict=True)
        return [Interval(*map(self._join, zip(*pieces, strict=True))) for pieces in each]

    def log_hazards(self, s: Array) -> tuple[Array, Array]:
        s = s + np.zeros(len(self.order))
        least, most = zip(
            *(part.log_hazards(s[..., rows]) for rows, part in self.parts), strict=True
        )
        return self._join(least), self._join(most)

    def _join(self, pieces: Any) -> Array:
        return np.concatenate(list(map(np.atleast_1d, pieces)), axis=-1)[..., self.order]
