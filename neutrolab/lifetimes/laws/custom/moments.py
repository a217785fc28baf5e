"""A law's moments, by quadrature of its survival function between its own quantiles."""

import math
from collections.abc import Sequence

import numpy as np

from neutrolab.lifetimes.law import log1mexp
from neutrolab.lifetimes.laws.custom.curves import bracket, tail, widened
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.ranges import Function

# The log odds at which the pieces are cut: up to the median, and then as powers of 1 + the depth
# to which the tail can be followed.
_EARLY = np.array([-36, -28, -21, -16, -12, -9, -6.5, -4.5, -3, -2, -1.3, -0.8, -0.4, 0])
_LATE = np.linspace(0, 1, 25)[1:]
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_ACCURACY = 1e-5  # The most that the tail's unseen part may leave in doubt.


class Moments:
    """The moments of T / median. NaN stands for one that the visible tail does not settle."""

    def __init__(self, log_sf: Function, parameters: Sequence[Real]) -> None:
        columns = widened(parameters)
        depth = tail(log_sf, 1, parameters)[1][..., None]
        # The last few digits before a tail rounds to 0 are noise.
        late = (1 + np.fmax(depth - 12, depth * 2 / 3)) ** _LATE - 1
        odds = np.concatenate([_EARLY + 0 * depth, late], axis=-1)
        cuts = np.clip(bracket(log_sf, odds, columns)[0], -709, 709)
        self.log_median = cuts[..., len(_EARLY) - 1]
        self.hazards = -log_sf(cuts[..., -3:], *columns)
        self.ends = cuts[..., -3:] - self.log_median[..., None]
        # More cuts, at fixed ratios to the median, keep the pieces short where the law is wide.
        ratios = self.log_median[..., None] + np.array([-32, -16, -8, -4, -2, 2, 4, 8, 16, 32])
        ratios = np.clip(ratios, cuts[..., :1], cuts[..., -1:])
        cuts = np.sort(np.concatenate([cuts, ratios], axis=-1))
        half = np.diff(cuts)[..., None] / 2
        s = (cuts[..., :-1, None] + half * (1 + _NODES)).reshape(*cuts.shape[:-1], -1)
        self.x = s - self.log_median[..., None]
        survival = log_sf(s, *columns)
        weights = (half * _WEIGHTS).reshape(s.shape)
        self.log_mass = (
            np.log(weights) + self.x + np.where(self.x > 0, survival, log1mexp(survival))
        )

    def about(self, centre: Real, n: int) -> Array:
        """Return the mean of (T / median - centre) ** n; inf where it diverges."""
        centre = np.asarray(centre)
        distance = np.expm1(self.x) + (1 - centre[..., None])
        power = (n - 1) * np.log(abs(distance)) if n > 1 else 0
        terms = n * np.sign(self.x) * np.sign(distance) ** (n - 1) * np.exp(power + self.log_mass)
        seen = (1 - centre) ** n + terms.sum(axis=-1)
        # Past the last cut, survival is taken to fall as a power of time, as it did before it.
        widths = np.diff(self.ends)
        index = np.where(widths > 1e-9, np.diff(self.hazards) / widths, np.inf)
        rests = sum(
            n
            * math.comb(n - 1, j - 1)
            * (-centre[..., None]) ** (n - j)
            * self._edge(j)
            / (index - j)
            for j in range(1, n + 1)
        )
        rests = np.where(index > n * (1 + 1e-6), rests, np.inf)
        earlier, rest = rests[..., 0], rests[..., 1]
        steady = index[..., 1] < 1.01 * index[..., 0]
        size = abs(terms).sum(axis=-1) + rest
        settled = np.where(rest < np.inf, abs(rest - earlier) <= _ACCURACY * size, steady)
        return np.where(settled, seen + rest, np.nan)

    def _edge(self, power: int) -> Array:
        """Return survival times a power of T / median, at the last cut."""
        return np.exp(power * self.ends[..., -1:] - self.hazards[..., -1:])
