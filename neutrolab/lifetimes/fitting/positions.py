"""Plotting positions: the share failed by each failure, estimated with no law assumed."""

from typing import NamedTuple

import numpy as np

from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.measures import Measures
from neutrolab.numbers.arrays import Array


class Positions(NamedTuple):
    """The points of a probability plot."""

    times: Array
    failed: Array
    #: False where the time is only the end of a stretch in which the failures fell.
    exact: Array


def plotting_positions(data: LifeData, law: Measures) -> Positions:
    """Return median ranks: Johnson's adjusted ranks i, put through (i - 0.3) / (n + 0.4).

    Tied failures make one point, at their mean rank. Left- and interval-censored failures are
    shared among Turnbull's innermost stretches; each makes a point at its upper end, half a rank
    past its last failure. With late entry there is no one n, so the share is the mean rank's,
    i / (n + 1), and `law` stands in for the data over ages at which no unit was under watch.
    """
    used = data.count > 0
    lower, upper, count, entry = (x[used] for x in (data.lower, data.upper, data.count, data.entry))
    # On a scale where the kth time is 2k and the gap after it 2k + 1, rows are closed ranges.
    times = np.unique(np.r_[lower, upper, entry])
    opens = 2 * np.searchsorted(times, lower) + (lower < upper)
    closes, enters = 2 * np.searchsorted(times, upper), 2 * np.searchsorted(times, entry) + 1
    # A stretch runs from where a row opens to the next close, or the next entry, if no other
    # row opens between.
    starts, stops = np.unique(opens), np.unique(np.r_[closes, enters - 1])
    stops = stops[np.searchsorted(stops, starts)]
    innermost = np.diff(stops, append=np.inf) > 0
    starts, stops = starts[innermost], stops[innermost]
    first, past = np.searchsorted(stops, opens), np.searchsorted(stops, closes, side="right")
    entered = np.bincount(np.searchsorted(stops, enters), count, len(stops) + 1).cumsum()[:-1]
    ends = times[stops // 2]
    deaths, at_risk = _share_failures(first, past, count, upper < np.inf, entered)

    exact = starts == stops
    hazard = deaths / (at_risk + 1)
    before = np.r_[1, np.cumprod(1 - hazard)[:-1]]
    survival = before * (1 - (np.where(exact, deaths / 2, deaths) + 0.5) / (at_risk + 1))
    # The iteration leaves a trace of a failure in stretches that should have none.
    shown = (exact | (deaths > 0.05 + 1e-4 * deaths.sum())) & (ends < np.inf)
    ends, survival, exact = ends[shown], survival[shown], exact[shown]
    if entry.any():
        exits = np.where(upper < np.inf, upper, lower)
        return Positions(ends, 1 - survival * _unwatched(law, entry, exits, ends), exact)
    n = count.sum()
    return Positions(ends, ((n + 1) * (1 - survival) - 0.3) / (n + 0.4), exact)


def _share_failures(
    first: Array, past: Array, count: Array, failed: Array, entered: Array
) -> tuple[Array, Array]:
    """Return the failures and the units at risk in each stretch, by Turnbull's iteration.

    A row covers the stretches from `first` to before `past`. As in Johnson's ranks, one more
    unit is taken to be at risk throughout, which keeps survival above 0.
    """
    size = len(entered)

    def sums(index: Array, weights: Array) -> Array:
        return np.bincount(index, weights, size + 1)[:size]

    watched = entered - sums(first[~failed], count[~failed]).cumsum()
    known = failed & (past == first + 1)
    certain, rough = sums(first[known], count[known]), failed & ~known
    first, past, count = first[rough], past[rough], count[rough]
    hazard = np.full(size, 1 / (size + 1))
    for _ in range(2000):
        survival = np.r_[1, np.cumprod(1 - hazard)]
        weights = count / (survival[first] - survival[past])
        claims = (sums(first, weights) - sums(past, weights)).cumsum()
        deaths = certain + np.maximum(claims, 0) * hazard * survival[:-1]
        at_risk = watched - deaths.cumsum() + deaths
        hazard, previous = deaths / (at_risk + 1), hazard
        if np.abs(hazard - previous).sum() < 1e-6:
            break
    return deaths, at_risk


def _unwatched(law: Measures, entry: Array, exits: Array, times: Array) -> Array:
    """Return the law's chance of surviving the ages before each time at which none was watched."""
    order = np.argsort(entry)
    starts, stops = np.r_[0, np.maximum.accumulate(exits[order])[:-1]], entry[order]
    starts, stops = starts[starts < stops], stops[starts < stops]
    chances = np.cumprod(law.sf(stops) / law.sf(starts))
    return np.r_[1, chances][np.searchsorted(stops, times)]
