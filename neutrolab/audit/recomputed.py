"""The kinds of value that a printed number can be set beside."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from neutrolab.audit.cells import Cell
from neutrolab.audit.digits import Printed
from neutrolab.errors import InputError
from neutrolab.numbers.formula import by_points
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.numbers.search import extremes
from neutrolab.numbers.trapezoid import Trapezoid, corners


class Mismatch(InputError):
    """A printed cell and the value given for it cannot be compared."""


@dataclass(frozen=True)
class Simulated:
    """The exact value behind a simulated figure, which is then judged by its standard error.

    Parameters
    ----------
    exact : float
        What the simulation estimates.
    error : float or mapping
        The figure's standard error. Where the size of the simulation is in doubt, map a name for
        each reading to its error: the figure is consistent if it is so under any.
    within : float, default 3
        How many standard errors away the figure may lie.

    Examples
    --------
    >>> from neutrolab.audit import Ledger
    >>> Ledger().number("Table 1", "coverage", "94.1%", Simulated(0.95, error=0.007))
    <1 entry: 1 consistent>
    """

    exact: float
    error: float | Mapping[str, float]
    within: float = 3

    @property
    def _errors(self) -> Mapping[str, float]:
        errors = self.error if isinstance(self.error, Mapping) else {"": self.error}
        if not errors or not all(0 <= point(error) < math.inf for error in errors.values()):
            raise InputError(f"a standard error must be finite and not negative: {self}")
        return errors


@dataclass(frozen=True)
class Readings:
    """What each reasonable reading gives, where a paper leaves a setting open.

    A cell differs only if no reading gives it. Put the likeliest reading first.

    Parameters
    ----------
    values : mapping
        From the name of each reading to its recomputed value, column or table.

    Examples
    --------
    >>> from neutrolab.audit import Ledger
    >>> spread = Readings({"divisor n": 1.414, "divisor n − 1": 1.581})
    >>> [entry.note for entry in Ledger().number("Table 1", "sd", "1.58", spread)]
    ['by rounding, with divisor n − 1']
    """

    values: Mapping[str, Any]

    def __post_init__(self) -> None:
        if not isinstance(self.values, Mapping) or not self.values:
            raise InputError("give Readings a dict from the name of each reading to its value")


@dataclass(frozen=True)
class Given:
    """Stands for a table's cell that is an input. It makes no entry, as there is nothing to test.

    Examples
    --------
    >>> from neutrolab.audit import Ledger
    >>> printed = nl.read_printed("unit,rate,mean\\npump,0.25,4.0")
    >>> Ledger().table("Table 1", printed, {"rate": Given(), "mean": 1 / 0.25})
    <1 entry: 1 reproduced>
    """


@dataclass(frozen=True)
class Unknown:
    """A value that cannot be recomputed, so that its cell is unchecked.

    Parameters
    ----------
    missing : str
        What the paper leaves out. It becomes the entry's note.

    Examples
    --------
    >>> from neutrolab.audit import Ledger
    >>> Ledger().number("Table 1", "first draw", "0.37", Unknown("the seed is not given"))
    <1 entry: 1 unchecked>
    """

    missing: str


@dataclass(frozen=True)
class Carried:
    """What `carried` returns: a value computed from printed results.

    Attributes
    ----------
    value : float
        The result at the inputs as printed.
    reach : Interval
        Its range, as each input moves within its rounding.
    """

    value: float
    reach: Interval


def carried(function: Callable[..., float], *inputs: str) -> Carried:
    """Recompute from inputs that are themselves printed results, allowing for their rounding.

    The function is taken to be continuous. Its range there comes from every corner and a search
    of the inside, which could miss a spike much narrower than the rounding.

    Parameters
    ----------
    function : callable
        Takes one float for each input, and returns one number.
    *inputs : str
        Up to 16 numbers as printed, so that "3.00" keeps its precision.

    Returns
    -------
    Carried
        To give to a `Ledger` as a recomputed value.

    Examples
    --------
    >>> carried(lambda a, b: a * b, "2.0", "3.00").reach
    Interval(5.84025, 6.16025)
    """
    if len(inputs) > 16:
        raise InputError(f"{len(inputs)} rounded inputs are past the limit of 16")
    numbers = [Printed(text) for text in inputs]
    value = float(function(*(number.value for number in numbers)))
    if math.isnan(value):
        raise InputError(f"the function gives NaN at the printed inputs {', '.join(inputs)}")
    if not numbers:
        return Carried(value, Interval(value, value))
    lower, upper = np.transpose([tuple(number.rounding) for number in numbers])[:, None]
    # The function gets one point at a time, and points where it has no value are passed over.
    found = extremes(lambda points, _: by_points(function, list(points.T)), lower, upper, 64)
    least, greatest = found.values[:, 0]
    return Carried(value, Interval(min(least, value), max(greatest, value)))


def readings(value: Any) -> Mapping[str, Any]:
    """Return a value under each of its readings; a plain value has one, with no name."""
    if not isinstance(value, Readings):
        return {"": value}
    return {
        ", ".join(filter(None, (str(name), inner))): x
        for name, own in value.values.items()
        for inner, x in readings(own).items()
    }


def point(value: Any) -> float:
    """Return the one number that a recomputed value stands for; NaN if there is none."""
    if value is None or isinstance(value, Unknown):
        return math.nan
    if isinstance(value, Simulated | Carried):
        value = value.exact if isinstance(value, Simulated) else value.value
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"a recomputed value must be one number, not {value!r:.60}") from None


def spread(value: Any, cell: Cell) -> list[Any]:
    """Return one value for each number in a printed cell."""
    count = len(cell.numbers)
    if cell.form == "plus-minus" and isinstance(value, Interval):
        value = value.midpoint, value.width / 2
    parts = _corners(value, cell) if isinstance(value, Trapezoid) else _flattened(value)
    if len(parts) == 1 and (isinstance(value, Unknown) or math.isnan(point(parts[0]))):
        return parts * count
    if len(parts) == 1 and cell.form == "plus-minus":
        return [*parts, Unknown("the ± part was not recomputed")]
    if len(parts) != count:
        raise Mismatch(
            f"the cell holds {'one number' if count == 1 else f'{count} numbers'}, "
            f"but the value given for it holds {len(parts)}"
        )
    return parts


def _flattened(value: Any) -> list[Any]:
    if isinstance(value, MultiValued):
        value = value.truth, value.indeterminacy, value.falsity
    if isinstance(value, str) or not np.iterable(value):
        return [value]
    return [x for part in value for x in _flattened(part)]


def _corners(number: Trapezoid, cell: Cell) -> list[float]:
    """Return a fuzzy number as the cell lays it out: corners, then more corners or the degrees."""
    degrees = [number.truth, number.indeterminacy, number.falsity]
    sets = corners(number)
    if cell.groups[0] in (3, 6) and all(x[1] == x[-2] for x in sets):
        sets = [(x[0], x[1], x[-1]) for x in sets]
    truth, indeterminacy, falsity = map(list, sets)
    layouts = [truth, truth + falsity, truth + degrees, truth + indeterminacy + falsity]
    fitting = [layout for layout in layouts if len(layout) == len(cell.numbers)]
    # Six numbers may be two triangles, which share their peak, or a triangle and its degrees.
    if len(fitting) == 2 and cell.numbers[1] != cell.numbers[4]:
        return fitting[1]
    return fitting[0] if fitting else truth
