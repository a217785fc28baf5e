"""A paper's table, read as text so that every printed digit is kept."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from neutrolab.errors import InputError, LimitError
from neutrolab.files import cells, pasted
from neutrolab.files.source import decode, read_bytes
from neutrolab.files.table import Grid, Row, Table, grids
from neutrolab.numbers.arrays import whole

if TYPE_CHECKING:
    import pandas as pd

MAX_PRINTED_BYTES = 2_000_000
_GAPS = ("-", "–", "—", "--", "n/a", "na")


def read_printed(
    source: Any,
    *,
    labels: int = 1,
    columns: Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> "pd.DataFrame":
    """Read a printed table from a file, or from pasted text of more than one line.

    It may be CSV, TSV, xlsx, Markdown, LaTeX, or text copied from a PDF. The first `labels`
    columns become the index. Every cell stays text, spelt with a point and a plain minus, and
    a column "R" of pairs becomes "R lower" and "R upper". `columns` names all the columns,
    where the header is missing or cannot be told apart.

    >>> read_printed("t  R\\n7  (0.210, 0.29)").loc["7"].to_dict()
    {'R lower': '0.210', 'R upper': '0.29'}
    """
    import pandas as pd

    if isinstance(source, str) and "\n" in source:
        name, content, encoding = "the pasted text", source.encode(errors="replace"), "utf-8"
    else:
        name, content = read_bytes(source)
    if len(content) > MAX_PRINTED_BYTES:
        raise LimitError(f"{name}: a printed table may have up to {MAX_PRINTED_BYTES // 10**6} MB")
    table = _table(*_best_grid(name, content, sheet, encoding), columns)
    count = whole(labels, "labels", 0, len(table.header) - 1)
    table.settle_decimal(list(range(len(table.header))), decimal)
    found: list[tuple[str, list[str]]] = []
    for i, title in enumerate(table.header):
        texts = table.read(i, partial(_cell, table.decimal, split=i >= count))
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


def _is_numeric(text: str) -> bool:
    return all(cells.spell(x, ".") or cells.spell(x, ",") for x in cells.items(text) or [text])


def _best_grid(name: str, content: bytes, sheet: Any, encoding: Any) -> tuple[Grid, list[Row]]:
    """Return the way of cutting the text that best gives a table of numbers."""
    choices = grids(name, content, sheet, encoding)
    if choices[0].delimiter:
        text, page = decode(name, content, encoding)
        if pasted.is_latex(text):
            choices = [Grid(name, "&", partial(pasted.latex_rows, text), page)]
        elif pasted.is_markdown(text):
            choices = [Grid(name, "|", partial(pasted.markdown_rows, text), page)]
        else:
            spaced = (partial(pasted.spaced_rows, text, wide=wide) for wide in (True, False))
            choices += [Grid(name, " ", rows, page) for rows in spaced]
    cuts, problems = [], []
    for grid in choices:
        try:
            cuts.append((grid, list(grid.rows())))
        except InputError as error:
            problems.append(error)
    cuts = [cut for cut in cuts if _merit(cut[1])]
    if not cuts or (problems and max(_merit(rows) for _, rows in cuts) < 0.5):
        raise problems[0] if problems else InputError(f"{name}: found no row of numbers")
    if len(cuts) > 1 and not cuts[0][0].delimiter:
        raise InputError(f"{name}: several sheets hold numbers; choose one with sheet=")
    return max(cuts, key=lambda cut: _merit(cut[1]))


def _merit(rows: list[Row]) -> float:
    """Score a cut by the share of its digits that fall in numbers, then by having a header."""
    sample = [row for _, row in rows[:200]]
    digits = [(sum(map(str.isdigit, x)), _is_numeric(x)) for row in sample for x in row]
    share = sum(n for n, numeric in digits if numeric) / max(1, sum(n for n, _ in digits))
    first = next((i for i, row in enumerate(sample) if _is_data(row)), 0)
    headed = first > 0 and len(sample[first - 1]) == len(sample[first])
    return share + (share > 0) * headed * 0.5


def _is_data(row: list[str]) -> bool:
    """Whether most of a row is numbers, or its label and some other cell are."""
    numeric = [_is_numeric(x) for x in row[1:] or row if x and x.lower() not in _GAPS]
    return 2 * sum(numeric) > len(numeric) or (any(numeric) and _is_numeric(row[0]))


def _extent(rows: list[list[str]]) -> tuple[int, int, int]:
    """Return the first and last row of the data, and their usual width; titles and notes go."""
    numeric = [i for i, row in enumerate(rows) if any(map(_is_numeric, row[1:] or row))]
    width = max(Counter(len(rows[i]) for i in numeric).items(), key=lambda x: x[::-1])[0]
    data = [i for i in numeric if _is_data(rows[i]) and len(rows[i]) >= min(width, 2)] or numeric
    first = data[0]
    # A row with some numbers under a row as wide is data too, however wordy.
    while first > 1 and first - 1 in numeric and len(rows[first - 2]) == len(rows[first - 1]):
        first -= 1
    last = max([data[-1], *(i for i, row in enumerate(rows) if len(row) >= max(width, 2))])
    return first, last, width


def _table(grid: Grid, rows: list[Row], names: Sequence[str] | None) -> Table:
    first, last, width = _extent([row for _, row in rows])
    header = rows[first - 1][1] if first else []
    # Headings may themselves be numbers, such as times, under a label for the first column.
    top, below = rows[first][1], [row[0] for _, row in rows[first + 1 : last + 1]]
    if len(header) < width and below and not _is_numeric(top[0]) and all(map(_is_numeric, below)):
        header, first = top, first + 1
    if names is not None:
        header = list(names)
    elif grid.delimiter == " " and header and len(header) != width:
        raise InputError(
            f"{grid.name}, row {rows[first - 1][0]}: {len(header)} headings stand over {width} "
            "columns; put two spaces between cells, or name the columns with columns="
        )
    elif header:
        # Read as a row of cells, for the checks on its code page.
        Table(grid, ["headings"], [(rows[first - 1][0], [" ".join(header)])], {}).read(0, str)
    if len(header) < min(width, 2):
        header = [""] * width
    table = Table(grid, header, rows[first : last + 1], {})
    for index, (_, row) in enumerate(table.rows):
        if len(row) > len(header) or (grid.delimiter == " " and len(row) < len(header)):
            raise InputError(
                f"{table.place(index)}: {len(row)} cells under {len(header)} headings; "
                "mark an empty cell with a dash, and keep each row on one line"
            )
    # Columns that are empty throughout are margins.
    kept = [i for i, title in enumerate(header) if title or any(table.texts(i))]
    body = [(n, [row[i] if i < len(row) else "" for i in kept]) for n, row in table.rows]
    titles = [pasted.plain(header[i]) if "\\" in header[i] else header[i] for i in kept]
    return Table(grid, [str(x) or f"column {i}" for i, x in enumerate(titles, 1)], body, {})


def _cell(decimal: str, text: str, *, split: bool) -> list[str]:
    if isinstance(text, cells.Stored):
        return [text.shown]
    if not _is_numeric(text):
        return ["" if split and text.lower() in _GAPS else text]
    items = cells.items(text)
    if items is not None and (len(items) != 2 or not split):
        return [text]
    for item in items or [text]:
        cells.number(item, decimal)  # Refuses the other decimal mark.
    return [cells.spell(item, decimal) or "" for item in items or [text]]
