"""The digits that a spreadsheet's number format shows."""

import operator
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import cached_property

# Quoted text, an escaped character, padding, a fill, or brackets: a colour, currency or condition.
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]?|general|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\]")
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_DIGITS = re.compile(r"([0#?,]*)(?:\.([0#?,]*))?(e[+-][0#?]+)?")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_ELAPSED_UNITS = {"h": "hours", "m": "minutes", "s": "seconds"}
_MOST_PLACES = 30  # As in Excel.


@dataclass(frozen=True)
class _Section:
    """The part of a format, between semicolons, that applies to some of the numbers."""

    #: What is left without text, colours and padding, in lower case.
    code: str
    condition: tuple[str, float] | None

    @cached_property
    def _layout(self) -> tuple[str, ...] | None:
        """The places before and after the point, and the exponent.

        General, a fraction and plain text such as "-" have none.
        """
        digits = re.sub(r"[^0#?,.e+-]|(?<!e)[+-]|e(?![+-])", "", self.code)
        found = _DIGITS.fullmatch(digits)
        if not found or not re.search("[0#?]", digits) or "/" in self.code:
            return None
        return found.groups("")

    def shown(self, value: float) -> str:
        percents = self.code.count("%")
        if self._layout is None:
            return f"{value * 100**percents:.15g}" + "%" * percents
        whole, fraction, exponent = self._layout
        thousands = sum(len(x) - len(x.rstrip(",")) for x in (whole, fraction))
        number = Decimal(f"{value:.15g}").scaleb(2 * percents - 3 * thousands)
        places = fraction.replace(",", "")[:_MOST_PLACES]
        if not exponent:
            return _fixed(number, places) + "%" * percents
        return _scientific(number, len(whole.replace(",", "")), places) + "%" * percents


class NumberFormat:
    """A format code, such as `#,##0.00;[Red]-#,##0.00`.

    >>> [NumberFormat(code).shown(0.92698765) for code in ('0.000" h"', "0.0%", "General")]
    ['0.927', '92.7%', '0.92698765']
    """

    def __init__(self, code: str) -> None:
        sections: list[list[str]] = [[]]
        for token in _TOKEN.findall(code):
            if token == ";":
                sections.append([])
            else:
                sections[-1].append(token)
        self._sections = [_section(tokens) for tokens in sections[:3]]
        if len(self._sections) > 1 and "@" in self._sections[-1].code:
            self._sections.pop()  # The section for text.
        self._is_percent = any("%" in section.code for section in self._sections)
        elapsed = next(filter(None, map(_ELAPSED.fullmatch, sections[0])), None)
        #: The leading unit of a duration, such as "hours" for [h]:mm.
        self.elapsed = _ELAPSED_UNITS[elapsed[1][0].lower()] if elapsed else None
        #: Whether it shows a date or a time of day.
        self.is_date = not elapsed and bool(re.search("[dmyhs]", self._sections[0].code))
        #: Whether it shows a % sign as mere text, which does not scale the number.
        self.has_false_percent = "%" in code and not self._is_percent

    def shown(self, value: float) -> str:
        """Return the digits shown, with a minus, an exponent and a true % sign but no other text.

        Where the format shows no decimal digits, all fifteen that a spreadsheet keeps are given.
        """
        section = self._section_for(value)
        if self._is_percent and not re.search("[0#?%]", section.code):
            section = _Section("%", None)  # A dash among percentages still stands for one.
        return section.shown(value)

    def _section_for(self, value: float) -> _Section:
        defaults = [(">" if len(self._sections) == 3 else ">=", 0.0), ("<", 0.0)]
        for section, default in zip(self._sections[:-1], defaults, strict=False):
            test, bound = section.condition or default
            if _TESTS[test](value, bound):
                return section
        last = self._sections[-1]
        if last.condition and not _TESTS[last.condition[0]](value, last.condition[1]):
            return _Section("", None)
        return last


def _section(tokens: list[str]) -> _Section:
    code = "".join(token for token in tokens if len(token) == 1).lower()
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    return _Section(code, (found[1], float(found[2])) if found else None)


def _fixed(number: Decimal, places: str) -> str:
    """Round as spreadsheets do. Of the `places`, a 0 is always shown, and # or ? unless zero."""
    with localcontext(rounding=ROUND_HALF_UP):
        whole, _, fraction = format(number, f"z.{len(places)}f").partition(".")
    fraction = fraction.rstrip("0").ljust(places.rfind("0") + 1, "0")
    return f"{whole}.{fraction}" if fraction else whole


def _scientific(number: Decimal, step: int, places: str) -> str:
    """The exponent is a multiple of `step`, the places before the point, as in ##0.0E+0."""
    step = max(step, 1)
    exponent = number.adjusted() // step * step if number else 0
    if abs(Decimal(_fixed(number.scaleb(-exponent), places))) >= 10**step:
        exponent += step
    return f"{_fixed(number.scaleb(-exponent), places)}e{exponent:+d}"
