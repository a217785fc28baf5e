"""The reader of failure records."""

from __future__ import annotations

import datetime

import numpy as np

from neutrolab.errors import within_memory
from neutrolab.files import units
from neutrolab.files.columns import Columns, Named, Values, Where
from neutrolab.files.reading import Call, ShowsReading
from neutrolab.files.records import roles
from neutrolab.files.records.counts import find_counts
from neutrolab.files.records.entry import find_entry, join_spells
from neutrolab.files.records.status import find_status
from neutrolab.files.records.times import find_times, is_side_by_side
from neutrolab.files.records.values import Rows, read_rows
from neutrolab.files.source import FileOrFrame
from neutrolab.files.unused import changes_a_number, query_unused
from neutrolab.lifetimes.fitting.data import LifeData, check_rows


class Records(ShowsReading, LifeData):
    """LifeData that `read_lifetimes` has read from a table.

    Attributes
    ----------
    reading : Reading
        Which column served as what, and which were left unused.
    """


@within_memory("reading the table")
def read_lifetimes(
    path: FileOrFrame,
    *,
    columns: Named | None = None,
    failure: Values | None = None,
    where: Where | None = None,
    until: str | datetime.date | float | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    date_format: str | None = None,
) -> Records:
    """Read failure records, ready for a law's `fit`.

    The usual layouts need no option. Where a table could mean two things, the error or the
    warning gives the call for each.

    Parameters
    ----------
    path : path, open file, upload or DataFrame
        A CSV, TSV or xlsx table. A time may be written 300+ (survived past 300), <5 (failed
        before 5) or [7.2, 8.1].
    columns : mapping, optional
        The heading, or the position from 0, of the column for each role; None rules a role out.
        Roles left out are still looked for.

        - ``time``, or ``lower`` and ``upper``, in which a blank is an open end
        - ``status`` (words, or codes with `failure`), or a flag ``failed`` or ``censored``
        - with no time, ``failed`` and ``censored`` as two lists of times
        - ``count`` and ``censored_count``, numbers of units
        - ``entry``, the age at which a unit came under watch, and ``id`` to join its spells
        - ``installed``, the date from which the other columns' dates are counted in days
        - ``unit``, where rows have different units of time
    failure : value or list of values, optional
        The status that means a failure. Every other status means a survivor.
    where : mapping, optional
        Keep only the rows that have this value, or one of these values, under each heading.
    until : date, str or float, optional
        With ``installed``: when the units that have no end date were last known to work.
    sheet, encoding, decimal, date_format : str, optional
        Needed only when a message asks for one.

    Returns
    -------
    Records
        LifeData whose ``reading`` says which column served as what, and which were left unused.

    Raises
    ------
    InputError
        If the table cannot be read, or could mean two things. The message gives the place, or
        the call for each meaning.

    Examples
    --------
    >>> import io
    >>> table = io.StringIO("week,arrest\\n20,1\\n52,0\\n17,1")
    >>> read_lifetimes(table, columns={"status": "arrest"}, failure=1)
    <LifeData of 3 units: 2 exact, 1 right-censored, 0 left- or interval-censored>
    Read from data: 'week' as time, 'arrest' as status.
    Under 'arrest': '1' failed; '0' still working.
    """
    options = {
        "columns": columns,
        "failure": failure,
        "where": where,
        "until": until,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
        "date_format": date_format,
    }
    found = Columns(Call("read_lifetimes", path, options), roles.ROLES, roles.enough)
    with found.in_use():
        _find_columns(found)
        rows = _in_one_unit(found, read_rows(found))
        _check(found, rows)
        if found.at.keys() >= {"id", "entry"}:
            rows = join_spells(found, rows)
        entry = rows["entry"] if "entry" in found.at else None
        records = Records(rows["lower"], rows["upper"], rows["count"], entry=entry)
        all_failed = "time" in found.at and not found.at.keys() & {*roles.FLAGS, "censored_count"}
        absent = {"status": None} if all_failed else None
        query_unused(
            found, changes_a_number, "Every row was pooled into one sample.", _is_group, absent
        )
        records.reading = found.reading()
    return records


def _find_columns(columns: Columns) -> None:
    find_times(columns)
    find_counts(columns)
    if not is_side_by_side(columns):
        if "censored_count" not in columns.at:
            find_status(columns)
        find_entry(columns)
    if "installed" not in columns.at:
        units.find_unit_column(columns, units.life_unit)


def _is_group(columns: Columns, column: int) -> bool:
    """Whether a column's values could be groups. One failure mode is not: it has no survivor."""
    table = columns.table
    for flag in (columns.at[role] for role in roles.FLAGS if role in columns.at):
        pairs = set(zip(table.texts(column), table.texts(flag), strict=True))
        if len(table.distinct(flag)) > 1 and len(pairs) == len(table.distinct(column)):
            return False
    return True


def _in_one_unit(columns: Columns, rows: Rows) -> Rows:
    """Convert the times to hours if the rows, or the headings, have different units."""
    at, table = columns.at, columns.table
    if "unit" in at:
        stated = table.read(at["unit"], lambda text: units.required(text, units.life_unit))
        names = [stated[index] and stated[index].name for index in rows["index"]]
        factors = units.to_one_unit(columns, names)
        scale = np.array([factors[name] for name in names])
        return rows | {key: rows[key] * scale for key in ("lower", "upper", "entry")}
    timed = ("failed", "censored") if is_side_by_side(columns) else ("time", "lower", "upper")
    titles = [columns.title(at[role]) for role in (*timed, "entry") if role in at]
    if len(set(filter(None, map(units.in_heading, titles)))) > 1:
        columns.doubts.append(f"the headings {titles} name different units; none was converted")
    return rows


def _check(columns: Columns, rows: Rows) -> None:
    count, at = rows["count"], columns.at
    if not len(count):
        raise columns.refusal("no row holds a time")

    def place(i: int) -> str:
        # The file's own row number, and the row's position among the data.
        index, column = int(rows["index"][i]), int(rows["column"][i])
        if not (count[i] >= 0 and count[i].is_integer()):
            withdrawn = "censored_count" in at and np.isinf(rows["upper"][i])
            column = at["censored_count" if withdrawn else "count"]
        return f"{columns.table.place(index, column)} (data row {index + 1})"

    check_rows(rows["lower"], rows["upper"], count, place, rows["entry"] if "entry" in at else None)
