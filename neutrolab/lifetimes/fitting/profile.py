"""The profile likelihood: its highest peak, and the region where it stays near that peak.

One parameter of each family, its *level*, moves the whole survival curve up or down, and the
likelihood has a single peak in it. So the level is solved for, and the *other* parameter is
scanned. Here a point is a pair (v, u): v is the log of the other parameter, and u the log of
the cumulative hazard at the greatest age that a unit is known to have reached. Unlike the level
itself, u is of ordinary size whatever the time unit and v are.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import fields
from typing import Any, ClassVar

import numpy as np

from neutrolab.lifetimes.fitting.data import LifeData, count_failures
from neutrolab.lifetimes.fitting.likelihood import log_likelihood, natural, working
from neutrolab.lifetimes.law import Law
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.interval import Interval

_REACH = 300.0  # How far v is followed before it counts as unbounded.
_LEAST_U, _MOST_U = -600.0, 14.0  # Past the second, survival to entry cancels to noise.
_HUGE = 1e300
_CELLS = 2**16  # Rows times points evaluated at once, so as to stay in the processor's cache.


class Profiled(Law):
    """A family of a level and at most one other parameter, which is positive."""

    #: The index of the level among the parameters.
    _level: ClassVar[int]

    @staticmethod
    @abstractmethod
    def _through(*args: Any, **kwargs: Any) -> Real:
        """(s, h, *other) -> the level at which the cumulative hazard at log time s is h."""


class Profile:
    """The log-likelihood of some data as a function of v and u."""

    def __init__(self, family: type[Profiled], data: LifeData) -> None:
        self.family, self.rows = family, len(data.lower)
        self.loglik = log_likelihood(family, data)
        self.age = np.log(data.lower[data.count > 0].max())
        self.start = np.log(count_failures(data) / data.count.sum())
        names = [f.name for f in fields(family)]
        self.has_other = len(names) > 1
        self.least_level = -_HUGE if names[family._level] in family._unbounded else 1 / _HUGE

    def parameters(self, v: Real, u: Real) -> list[Array]:
        """Return the family's parameters, with the level kept from overflowing."""
        v, u = np.broadcast_arrays(v, u)
        found = [np.exp(v)] if self.has_other else []
        level = self.family._through(self.age, np.exp(u), *found)
        found.insert(self.family._level, np.clip(level, self.least_level, _HUGE))
        return found

    def __call__(self, v: Array, u: Array) -> Array:
        parameters = self.parameters(v, u)
        points, size = np.reshape(parameters, (len(parameters), -1)), max(1, _CELLS // self.rows)
        parts = [self.loglik(*points[:, i : i + size]) for i in range(0, points.shape[1], size)]
        return np.concatenate(parts).reshape(parameters[0].shape)

    def best(self, v: Array) -> tuple[Array, Array]:
        """Return the best u for each v, and the log-likelihood there, by Newton's method."""
        u, value = np.full(len(v), self.start), np.empty(len(v))
        low, high = np.full(len(v), _LEAST_U), np.full(len(v), _MOST_U)
        going = np.arange(len(v))
        for turn in range(100):
            at = u[going]
            before, value[going], after = self(v[going], at + 1e-3 * np.c_[[-1, 0, 1]])
            slope, bend = (after - before) / 2e-3, (2 * value[going] - after - before) / 1e-6
            slope = np.where(np.isfinite(slope), slope, 0)
            low[going[slope > 0]], high[going[slope < 0]] = at[slope > 0], at[slope < 0]
            stride = 1.5 ** (turn + 1)
            step = np.clip(slope / np.fmax(bend, 1e-9), -stride, stride)
            inside = (low[going] < at + step) & (at + step < high[going])
            proposal = np.where(inside, at + step, (low + high)[going] / 2)
            moving = (np.abs(step) > 1e-6) & (np.abs(proposal - at) > 1e-6)
            going = going[moving]
            if not going.size:
                break
            u[going] = proposal[moving]
        return u, value

    def peaks(self, grid: Array, zooms: int) -> Array:
        """Return v at the few highest peaks on the grid, each found 8 times finer per zoom."""
        value = self.best(grid)[1]
        before, after = np.r_[-np.inf, value[:-1]], np.r_[value[1:], -np.inf]
        # Rounding ripples a level stretch, and those ripples are no peaks.
        tops = (value >= np.maximum(before, after)) & (value > np.minimum(before, after) + 1e-9)
        tops[value.argmax()] = True
        index = np.flatnonzero(tops)[np.argsort(-value[tops])[:4]]
        v, rows = grid[index], np.arange(len(index))
        low, high = grid[np.maximum(index - 1, 0)], grid[np.minimum(index + 1, len(grid) - 1)]
        for _ in range(zooms):
            finer = np.c_[np.linspace(low, v, 8, endpoint=False).T, np.linspace(v, high, 9).T]
            index = self.best(finer.ravel())[1].reshape(finer.shape).argmax(axis=1)
            low, v, high = (finer[rows, np.clip(index + shift, 0, 16)] for shift in (-1, 0, 1))
        return v

    def highest(self, v: Array) -> tuple[list[float], float]:
        """Return the parameters and the log-likelihood at the best of these v."""
        u, value = self.best(v)
        i = value.argmax()
        return [float(x) for x in self.parameters(v[i], u[i])], float(value[i])


def outward(centre: float, unit: float, steps: int) -> Array:
    """Return a grid of v that is fine within a few units of the centre, and coarse far off."""
    side = unit * np.sinh(np.linspace(0, np.arcsinh(_REACH / unit), steps + 1))
    return np.clip(centre + np.r_[-side[:0:-1], side], -np.log(_HUGE), np.log(_HUGE))


def highest_peak(family: type[Profiled], data: LifeData, centre: float, unit: float) -> list[float]:
    """Return parameters next to the highest peak, from a rough centre and spread for v."""
    peaks = Profile(family, thinned(data)).peaks(outward(centre, unit, 100), zooms=2)
    return Profile(family, data).highest(peaks)[0]


def thinned(data: LifeData, rows: int = 300) -> LifeData:
    """Return about `rows` rows, each standing for its neighbours of the same kind."""
    used = np.flatnonzero(data.count)
    if len(used) <= rows:
        return data
    kind = ((data.lower == data.upper) + 2 * (data.upper == np.inf) + 4 * (data.lower == 0))[used]
    order = np.lexsort((data.upper[used], data.lower[used], kind))
    kinds = np.split(used[order], np.flatnonzero(np.diff(kind[order])) + 1)
    groups = [x for same in kinds for x in np.array_split(same, min(len(same), rows // len(kinds)))]
    middle, count = [x[len(x) // 2] for x in groups], [data.count[x].sum() for x in groups]
    return LifeData(data.lower[middle], data.upper[middle], count, entry=data.entry[middle])


class Region:
    """The parameters whose log-likelihood is within `drop` of that of the fitted law.

    It is cut into slices of one v each. Survival and the parameters are monotone along a slice,
    so their ranges are reached on the outline that the slices' ends make. `unit` is a rough
    standard error of v, to size the search by.
    """

    def __init__(self, law: Profiled, data: LifeData, unit: float, drop: float) -> None:
        self.family = type(law)
        self.profile = Profile(self.family, data)
        estimates = list(law.params.values())
        self.floor = self.profile.loglik(*estimates) - drop
        self.profile.start = np.log(-law._log_sf(self.profile.age, *estimates))
        self.open = [False, False]  # Whether v runs off to -inf, and to inf.
        v = np.zeros(1)
        if self.profile.has_other:
            v = self._slices(np.log(estimates[1 - law._level]), min(unit, 1.0))
        self.outline = self._outline(v)

    def limits(self) -> list[Interval]:
        """Return the range of each parameter."""
        points, level = working(self.family, self.outline), self.family._level
        lower, upper = np.nanmin(points, axis=(1, 2)), np.nanmax(points, axis=(1, 2))
        least, most = _extremes(points[level])
        lower[level] = -np.inf if (self.outline[level] == self.profile.least_level).any() else least
        upper[level] = np.inf if (self.outline[level] == _HUGE).any() else most
        # Where the region is open, a parameter that is still moving at its edge has no limit.
        for is_open, last, before in zip(self.open, (0, -1), (1, -2), strict=True):
            if is_open:
                move = points[..., last] - points[..., before]
                lower[(move < -1e-4).all(axis=1)] = -np.inf
                upper[(move > 1e-4).all(axis=1)] = np.inf
        return list(map(Interval, natural(self.family, lower), natural(self.family, upper)))

    def log_hazards(self, s: Array) -> tuple[Array, Array]:
        """Return the range of the log cumulative hazard at each log time."""
        least, most = np.empty(s.size), np.empty(s.size)
        for i in range(0, s.size, 1024):
            block = np.s_[i : i + 1024]
            values = np.log(-self.family._log_sf(s.ravel()[block, None, None], *self.outline))
            least[block], most[block] = _extremes(values)
        return least.reshape(s.shape), most.reshape(s.shape)

    def _slices(self, centre: float, unit: float) -> Array:
        """Return values of v from one end of the region to the other, closer at the ends."""
        steps = int(np.clip(20_000 // self.profile.rows, 20, 100))
        grid = outward(centre, unit, steps)
        inside = np.flatnonzero(self.profile.best(grid)[1] >= self.floor)
        last = inside[[0, -1]]
        beyond = np.array([max(last[0] - 1, 0), min(last[1] + 1, len(grid) - 1)])
        ends = crossing(lambda v: self.profile.best(v)[1] - self.floor, grid[last], grid[beyond])
        # A profile that falls only because the level can go no further has not been seen to end.
        u = self.profile.best(ends)[0]
        level = np.abs(self.profile.parameters(ends, u + np.c_[[-0.01, 0.01]])[self.family._level])
        stuck = (u > _MOST_U - 0.01) | ((level == _HUGE) | (level == 1 / _HUGE)).any(axis=0)
        self.open = list((last == beyond) | stuck)
        low, high = np.arcsinh((ends - centre) / unit)
        angles = np.linspace(0, np.pi, steps + 1)
        v = centre + unit * np.sinh(low + (high - low) * (1 - np.cos(angles)) / 2)
        return np.r_[ends[0], v[1:-1], ends[1]]

    def _outline(self, v: Array) -> list[Array]:
        """Return the parameters at both ends of each slice, and NaN for an empty slice."""
        u, top = self.profile.best(v)
        side, v, u, top = np.broadcast_arrays([[-1], [1]], v, u, top)
        depth = np.sqrt(np.fmax(top - self.floor, 0))

        def excess(u: Array, v: Array, top: Array, depth: Array) -> Array:
            # The root of the fall is nearly straight in u, so its crossing is quickly found.
            return depth - np.sqrt(np.fmax(top - self.profile(v, u), 0))

        far, going, stride = u.copy(), depth > 0, 0.25
        while going.any():
            far[going] = np.clip(u + side * stride, _LEAST_U, _MOST_U)[going]
            going[going] = excess(far[going], v[going], top[going], depth[going]) > 0
            going &= (far > _LEAST_U) & (far < _MOST_U)
            stride *= 4
        ends = crossing(excess, u, far, v, top, depth)
        return [
            np.where(top < self.floor - 1e-6, np.nan, x) for x in self.profile.parameters(v, ends)
        ]


def crossing(function: Callable[..., Array], inside: Array, outside: Array, *args: Array) -> Array:
    """Return the last points, going out, where `function` is not negative."""
    from scipy.optimize.elementwise import find_root

    found = find_root(
        lambda *x: np.fmax(function(*x), -1e3),
        (np.minimum(inside, outside), np.maximum(inside, outside)),
        args=args,
        tolerances={"xatol": 1e-12, "fatol": 1e-8},
    )
    # At a cliff, such as a threshold's, the bracket closes with one end still far below zero.
    last = np.where(found.f_bracket[0] >= 0, *found.bracket)
    return np.where(found.success, np.where(found.f_x > -1e-7, found.x, last), outside)


def _extremes(values: Array) -> tuple[Array, Array]:
    """Return the least and the greatest of values on an outline, whose axes come last."""
    before, middle, after = values[..., :-2], values[..., 1:-1], values[..., 2:]
    # A turn between slices is found by the parabola through three of them.
    turn = middle + (after - before) ** 2 / (8 * (2 * middle - before - after))
    turns = np.where(((middle - before) * (middle - after) > 0) & np.isfinite(turn), turn, middle)
    found = np.concatenate([values, turns], axis=-1)
    return np.nanmin(found, axis=(-2, -1)), np.nanmax(found, axis=(-2, -1))
