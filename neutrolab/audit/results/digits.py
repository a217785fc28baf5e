"""The digits of a value to quote. They are the same on every machine."""

import math

from neutrolab.audit.digits import Printed, is_number
from neutrolab.audit.views.figures import written_like
from neutrolab.numbers.printing import shown


def stored(value: float) -> str:
    """Return a value to ten significant digits, or more if it would then round up to 1.

    >>> stored(2 / 3), stored(0.1 + 0.2), stored(1 - 2e-12)
    ('0.6666666667', '0.3', '0.999999999998')
    """
    return shown(_settled(value), least=10)[0]


def rounded(value: float, like: str) -> str:
    """Return a value as a number `like` this is printed; to two digits, if that is 10% off.

    >>> [rounded(x, like="0.000") for x in (2 / 3, 0.0014, 0.00004, 2e-9)]
    ['0.667', '0.0014', '0.000040', '2.0e-09']
    """
    if Printed(like).unit > 1e-11 * abs(value):  # Else settling would touch digits that are shown.
        value = _settled(value)
    text = written_like(value, like)
    if not value or not is_number(text):
        return text
    vanishes = abs(value) < Printed(like).unit / 2 and "e" not in written_like(1, like)
    if not vanishes and abs(Printed(text).value - value) <= abs(value) / 10:
        return text
    scaled, sign = (100 * value, "%") if "%" in like else (value, "")
    power = math.floor(math.log10(abs(scaled)))
    return (f"{scaled:.{1 - power}f}" if -5 <= power <= 0 else f"{scaled:.1e}") + sign


def _settled(value: float) -> float:
    """Drop the digits that floating point decides, so that a tie always rounds the same way."""
    return float(f"{value:z.13g}")
