"""Likelihood-ratio limits for any family, by following the profile of each parameter outward.

A profile is followed in both directions at once with all the others, as 2 × size *walks*. On a
walk, `a` is the distance of its own parameter from the estimate, in standard errors, and `y`
holds the other parameters, scaled so that near the peak the likelihood falls alike in each.
"""

from functools import cached_property

import numpy as np

from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.likelihood import (
    KEEP_DIGITS,
    ROUGHEST,
    natural,
    outermost,
    surface,
    working,
)
from neutrolab.lifetimes.fitting.profile import crossing
from neutrolab.lifetimes.law import Law
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.containers import warn
from neutrolab.numbers.descent import descend
from neutrolab.numbers.interval import Interval

MOST_PARAMETERS = 3
_TURN = np.linspace(0, 2 * np.pi, 20, endpoint=False)
# By number of parameters: the directions within a slice of the region, and the slices to a walk.
_OUTLINES = {2: (np.array([[1.0], [-1.0]]), 32), 3: (np.c_[np.cos(_TURN), np.sin(_TURN)], 10)}


class Walks:
    """The parameters whose log-likelihood is within z² / 2 of that of the fitted law."""

    def __init__(self, law: Law, covariance: Array, data: LifeData, z: float) -> None:
        self.family, self.z = type(law), z
        self.loglik = surface(self.family, data)
        self.centre = working(self.family, list(law.params.values()))
        self.top = self.loglik(self.centre)
        size, errors = len(self.centre), np.sqrt(np.diag(covariance))
        self.own = np.repeat(np.arange(size), 2)
        self.ahead = (covariance / errors).T[self.own] * np.tile([[-1], [1]], (size, 1))
        self.across = np.array([_across(covariance, i) for i in self.own.tolist()])
        # A profile that has not fallen 30 standard errors and a factor of e^15 away never does.
        signed = np.array([name in law._unbounded for name in law.params])
        self._walk(np.where(signed, 1e3, np.maximum(30, 15 / errors))[self.own])
        walks = np.arange(len(self.own))
        last = natural(
            self.family, self._point(walks, self.ends, self._expected(walks, self.ends)).T
        )
        if np.any(~self.open & (law._roughness(outermost(data), *last) > ROUGHEST / 10)):
            warn(
                f"the {self.family.__name__} function loses its digits before the likelihood has "
                f"fallen far enough, so these limits may be too narrow; {KEEP_DIGITS}"
            )

    def limits(self) -> list[Interval]:
        """Return the range of each parameter."""
        moves = (
            np.where(self.open, np.inf, self.ends) * self.ahead[np.arange(len(self.own)), self.own]
        )
        lower, upper = (natural(self.family, self.centre + moves[side::2]) for side in (0, 1))
        return list(map(Interval, lower, upper))

    def log_hazards(self, s: Array) -> tuple[Array, Array]:
        """Return the range of the log cumulative hazard at each log time."""
        least, most = np.empty(s.size), np.empty(s.size)
        for i in range(0, s.size, 256):
            block = np.s_[i : i + 256]
            values = np.log(-self.family._log_sf(s.ravel()[block, None], *self._outline))
            least[block], most[block] = np.nanmin(values, axis=1), np.nanmax(values, axis=1)
        return least.reshape(s.shape), most.reshape(s.shape)

    def _point(self, walk: Array, a: Array, y: Array) -> Array:
        sideways = np.einsum("...ij,...j->...i", self.across[walk], y)
        return self.centre + a[..., None] * self.ahead[walk] + sideways

    def _margin(self, fall: Array) -> Array:
        """Return what is positive inside the region, and nearly straight across its edge."""
        return self.z - np.sqrt(2 * np.maximum(fall, 0))

    def _best(self, walk: Array, a: Array, start: Array) -> tuple[Array, Array]:
        """Return the best y at each place on a walk, and the margin there."""

        def cost(y: Array, rows: Array) -> Array:
            # Adding 1 makes the descent's relative tolerance an absolute one.
            return 1 + self.top - self.loglik(self._point(walk[rows, None], a[rows, None], y))

        y, costs = descend(cost, start, stride=0.01, gain=1e-5, rounds=20)
        return y, self._margin(costs - 1)

    def _walk(self, reach: Array) -> None:
        """Find where each walk leaves the region, and keep the places that it passed."""
        walks, size = np.arange(len(reach)), len(self.centre) - 1
        self.trails = [[np.zeros(1 + size)] for _ in walks]  # Rows of a and y.
        inside, outside = np.zeros(len(walks)), np.full(len(walks), np.inf)
        stride, going = np.full(len(walks), self.z / 2), walks
        for _ in range(100):
            a = inside[going] + stride[going]
            y, margin = self._best(going, a, self._expected(going, a))
            for walk, place in zip(going[margin >= 0], np.c_[a, y][margin >= 0], strict=True):
                self.trails[walk].append(place)
            inside[going[margin >= 0]] = a[margin >= 0]
            # A long stride can lose the ridge, so the edge is believed only after a short one.
            ended = (margin < 0) & (stride[going] < 0.05 * np.maximum(a, self.z))
            outside[going[ended]] = a[ended]
            stride[going] *= np.where(margin >= 0, 1.3, 0.3)
            going = going[~ended & (inside[going] < reach[going])]
            if not going.size:
                break
        self.open, self.ends = outside == np.inf, inside
        if (closed := walks[~self.open]).size:
            self.ends[closed] = crossing(
                lambda a, walk: self._best(walk, a, self._expected(walk, a))[1],
                inside[closed],
                outside[closed],
                closed,
            )

    def _expected(self, walks: Array, a: Array) -> Array:
        """Return y on the line through the nearest two places that each walk has passed."""
        found = np.zeros((len(walks), len(self.centre) - 1))
        for row, (walk, distance) in enumerate(zip(walks, a, strict=True)):
            if len(trail := np.array(self.trails[int(walk)])) > 1:
                i = np.clip(np.searchsorted(trail[:, 0], distance), 1, len(trail) - 1)
                step = trail[i] - trail[i - 1]
                found[row] = (trail[i] + step * (distance - trail[i, 0]) / step[0])[1:]
        return found

    @cached_property
    def _outline(self) -> list[Array]:
        """The parameters at many points on the region's edge, all round slices along each walk."""
        walks = np.arange(len(self.own))
        if len(self.centre) == 1:
            return natural(self.family, self._point(walks, self.ends, np.zeros((2, 0))).T)
        directions, slices = _OUTLINES[len(self.centre)]
        shares = np.sin(np.linspace(0, np.pi / 2, slices))
        a = self.z * np.sinh(np.arcsinh(self.ends / self.z)[:, None] * shares).ravel()
        walk = np.repeat(walks, slices)
        y, depth = self._best(walk, a, self._expected(walk, a))
        middles = self._point(walk, a, y)[depth > -1e-4]
        rays = np.einsum("wij,dj->wdi", self.across[walk[depth > -1e-4]], directions)
        middles, rays = (
            x.reshape(-1, len(self.centre)) for x in np.broadcast_arrays(middles[:, None], rays)
        )

        def margin(length: Array, ray: Array) -> Array:
            points = middles[ray] + length[:, None] * rays[ray]
            return self._margin(self.top - self.loglik(points)) + 1e-4

        every = np.arange(len(rays))
        far, going = np.full(len(rays), self.z / 2), every
        for _ in range(6):
            far[going] *= 3
            going = going[margin(far[going], going) > 0]
        return natural(
            self.family, (middles + crossing(margin, 0 * far, far, every)[:, None] * rays).T
        )


def _across(covariance: Array, own: int) -> Array:
    """Return the moves that leave one parameter as it is, as columns of one standard error each."""
    others = np.arange(len(covariance)) != own
    given = covariance - np.outer(covariance[own], covariance[own]) / covariance[own, own]
    found = np.zeros((len(covariance), len(covariance) - 1))
    found[others] = np.linalg.cholesky(given[np.ix_(others, others)])
    return found
