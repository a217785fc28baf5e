"""The one reader of tables: CSV, TSV and xlsx, as people save them."""

import csv
import difflib
import io
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from neutrolab.errors import InputError, LimitError
from neutrolab.files import cells
from neutrolab.files.source import UNREADABLE, decode, read_bytes

MAX_ROWS, MAX_COLUMNS, MAX_CELL, MAX_TITLE_ROWS = 2_000_000, 1_000, 100_000, 100
Result = TypeVar("Result")
Row = tuple[int, list[str]]  #: A row's number in the file, and its cells.
_OPEN_LIST = re.compile(r"[(\[{]\s*[+\-−.]*\d[\d\s.,;eE+\-−%]*")
_NO_DELIMITER = "\x1f"


class Grid(NamedTuple):
    """One way of cutting a file into rows."""

    name: str
    delimiter: str
    raw: Callable[[], Iterator[Row]]
    guessed_page: str | None = None

    def rows(self) -> Iterator[Row]:
        """Yield the rows that hold anything, tidied."""
        for number, fields in self.raw():
            row = [x if isinstance(x, cells.Stored) else clean(x) for x in fields]
            while row and not row[-1]:
                row.pop()
            if len(row) > MAX_COLUMNS or max(map(len, row), default=0) > MAX_CELL:
                raise _too_wide(self.name, number)
            if row and not (len(row) == 1 and row[0].startswith("```")):
                yield number, row


def grids(name: str, content: bytes, sheet: str | None, encoding: str | None) -> list[Grid]:
    """Return a workbook's sheets, or a text file cut at each delimiter that it may use."""
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from neutrolab.files.xlsx import sheets

        return [Grid(label, "", rows) for label, rows in sheets(name, content, sheet)]
    text, page = decode(name, content, encoding)
    delimiters = [mark for mark in "\t;,|" if mark in text] + [_NO_DELIMITER]
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):
        delimiters, text = [declared[1]], text[declared.end() :]
    # An open quotation would swallow the rest of the file, and so gives itself away by this blank.
    lines = [*islice(io.StringIO(text.rstrip("\x1a"), newline=None), MAX_ROWS + 1), "\n"]
    if len(lines) > MAX_ROWS + 1:
        raise LimitError(f"{name}: more rows than the limit of {MAX_ROWS:,}")
    return [Grid(name, x, partial(_split, name, lines, x), page) for x in delimiters]


def _split(name: str, lines: list[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start, last = 1, len(lines) - 1
    try:
        for fields in reader:
            if reader.line_num > last and start <= last:
                raise csv.Error("a quotation mark is never closed")
            yield start, _rejoin(fields, delimiter)
            start = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):  # The csv module's own limit, a little above ours.
            raise _too_wide(name, start) from None
        raise InputError(f"{name}, row {start}: {error}") from None


def _too_wide(name: str, row: int) -> LimitError:
    return LimitError(
        f"{name}, row {row}: the limits are {MAX_COLUMNS:,} columns and "
        f"{MAX_CELL:,} characters in a cell"
    )


def _rejoin(fields: list[str], delimiter: str) -> list[str]:
    """Mend a bracketed list that was typed without quotation marks."""
    joined: list[str] = []
    for field in fields:
        if joined and _OPEN_LIST.fullmatch(joined[-1]):
            joined[-1] += f"{delimiter} {field}"
        else:
            joined.append(field)
    return joined


def clean(text: str) -> str:
    """Return text in composed Unicode, with single plain spaces and none at its ends."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\u200e\u200f\ufeff]", "", text))
    return " ".join(text.replace("\0", "").split())


def heading(text: str) -> str:
    """Return a heading in lower case, without its unit or punctuation."""
    return " ".join(re.sub(r"[(\[].*|[-_?:#*.]", " ", text.lower()).split())


@dataclass
class Table:
    """The rows under a header, and the means to read a column with errors that give the place."""

    grid: Grid
    header: list[str]
    rows: list[Row]
    #: The position of each column that was recognised.
    columns: dict[str, int]
    decimal: str = "."

    def place(self, index: int, column: int | None = None) -> str:
        """Name the file, the row, and the column if one is given."""
        where = f"{self.grid.name}, row {self.rows[index][0]}"
        return where if column is None else f"{where}, column {self.header[column] or column + 1!r}"

    def texts(self, column: int) -> Iterator[str]:
        """Yield a column's cells."""
        return (row[column] if column < len(row) else "" for _, row in self.rows)

    def unused(self) -> list[tuple[int, str]]:
        """Return the position and heading of each column that was not recognised."""
        return [item for item in enumerate(self.header) if item[0] not in self.columns.values()]

    def remark(self, column: int) -> str:
        """Return what a column's heading says in brackets, in lower case."""
        return "".join(re.findall(r"[(\[]([^)\]]*)", self.header[column].lower())).strip()

    def read(self, column: int, convert: Callable[[str], Result]) -> list[Result]:
        """Return a column's cells, converted."""
        values, foreign = [], ""
        for index, text in enumerate(self.texts(column)):
            try:
                if UNREADABLE in text:
                    raise InputError("the code page is unclear; pass encoding= or save as UTF-8")
                values.append(convert(text))
            except InputError as error:
                raise InputError(f"{self.place(index, column)}: {error}") from None
            foreign = foreign or ("" if text.isascii() else text)
        if foreign and (page := self.grid.guessed_page):
            message = f"{self.grid.name} is not UTF-8, and was read as {page}: {foreign!r:.40}"
            warnings.warn(f"{message}; if that is wrong, pass encoding=", stacklevel=3)
        return values

    def number(self, text: str) -> float:
        """Read a number with this table's decimal mark."""
        return cells.number(text, self.decimal)

    def settle_decimal(self, columns: list[int], given: str | None) -> None:
        """Take the decimal mark as given, or find it from these columns."""
        if given not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {given!r}")
        count = len(self.rows)
        texts = enumerate(text for column in columns for text in self.texts(column))
        self.decimal, doubt = (
            (given, None) if given else cells.decimal_mark(texts, self.grid.delimiter)
        )
        if doubt is not None:
            index, column = doubt % count, columns[doubt // count]
            raise InputError(
                f"{self.place(index, column)}: the mark in {self.rows[index][1][column]!r} may "
                "set off decimals or thousands; pass decimal='.' or decimal=','"
            )


def read_table(
    source: Any,
    names: Mapping[str, str],
    needs: Callable[[set[str]], bool],
    expected: str,
    sheet: str | None,
    encoding: str | None,
    bare: str | None = None,
    may_be_empty: bool = False,
) -> Table:
    """Find the header, and return the table under it.

    `names` maps each accepted heading to its column's key, and `needs` says whether a set of
    keys makes a header. A single column of numbers with no header is taken as `bare`.
    """
    name, content = read_bytes(source)
    candidates, found, problems = grids(name, content, sheet, encoding), [], []
    for grid in candidates:
        headers = []
        try:
            for skip, (_, row) in enumerate(islice(grid.rows(), MAX_TITLE_ROWS)):
                keys = [names.get(heading(cell), "") for cell in row]
                if needs(set(keys)):
                    headers.append((len(set(keys) - {""}), len(row), -skip, grid, row, keys))
        except InputError as error:  # Perhaps only because this is the wrong delimiter.
            problems.append(error)
        found += [max(headers, key=lambda x: x[:3])] if headers else []
    if not found:
        if problems:
            raise problems[0]
        rows = list(candidates[-1].rows()) if bare else []
        if (
            bare
            and rows
            and all(len(x) == 1 and re.fullmatch(r"\d+(\.\d+)?\+?", x[0]) for _, x in rows)
        ):
            return Table(candidates[-1], [bare], rows, {bare: 0})
        raise InputError(f"{name}: found no header row; it needs {expected}")
    if len(found) > 1 and not found[0][3].delimiter:
        sheets = "; ".join(item[3].name for item in found)
        raise InputError(f"several sheets could be meant ({sheets}); choose one with sheet=")
    # A header of one cell reads alike under any delimiter, and then the last choice, none, wins.
    _, _, up, grid, header, keys = max(reversed(found), key=lambda x: x[:2])
    if repeated := [key for key in keys if key and keys.count(key) > 1]:
        raise InputError(f"{grid.name}: two columns both mean {repeated[0]!r}; keep one")
    rows = [row for row in islice(grid.rows(), 1 - up, None) if row[1] != header]
    table = Table(grid, header, rows, {key: i for i, key in enumerate(keys) if key})
    if not rows and not may_be_empty:
        raise InputError(f"{grid.name}: there is no row under the header")
    for index, (_, row) in enumerate(rows):
        if len(row) > len(table.header):
            if grid.delimiter:
                raise InputError(
                    f"{table.place(index)}: {len(row)} cells under {len(header)} headings; "
                    f"put quotation marks round any cell that holds {grid.delimiter!r}"
                )
            table.header = table.header + [""] * (len(row) - len(table.header))
    _refuse_misspelt(table, names)
    return table


def _refuse_misspelt(table: Table, names: Mapping[str, str]) -> None:
    """Refuse a column of numbers or flags whose heading nearly names a missing column."""
    for column, title in table.unused():
        missing = [x for x in names if x[:1] == title[:1].lower() and names[x] not in table.columns]
        if near := difflib.get_close_matches(heading(title), missing, n=1, cutoff=0.8):
            texts = filter(None, table.texts(column))
            if all(cells.is_flag(x) or re.match(r"[\d.([{]", x) for x in texts):
                raise unclear(table.grid, title, repr(near[0]))


def unclear(grid: Grid, title: str, meant: str) -> InputError:
    """Return the error for a column that would be ignored, though it looks as if it matters."""
    return InputError(
        f"{grid.name}, column {title!r}: its meaning is unclear; "
        f"name it {meant} if it is that, and otherwise remove it"
    )


def aliases(**columns: str) -> dict[str, str]:
    """Map each key, and each of its comma-separated other headings, to the key."""
    return {x: key for key, more in columns.items() for x in [heading(key), *more.split(", ")] if x}
