"""Right values written as the printed ones are, so that the two can be read digit by digit."""

import math
import re
from collections.abc import Sequence

from neutrolab.audit.digits import Printed, is_number
from neutrolab.audit.entries import Entry
from neutrolab.audit.verdicts import parsed, values, write, write_cell

_POWER_OF_TEN = re.compile(r"[\d.] ?[eE×x·⋅∙*] ?[-+−\d]|^10[\^⁻⁺⁰¹²³⁴-⁹]")
_PLAIN = re.compile(r"[-−+]?\d*(\.\d*)?%?")
#: As wide as a digit, and as wide as a decimal point.
_DIGIT_SPACE, _POINT_SPACE = "\u2007", "\u2008"


def right_text(entry: Entry) -> str:
    """Return an entry's right value; nothing if it agrees with the printed one, or is not known."""
    if entry.method == "void":
        return "none"
    agrees = entry.verdict == "reproduced" and entry.method == "sound"
    if agrees or all(map(math.isnan, entry._right)):
        return ""
    cell = parsed(entry.printed)
    if cell.form in ("below", "above"):  # A bound's few digits would hide the value.
        return write(entry._right[0], cell.numbers[0])
    pairs = list(zip(entry._right, cell.numbers, strict=True))
    texts = [written_like(value, printed) for value, printed in pairs]
    if all(map(_same_number, texts, cell.numbers)):
        return ""
    # Zeros hold the places between the cell's brackets and commas.
    return re.sub("0%?", lambda _: texts.pop(0), write_cell(cell, [0.0] * len(texts)))


def written_like(value: float, printed: str) -> str:
    """Return a value to the decimals of a printed number, and in its notation.

    >>> [written_like(2 / 3, printed) for printed in ("0.500", "50.0%", "5.0e-02")]
    ['0.667', '66.7%', '6.7e-01']
    """
    if not math.isfinite(value):
        return "?" if math.isnan(value) else str(value).replace("inf", "∞")
    number, (whole, sign) = Printed(printed), (100, "%") if "%" in printed else (1, "")
    if _POWER_OF_TEN.search(printed) or abs(value) >= 1e15:
        return f"{whole * value:z.{len(number.digits) - 1}e}{sign}"
    decimals = max(0, -round(math.log10(whole * number.unit)))
    text = f"{whole * value:z.{decimals}f}"
    if value and number.value and not float(text):  # A row of zeros would hide how small it is.
        text = f"{whole * value:.1e}"
    return text + sign


def _same_number(text: str, printed: str) -> bool:
    return is_number(text) and values(text) == values(printed)


def aligned(column: Sequence[str]) -> list[str]:
    """Pad the plain numbers of a column on their right, so that their decimal points line up."""
    found = [_PLAIN.fullmatch(text) if re.search(r"\d", text) else None for text in column]
    widest = max((len(x[1] or "") for x in found if x), default=0)
    blanks = (_POINT_SPACE + _DIGIT_SPACE * widest)[:widest]
    return [
        text.replace("-", "−") + blanks[len(x[1] or "") :] if x else text
        for text, x in zip(column, found, strict=True)
    ]
