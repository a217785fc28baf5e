"""A paper's table, read as text so that every printed digit is kept."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from neutrolab.audit.cells import read_cell
from neutrolab.errors import InputError, LimitError
from neutrolab.files import cells
from neutrolab.files.printed.layout import find_table
from neutrolab.files.printed.words import GAPS
from neutrolab.files.source import File, read_bytes
from neutrolab.numbers.arrays import whole

if TYPE_CHECKING:
    import pandas as pd

MAX_PRINTED_BYTES = 2_000_000
_DECIMAL_COMMA = re.compile(r"(?<![\d,.])(\d+),(\d+)(?![\d.]|,\d)")


def read_printed(
    path: File,
    *,
    labels: int = 1,
    columns: Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> pd.DataFrame:
    """Read a paper's table as text, so that every printed digit is kept.

    Parameters
    ----------
    path : path, open file, upload or str
        CSV, TSV, xlsx, Markdown, LaTeX, or text copied from a PDF. A string of more than one
        line is the table itself.
    labels : int, optional
        How many columns on the left label the rows, and so become the index.
    columns : sequence of str, optional
        Names for all the columns, where the header is missing or cannot be told apart.
    sheet, encoding, decimal : str, optional
        Needed only when a message asks for one.

    Returns
    -------
    DataFrame
        Every cell is text, spelt with a point and a plain minus. A column "R" of pairs becomes
        "R lower" and "R upper".

    Raises
    ------
    InputError
        If no table is found, or its cells cannot be matched with its headings.

    Warns
    -----
    UserWarning
        If lines from a PDF had to be joined or set aside. The warning says which.

    Examples
    --------
    >>> read_printed("t  R\\n7  (0.210, 0.29)").loc["7"].to_dict()
    {'R lower': '0.210', 'R upper': '0.29'}
    """
    import pandas as pd

    if isinstance(path, str) and "\n" in path:
        name, content, encoding = "the pasted text", path.encode(errors="replace"), "utf-8"
    else:
        name, content = read_bytes(path)
    if len(content) > MAX_PRINTED_BYTES:
        raise LimitError(f"{name}: a printed table may have up to {MAX_PRINTED_BYTES // 10**6} MB")
    count = whole(labels, "labels", 0)
    names = None if columns is None else list(map(str, columns))
    if names == []:
        raise InputError(f"{name}: columns= is empty; name every column, or leave it out")
    table = find_table(name, content, sheet, encoding, names, count)
    if count >= len(table.header):
        raise InputError(f"{name}: found {len(table.header)} column(s), too few for labels={count}")
    table.settle_decimal(list(range(len(table.header))), decimal)
    every = (text for i in range(len(table.header)) for text in table.texts(i))
    commas = table.decimal == "," and not any(re.search(r"\d\.\d", text) for text in every)
    found: list[tuple[str, list[str]]] = []
    for i, title in enumerate(table.header):
        texts = table.read(i, partial(_cell, table.decimal, split=i >= count))
        if commas and i >= count:
            texts = [list(map(_with_points, cell)) for cell in texts]
        if any(len(cell) == 2 for cell in texts):
            found.append((f"{title} lower", [cell[0] for cell in texts]))
            found.append((f"{title} upper", [cell[1] if cell[1:] else "" for cell in texts]))
        else:
            found.append((title, [cell[0] for cell in texts]))
    titles = [title for title, _ in found]
    if repeated := [title for title in titles if titles.count(title) > 1]:
        raise InputError(f"{name}: two columns are headed {repeated[0]!r}; name them with columns=")
    frame = pd.DataFrame(dict(found), dtype=object)
    if not count:
        return frame.set_axis(range(1, len(frame) + 1))
    # An outer label printed once for a group of rows applies to each of them.
    outer = frame[titles[: count - 1]]
    frame[outer.columns] = outer.mask(outer == "").ffill().fillna("")
    return frame.set_index(titles[:count])


def _with_points(text: str) -> str:
    """Respell the decimal commas in a cell such as "<0,001" or "0,52 ± 0,03"."""
    pointed = _DECIMAL_COMMA.sub(r"\1.\2", text)
    return pointed if read_cell(pointed) else text


def _is_numeric(text: str) -> bool:
    return all(cells.spell(x, ".") or cells.spell(x, ",") for x in cells.items(text) or [text])


def _cell(decimal: str, text: str, *, split: bool) -> list[str]:
    if isinstance(text, cells.Stored):
        return [text.shown]
    if not _is_numeric(text):
        return ["" if split and text.lower() in GAPS else text]
    items = cells.items(text)
    if items is not None and (len(items) != 2 or not split):
        return [text]
    if decimal == "." and not all(cells.spell(item, ".") for item in items or [text]):
        return [text]  # A stray 0,52 is the paper's slip, and will be reported as not read.
    for item in items or [text]:
        cells.number(item, decimal)  # Refuses the other decimal mark.
    return [cells.spell(item, decimal) or "" for item in items or [text]]
