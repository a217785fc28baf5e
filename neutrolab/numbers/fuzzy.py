"""A fuzzy quantity that is known through its cuts, such as a system's result; and its centroid."""

from __future__ import annotations

import inspect
from bisect import bisect_left
from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

import numpy as np

from neutrolab.errors import EmptyCutError, InputError
from neutrolab.numbers.arrays import Array, Floats, Real, plain, real
from neutrolab.numbers.containers import warn
from neutrolab.numbers.interval import Interval, ends

#: From one level, by position or by its name, to the cut there: an Interval, or a precise value.
CutAt: TypeAlias = Callable[..., Interval | float | Array]
_MAX_SUBDIVISIONS = 50


class Fuzzy(Protocol):
    """A number that can be cut, such as a Trapezoid."""

    def cut(self, alpha: float) -> Interval:
        """Return the values whose truth is at least `alpha`."""


class Cuts:
    """The cuts of one membership, by their height above its foot.

    The foot is at alpha = 0, beta = 1 or gamma = 1. The function is called with one level at a
    time, so levels never broadcast against its own arrays; and once for each level.
    """

    def __init__(self, function: CutAt, name: str = "alpha") -> None:
        if not callable(function):
            raise InputError(
                f"give a function of {name}, such as lambda {name}: system.reliability(parts, "
                f"{name}={name}), not {function!r:.60}"
            )
        self._function, self._name = _of_level(function, name), name
        self._known: dict[float, Array] = {}
        self.support = self.at(0)
        if not np.isfinite(self.support).all():
            raise InputError(f"the cut at {name} = {self.level(0):g} is unbounded")
        #: The greatest height at which the cut holds any value.
        self.height = self._find_height()
        self.core = self.at(self.height)
        slack = 1e-6 * np.abs(self.support).max(axis=0)
        if np.any(
            (self.core[0] < self.support[0] - slack) | (self.core[1] > self.support[1] + slack)
        ):
            raise InputError(
                f"the result at {name} = {self.level(self.height):g} is not inside that at "
                f"{self.level(0):g}, so these are not the cuts of a fuzzy number; "
                f"pass the function's argument on as {name}={name}"
            )

    def level(self, height: Real) -> Real:
        """Return the level that lies at a height above the foot."""
        return height if self._name == "alpha" else 1 - height

    def at(self, height: float) -> Array:
        """Return the lower and the upper end of the cut, along the first axis."""
        level = round(float(self.level(height)), 14)
        if level not in self._known:
            cut = self._function(level)
            if isinstance(cut, list | tuple):
                raise InputError(f"a cut must be an Interval or a number, not {cut!r:.60}")
            self._known[level] = np.array([real(end, "a cut") for end in ends(cut)])
        return self._known[level]

    def _is_empty(self, height: float) -> bool:
        try:
            self.at(height)
        except EmptyCutError:
            return True
        return False

    def _find_height(self) -> float:
        if not self._is_empty(1):
            return 1.0
        # Most degrees have two decimals, and those are found in a few calls.
        height = self._last_filled(100)
        return height if self._is_empty(height + 1e-11) else self._last_filled(10**11)

    def _last_filled(self, steps: int) -> float:
        first_empty = bisect_left(range(steps), True, key=lambda i: self._is_empty(i / steps))
        return (first_empty - 1) / steps


def _of_level(function: Callable[..., Any], name: str) -> CutAt:
    """Pass the level by its name where that can be done, since the first place may be a time's."""
    try:
        inspect.signature(function).bind(**{name: 0})
    except (TypeError, ValueError):
        return function
    return lambda level: function(**{name: level})


def centroid(x: Fuzzy | Interval | float | CutAt) -> Floats:
    """Return the centre of the area under a truth membership: one number for a fuzzy one.

    Parameters
    ----------
    x : Trapezoid, Interval, number or function
        A function takes one level alpha, as `law.mean` does, and returns the cut there. It is
        followed up to the last level at which it raises no EmptyCutError: the least truth degree
        of its inputs.

    Returns
    -------
    float or array
        An array if the cuts are arrays, as over several times. An Interval gives its midpoint,
        and a precise value itself.

    Notes
    -----
    The cuts are integrated adaptively, to about 1e-8 of the support's width, or 1e-11 of its
    ends if that is more. Smooth cuts take about 30 calls, and each kink some 300 more. If rough
    ones keep that accuracy out of reach, a warning gives the accuracy reached. An unbounded
    support is refused.

    Examples
    --------
    >>> round(centroid(nl.Trapezoid(0, 1, 1, 5)), 8)
    2.0
    >>> parts = dict.fromkeys("ab", nl.Trapezoid(0.7, 0.8, 0.9, 1, truth=0.8))
    >>> round(centroid(lambda alpha: nl.series("a", "b").reliability(parts, alpha=alpha)), 4)
    0.735
    """
    from scipy.integrate import cubature

    function: Any = getattr(x, "cut", x)
    cuts = Cuts(function if callable(function) else lambda alpha: function)
    if cuts.height == 0:
        raise InputError("the truth degree is 0, so there is no area to take the centroid of")
    start, end = cuts.support
    size = np.where(end > start, np.maximum(np.abs(start), np.abs(end)), 1)
    span = np.where(end > start, end - start, 1)

    def area_and_moment(share: float) -> list[Array]:
        # Scaled, so that one tolerance suits any unit and any size of probability.
        lower, upper = cuts.at(share * cuts.height)
        width = (upper - lower) / size
        return [width, width * ((lower + upper) / 2 - start) / span]

    found = cubature(
        lambda shares: np.array([area_and_moment(share) for share in shares[:, 0]]),
        [0],
        [1],
        rtol=1e-8,
        atol=1e-11,
        max_subdivisions=_MAX_SUBDIVISIONS,
    )
    area, moment = found.estimate
    divisor = np.where(area > 0, area, 1)
    if found.status != "converged":
        error = np.max(found.error.sum(axis=0) / divisor)
        warn(f"the cuts are rough, so the centroid is good to about {error:.0e} of their width")
    return plain(np.where(area > 0, start + span * moment / divisor, cuts.core[0]))
