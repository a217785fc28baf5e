"""Confidence limits from pivots, for laws whose log time has a location and a spread.

The errors (location' - location) / spread and spread' / spread of the estimates, marked ', have
one distribution whatever the true law, provided that units are only ever withdrawn at a failure:
in a complete sample, or a test stopped at the rth failure. Simulating that distribution once
gives limits that are exact but for the simulation's own noise.

A survivor of any other age is kept at its place between the failures on either side of it, and
moves with them from one simulated sample to the next. That is an approximation.
"""

from abc import abstractmethod
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple

import numpy as np
from scipy.special import gammaincinv

from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.profile import Profiled
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.interval import Interval, hull

MOST_FAILURES, HIGHEST_LEVEL = 200, 0.999
_SEED = 1


class LocationScale(Profiled):
    """A family whose log time is location + spread * x, where x has one standard law."""

    #: The parameters of the standard law, at location 0 and spread 1.
    _standard: ClassVar[tuple[float, ...]]

    @staticmethod
    @abstractmethod
    def _place(*args: Any, **kwargs: Any) -> tuple[Real, Real]:
        """(*parameters) -> location, spread."""

    @staticmethod
    @abstractmethod
    def _placed(location: Real, spread: Real) -> tuple[Real, ...]:
        """Return the parameters. Each is monotone in one of the two, and free of the other."""

    @classmethod
    @abstractmethod
    def _estimates(cls, s: Array, failed: Array, count: Array) -> tuple[Real, Real]:
        """Return the location and spread fitted to each row of log times, exact or right-censored."""

    @classmethod
    def _plain_estimates(cls, data: LifeData) -> list[float]:
        """Return the parameters fitted to data that are plain."""
        lower, upper, count = (x[data.count > 0] for x in (data.lower, data.upper, data.count))
        found = cls._placed(*cls._estimates(np.log([lower]), lower == upper, count))
        return [x[0] for x in found]


def is_plain(data: LifeData) -> bool:
    """Whether every time is exact or right-censored, and every unit was watched from new."""
    return ((data.lower == data.upper) | (data.upper == np.inf)).all() and not data.entry.any()


class Plan(NamedTuple):
    """Where a sample's survivors stand among its failures, on the scale of cumulative hazard."""

    failures: int
    #: Per group of survivors: the failures up to it, its share of the way to the next, its count.
    #: After the last failure, the oldest survivor stands for the next.
    survivors: tuple[tuple[int, float, float], ...]


def plan_of(law: LocationScale, data: LifeData) -> Plan:
    """Return the plan of exact and right-censored data, given the law fitted to them."""
    failed, running = data.lower == data.upper, (data.upper == np.inf) & (data.count > 0)
    failures = np.sort(np.repeat(data.lower[failed], data.count[failed].astype(int)))
    ages, count = data.lower[running], data.count[running]
    marks = np.r_[0, failures, ages.max(initial=failures[-1])]
    hazard, at_mark = (-law._log_sf(np.log(t), *law.params.values()) for t in (ages, marks))
    gap = np.searchsorted(failures, ages, side="right")
    share = np.nan_to_num((hazard - at_mark[gap]) / np.diff(at_mark)[gap])
    # Neighbours are merged, so that the cost does not grow with the number of survivors.
    parts = max(1, 24 // (len(failures) + 1))
    _, first, group = np.unique(
        gap * (parts + 1) + np.floor(share * parts), return_index=True, return_inverse=True
    )
    units = np.bincount(group, count)
    groups = zip(gap[first], np.bincount(group, count * share) / units, units, strict=True)
    return Plan(len(failures), tuple(x for x in groups if x[0] + x[1] > 0))


@lru_cache(maxsize=128)
def _simulate(family: type[LocationScale], plan: Plan, draws: int) -> tuple[Array, Array]:
    """Return the estimates of location and spread from samples of the standard law."""
    r = plan.failures
    gap, share, count = np.reshape(plan.survivors, (-1, 3)).T
    gap = gap.astype(int)
    # The units at risk in each gap. Times the hazard of the gap, that is a unit exponential.
    leaving = np.bincount(gap, count, r + 1)
    at_risk = np.arange(r, -1, -1) + leaving.sum() - leaving.cumsum()
    at_risk = at_risk + np.bincount(gap, count * share, r + 1)
    runs_on = at_risk[-1] > 0
    exposure = np.random.default_rng(_SEED).exponential(size=(draws, r + 1))
    exposure[:, -1] *= runs_on
    # The total is independent of its shares, so it can be spread evenly over its own law.
    # A stretch that ends in no failure counts as half of one, midway between none and the next.
    total = gammaincinv(r + runs_on / 2, (np.arange(draws) + 0.5) / draws)
    exposure *= (total / exposure.sum(axis=1))[:, None]
    lengths = exposure / np.where(at_risk > 0, at_risk, 1)
    starts = np.c_[np.zeros(draws), lengths[:, :-1].cumsum(axis=1)]
    hazards = np.c_[starts[:, 1:], starts[:, gap] + share * lengths[:, gap]]
    s = family._log_time(hazards, *family._standard)
    failed, count = np.arange(s.shape[1]) < r, np.r_[np.ones(r), count]
    blocks = np.array_split(s, 1 + s.size // 2**15)
    location, spread = np.hstack([family._estimates(x, failed, count) for x in blocks])
    return location, spread


class Pivots:
    """The limits for a fitted law, or for an array of laws from samples that share a plan."""

    def __init__(self, law: LocationScale, plan: Plan, level: float) -> None:
        self.family, self.tails = type(law), [(1 - level) / 2, (1 + level) / 2]
        self.location, self.spread = law._place(*law.params.values())
        self.shifts, self.ratios = _simulate(self.family, plan, 5_000 if level <= 0.99 else 50_000)

    def limits(self) -> list[Interval]:
        """Return the limits of each parameter."""
        tails = zip(self._tails(self.shifts / self.ratios), self._tails(self.ratios), strict=True)
        ends = [
            self.family._placed(self.location - self.spread * shift, self.spread / ratio)
            for shift, ratio in tails
        ]
        return list(map(hull, *ends))

    def log_hazards(self, s: Array) -> tuple[Array, Array]:
        """Return the limits of the log cumulative hazard at log times."""
        z = (s - self.location) / self.spread
        # The limits are nearly straight in z, so a long array is interpolated.
        knots = np.unique(np.r_[0.0, z[np.isfinite(z)]])
        if len(knots) > 512:
            ranks = np.linspace(0, len(knots) - 1, 256).astype(int)
            knots = np.union1d(knots[ranks], np.linspace(knots[0], knots[-1], 256))
        least, most = (
            np.where(np.isfinite(z), np.interp(z, knots, limit), z)
            for limit in self._tails(self.shifts + self.ratios * knots[:, None])
        )
        log_sf, standard = self.family._log_sf, self.family._standard
        return np.log(-log_sf(least, *standard)), np.log(-log_sf(most, *standard))

    def _tails(self, values: Array) -> Array:
        return np.quantile(values, self.tails, axis=-1, method="hazen")
