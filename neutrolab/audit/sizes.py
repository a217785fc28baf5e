"""How far a printed cell lies from a computed one, as a figure and in words."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from neutrolab.audit.cells import Cell, read_cell
from neutrolab.audit.digits import Printed, is_number


class Miss(NamedTuple):
    """The gap as a `share` of the smaller of the two numbers, and in `words`."""

    share: float = 0.0
    words: str = ""
    #: Whether only the last digit is off, and by less than 1%.
    slight: bool = False


def miss(cell: Cell, values: Sequence[float]) -> Miss:
    """Return the largest miss among the numbers of a cell."""
    pairs = zip(cell.numbers, values, strict=False)
    found = [_one(Printed(text), value) for text, value in pairs if not math.isnan(value)]
    if cell.form in ("below", "above") and found:
        bound = Printed(cell.numbers[0]).value
        if values[0] <= bound if cell.form == "below" else values[0] >= bound:
            return Miss()
        return Miss(found[0].share, f"{abs(values[0] - bound):.2g} past the bound")
    return max(found, default=Miss())


@lru_cache(maxsize=10_000)  # Choosing examples asks for each entry's miss many times.
def miss_between(printed: str, computed: str) -> Miss:
    """Return the miss between two fields of a ledger; none, if either holds no numbers."""
    if (cell := read_cell(printed)) is None:
        return Miss()
    return miss(cell, list(map(_value, re.split(r"[,;] | ± ", computed.strip("[]()")))))


def _value(text: str) -> float:
    """Read a computed number, which may be infinite, or "?" where it is not known."""
    if text in ("inf", "-inf"):
        return float(text)
    return Printed(text).value if is_number(text) else math.nan


def _one(printed: Printed, value: float) -> Miss:
    gap = abs(printed.value - value)
    if not gap:
        return Miss()
    if printed.value == 0 or value == 0 or math.isinf(value):
        return Miss(gap / printed.unit, f"off by {gap:.2g}")
    larger, smaller = sorted([abs(printed.value), abs(value)], reverse=True)
    share, way = gap / smaller, "large" if abs(printed.value) > abs(value) else "small"
    if (printed.value < 0) != (value < 0):
        return Miss(share, "the wrong sign")
    if larger >= 2 * smaller:
        return Miss(share, f"{_figure(larger / smaller)} times too {way}")
    words = f"{_figure(100 * gap / abs(value))}% too {way}"
    if gap >= 9.5 * printed.unit:
        return Miss(share, words)
    last = f"{max(1, round(gap / printed.unit))} in the last digit"
    return Miss(share, last, True) if share < 0.01 else Miss(share, f"{words}, {last}")


def _figure(number: float) -> str:
    """Return two significant digits, with 110 as 110 and not as 1.1e+02."""
    return f"{float(f'{number:.2g}'):g}"
