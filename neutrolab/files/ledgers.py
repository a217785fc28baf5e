"""Stored ledgers."""

from __future__ import annotations

import re
from functools import partial

from neutrolab.audit.entries import SEPARATOR, VERDICTS, Entry, make_entry
from neutrolab.audit.ledger import Ledger
from neutrolab.errors import InputError, within_memory
from neutrolab.files.cells import flag
from neutrolab.files.header import find_header, open_grids
from neutrolab.files.source import FileOrFrame
from neutrolab.files.table import heading

_WORDS = {
    "verdict": VERDICTS,
    "kind": ("number", "formula", "claim"),
    "method": ("sound", "wrong", "void"),
}
# The first format lacks these. The column `size` is not read, since it follows from the others.
_OPTIONAL = ("cause", "flaw", "conclusion")


@within_memory("reading the table")
def read_ledger(
    path: FileOrFrame, *, sheet: str | None = None, encoding: str | None = None
) -> Ledger:
    """Read a ledger that a notebook or `Ledger.save` wrote.

    Parameters
    ----------
    path : path, open file, upload or DataFrame
        The stored ledger, perhaps saved again by a spreadsheet. Extra columns are ignored.
    sheet, encoding : str, optional
        Needed only when a message asks for one.

    Returns
    -------
    Ledger
        The entries with their verdicts as stored. Nothing is judged again.

    Raises
    ------
    InputError
        If a column is missing, a verdict is unknown, or a cell is listed twice.

    Examples
    --------
    >>> from neutrolab import audit
    >>> ledger = audit.Ledger()
    >>> _ = ledger.number("Table 1", "mean", "0.33", 1 / 3)
    >>> read_ledger(ledger.to_frame()).to_frame()["verdict"].tolist()
    ['reproduced']
    """

    def merit(row: list[str], below: list[str]) -> tuple[int, int] | None:
        return (1, 0) if set(map(heading, row)) >= set(Entry._fields) else None

    grids = open_grids(path, sheet, encoding)
    if (table := find_header(grids, merit)) is None:
        raise InputError(
            f"{grids[0].name}: found no header row; it needs the columns {', '.join(Entry._fields)}"
        )
    titles = [heading(title) for title in table.header]
    if repeated := [name for name in (*Entry._fields, *_OPTIONAL) if titles.count(name) > 1]:
        raise InputError(f"{table.grid.name}: two columns both mean {repeated[0]!r}; keep one")
    columns = [table.read(titles.index(name), partial(_field, name)) for name in Entry._fields]
    for name in _OPTIONAL:
        if name in titles:
            columns.append(table.read(titles.index(name), partial(_field, name)))
        else:
            columns.append([""] * len(columns[0]))
    ledger = Ledger()
    for index, (*fields, cause, flaw, conclusion) in enumerate(zip(*columns, strict=True)):
        ledger._add(_entry(fields, cause, flaw, conclusion))
        if len(ledger) == index:
            raise InputError(f"{table.place(index)}: this item and cell are listed twice")
    return ledger


def _entry(fields: list[str], cause: str, flaw: str, conclusion: str) -> Entry:
    """Return a stored row. Where it has no cause, as in the first format, its note names any slip."""
    row = Entry(*fields)
    if not cause and row.verdict == "explained":
        cause = re.split(r", then (?:rounding|truncation)|; ", row.note)[0]
    return make_entry(
        row,
        cause=tuple(cause.split(SEPARATOR)),
        flaw=tuple(flaw.split(SEPARATOR)),
        conclusion=bool(conclusion),
    )


def _field(name: str, text: str) -> str:
    if name == "conclusion":
        return "yes" if text and flag(text) else ""
    if name not in _WORDS:
        # The apostrophe is the one that keeps a spreadsheet from running the text.
        return str(getattr(text, "shown", text)).removeprefix("'")
    if text.lower() not in _WORDS[name]:
        raise InputError(f"{text!r:.40} is not one of {', '.join(_WORDS[name])}")
    return text.lower()
