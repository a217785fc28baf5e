"""Find the cells, the header and the body of a printed table, whose headings are not known."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

from neutrolab.errors import InputError
from neutrolab.files import pasted
from neutrolab.files.cells import is_numeric
from neutrolab.files.source import decode
from neutrolab.files.table import Grid, Row, Table, grids

GAPS = ("-", "–", "—", "--", "n/a", "na")
_NUMBER_LIKE = re.compile(r"[-−–+<>≤≥~(\[ ]*[.,]?\d")
_CAPTION_OR_NOTE = re.compile(r"(table|tab\.)\s*[\dIVX]+\b|(source|notes?)\s*:", re.IGNORECASE)


def find_table(
    name: str, content: bytes, sheet: Any, encoding: Any, names: Sequence[str] | None
) -> Table:
    """Return the table in a file or in pasted text, under `names` if they are given."""
    choices = grids(name, content, sheet, encoding)
    if not choices[0].delimiter:
        filled = [grid for grid in choices if any(map(_has_number, _cells(grid)))] or choices[:1]
        if len(filled) > 1:
            raise InputError(f"{name}: several sheets hold numbers; choose one with sheet=")
        return _table(filled[0], names, headed=False)
    text, page = decode(name, content, encoding)
    if pasted.is_latex(text):
        return _table(Grid(name, "&", partial(pasted.latex_rows, text), page), names, headed=False)
    if pasted.is_markdown(text):
        return _table(
            Grid(name, "|", partial(pasted.markdown_rows, text), page), names, headed=True
        )
    wide, narrow = (
        Grid(name, " ", partial(pasted.spaced_rows, text, wide=x), page) for x in (True, False)
    )
    delimited = (grid for grid in choices if grid.delimiter in "\t;,|" and _separates(grid))
    even = len({len(row) for row in _cells(wide) if len(row) > 1 or _has_number(row)}) == 1
    return _table(
        next(delimited, wide if even and _separates(wide) else narrow), names, headed=False
    )


def _rows(grid: Grid) -> list[Row]:
    lead = 2 if grid.delimiter == " " else 1
    return [row for row in grid.rows() if not _CAPTION_OR_NOTE.match(" ".join(row[1][:lead]))]


def _cells(grid: Grid) -> list[list[str]]:
    return [row for _, row in _rows(grid)]


def _has_number(row: list[str]) -> bool:
    return any(map(_NUMBER_LIKE.match, row))


def _separates(grid: Grid) -> bool:
    """Whether the delimiter falls between cells, and not inside brackets or numbers."""
    every = _cells(grid)
    rows = [row for row in every if any(re.search(r"\d", x) for x in row)]

    def sound(row: list[str]) -> bool:
        unpaired = any(sum(map(x.count, "([")) != sum(map(x.count, ")]")) for x in row)
        joined = grid.delimiter in ", " and any(re.search(r"\d\s+-?\d", x) for x in row)
        return len(row) > 1 and not unpaired and not joined

    lone_decimals = grid.delimiter == "," and all(
        re.fullmatch(r"-?\d+,\d+", ",".join(x)) for x in rows
    )
    if lone_decimals and not any(len(row) > 1 for row in every if row not in rows):
        return False
    return 2 * sum(map(sound, rows)) >= len(rows) > 0


def _table(grid: Grid, names: Sequence[str] | None, *, headed: bool) -> Table:
    rows = _rows(grid)
    widths = Counter(len(row) for _, row in rows if _has_number(row[1:] or row))
    widths = widths or Counter(len(row) for _, row in rows if _has_number(row))
    if not widths:
        raise InputError(f"{grid.name}: found no row of numbers")
    width, spaced = max(widths, key=lambda n: (widths[n], n)), grid.delimiter == " "

    def fits(row: list[str]) -> bool:
        return len(row) == width if spaced else len(row) >= width

    # Titles above the table and notes below it are told by their widths.
    while not fits(rows[-1][1]) and _is_note(rows[-1][1], spaced):
        rows.pop()
    start = 0 if headed else next(i for i, (_, row) in enumerate(rows) if fits(row))
    while start + 1 < len(rows) and not headed and _is_title(rows[start][1], rows[start + 1][1]):
        start += 1
    number, top = rows[start]
    if headed or not _is_data(top, [row for _, row in rows[start + 1 :]], names, grid, number):
        header, start = top, start + 1
        if names is None:  # Read as one cell, for the checks on its code page.
            Table(grid, ["headings"], [(number, [" ".join(top)])]).read(0, str)
    elif (
        start and len(above := rows[start - 1][1]) > 1 and (names is None or _has_number(above[:1]))
    ):
        raise InputError(
            f"{grid.name}, row {rows[start - 1][0]}: {len(above)} headings stand over {width} "
            "columns; put a tab between cells, or name the columns with columns="
        )
    else:
        header = [""] * max(len(row) for _, row in rows[start:]) if not spaced else [""] * width
    return _trimmed(Table(grid, list(header if names is None else names), rows[start:]))


def _is_note(row: list[str], spaced: bool) -> bool:
    """Whether a short last row is prose, and no row of the table whose last cells are empty."""
    if _NUMBER_LIKE.match(row[0]) or (len(row) > 1 and _has_number(row[-1:])):
        return False
    values = [is_numeric(text) or text.lower() in GAPS for text in row[1:]]
    return not values or not (all(values) if spaced else any(values))


def _is_title(row: list[str], below: list[str]) -> bool:
    return len(row) < len(below) and not _has_number(row[:1]) and not _has_number(below)


def _is_data(row: list[str], below: list[list[str]], names: Any, grid: Grid, number: int) -> bool:
    """Whether the first full row is data. Headings may be numbers too, such as sample sizes."""
    if not below or _has_number(row[:1]):
        return _has_number(row)
    if names is not None:
        return _has_number(row)
    decimals = all(_NUMBER_LIKE.match(x) and re.search(r"[.,]\d", x) for x in row[1:])
    if row[0] and row[1:] and decimals and not all(_has_number(x[:1]) for x in below):
        raise InputError(
            f"{grid.name}, row {number}: this could be headings or data; name the columns with "
            "columns= if it is data, and otherwise put a word before each number, as in 'p = 0.1'"
        )
    return False


def _trimmed(table: Table) -> Table:
    """Check the rows against the header, and drop columns that are only margins."""
    header, grid = table.header, table.grid
    if not table.rows:
        raise InputError(f"{grid.name}: there is no row under the header")
    for index, (_, row) in enumerate(table.rows):
        if len(row) > len(header) or (grid.delimiter == " " and len(row) < len(header)):
            raise InputError(
                f"{table.place(index)}: {len(row)} cells under {len(header)} headings; "
                "mark an empty cell with a dash, and put tabs between cells that hold spaces"
            )
    kept = [i for i, title in enumerate(header) if title or any(table.texts(i))]
    body = [(n, [row[i] if i < len(row) else "" for i in kept]) for n, row in table.rows]
    titles = [pasted.plain(header[i]) if "\\" in header[i] else header[i] for i in kept]
    return Table(grid, [str(x) or f"column {i}" for i, x in enumerate(titles, 1)], body)
