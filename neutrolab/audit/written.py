"""Right values as text, written as the printed ones are. The digits are the same on any machine."""

import math
import re

from neutrolab.audit.cells import Cell
from neutrolab.audit.digits import Printed, is_number
from neutrolab.audit.entries import Entry, Right
from neutrolab.audit.verdicts import parsed, write, write_cell
from neutrolab.numbers.printing import shown

#: These stand for a right value that does not exist, and for one that cannot be computed.
NONE, UNKNOWN = "none", "unknown"
_POWER_OF_TEN = re.compile(r"[\d.] ?[eE×x·⋅∙*] ?[-+−\d]|^10[\^⁻⁺⁰¹²³⁴-⁹]")


def stored(value: float) -> str:
    """Return a value to ten significant digits, or more if it would then round up to 1.

    >>> stored(2 / 3), stored(0.1 + 0.2), stored(1 - 2e-12)
    ('0.6666666667', '0.3', '0.999999999998')
    """
    return shown(_settled(value), least=10)[0]


def rounded(value: float, like: str) -> str:
    """Return a value as a number `like` this is printed; to two digits, if that is 10% off.

    >>> [rounded(2 / 3, like) for like in ("0.500", "50.0%", "5.0e-02")]
    ['0.667', '66.7%', '6.7e-01']
    >>> [rounded(x, like="0.000") for x in (0.0014, 0.00004, 2e-9)]
    ['0.0014', '0.000040', '2.0e-09']
    """
    if not math.isfinite(value):
        return "?" if math.isnan(value) else str(value).replace("inf", "∞")
    printed = Printed(like)
    if printed.unit > 1e-11 * abs(value):  # Else settling would touch digits that are shown.
        value = _settled(value)
    whole, sign = (100, "%") if "%" in like else (1, "")
    if _POWER_OF_TEN.search(like) or abs(value) >= 1e15:
        text = f"{whole * value:z.{len(printed.digits) - 1}e}{sign}"
    else:
        decimals = max(0, -round(math.log10(whole * printed.unit)))
        text = f"{whole * value:z.{decimals}f}{sign}"
    if not is_number(text) or abs(Printed(text).value - value) <= abs(value) / 10:
        return text
    power = math.floor(math.log10(abs(whole * value)))
    form = f".{1 - power}f" if -5 <= power <= 0 else ".1e"
    return f"{whole * value:{form}}{sign}"


def stored_cell(right: Right, printed: str) -> str:
    """Return a known right value to ten digits, laid out as the printed cell is."""
    texts = ["?" if math.isnan(x) else stored(x) for x in right.numbers]
    return _laid_out(parsed(printed), texts)


def rounded_cell(right: Right, printed: str) -> str:
    """Return a known right value with the decimals and the layout of the printed cell."""
    cell = parsed(printed)
    if cell.form in ("below", "above"):  # A bound's few digits would hide the value.
        return write(right.numbers[0], cell.numbers[0]).replace("inf", "∞")
    return _laid_out(cell, list(map(rounded, right.numbers, cell.numbers)))


def listed(entry: Entry) -> str:
    """Return a number's right value for a list of entries, with the reading that it rests on."""
    if entry.method == "void":
        return NONE
    right = entry._right
    if right is not None and not right.numbers:
        return "" if entry.verdict == "unchecked" else UNKNOWN
    if right is not None and right.reading:
        return f"{write_cell(parsed(entry.printed), list(right.numbers))} (with {right.reading})"
    return entry.corrected if entry.method == "wrong" else entry.recomputed


def _settled(value: float) -> float:
    """Drop the digits that floating point decides, so that a tie always rounds the same way."""
    return float(f"{value:z.13g}")


def _laid_out(cell: Cell, texts: list[str]) -> str:
    """Set a text for each of a cell's numbers between its brackets, where zeros hold the places."""
    return re.sub("0%?", lambda _: texts.pop(0), write_cell(cell, [0.0] * len(texts)))
