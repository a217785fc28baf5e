"""The true range of any formula, and what term-by-term arithmetic makes of it."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.errors import InputError, LimitError, listed
from neutrolab.numbers import terms
from neutrolab.numbers.arrays import Array, common_shape, plain, real
from neutrolab.numbers.containers import common_labels, warn_if_pair
from neutrolab.numbers.formula import NO_VALUE, InBatches, NotElementwise, by_points, number
from neutrolab.numbers.interval import Interval, ends, gathered
from neutrolab.numbers.poles import find_pole
from neutrolab.numbers.search import extremes
from neutrolab.numbers.trapezoid import cut_value, require_levels
from neutrolab.numbers.types import Level, Parameter

MOST_INPUTS = 8
MOST_RANGES = 20_000
_AT_ONCE = 128  # Ranges that are searched together.


@dataclass(frozen=True, eq=False, repr=False)
class Bounds(Interval):
    """The Interval that `bounds` returns, which also has `term_by_term`.

    Attributes
    ----------
    lower, upper : float or ndarray
        The least and the greatest value of the formula.

    Examples
    --------
    >>> found = nl.bounds(lambda x: x - x, {"x": nl.Interval(1, 2)})
    >>> found.width, found.term_by_term
    (0.0, Interval(-1, 1))
    """

    #: That result, or the reason that there is none.
    _term_by_term: Interval | str = "is not known"

    @property
    def term_by_term(self) -> Interval:
        """What interval arithmetic gives, one operation at a time, as the formula is written.

        It holds the true range, and is often wider if an input appears twice. The formula may use
        arithmetic, `abs` and NumPy's elementary functions; anything else raises InputError here.
        """
        if isinstance(self._term_by_term, str):
            raise InputError(f"there is no term-by-term result: the function {self._term_by_term}")
        return self._term_by_term


def bounds(
    function: Callable[..., Any],
    inputs: Mapping[str, Parameter],
    *,
    alpha: Level = None,
    beta: Level = None,
    gamma: Level = None,
) -> Bounds:
    """Return the true range of a function as its inputs vary independently.

    Parameters
    ----------
    function : callable
        It takes the inputs by name and returns one number. It need not accept arrays, but is
        faster if it does.
    inputs : mapping
        A number, an Interval or a Trapezoid for each name. Arrays broadcast with each other
        and with the levels, and give a range for each element.
    alpha, beta, gamma : array_like, optional
        The levels at which Trapezoids are cut. With none, each counts as its whole support.

    Returns
    -------
    Bounds
        An Interval. Its `term_by_term` is what fuzzy arithmetic gives for the same formula.

    Raises
    ------
    InputError
        If the function has a pole, or no value, at some point that the inputs allow.
    LimitError
        For more than 8 imprecise inputs, or more than 20,000 ranges in one call.

    Notes
    -----
    The range comes from a global search. Both ends are values that the function takes, so any
    error makes it too narrow. They are usually right to 1e-9 of the width. The search can miss
    a spike that leaves no trace at 512 points for each input, and can stop short on a sharp and
    curved ridge, or among many peaks in many inputs.

    Where the function has a term-by-term form, each divisor, root and logarithm is checked on
    its own. In any other function, a pole or a gap too faint for that search goes unseen.

    Examples
    --------
    >>> found = bounds(lambda x, y: x / (x + y), {"x": nl.Interval(8, 12), "y": 2})
    >>> found, found.term_by_term
    (Interval(0.8, 0.857143), Interval(0.571429, 1.2))
    >>> bounds(lambda p: p * (1 - p), {"p": nl.Trapezoid(0, 0.4, 0.6, 1)}, alpha=0.5)
    Interval(0.16, 0.25)
    """
    _require_names(function, inputs)
    levels = {"alpha": alpha, "beta": beta, "gamma": gamma}
    require_levels(levels)
    labels = common_labels({**{f"the input {name}": x for name, x in inputs.items()}, **levels})
    box = _Box({name: gathered(cut_value(x, **levels)) for name, x in inputs.items()}, levels)
    formula = box.by_position(function)
    with np.errstate(all="ignore"):
        try:
            least, greatest = box.search(formula, InBatches())
        except NotElementwise:
            least, greatest = box.search(formula, by_points)
        lower, upper = plain(box.shaped(least)), plain(box.shaped(greatest))
        found = Bounds(lower, upper, _term_by_term(formula, box))
    object.__setattr__(found, "_labels", labels)
    return found


def _require_names(function: Callable[..., Any], inputs: Mapping[str, Any]) -> None:
    if not (callable(function) and isinstance(inputs, Mapping) and inputs):
        raise InputError(
            "give a function and its inputs by name, as in "
            "bounds(lambda x: x * (1 - x), {'x': Interval(0, 1)})"
        )
    try:
        inspect.signature(function).bind(**inputs)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the function must take the inputs {listed(map(str, inputs))} by name: {error}"
        ) from None


class _Box:
    """The inputs after their cuts, with one row for each range that is asked for."""

    def __init__(self, inputs: dict[str, Any], levels: dict[str, Any]) -> None:
        for name, value in inputs.items():
            warn_if_pair(value, f"the input {name}")
            if not all(np.isfinite(real(end, f"the input {name}")).all() for end in ends(value)):
                raise InputError(f"the input {name} must be finite, not {value}")
        sides = {name: x for name, x in inputs.items() if isinstance(x, Interval)}
        if len(sides) > MOST_INPUTS:
            raise LimitError(
                f"{len(sides)} imprecise inputs are past the limit of {MOST_INPUTS}; give the "
                "right end of any that the function only rises or only falls with"
            )
        self.shape = common_shape(
            np.asarray(ends(x)[0]) for x in [*inputs.values(), *levels.values()]
        )
        size = np.prod(self.shape)
        if size > MOST_RANGES:
            raise LimitError(f"{size:,} ranges are past the limit of {MOST_RANGES:,} in one call")
        if not sides:  # The search needs a side. Whole numbers, which may be counts, stay whole.
            name = max(inputs, key=lambda name: np.asarray(inputs[name]).dtype.kind == "f")
            sides = {name: Interval(inputs[name], inputs[name])}
        precise = {name: x for name, x in inputs.items() if name not in sides}
        arrays = {name: x for name, x in precise.items() if np.ndim(x)}
        self.constants = {name: x for name, x in precise.items() if name not in arrays}
        self.names = [*sides, *arrays]
        self.lower = np.column_stack([self._column(x.lower) for x in sides.values()])
        self.upper = np.column_stack([self._column(x.upper) for x in sides.values()])
        self.arrays = [self._column(x) for x in arrays.values()]

    def _column(self, value: ArrayLike) -> Array:
        return np.broadcast_to(value, self.shape).ravel()

    def shaped(self, column: Array) -> Array:
        """Return a result in the shape of the inputs."""
        return np.broadcast_to(column, len(self.lower)).reshape(self.shape).copy()

    def by_position(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Return the function with its constants given, taking the rest in the order of `names`."""
        names, bound = self.names, partial(function, **self.constants)
        return lambda *values: bound(**dict(zip(names, values, strict=True)))

    def search(self, formula: Callable[..., Any], call: Callable[..., Array]) -> Array:
        """Return the least and greatest value for each row, refusing a pole or a gap."""

        def evaluate(points: Array, rows: Array, first: int) -> Array:
            values = call(formula, [*points.T, *(x[first + rows] for x in self.arrays)])
            if (bad := ~np.isfinite(values)).any():
                point = self._point(points[bad][0], first + rows[bad][0])
                raise self._refusal("no finite value at", point, _outcome(formula, point))
            return values

        values = np.empty((2, len(self.lower)))
        for first in range(0, len(self.lower), _AT_ONCE):
            part, within = slice(first, first + _AT_ONCE), partial(evaluate, first=first)
            found = extremes(within, self.lower[part], self.upper[part])
            if pole := find_pole(within, found, self.lower[part], self.upper[part]):
                point = self._point(pole[0], first + pole[1])
                raise self._refusal("a pole near", point, "it grows without bound")
            values[:, part] = found.values
        return values

    def _point(self, sides: Array, row: int) -> list[float]:
        return [*sides.tolist(), *(x[row].item() for x in self.arrays)]

    def _refusal(self, fault: str, point: list[float], cause: str) -> InputError:
        place = ", ".join(f"{name} = {x:.9g}" for name, x in zip(self.names, point, strict=True))
        return InputError(
            f"the function has {fault} {place}, where {cause}; so it has no range over these inputs"
        )


def _outcome(formula: Callable[..., Any], point: list[float]) -> str:
    try:
        return f"it comes to {number(formula(*point))}"
    except NO_VALUE as error:
        return f"it raises {type(error).__name__} ({error})"


def _term_by_term(formula: Callable[..., Any], box: _Box) -> Interval | str:
    """Return the term-by-term range, or why there is none; and refuse any pole that it reveals."""
    try:
        steps = terms.record(formula, len(box.names))
    except terms.NoRule as reason:
        return str(reason)
    ranges = [*zip(box.lower.T, box.upper.T, strict=True), *((x * 1.0,) * 2 for x in box.arrays)]
    failed = None
    for i, step in enumerate(steps):
        name, found = step.operation.__name__, terms.enclose(step, ranges)
        if name not in terms.TOTAL and not np.isfinite(found).all():
            # The fault may be the arithmetic's or the formula's, and a search of this step tells.
            part = partial(_part, steps[: i + 1])
            found = tuple(box.search(part, lambda function, columns: function(*columns)))
            failed = failed or name
        ranges.append(found)
    if failed == "reciprocal":
        return "divides by a term whose interval, worked out that way, holds zero"
    if failed or np.isnan(ranges[-1]).any():
        return f"gives {failed or 'an operation'} an interval that leaves its domain"
    return Interval(*map(box.shaped, ranges[-1]))


def _part(steps: list[terms.Step], *columns: Array) -> Array:
    return terms.at_points(steps, [x * np.float64(1) for x in columns])
