"""What the text of one cell means: a number, a flag or a bracketed list."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

from neutrolab.errors import InputError

_FLAGS = dict.fromkeys(["1", "1.0", "1,0", "true", "yes", "y", "t", "wahr", "vrai"], True)
_FLAGS |= dict.fromkeys(["0", "0.0", "0,0", "false", "no", "n", "f", "falsch", "faux"], False)
_GAPS = {"", "na", "n/a", "nan", "nat", "null", "none", "*", "-", "–", "—", ".", "?"}
_DATE = re.compile(
    r"(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[-/ ][a-z]{3,9}[-/ ]\d{2,4}|[a-z]{3,9} \d\d?,? \d{4})"
    r"([ t]\d\d?:\d\d.*)?",
    re.IGNORECASE,
)
_TIDY = str.maketrans("−–‐‑﹣－＋’", "------+'")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．％", "0123456789.%")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_POWER = re.compile(r"\s*[×x·*]\s*10(?:(?:\^[{(]?|(?=-))([+-]?\d+)[})]?|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))$")
_FACTORED = re.compile(r"([(\[][^()\[\]]*[)\]])(.+)")
_SPELLING = {
    mark: re.compile(
        rf"([+-]?)(\d*|[1-9]\d{{0,2}}(?:[ '{other}]\d{{3}})+)"
        rf"(?:[{mark}](\d*))?([eE][+-]?\d{{1,3}})? ?(%?)"
    )
    for mark, other in (".,", ",.")
}


class Stored(str):
    """A spreadsheet's number, spelt with a point in any locale; `shown` is as displayed."""

    __slots__ = ("shown",)
    shown: str


def flag(text: str) -> bool:
    """Read 1/0, TRUE/FALSE or yes/no."""
    if (value := _FLAGS.get(text.lower())) is None:
        raise InputError(f"{text!r:.40} is not a flag; write 1 or 0, true or false, yes or no")
    return value


def is_flag(text: str) -> bool:
    """Whether `flag` would accept the text."""
    return text.lower() in _FLAGS


def is_gap(text: str) -> bool:
    """Whether a cell is blank, or holds a usual mark of a missing value."""
    return text.lower() in _GAPS


def is_numeric(text: str) -> bool:
    """Whether a cell holds a number, a bound such as 300+ or <5, or a list of numbers."""
    found = _every_item(text) or [text]
    return all(not math.isnan(rough(x.rstrip("+ ").lstrip("<> "))) for x in found)


def is_date(text: str) -> bool:
    """Whether a cell looks like a date."""
    return _DATE.fullmatch(text) is not None


def rough(text: str) -> float:
    """Read a number with whichever decimal mark suits it; NaN if it is none."""
    for decimal in ".,":
        with suppress(InputError):
            return number(text, decimal)
    return math.nan


def words(text: str) -> str:
    """Return a short cell as plain words in lower case, with no full stop and single spaces."""
    plain = unicodedata.normalize("NFKC", text[:60]).lower()
    return " ".join(re.sub(r"[_.]|(?<=\w)-(?=\w)", " ", plain).split())


def key(value: object) -> object:
    """Return what is compared when a cell is matched: 1, "1.0" and TRUE are one value."""
    text = str(value).strip().casefold()
    if abs(found := rough(text)) < 1e15:  # Longer runs of digits are labels, and would be rounded.
        return found
    return {"true": 1.0, "false": 0.0}.get(text, text)


def spell(text: str, decimal: str) -> str | None:
    """Return a number with a point and no grouping, every digit kept; None if it is no number."""
    if not text.isascii() or "10^" in text:
        text = re.sub(r"^10(?=[\^⁻])", "1×10", text)
        text = _POWER.sub(lambda m: "e" + (m[1] or m[2].translate(_RAISED)), text.translate(_TIDY))
        text = text.translate(_FULL_WIDTH)
    match = _SPELLING["." if isinstance(text, Stored) else decimal].fullmatch(text)
    if not match or not (match[2] or match[3]):
        return None
    sign, whole, fraction, power, percent = match.groups("")
    digits = re.sub(r"[^0-9]", "", whole)
    point = "." if fraction else ""
    return f"{sign}{digits}{point}{fraction}{power}{percent}"


def number(text: str, decimal: str) -> float:
    """Read a number, a percentage or infinity."""
    if text.isdecimal() or (decimal == "." and text.replace(".", "", 1).isdecimal()):
        return float(text)
    if text.lower().removeprefix("+") in ("inf", "infinity", "∞"):
        return float("inf")
    if (spelt := spell(text, decimal)) is None:
        if spell(text, ",."[decimal == ","]):
            raise InputError(
                f"{text!r:.40} does not use the decimal mark {decimal!r}; use one mark"
            )
        raise InputError(f"{text!r:.40} is not a number" if text else "the cell is empty")
    return float(spelt[:-1]) / 100 if spelt.endswith("%") else float(spelt)


def items(text: str) -> list[str] | None:
    """Return the items of (a, b), [a; b] or {a, b}; None if the text has no brackets."""
    if len(text) < 2 or text[0] not in "([{" or text[-1] not in ")]}":
        return None
    inner = text[1:-1].strip()
    parts = re.split(";" if ";" in inner else r",\s" if re.search(r",\s", inner) else ",", inner)
    return [part.strip() for part in parts]


def lists(text: str) -> list[list[str]] | None:
    """Return the lists in a bracketed cell, as `items` does for one.

    A power of ten after the brackets goes with each item.

    >>> lists("(1, 2, 3; 0, 2, 4)"), lists("<(1, 2, 3); 0.8>")
    ([['1', '2', '3'], ['0', '2', '4']], [['1', '2', '3'], ['0.8']])
    """
    if (factored := _FACTORED.fullmatch(text)) and _POWER.fullmatch(factored[2].translate(_TIDY)):
        found = lists(factored[1]) or []
        alike = len(set(map(len, found))) == 1  # Else some are degrees, which take no factor.
        return [[x + factored[2] for x in each] for each in found] if alike else None
    if len(text) < 2 or text[0] not in "([{<⟨〈" or text[-1] not in ")]}>⟩〉":
        return None
    if (single := items(text)) and not any(math.isnan(rough(x)) for x in single):
        return [single]
    pieces = [piece.strip(" ,;") for piece in re.split(r"[()\[\]{}<>⟨⟩〈〉]", text)]
    found = []
    for piece in filter(None, pieces):
        parted = [items(f"({x})") or [] for x in piece.split(";")]
        # A semicolon parts lists, unless it parts single numbers, which may have decimal commas.
        found += parted if max(map(len, parted)) > 2 else [items(f"({piece})") or []]
    return [single] if single and len(found) < 2 else found or None


def _every_item(text: str) -> list[str]:
    return [item for each in lists(text) or [] for item in each]


def decimal_mark(texts: Iterable[tuple[int, str]], delimiter: str) -> tuple[str, int | None]:
    """Return the decimal mark of (index, text) cells, and the index of a cell left in doubt.

    1,234 and 1.234 could each be either a fraction or a whole number. Any other number with a
    mark settles the matter; failing that, the delimiter may.
    """
    doubts: dict[str, int] = {}
    for index, text in texts:
        if isinstance(text, Stored) or text.isdecimal():
            continue
        for item in _every_item(text) or [text.rstrip("+*").lstrip("<>").strip()]:
            readings = {mark: spelt for mark in ".," if (spelt := spell(item, mark))}
            if len(readings) == 1:
                return next(iter(readings)), None
            if len(set(readings.values())) == 2:
                doubts.setdefault("," if "," in item else ".", index)
    if delimiter == ";":
        return ",", doubts.get(".")
    return ".", doubts.get(",")
