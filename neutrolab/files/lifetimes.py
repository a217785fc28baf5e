"""Tables of failure records."""

import math
import re
from functools import partial
from typing import Any

import numpy as np

from neutrolab.errors import InputError
from neutrolab.files import cells
from neutrolab.files.table import Table, aliases, heading, read_table, unclear
from neutrolab.lifetimes.data import LifeData, check_rows

_NAMES = aliases(
    time="times, lifetime, lifetimes, failure time, failure times, time to failure",
    lower="lower bound, lower time",
    upper="upper bound, upper time",
    censored="censor, is censored, right censored, suspended",
    failed="failure, event, observed",
    status="",
    count="counts, quantity, qty, frequency, freq, number of units",
)
_STATUS = dict.fromkeys(["f", "failed", "failure", "fail"], False)
_STATUS |= dict.fromkeys(["s", "c", "suspended", "suspension", "censored", "running"], True)
_STILL_GOING = re.compile(r"(right.)?censored|suspen\w+|surviv\w+|removed|running|working|alive")


def read_lifetimes(
    path: Any,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> LifeData:
    """Read failure records from a CSV, TSV or xlsx file, ready for a law's `fit`.

    The columns are `time` with an optional `censored` or `failed` flag, or `lower` and
    `upper`; and an optional `count`. A time may be written 300+ (survived past 300), <5
    (failed before 5) or [7.2, 8.1]. The options are needed only when an error asks for them.
    """
    table = read_table(
        path,
        _NAMES,
        lambda keys: "time" in keys or keys >= {"lower", "upper"},
        "a 'time' column, or 'lower' and 'upper' columns",
        sheet,
        encoding,
        bare="time",
    )
    at = table.columns
    flags = sorted(at.keys() & {"censored", "failed"}) or sorted(at.keys() & {"status"})
    if len(flags) + bool(at.keys() & {"lower", "upper"}) * (1 + ("time" in at)) > 1:
        raise InputError(
            f"{table.grid.name}: the columns {sorted(at.keys() - {'count'})} overlap; "
            "keep time with at most one flag, or lower and upper alone"
        )
    if "time" in at and not flags:
        _refuse_unnamed_flags(table)
    if "count" not in at:
        _find_counts(table)
    numeric = [at[key] for key in ("time", "lower", "upper", "count") if key in at]
    table.settle_decimal(numeric, decimal)
    if "time" in at:
        lower, upper = np.array(table.read(at["time"], partial(_time, table))).T
    else:
        lower, upper = (np.array(table.read(at[key], table.number)) for key in ("lower", "upper"))
    for key in flags:
        remark = table.remark(at[key])
        if "left" in remark or (
            "=" in remark and not re.search(rf"1 ?= ?(yes|true|{key[:4]})", remark)
        ):
            raise unclear(table.grid, table.header[at[key]], "plain 'censored' or 'failed'")
        read = np.array(table.read(at[key], _status if key == "status" else cells.flag))
        censored = ~read if key == "failed" else read
        if (clash := (lower != upper) & (censored != np.isinf(upper))).any():
            raise InputError(f"{table.place(int(np.argmax(clash)), at[key])}: contradicts the time")
        upper = np.where(censored, np.inf, upper)
    count = np.array(table.read(at["count"], table.number) if "count" in at else [1.0] * len(lower))

    def place(index: int) -> str:
        # The file's own row number, and the row's position among the data.
        bad_count = not (count[index] >= 0 and count[index].is_integer())
        column = at["count"] if bad_count else numeric[0]
        return f"{table.place(index, column)} (data row {index + 1})"

    check_rows(lower, upper, count, place)
    return LifeData(lower, upper, count)


def _time(table: Table, text: str) -> tuple[float, float]:
    if (pair := cells.items(text)) is not None:
        if len(pair) != 2:
            raise InputError(f"{text!r:.40} must have two ends, as in [7.2, 8.1]")
        return table.number(pair[0]), table.number(pair[1])
    if text.endswith("+") or text.startswith(">"):
        return table.number(text.removesuffix("+").removeprefix(">").strip()), math.inf
    if text.startswith("<"):
        return 0.0, table.number(text[1:].strip())
    return (value := table.number(text)), value


def _status(text: str) -> bool:
    if text.lower() not in _STATUS:
        raise InputError(
            f"{text!r:.40} could mean either; write failed or censored, "
            "or name the column 'failed' or 'censored'"
        )
    return _STATUS[text.lower()]


def _refuse_unnamed_flags(table: Table) -> None:
    for column, title in table.unused():
        values = {text.lower() for text in table.texts(column)}
        marks = all(cells.is_flag(x) or x in _STATUS or x in ("", "x", "*", "+") for x in values)
        if (marks and len(values) > 1) or any(map(_STILL_GOING.fullmatch, values)):
            raise unclear(table.grid, title, "'censored' or 'failed', holding 1 or 0,")


def _find_counts(table: Table) -> None:
    """Take a column 'n' for counts, and query others that may be counts or mere row numbers."""
    for column, title in table.unused():
        name, texts = heading(title), list(table.texts(column))
        if name in ("n", "units", "number", "weight", "weights") and all(map(str.isdecimal, texts)):
            serial = len(texts) > 1 and (np.diff(np.array(texts, dtype=float)) == 1).all()
            if name == "n" and not serial:
                table.columns["count"] = column
            elif name == "n" or not serial:
                raise unclear(table.grid, title, "'count'")
