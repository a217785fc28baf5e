"""Rows and cells of CSV, TSV and xlsx files, as people save them."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.files import cells
from neutrolab.files.source import MAX_ROWS, UNREADABLE, decode
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.containers import warn

MAX_COLUMNS, MAX_CELL, MAX_TITLE_ROWS = 1_000, 100_000, 100
Result = TypeVar("Result")
Row = tuple[int, list[str]]  #: A row's number in the file, and its cells.
_OPEN_LIST = re.compile(r"[(\[{]\s*[+\-−.]*\d[\d\s.,;eE+\-−%]*")
NO_DELIMITER = "\x1f"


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
    """Return a workbook's sheets, or a text file cut at each delimiter that it may use.

    A text file's last grid is its uncut lines.
    """
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from neutrolab.files.xlsx import sheets

        return [Grid(label, "", rows) for label, rows in sheets(name, content, sheet)]
    text, page = decode(name, content, encoding)
    delimiters = [mark for mark in "\t;,| " if mark in text] + [NO_DELIMITER]
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):
        delimiters, text = [declared[1]], text[declared.end() :]
    # An open quotation would swallow the rest of the file, and so gives itself away by this blank.
    lines = [*islice(io.StringIO(text.rstrip("\x1a"), newline=None), MAX_ROWS + 1), "\n"]
    if len(lines) > MAX_ROWS + 1:
        raise LimitError(f"{name}: more rows than the limit of {MAX_ROWS:,}")
    if max(map(len, lines)) > 100 * MAX_CELL:  # Cutting up such a line could fill the memory.
        row = next(i for i, line in enumerate(lines, 1) if len(line) > 100 * MAX_CELL)
        raise LimitError(f"{name}, row {row}: past the limit of {100 * MAX_CELL:,} characters")
    return [Grid(name, x, partial(_split, name, lines, x), page) for x in delimiters]


def require_one_sheet(sheets: list[Grid]) -> None:
    """Refuse to choose among several sheets that could each hold the table."""
    if len(sheets) > 1:
        names = "; ".join(sheet.name for sheet in sheets)
        raise InputError(f"several sheets could be meant ({names}); choose one with sheet=")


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
    for text in fields:
        if joined and _OPEN_LIST.fullmatch(joined[-1]):
            joined[-1] += f"{delimiter} {text}"
        else:
            joined.append(text)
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
    decimal: str = "."
    _distinct: dict[int, list[str]] = field(default_factory=dict, init=False, repr=False)
    _filled: dict[int, list[str]] = field(default_factory=dict, init=False, repr=False)

    def place(self, index: int, column: int | None = None) -> str:
        """Name the file, the row, and the column if one is given."""
        where = f"{self.grid.name}, row {self.rows[index][0]}"
        return where if column is None else f"{where}, column {self.header[column]!r}"

    def texts(self, column: int) -> Iterator[str]:
        """Yield a column's cells."""
        return (row[column] if column < len(row) else "" for _, row in self.rows)

    def numbered(self, column: int) -> Iterator[tuple[int, str]]:
        """Yield a column's cells, each after the number of its row in the file."""
        return zip((number for number, _ in self.rows), self.texts(column), strict=True)

    def distinct(self, column: int) -> list[str]:
        """Return a column's different cells, in order of first appearance."""
        if column not in self._distinct:
            self._distinct[column] = list(dict.fromkeys(self.texts(column)))
        return self._distinct[column]

    def filled(self, column: int) -> list[str]:
        """Return a column's different cells, but for blanks and marks of a missing value."""
        if column not in self._filled:
            self._filled[column] = [x for x in self.distinct(column) if not cells.is_gap(x)]
        return self._filled[column]

    def holds(self, column: int, test: Callable[[str], object]) -> bool:
        """Whether a column has filled cells, and each of them passes the test."""
        filled = self.filled(column)
        return bool(filled) and all(map(test, filled))

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        """Whether most filled cells pass the test, so that a slip does not hide what a column is."""
        sample = self.filled(column)[:200]
        return 2 * sum(map(bool, map(test, sample))) > len(sample)

    def rough(self, column: int) -> Array:
        """Return a column's numbers before the decimal mark is settled, with NaN for the rest."""
        return np.array([cells.rough(text.rstrip("+")) for text in self.texts(column)])

    def is_serial(self, column: int) -> bool:
        """Whether a column counts up by one from row to row."""
        texts = self.distinct(column)
        if len(texts) < max(2, len(self.rows)) or not all(x.isdecimal() for x in texts):
            return False
        return all(float(after) - float(before) == 1 for before, after in pairwise(texts))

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
            warn(f"{message}; if that is wrong, pass encoding=")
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
