"""Find a table's delimiter and its header: by what the headings say, or else by its shape."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from itertools import chain, islice, pairwise

from neutrolab.errors import InputError, LimitError
from neutrolab.files import cells
from neutrolab.files.frames import frame_grid
from neutrolab.files.source import FileOrFrame, read_bytes
from neutrolab.files.table import (
    MAX_TITLE_ROWS,
    NO_DELIMITER,
    Grid,
    Row,
    Table,
    grids,
    require_one_sheet,
)
from neutrolab.numbers.containers import is_frame

#: (a row, the row below) -> how sure it is to be the header, and how many headings are known.
Merit = Callable[[list[str], list[str]], tuple[int, int] | None]
#: (a row, a sample of the other rows) -> whether it is data, and no heading or title.
IsData = Callable[[list[str], list[list[str]]], bool]


def open_grids(source: FileOrFrame | Grid, sheet: str | None, encoding: str | None) -> list[Grid]:
    """Return each way in which a source may be a table."""
    if isinstance(source, Grid):
        return [source]
    if is_frame(source):
        return [frame_grid(source)]
    found = grids(*read_bytes(source), sheet, encoding)
    # Spaces stand inside cells too, so they part the columns only if nothing else does.
    others = [grid for grid in found if grid.delimiter != " "]
    if len(others) == len(found) or any(map(_divides, others)):
        return others
    top, *lines = [row[0] for row in _sample(found[-1])] or [""]
    # One column of numbers may group its thousands by spaces, under a heading of other length.
    grouped = lines and all(map(cells.is_numeric, lines)) and not looks_like_data(top.split()[:1])
    if grouped and ("(" in top or {len(x.split()) for x in lines} != {len(top.split())}):
        return others
    return found if _divides(found[-2]) else others


def find_header(candidates: list[Grid], merit: Merit) -> Table | None:
    """Return the table under the row of most merit, or None if no row has any."""
    found, problems = [], []
    for grid in candidates:
        headers = []
        try:
            rows = [row for _, row in islice(grid.rows(), MAX_TITLE_ROWS)]
            for skip, (row, below) in enumerate(pairwise([*rows, []])):
                if (score := merit(row, below)) is not None:
                    headers.append(((*score, len(row)), skip, grid))
        except InputError as error:  # Perhaps only because this is the wrong delimiter.
            problems.append(error)
        found += [max(headers, key=lambda item: item[0])] if headers else []
    if not found:
        if problems:
            raise problems[0]
        return None
    # A header of one cell reads alike under any delimiter, and then the last choice, none, wins.
    best, skip, grid = max(reversed(found), key=lambda item: item[0])
    if not grid.delimiter:
        require_one_sheet([sheet for score, _, sheet in found if score[0] == best[0]])
    return _table(grid, skip, skip + 1)


def guess_header(candidates: list[Grid], is_data: IsData, decimal: str | None) -> Table:
    """Return the table that starts at the first row of data, under the last full row above it."""
    if candidates[0].delimiter:
        grid = _by_shape(candidates, decimal)
    else:
        filled = [x for x in candidates if any(is_data(row, []) for row in _sample(x))]
        require_one_sheet(filled)
        grid = (filled or candidates)[0]
    if not (sample := _sample(grid)):
        raise InputError(f"{grid.name}: found no header row, and no data")
    usual = Counter(map(_width, sample[-20:])).most_common(1)[0][0]
    header = None
    for skip, (number, row) in enumerate(islice(grid.rows(), MAX_TITLE_ROWS + 1)):
        if number == 0:  # The headings of a table in memory.
            return _table(grid, 0, 1)
        if _is_comment(row) or (header is None and _width(row) < usual):
            continue
        if is_data(row, [other for other in sample if other != row]):
            return _table(grid, header, skip if header is None else header + 1)
        if _width(row) >= usual:
            header = skip
    if len(sample) > MAX_TITLE_ROWS:
        raise LimitError(f"{grid.name}: found no header row within the limit of {MAX_TITLE_ROWS}")
    return _table(grid, 0, 1)


def _by_shape(candidates: list[Grid], decimal: str | None) -> Grid:
    """Return the grid whose delimiter parts the rows, or else the one of a single column."""
    lines = [row[0] for row in _sample(candidates[-1])]
    # Commas that are decimal marks, unlike delimiters, need not stand in every row.
    commas = ["," in line for line in lines]
    decimals = any(commas) and (decimal == "," or not (commas[0] or all(commas[1:])))
    if decimals and all(map(cells.is_numeric, lines[1:])):
        return candidates[-1]
    # A single column may have a delimiter at the end of each row.
    single = (x for x in candidates if (rows := _sample(x)) and max(map(len, rows)) == 1)
    return next(chain(filter(_divides, candidates), single), candidates[-1])


def looks_like_data(row: list[str]) -> bool:
    """Whether a row holds a number or a date, a mistyped one such as 12O, or only a lost one."""
    if all(map(cells.is_gap, row)):
        return bool(row)
    return any(cells.is_numeric(x) or cells.is_date(x) or re.fullmatch(r"\d\S*", x) for x in row)


def _sample(grid: Grid) -> list[list[str]]:
    """Return a grid's first rows, and none if it cannot be cut at this delimiter."""
    try:
        return [row for _, row in islice(grid.rows(), 2 * MAX_TITLE_ROWS) if not _is_comment(row)]
    except LimitError:
        raise
    except InputError:
        return []


def _is_comment(row: list[str]) -> bool:
    return row[0].startswith(("#", "%"))


def _width(row: list[str]) -> int:
    return sum(map(bool, row))


def _divides(grid: Grid) -> bool:
    """Whether the delimiter parts most of the rows."""
    sample = _sample(grid)[-20:]
    return grid.delimiter != NO_DELIMITER and 2 * sum(len(x) > 1 for x in sample) > len(sample)


def _table(grid: Grid, header_row: int | None, first_row: int) -> Table:
    """Return the rows from `first_row` on. Headings are made distinct: "column 2", "age (2)"."""
    every = grid.rows()
    above = list(islice(every, first_row))
    header = [] if header_row is None else above[header_row][1]
    rows: list[Row] = [row for row in every if row[1] != header]
    if not header:  # A bare list may have comments among its rows too.
        rows = [row for row in rows if not re.fullmatch(r"[#%]( .*)?", row[1][0])]
    width = max(map(len, chain([header], (row for _, row in rows))))
    if grid.delimiter and header and width > len(header):
        number, row = next(item for item in rows if len(item[1]) > len(header))
        raise InputError(
            f"{grid.name}, row {number}: {len(row)} cells under {len(header)} headings; "
            f"put quotation marks round any cell that holds {grid.delimiter!r}"
        )
    titles = []
    seen: Counter[str] = Counter()
    for number, title in enumerate(header + [""] * (width - len(header)), 1):
        seen[title] += 1
        repeat = f" ({seen[title]})" if seen[title] > 1 else ""
        titles.append(f"{title}{repeat}" if title else f"column {number}")
    return Table(grid, titles, rows)
