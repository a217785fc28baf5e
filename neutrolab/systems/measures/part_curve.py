"""A part's survival curve over all time, as its parameters move in a box."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from neutrolab.numbers.arrays import Array, Real

_GRID_POINTS = {1: 17, 2: 7, 3: 5}  # Along each side, by the number of sides; otherwise 3.
_DISTANCES = np.geomspace(1e-4, 1400, 120)
_UNDERFLOW = 746  # No float is as small as exp(-746).


class Tail(NamedTuple):
    """Log survival as a straight line in log time, from `start` on."""

    start: float
    height: float
    slope: float
    #: How much steeper the true tail may be.
    doubt: float

    def joined(self, s: Array, logs: Array, steeper: bool) -> Array:
        """Return `logs`, with this line in their place from its start."""
        slope = self.slope - steeper * self.doubt
        return np.where(s > self.start, self.height + slope * (s - self.start), logs)


class Curve:
    """A point of the box is given by its shares, from 0 to 1, of each side that has any width."""

    def __init__(self, name: str, log_sf: Callable[..., Real], lower: Array, upper: Array) -> None:
        self.name, self.log_sf, self.lower, self.upper = name, log_sf, lower, upper
        self.free = np.flatnonzero(lower < upper)

    def grid(self) -> Array:
        """Return the shares of an even grid, a row for each point."""
        side = np.linspace(0, 1, _GRID_POINTS.get(len(self.free), 3))
        return np.array(list(product(side, repeat=len(self.free))))

    def logs(self, s: Array, shares: Array) -> Array:
        """Return log survival at log times `s`, a row for each row of shares."""
        parameters = list(self.lower)
        for i, share in zip(self.free, shares.T[:, :, None], strict=True):
            lower, upper = self.lower[i], self.upper[i]
            if lower > 0:  # A side may span decades.
                parameters[i] = lower ** (1 - share) * upper**share
            else:
                parameters[i] = lower * (1 - share) + upper * share
        return np.broadcast_to(self.log_sf(s, *parameters), (len(shares), len(s)))

    def lost_tail(self, shares: Array) -> Tail | None:
        """Return the power of time that continues a heavy tail where floats cut it short.

        A formula in t, and not in its logarithm, drops to 0 by overflow or by rounding. That differs
        from the end of a support in that the curve runs straight up to the drop.
        """

        def log_sf(s: Array) -> Array:
            return self.logs(s, shares[None])[0]

        last, beyond = -760.0, 760.0
        for _ in range(4):
            s = np.linspace(last, beyond, 65)
            logs = log_sf(s)
            known = logs[logs > -np.inf]
            if len(known) in (0, len(s)) or known[-1] < -_UNDERFLOW:
                return None
            last, beyond, depth = s[len(known) - 1], s[len(known)], known[-1]
        # The last few digits before a tail rounds to 0 are noise.
        distance = _DISTANCES[
            np.argmax(log_sf(last - _DISTANCES) >= min(depth + 12, depth * 2 / 3))
        ]
        heights = log_sf(last - distance * np.array([1.5, 1.25, 1]))
        earlier, slope = np.diff(heights) / (distance / 4)
        if not abs(slope * distance / (depth - heights[-1]) - 1) < 0.3:
            return None
        return Tail(last - distance, heights[-1], slope, 100 * abs(slope - earlier))
