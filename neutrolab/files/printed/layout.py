"""Find the cells, the header and the body of a printed table, whose headings are not known."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from neutrolab.errors import InputError
from neutrolab.files.cells import is_numeric
from neutrolab.files.printed import pasted, spaced, words
from neutrolab.files.printed.headings import has_number, is_data, stacked, taken_for_title
from neutrolab.files.source import decode
from neutrolab.files.table import Grid, Row, Table, grids, require_one_sheet
from neutrolab.numbers.containers import warn

# A page's number may stand before the caption on its line.
_CAPTION_OR_NOTE = re.compile(
    r"(\d{1,4} )?(table|tab\.)\s*[AS]?[\dIVX]+\b|(source|notes?)\s*:|[*†‡]+ ?p ?[<≤]", re.IGNORECASE
)
_END_OF_LIST = re.compile(r"[-−\d.,;()\[\] ]+[>}]")


def find_table(
    name: str,
    content: bytes,
    sheet: str | None,
    encoding: str | None,
    names: Sequence[str] | None,
    labels: int,
) -> Table:
    """Return the table in a file or in pasted text, under `names` if they are given."""
    choices = grids(name, content, sheet, encoding)
    if not choices[0].delimiter:
        filled = [grid for grid in choices if any(map(has_number, _cells(grid)))] or choices[:1]
        require_one_sheet(filled)
        return _table(filled[0], names, headed=False)
    text, page = decode(name, content, encoding)
    if pasted.is_latex(text):
        return _table(Grid(name, "&", partial(pasted.latex_rows, text), page), names, headed=False)
    if pasted.is_markdown(text):
        return _table(
            Grid(name, "|", partial(pasted.markdown_rows, text), page), names, headed=True
        )
    for grid in choices:
        if grid.delimiter in "\t;,|" and _separates(grid):
            return _table(grid, names, headed=False)
    wide, narrow = (
        Grid(name, " ", partial(words.split, text, wide=x), page) for x in (True, False)
    )
    cuts = [_rows(grid) for grid in ([wide, narrow] if _separates(wide) else [narrow])]
    return _trimmed(narrow, *spaced.rebuild(name, cuts, names, labels))


def _rows(grid: Grid) -> list[Row]:
    lead = 3 if grid.delimiter == " " else 1
    return [row for row in grid.rows() if not _CAPTION_OR_NOTE.match(" ".join(row[1][:lead]))]


def _cells(grid: Grid) -> list[list[str]]:
    return [row for _, row in _rows(grid)]


def _separates(grid: Grid) -> bool:
    """Whether the delimiter falls between cells, and not inside brackets or numbers."""
    every = _cells(grid)
    rows = [row for row in every if any(re.search(r"\d", x) for x in row)]

    def sound(row: list[str]) -> bool:
        unpaired = any(
            sum(map(x.count, "([⟨〈")) != sum(map(x.count, ")]⟩〉")) or _END_OF_LIST.match(x)
            for x in row
        )
        joined = grid.delimiter in ", " and any(re.search(r"\d\s+-?\d", x) for x in row)
        return len(row) > 1 and not unpaired and not joined

    lone_decimals = grid.delimiter == "," and all(
        re.fullmatch(r"-?\d+,\d+", ",".join(x)) for x in rows
    )
    if lone_decimals and not any(len(row) > 1 for row in every if row not in rows):
        return False
    return 2 * sum(map(sound, rows)) >= len(rows) > 0


def _table(grid: Grid, names: Sequence[str] | None, *, headed: bool) -> Table:
    """Return the table in a grid whose cells are set apart by something other than spaces."""
    rows = _rows(grid)
    widths = Counter(len(row) for _, row in rows if has_number(row[1:] or row))
    widths = widths or Counter(len(row) for _, row in rows if has_number(row))
    if not widths:
        raise InputError(f"{grid.name}: found no row of numbers")
    width = max(widths, key=lambda n: (widths[n], n))
    # Titles above the table and notes below it are told by their widths.
    while len(rows[-1][1]) < width and _is_note(rows[-1][1]):
        number, note = rows.pop()
        if any(re.search(r"\d[.,]\d", x) for x in note[1:]):
            warn(f"{grid.name}: {spaced.set_aside(number, note)}")
    start = 0 if headed else next(i for i, (_, row) in enumerate(rows) if len(row) >= width)
    while start + 1 < len(rows) and not headed and _is_title(rows[start][1], rows[start + 1][1]):
        start += 1
    (number, top), below = rows[start], rows[start + 1 :]
    above = rows[start - 1][1] if start else []
    place, named = f"{grid.name}, row {number}", names is not None
    if headed or not is_data(top, [row for _, row in below], place, named=named):
        header, body = _header(above, top, [x for x in below if x[1] != top])
        if header is None and not named:
            raise InputError(
                f"{place}: which upper heading goes with which column cannot be told; "
                "name the columns with columns="
            )
        if header == top and len(above) > 1 and not named:
            warn(f"{grid.name}: {taken_for_title(above)}")
    elif len(above) > 1 and (not named or has_number(above[:1])):
        raise InputError(
            f"{grid.name}, row {rows[start - 1][0]}: {len(above)} headings stand over {width} "
            "columns; put a tab between cells, or name the columns with columns="
        )
    else:
        header, body = [""] * max(len(row) for _, row in rows[start:]), rows[start:]
    return _trimmed(grid, list(names or header or []), body)


def _header(
    above: list[str], top: list[str], body: list[Row]
) -> tuple[list[str] | None, list[Row]]:
    """Return the headings, with any second row of them joined in, and the rows that are left."""
    second = body[0][1] if len(body) > 1 and not has_number(body[0][1]) else None
    if (
        second
        and (
            not second[0]
            or any(x and not y for x, y in zip(second[1:], top[1:], strict=False))
            # Words alone, over rows that all have a number for their label.
            or (
                second[1:]
                and not _has_value(second)
                and all(has_number(x[:1]) for _, x in body[1:])
            )
        )
    ):
        return stacked(top, second), body[1:]
    filled = [x for x in top if x]
    if len(above) > 1 and len(set(filled)) < len(filled):
        return stacked(above, top), body
    return top, body


def _has_value(row: list[str]) -> bool:
    return any(is_numeric(text) or text.lower() in words.GAPS for text in row if text)


def _is_note(row: list[str]) -> bool:
    """Whether a short last row is prose, and no row of the table whose last cells are empty."""
    return not (has_number([row[0], row[-1]]) or _has_value(row[1:]))


def _is_title(row: list[str], below: list[str]) -> bool:
    return len(row) < len(below) and not has_number(row[:1]) and not has_number(below)


def _trimmed(grid: Grid, header: list[str], rows: list[Row]) -> Table:
    """Check the rows against the header, and drop columns that are only margins."""
    if not rows:
        raise InputError(f"{grid.name}: there is no row under the header")
    # Read as one cell, for the checks on its code page.
    Table(grid, ["headings"], [(rows[0][0] - 1, [" ".join(header)])]).read(0, str)
    table = Table(grid, header, rows)
    for index, (_, row) in enumerate(rows):
        if len(row) > len(header):
            raise InputError(
                f"{table.place(index)}: {len(row)} cells under {len(header)} headings; "
                "mark an empty cell with a dash, and put tabs between cells that hold spaces"
            )
    kept = [i for i, title in enumerate(header) if title or any(table.texts(i))]
    body = [(n, [row[i] if i < len(row) else "" for i in kept]) for n, row in rows]
    titles = [pasted.plain(header[i]) if "\\" in header[i] else header[i] for i in kept]
    return Table(grid, [str(x) or f"column {i}" for i, x in enumerate(titles, 1)], body)
