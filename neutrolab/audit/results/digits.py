"""The digits of a value to quote. They are the same on every machine."""

import math

from neutrolab.numbers.printing import shown

STORED_DIGITS = 10


def _settled(value: float) -> float:
    """Drop the digits that floating point decides, so that a tie always rounds the same way."""
    return float(f"{value:z.13g}")


def stored(value: float) -> str:
    """Return a value to ten significant digits, or more if it would then round up to 1.

    >>> stored(2 / 3), stored(0.1 + 0.2), stored(1 - 2e-12)
    ('0.6666666667', '0.3', '0.999999999998')
    """
    return "" if math.isnan(value) else shown(_settled(value), least=STORED_DIGITS)[0]


def rounded(value: float, decimals: int, *, power: bool = False) -> str:
    """Return a value to these decimals; to two significant digits, if they would show nothing.

    With `power`, the decimals are those before a power of ten.

    >>> rounded(2 / 3, 3), rounded(0.00004, 3), rounded(2e-9, 3), rounded(0.62, 0)
    ('0.667', '0.000040', '2.0e-09', '0.62')
    """
    if not math.isfinite(value):
        return "?" if math.isnan(value) else str(value).replace("inf", "∞")
    value = _settled(value)
    if power or abs(value) >= 1e13:
        return f"{value:.{decimals}e}"
    text = f"{value:.{decimals}f}"
    if float(text) != value and (float(text) == 0 or (decimals == 0 and abs(value) < 10)):
        exponent = math.floor(math.log10(abs(value)))
        return f"{value:.1e}" if exponent < -6 else f"{value:.{1 - exponent}f}"
    return text
