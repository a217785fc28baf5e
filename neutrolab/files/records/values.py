"""From the cells of failure records to the two ends of each life."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from neutrolab.errors import InputError
from neutrolab.files import cells, dates
from neutrolab.files.columns import Columns
from neutrolab.files.reading import Blank
from neutrolab.files.records.codes import Kind, read_status
from neutrolab.files.records.roles import FLAGS
from neutrolab.files.records.times import is_side_by_side
from neutrolab.numbers.arrays import Array

#: Arrays by name: lower, upper, count, entry, and the index and column of the cell behind each.
Rows = dict[str, Array]
_CLOCKED = ("time", "lower", "upper", "entry", "installed")


def read_rows(columns: Columns) -> Rows:
    """Return the records that the table holds, not yet checked."""
    at, options = columns.at, columns.call.options
    timed = (*_CLOCKED, "failed", "censored") if is_side_by_side(columns) else _CLOCKED
    counted = [at[role] for role in (*timed, "count", "censored_count") if role in at]
    columns.table.settle_decimal(counted, options["decimal"])
    if "installed" in at:
        return _since_installed(columns, [at[role] for role in timed if role in at])
    if options["until"] is not None:
        raise columns.which("installed", [], "until= needs a column of dates of installation")
    if is_side_by_side(columns):
        return _side_by_side(columns)
    if "time" in at and "lower" not in at:
        lower, upper = np.array(columns.table.read(at["time"], partial(_time, columns))).T
    else:
        lower = _numbers(columns, "lower")
        upper = _numbers(columns, "upper") if "upper" in at else _numbers(columns, "time", None)
    return _completed(columns, lower, upper, _numbers(columns, "entry", None, absent=0.0))


def _numbers(
    columns: Columns, role: str, gap: float | None = math.nan, absent: float = math.nan
) -> Array:
    """Return a role's numbers, with `gap` for a blank if one is allowed."""
    table = columns.table
    if role not in columns.at:
        return np.full(len(table.rows), absent)

    def number(text: str) -> float:
        return gap if gap is not None and cells.is_gap(text) else table.number(text)

    return np.array(table.read(columns.at[role], number))


def _time(columns: Columns, text: str) -> tuple[float, float]:
    number = columns.table.number
    if (pair := cells.items(text)) is not None:
        if len(pair) != 2:
            raise InputError(f"{text!r:.40} must have two ends, as in [7.2, 8.1]")
        return number(pair[0]), number(pair[1])
    if text.endswith("+") or text.startswith(">"):
        return number(text.removesuffix("+").removeprefix(">").strip()), math.inf
    if text.startswith("<"):
        return 0.0, number(text[1:].strip())
    value = number(text)
    return value, value


def _completed(columns: Columns, lower: Array, upper: Array, entry: Array) -> Rows:
    """Return one record for each row, or two for each row of a life table. NaN is an open end."""
    at = columns.at
    column = at.get("time", at.get("lower", at.get("failed", 0)))
    flags = [role for role in FLAGS if role in at and not is_side_by_side(columns)]
    if flags:
        lower, upper = _with_status(columns, flags[0], lower, upper)
    elif columns.call.options["failure"] is not None:
        raise columns.which("status", [], "failure= needs a column of statuses")
    _refuse(columns, np.isnan(lower) & np.isnan(upper), column, "the row holds no time")
    lower = np.where(np.isnan(lower) | (lower == -np.inf), 0, lower)
    upper = np.where(np.isnan(upper), np.inf, upper)
    if "censored_count" not in at:
        rows = _rows(lower, upper, _numbers(columns, "count", None, absent=1.0), entry, column)
        unwatched = (lower == 0) & (upper == np.inf) & bool(flags)
        if unwatched.any():
            columns.notes.append(f"{unwatched.sum():,} survivors of age 0 tell nothing: left out.")
        return _kept(rows, ~unwatched)
    failed = _rows(lower, upper, _numbers(columns, "count", 0.0, absent=1.0), entry, column)
    withdrawn = _rows(
        upper, upper + np.inf, _numbers(columns, "censored_count", 0.0), entry, column
    )
    both = _stacked(*(_kept(rows, rows["count"] != 0) for rows in (failed, withdrawn)))
    return _kept(both, np.argsort(both["index"], kind="stable"))


def _with_status(columns: Columns, role: str, lower: Array, upper: Array) -> tuple[Array, Array]:
    column = columns.at[role]
    kinds = read_status(columns, role, columns.call.options["failure"])
    survived, before = kinds == Kind.SURVIVED, kinds == Kind.FAILED_BEFORE
    if columns.at.keys() >= {"lower", "time"}:  # A survivor's last inspection adds nothing.
        lower = np.where(survived, upper, lower)
        empty = np.isnan(lower) & (kinds == Kind.FAILED)
        _refuse(columns, empty, columns.at["lower"], "give 0, or the time itself if it is exact")
    # With a status, one end is enough.
    lone = np.isnan(lower) | np.isnan(upper)
    single = (lower == upper) | (lone & (survived | before))
    time = np.fmax(lower, upper)
    fits = np.select(
        [survived, before, kinds == Kind.FAILED_BETWEEN],
        [single | (upper == np.inf), single | (lower <= 0), (lower < upper) & (upper < np.inf)],
        default=upper < np.inf,
    )
    _refuse(columns, ~fits & ~(lower > upper), column, "contradicts the time")
    lower = np.where(single, np.where(before, 0, time), lower)
    return lower, np.where(single, np.where(survived, np.inf, time), upper)


def _side_by_side(columns: Columns) -> Rows:
    at, lists = columns.at, []
    if "entry" in at or "status" in at or columns.call.options["failure"] is not None:
        raise columns.which("time", [], "a status or an entry age needs one column of times")
    for role, counter in (("failed", "count"), ("censored", "censored_count")):
        if role in at:
            times = _numbers(columns, role)
            count = _numbers(columns, counter, absent=1.0)
            upper = times if role == "failed" else times + np.inf
            lists.append(_kept(_rows(times, upper, count, 0 * count, at[role]), ~np.isnan(times)))
    if not columns.named and [len(x["index"]) for x in lists] == [len(columns.table.rows)] * 2:
        columns.doubts.append(
            f"{columns.title(at['failed'])!r} and {columns.title(at['censored'])!r} are equally "
            "long; they were read as two separate lists of units."
            + columns.call.choice("To confirm that", columns=columns.chosen())
        )
    return _stacked(*lists)


def _since_installed(columns: Columns, timed: list[int]) -> Rows:
    """Return the records of a table of dates, or of readings of a meter."""
    table, at = columns.table, columns.at
    clock = _clock(columns, timed)

    def read(role: str) -> Array:
        if role not in at:
            return np.full(len(table.rows), np.nan)
        return np.array(table.read(at[role], lambda x: np.nan if _is_open(x) else clock(x)))

    start = np.array(table.read(at["installed"], clock))
    if is_side_by_side(columns):
        upper = read("failed")
        lower = np.where(np.isnan(upper), read("censored"), upper)
    else:
        upper = read("upper" if "upper" in at else "time")
        lower = read("lower") if "lower" in at else upper
    undated = np.isnan(lower) & np.isnan(upper)
    until = columns.call.options["until"]
    try:
        lower = np.where(undated, start + 1 if until is None else clock(str(until)), lower)
    except InputError as error:
        raise columns.refusal(f"until=: {error}") from None
    early = np.fmin(lower, upper) < start
    _refuse(columns, early, at["installed"], "this is later than the end of the unit's record")
    entry = np.fmax(read("entry") - start, 0)
    rows = _completed(columns, lower - start, upper - start, entry)
    if until is not None or not undated.any():
        return rows
    columns.doubts.append(
        f"{undated.sum():,} of the {len(undated):,} rows (the first is row "
        f"{table.rows[int(np.argmax(undated))][0]}) have no end date and were left out. A survivor "
        "needs an end date: without the survivors, a fit makes lives too short."
        + columns.call.choice("Give the date when they were last known to work", until=Blank())
    )
    return _kept(rows, ~undated[rows["index"]])


def _is_open(text: str) -> bool:
    """Whether a date is missing, or is the year 9999 by which databases say "not yet"."""
    return cells.is_gap(text) or (cells.is_date(text) and "9999" in text[:10])


def _clock(columns: Columns, timed: list[int]) -> Callable[[str], float]:
    table = columns.table
    if columns.is_numeric(columns.at["installed"]) and not columns.call.options["date_format"]:
        return table.number
    texts = [text for column in timed for text in table.filled(column) if not _is_open(text)]
    return dates.date_reader(columns, texts, columns.call.options["date_format"])


def _rows(lower: Array, upper: Array, count: Array, entry: Array, column: int) -> Rows:
    places = {"index": np.arange(len(lower)), "column": np.full(len(lower), column)}
    return {"lower": lower, "upper": upper, "count": count, "entry": entry, **places}


def _kept(rows: Rows, chosen: Array) -> Rows:
    return {name: values[chosen] for name, values in rows.items()}


def _stacked(*lists: Rows) -> Rows:
    return {name: np.concatenate([rows[name] for rows in lists]) for name in lists[0]}


def _refuse(columns: Columns, bad: Array, column: int, problem: str) -> None:
    if bad.any():
        raise InputError(f"{columns.table.place(int(np.argmax(bad)), column)}: {problem}")
