"""Dates, whose order of day and month is settled by the whole file and never guessed."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime

from neutrolab.errors import InputError, listed
from neutrolab.files.columns import Columns

_FORMATS = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%Y.%m.%d",
    *(f"%d.%m.{year}" for year in ("%Y", "%y")),
    *(
        mark.join(parts)
        for mark in "/-"
        for year in ("%Y", "%y")
        for parts in (("%d", "%m", year), ("%m", "%d", year), ("%d", "%b", year))
    ),
    "%y/%m/%d",
    "%y-%m-%d",
    *(order.replace("%b", month) for month in ("%b", "%B") for order in ("%d %b %Y", "%b %d, %Y")),
]
_CLOCKS = ["", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p"]


def day_number(text: str, form: str) -> float:
    """Return a date as days since 1970. ISO dates are read under any format."""
    moment = None
    if re.match(r"\d{4}-\d\d-\d\d", text) and not form.startswith("%Y-%d"):
        with suppress(ValueError):
            moment = datetime.fromisoformat(text)
    for clock in _CLOCKS if not moment else ():
        with suppress(ValueError, re.error):
            moment = moment or datetime.strptime(text, f"{form}{clock}")
    if moment is None:
        problem = f"{text!r:.40} is not a date of the form {form}"
        raise InputError(problem if text else "the cell is empty")
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() / 86400


def date_reader(columns: Columns, texts: list[str], given: str | None) -> Callable[[str], float]:
    """Return a reader for the format given, or for the only one that suits all these dates."""
    readings: dict[tuple[float, ...], str] = {}
    for form in _FORMATS if given is None else ():
        with suppress(InputError):
            readings.setdefault(tuple(day_number(text, form) for text in texts), form)
        if readings and all(text[:4].isdecimal() for text in texts):
            break
    if len(readings) > 1:
        choices = (
            columns.call.choice(f"If they are {_in_words(form)}", date_format=form)
            for form in readings.values()
        )
        raise columns.refusal(f"the dates {listed(texts, 2)} read in more than one way", *choices)
    chosen = given or next(iter(readings.values()), None) or _best_format(texts)
    columns.notes.append(f"Ages are in days, from dates read as {_in_words(chosen)}.")
    return lambda text: day_number(text, chosen)


def _best_format(texts: list[str]) -> str:
    """Return the format that reads most of the dates, so that the error falls on the odd one."""

    def read(form: str) -> int:
        count = 0
        for text in texts[:200]:
            with suppress(InputError):
                day_number(text, form)
                count += 1
        return count

    return max(_FORMATS, key=read)


def _in_words(form: str) -> str:
    words = {"d": "day", "m": "month", "b": "month", "y": "year"}
    return ", ".join(
        words[code] for code in re.findall("%([dmby])", form.replace("%M", "").lower())
    )
