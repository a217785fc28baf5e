"""Trapezoidal and triangular neutrosophic numbers and their cuts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import InitVar, astuple, dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.errors import EmptyCutError, InputError
from neutrolab.numbers.arrays import Array, Floats, Level, Real, common_shape, plain, real, scalar
from neutrolab.numbers.containers import common_labels, no_column
from neutrolab.numbers.fuzzy import centroid
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.printing import record, shown

# A level such as 7 * 0.1 overshoots a degree of 0.7 by rounding alone.
_SLACK = 1e-12
LEVELS = ("alpha", "beta", "gamma")
OWN_CORNERS = ("indeterminacy_corners", "falsity_corners")


@no_column
class Membership(NamedTuple):
    """The three degrees of a value, as `Trapezoid.membership` gives them.

    Attributes
    ----------
    truth, indeterminacy, falsity : float or ndarray
        Each from 0 to 1.
    """

    truth: Floats
    indeterminacy: Floats
    falsity: Floats

    def __repr__(self) -> str:
        return record(self, self._fields)


@dataclass(frozen=True)
class Trapezoid:
    """A quantity that lies in [a, d], and most plausibly in [b, c].

    On [b, c] the three memberships equal the given degrees. Towards a and d, truth falls
    linearly to 0 while indeterminacy and falsity rise to 1. The default degrees give an
    ordinary fuzzy number.

    Parameters
    ----------
    a, b, c, d : float
        The corners, in order.
    truth, indeterminacy, falsity : float
        The degrees on the plateau, each from 0 to 1.
    indeterminacy_corners, falsity_corners : sequence of float, optional
        That membership's own corners: four, or three for a triangle. They may lie anywhere.
        They are kept as four numbers, or as None where they are a, b, c and d.

    Examples
    --------
    >>> Trapezoid(1, 2, 3, 5, truth=0.8).cut(alpha=0.4)
    Interval(1.5, 4)

    An intuitionistic number has a wider support for its falsity:

    >>> x = Trapezoid(1, 2, 3, 4, falsity_corners=(0, 2, 3, 6))
    >>> x.cut(alpha=0.5), x.cut(gamma=0.5), x.cut()
    (Interval(1.5, 3.5), Interval(1, 4.5), Interval(0, 6))
    """

    a: float
    b: float
    c: float
    d: float
    truth: float = 1.0
    indeterminacy: float = 0.0
    falsity: float = 0.0
    # These are attributes but no fields, so that a DataFrame of Trapezoids keeps its seven columns.
    indeterminacy_corners: InitVar[Sequence[float] | None] = None
    falsity_corners: InitVar[Sequence[float] | None] = None

    def __post_init__(
        self, indeterminacy_corners: Sequence[float] | None, falsity_corners: Sequence[float] | None
    ) -> None:
        for name in "abcd":
            object.__setattr__(self, name, scalar(getattr(self, name), f"the corner {name}"))
        for name in Membership._fields:
            object.__setattr__(self, name, scalar(getattr(self, name), f"the {name} degree", 0, 1))
        shared = four_corners((self.a, self.b, self.c, self.d), "the corners")
        for name, given in zip(OWN_CORNERS, (indeterminacy_corners, falsity_corners), strict=True):
            if given is not None:
                own = four_corners(given, f"the {name}")
                object.__setattr__(self, name, None if own == shared else own)

    def __repr__(self) -> str:
        own = [name for name in OWN_CORNERS if getattr(self, name) is not None]
        return record(self, [field.name for field in fields(self)] + own)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Trapezoid) or type(other) is not type(self):
            return NotImplemented
        return (astuple(self), corners(self)) == (astuple(other), corners(other))

    def __hash__(self) -> int:
        return hash(astuple(self))

    def membership(self, x: ArrayLike) -> Membership:
        """Return the truth, indeterminacy and falsity memberships of a value.

        Parameters
        ----------
        x : float or array_like
            The value or values.

        Returns
        -------
        Membership
            Three degrees, each of the shape of `x`.

        Examples
        --------
        >>> Trapezoid(1, 2, 3, 5, truth=0.8).membership(4)
        Membership(truth=0.4, indeterminacy=0.5, falsity=0.5)
        """
        x = real(x, "x")
        of_truth, of_indeterminacy, of_falsity = corners(self)
        height, _ = _position(x, *of_truth)
        _, doubt = _position(x, *of_indeterminacy)
        _, denial = _position(x, *of_falsity)
        return Membership(
            plain(self.truth * height),
            plain(self.indeterminacy + (1 - self.indeterminacy) * doubt),
            plain(self.falsity + (1 - self.falsity) * denial),
        )

    def cut(self, alpha: Level = None, beta: Level = None, gamma: Level = None) -> Interval:
        """Return the values with truth >= alpha, indeterminacy <= beta and falsity <= gamma.

        Each level cuts its own membership, whose support it gives at alpha = 0, beta = 1 or
        gamma = 1. Several levels intersect. No level gives the least interval that holds every
        cut, which is [a, d] unless indeterminacy or falsity has corners beyond it.

        Parameters
        ----------
        alpha, beta, gamma : float or array_like, optional
            The levels, from 0 to 1. Arrays broadcast.

        Returns
        -------
        Interval
            The cut; its ends are arrays if a level is one.

        Raises
        ------
        EmptyCutError
            If no value meets the levels, alone or together.

        Examples
        --------
        >>> x = Trapezoid(1, 2, 3, 5, truth=0.8)
        >>> x.cut(alpha=0.4), x.cut(alpha=0.4, gamma=0.25)
        (Interval(1.5, 4), Interval(1.75, 3.5))
        """
        given = {"alpha": alpha, "beta": beta, "gamma": gamma}
        common_labels(given)
        outlines = corners(self)
        lower: Real = min(outline[0] for outline in outlines)
        upper: Real = max(outline[3] for outline in outlines)
        spans = [(0, self.truth), (1, self.indeterminacy), (1, self.falsity)]
        levels = {}
        for name, (foot, top), (a, b, c, d) in zip(LEVELS, spans, outlines, strict=True):
            if given[name] is not None:
                levels[name] = level = _level(given[name], name, min(foot, top), max(foot, top))
                common_shape(levels.values())
                height, depth = _shares(level, foot, top) if top != foot else (0 * level, 1.0)
                lower = np.maximum(lower, np.clip(depth * a + height * b, a, b))
                upper = np.minimum(upper, np.clip(depth * d + height * c, c, d))
        # Cuts that just touch can miss each other by rounding alone.
        if np.any(apart := lower - upper > _SLACK * np.abs(upper)):
            raise _cuts_apart(self, levels, apart)
        return Interval(np.minimum(lower, upper), upper)

    def centroid(self) -> float:
        """Return the centre of the area under the truth membership.

        Returns
        -------
        float
            One number that stands for the fuzzy one.

        Examples
        --------
        >>> round(Trapezoid(0, 1, 1, 5).centroid(), 8)
        2.0
        """
        return centroid(self)


def Triangle(
    a: float,
    b: float,
    c: float,
    truth: float = 1.0,
    indeterminacy: float = 0.0,
    falsity: float = 0.0,
    indeterminacy_corners: Sequence[float] | None = None,
    falsity_corners: Sequence[float] | None = None,
) -> Trapezoid:
    """Return a quantity that lies in [a, c], and is most plausibly b.

    Parameters
    ----------
    a, b, c : float
        The corners, in order.
    truth, indeterminacy, falsity : float
        The degrees at the peak, each from 0 to 1.
    indeterminacy_corners, falsity_corners : sequence of float, optional
        That membership's own corners: three, or four for a trapezoid.

    Returns
    -------
    Trapezoid
        The one with corners a, b, b and c. So its `.c` is the peak, and its `.d` the upper end.

    Examples
    --------
    >>> Triangle(1, 2, 4).cut(alpha=0.5)
    Interval(1.5, 3)

    The intuitionistic number (1, 2, 4; 0, 2, 6):

    >>> Triangle(1, 2, 4, falsity_corners=(0, 2, 6)).cut(gamma=0.5)
    Interval(1, 4)
    """
    given = [scalar(x, f"the corner {name}") for name, x in zip("abc", (a, b, c), strict=True)]
    outline = four_corners(given, "the corners")
    return Trapezoid(
        *outline, truth, indeterminacy, falsity, indeterminacy_corners, falsity_corners
    )


def corners(number: Trapezoid) -> list[Sequence[float]]:
    """Return the four corners of the truth, of the indeterminacy and of the falsity."""
    shared = (number.a, number.b, number.c, number.d)
    return [shared, *(getattr(number, name) or shared for name in OWN_CORNERS)]


def mapped(
    number: Trapezoid, monotone: Callable[[float], float], kind: type[Trapezoid] = Trapezoid
) -> Trapezoid:
    """Return the number with the same degrees, and with every corner moved by a function."""
    (a, b, c, d), doubt, denial = (sorted(map(monotone, each)) for each in corners(number))
    return kind(a, b, c, d, number.truth, number.indeterminacy, number.falsity, doubt, denial)


def four_corners(given: Any, what: str) -> tuple[float, float, float, float]:
    """Return three or four corners as four, refusing any that are out of order."""
    array = real(given, what)
    if array.shape not in [(3,), (4,)] or not np.isfinite(array).all():
        raise InputError(f"{what} must be three or four finite numbers, not {given!r:.60}")
    values = array.tolist()
    if values != sorted(values):
        raise InputError(
            f"{what} {', '.join(shown(*values))} are out of order; "
            f"give them so that {' <= '.join('abcd'[: len(values)])}"
        )
    return values[0], values[1], values[-2], values[-1]


def _position(x: Array, a: float, b: float, c: float, d: float) -> tuple[Array, Array]:
    """Return how far up a trapezoid of height 1 is at `x`, and how far below its top."""
    rise, short_of_b = _shares(x, a, b) if b > a else _step(x >= a)
    fall, past_c = _shares(x, d, c) if d > c else _step(x <= d)
    return np.minimum(rise, fall), np.maximum(short_of_b, past_c)


def _cuts_apart(number: Trapezoid, levels: dict[str, Array], apart: Array) -> EmptyCutError:
    cuts = []
    for name, level in levels.items():
        first = np.broadcast_to(level, np.shape(apart))[apart].flat[0]
        lower, upper = shown(*number.cut(**{name: first}))
        cuts.append(f"{name} = {first:g} gives [{lower}, {upper}]")
    return EmptyCutError(
        f"the cuts have no value in common: {', '.join(cuts)}; give one level at a time"
    )


def _level(value: Real, name: str, lowest: float, highest: float) -> Array:
    level = real(value, name)
    if (outside := (level < lowest - _SLACK) | (level > highest + _SLACK)).any():
        given, least, most = shown(level[outside].flat[0], lowest, highest)
        raise EmptyCutError(
            f"the cut at {name} = {given} is empty; choose {name} from {least} to {most}"
        )
    return level


def _shares(x: Array, foot: float, top: float) -> tuple[Array, Array]:
    """Return the shares of the way from foot to top that lie behind `x` and ahead of it.

    They add up to 1, but each is worked out directly, so that a tiny one keeps its digits.
    """
    behind, ahead = (x - foot) / (top - foot), (top - x) / (top - foot)
    return np.clip(behind, 0, 1) + 0.0, np.clip(ahead, 0, 1) + 0.0  # Adding 0 turns -0 into 0.


def _step(reached: Array) -> tuple[Array, Array]:
    return np.where(reached, 1.0, 0.0), np.where(reached, 0.0, 1.0)


def cut_value(value: Any, **levels: Real) -> Any:
    """Return a Trapezoid's cut, and any other value as it is."""
    return value.cut(**levels) if isinstance(value, Trapezoid) else value


def require_levels(levels: dict[str, Real]) -> None:
    """Refuse a level that no number could meet."""
    for name, level in levels.items():
        if level is not None:
            _level(level, name, 0, 1)
