"""Survival estimated with no law assumed: Kaplan–Meier, and its range over rough records.

A unit is at risk after its entry age, up to and at its last time. So where times tie, failures
come first.
"""

import numpy as np

from neutrolab.errors import LimitError
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.containers import warn
from neutrolab.numbers.interval import Interval, hull

_MOST_WORK = 2 * 10**8  # The distinct ages of withdrawal inside each rough row, summed.
# The log of "no units at risk". It cancels where the last unit was withdrawn, and leaves a
# survival of 0 where it failed.
_LOG_NONE = -1024.0


def kaplan_meier(
    lower: Array, upper: Array, count: Array, entry: Array
) -> tuple[Array, Array | Interval]:
    """Return times from 0, and the survival or its range from each time to the next."""
    failed = upper < np.inf
    times = np.unique(np.r_[0.0, entry, lower, upper[failed]])

    def at(ages: Array, rows: Array) -> Array:
        return np.bincount(np.searchsorted(times, ages[rows]), count[rows], len(times))

    # Units brought under watch less those withdrawn: before each time, and after the last.
    change = at(entry, entry > 0) - at(lower, ~failed)
    watched = count[entry == 0].sum() + np.r_[0, change.cumsum()]
    failures = at(upper, failed)
    survival: Array | Interval
    if (lower == upper)[failed].all():
        at_risk = watched[:-1] - failures.cumsum() + failures
        survival = highest = np.cumprod(
            (np.maximum(at_risk, 1) - failures) / np.maximum(at_risk, 1)
        )
    else:
        start, last = np.searchsorted(times, lower[failed]), np.searchsorted(times, upper[failed])
        first = start + ((lower == entry) & (lower > 0))[failed]
        lowest = _lowest(watched, start, first, last, count[failed])
        highest = np.minimum.accumulate(_highest(watched, first, last, count[failed]))
        survival = hull(lowest, highest)
    if highest[-1] == 0 and (end := times[np.argmin(highest > 0)]) <= entry.max():
        warn(
            f"every unit under watch had failed by {end:g}, before others entered, so the "
            "Kaplan–Meier curve is 0 from there on; a fitted law makes use of the later units"
        )
    return times, survival


# Between changes in the watch, the factors (n - 1) / n telescope. With D units failed by a time,
# survival is (watched - D) / (watched at first), times for each change up to that time
# (watched before it - D then) / (watched after it - D then). That factor rises with D where units
# leave, and falls with D where they enter. So each takes the most or the fewest failures that the
# rows allow. One history does that for all, unless both kinds of change fall inside rough rows.


def _lowest(watched: Array, start: Array, first: Array, last: Array, count: Array) -> Array:
    """Return the least survival: every unit that can have failed by a time has done so."""
    begun, most, fewest = (
        np.bincount(x, count, len(watched) - 1).cumsum() for x in (start, first, last)
    )
    before, after = watched[:-1], watched[1:]
    then = np.where(before > after, fewest, most)
    logs = np.cumsum(_log(before - then) - _log(after - then))
    return _survival(logs + _log(after - begun) - _log(watched[0]))


def _highest(watched: Array, first: Array, last: Array, count: Array) -> Array:
    """Return the greatest survival: only the units that must have failed by a time have."""
    fewest = np.bincount(last, count, len(watched) - 1).cumsum()
    before, after = watched[:-1], watched[1:]
    logs = _log(before - fewest) - _log(after - fewest)
    total = logs.cumsum() + _log(after - fewest) - _log(watched[0])
    # As each rough row comes due, it is put ahead of the withdrawals that it spans.
    leaves = np.flatnonzero(before > after)
    begin, stop = np.searchsorted(leaves, first), np.searchsorted(leaves, last)
    if (work := (stop - begin).sum()) > _MOST_WORK:
        raise LimitError(
            f"the rough rows span {work:,} withdrawals in all, and the limit is {_MOST_WORK:,}; "
            "round the times, and give equal rows once with a count"
        )
    before, after, then, logs = (x[leaves] for x in (before, after, fewest, logs))
    gains = np.zeros(len(total))
    for i in np.flatnonzero(stop > begin)[np.argsort(last[stop > begin])]:
        span = np.s_[begin[i] : stop[i]]
        then[span] += count[i]
        raised = _log(before[span] - then[span]) - _log(after[span] - then[span])
        gains[last[i]] += (raised - logs[span]).sum()
        logs[span] = raised
    return _survival(total + gains.cumsum())


def _log(units: Array) -> Array:
    return np.where(units > 0, np.log(np.maximum(units, 1)), _LOG_NONE)


def _survival(logs: Array) -> Array:
    return np.where(logs < _LOG_NONE / 2, 0.0, np.exp(np.minimum(logs, 0)))
