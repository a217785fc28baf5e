"""The rows of an Excel workbook, as text."""

import io
import math
import warnings
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from xml.parsers.expat import ExpatError

from defusedxml import ElementTree
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.xml.constants import ARC_STYLE

from neutrolab.errors import InputError, LimitError
from neutrolab.files.cells import Stored
from neutrolab.files.number_formats import NumberFormat
from neutrolab.files.sheet_xml import Merge, RawCell, SheetParser, merges
from neutrolab.files.source import MAX_ROWS
from neutrolab.numbers.containers import warn

MAX_UNPACKED = 500_000_000
Rows = Iterator[tuple[int, list[str]]]
_GENERAL = NumberFormat("General")
_IN_A_DAY = {"hours": 24, "minutes": 1440, "seconds": 86_400}
# openpyxl lacks the East Asian dates, and its 44, which is 43 with a currency, has no semicolons.
_BUILT_IN = {
    **BUILTIN_FORMATS,
    **dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd"),
    44: BUILTIN_FORMATS[43],
}
_DAMAGE = (ExpatError, ValueError, LookupError, OverflowError, zipfile.BadZipFile, zlib.error)


@dataclass(frozen=True)
class _Workbook:
    """What the sheets share."""

    archive: zipfile.ZipFile
    strings: list[str]
    formats: dict[int, NumberFormat]  #: By the number of a cell's style.
    epoch: datetime


def sheets(name: str, content: bytes, wanted: str | None) -> list[tuple[str, Callable[[], Rows]]]:
    """Return a label and a row reader for the wanted sheet, or for each visible one.

    A reader yields the rows that hold anything. Numbers are Stored, and dates are ISO text.
    """
    try:
        with warnings.catch_warnings(action="ignore"):  # About parts that do not matter here.
            reader = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
            if sum(x.file_size for x in reader.archive.infolist()) > MAX_UNPACKED:
                raise LimitError(
                    f"{name}: unpacks to more than the limit of {MAX_UNPACKED // 10**6} MB"
                )
            reader.read_manifest()
            reader.read_strings()
            reader.read_workbook()
            found = [x for x in reader.parser.find_sheets() if x[1].Type.endswith("/worksheet")]
        formats = _formats(reader.archive)
    except (LimitError, MemoryError):
        raise
    except Exception:  # openpyxl has no one error for a file that is not its kind.
        raise InputError(f"{name}: not a readable xlsx workbook; save it as xlsx or CSV") from None
    book = _Workbook(reader.archive, reader.shared_strings, formats, reader.wb.epoch)
    chosen = [
        _Sheet(book, f"{name}, sheet {sheet.name!r}", link.target)
        for sheet, link in found
        if (sheet.state == "visible" if wanted is None else sheet.name == wanted)
    ]
    if not chosen:
        problem = "no sheet is visible" if wanted is None else f"there is no sheet {wanted!r}"
        raise InputError(f"{name}: {problem}; its sheets are {[sheet.name for sheet, _ in found]}")
    return [(sheet.label, sheet.rows) for sheet in chosen]


def _formats(archive: zipfile.ZipFile) -> dict[int, NumberFormat]:
    if ARC_STYLE not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read(ARC_STYLE))
    codes = _BUILT_IN | {
        int(x.attrib["numFmtId"]): x.attrib["formatCode"] for x in styles.iterfind("{*}numFmts/*")
    }
    formats = {number: NumberFormat(code) for number, code in codes.items()}
    return {
        style: formats.get(int(x.get("numFmtId", 0)), _GENERAL)
        for style, x in enumerate(styles.iterfind("{*}cellXfs/*"))
    }


@dataclass
class _Notes:
    """What one pass over a sheet has met, by column, and what its user should be told."""

    filled: set[int] = field(default_factory=set)
    percent_in_text: set[int] = field(default_factory=set)
    durations: dict[int, str] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    #: The first case of each kind of doubt.
    remarks: dict[str, str] = field(default_factory=dict)


class _Sheet:
    def __init__(self, book: _Workbook, label: str, path: str) -> None:
        self.label, self._book, self._path = label, book, path
        self._merges: list[Merge] | None = None
        self._has_warned = False

    def rows(self) -> Rows:
        parser, notes = SheetParser(), _Notes()
        try:
            yield from self._read(parser, notes)
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(f"{self.label}: the sheet is damaged: {error}") from None
        if not self._has_warned:
            self._has_warned = True
            for remark in _remarks(notes, parser.hidden_columns):
                warn(f"{self.label}: {remark}")

    def _read(self, parser: SheetParser, notes: _Notes) -> Rows:
        if self._merges is None:
            with self._book.archive.open(self._path) as file:
                self._merges = merges(file)
        merged = _Merged(self._merges)
        with self._book.archive.open(self._path) as file:
            for row in parser.rows(file):
                if row.number > MAX_ROWS:
                    raise LimitError(f"{self.label}: more rows than the limit of {MAX_ROWS:,}")
                texts = {
                    x.column: text for x in row.cells if (text := self._text(x, row.number, notes))
                }
                if texts and (texts := merged.fill(row.number, texts, notes)):
                    notes.filled.update(texts)
                    if row.hidden:
                        notes.hidden_rows.append(row.number)
                    yield row.number, [texts.get(x, "") for x in range(1, max(texts) + 1)]

    def _text(self, cell: RawCell, row: int, notes: _Notes) -> str:
        if not cell.value:
            return f"={cell.formula} (never calculated)" if cell.kind == "n" else ""
        if cell.kind == "n":
            return self._number(cell, row, notes)
        if cell.kind == "b":
            return str(cell.value in ("1", "true"))
        if cell.kind == "d":
            return str(from_ISO8601(cell.value))
        text = self._book.strings[int(cell.value)] if cell.kind == "s" else cell.value
        if "%" in text:
            notes.percent_in_text.add(cell.column)
        return text if text.strip() else ""

    def _number(self, cell: RawCell, row: int, notes: _Notes) -> str:
        value, form = float(cell.value) or 0.0, self._book.formats.get(cell.style, _GENERAL)
        if not math.isfinite(value):
            return cell.value
        if form.is_date:
            try:
                return str(from_excel(value, self._book.epoch))
            except (OverflowError, ValueError):
                return f"{cell.value} (formatted as a date)"
        if form.elapsed:
            if notes.durations.setdefault(cell.column, form.elapsed) != form.elapsed:
                raise InputError(
                    f"{self.label}, cell {_place(row, cell.column)}: a duration in {form.elapsed} "
                    f"stands under ones in {notes.durations[cell.column]}; give them one format"
                )
            # A duration is stored in days. Rounding takes off the error of that division.
            value, form = float(f"{value * _IN_A_DAY[form.elapsed]:.14g}"), _GENERAL
        text = _stored(value, form)
        if form.has_false_percent and cell.column not in notes.percent_in_text:
            notes.remarks.setdefault(
                "percent",
                f"the % sign in cell {_place(row, cell.column)} is only text in its format, so the "
                f"cell is read as {text}; if it is a percentage, put (%) in its heading",
            )
        return text


@lru_cache(maxsize=4096)  # Flags and counts recur, and sharing them saves time and memory.
def _stored(value: float, form: NumberFormat) -> Stored:
    text = Stored(repr(value).removesuffix(".0"))
    text.shown = form.shown(value)
    return text


class _Merged:
    """The merged ranges that a pass down a sheet has reached, and their values."""

    def __init__(self, ranges: list[Merge]) -> None:
        self._ahead = deque(ranges)
        self._open: dict[int, tuple[Merge, str]] = {}  # By first column.

    def fill(self, row: int, texts: dict[int, str], notes: _Notes) -> dict[int, str]:
        """Return a row's cells by column, with each range's value in its first column.

        A row with nothing of its own stays empty: it is the lower half of a tall row or title.
        """
        while self._ahead and self._ahead[0].top <= row:
            merge = self._ahead.popleft()
            self._open[merge.left] = merge, texts.get(merge.left, "") if merge.top == row else ""
        if not self._open:
            return texts
        self._open = {left: x for left, x in self._open.items() if x[0].bottom >= row}
        last, carried = max(texts), {}
        for merge, value in self._open.values():
            if isinstance(value, Stored) and merge.top == row:
                _note_spanning_number(merge, notes)
            # Some programs keep the values that a merge covers, though nobody sees them.
            for column in range(merge.left + (merge.top == row), min(merge.right, last) + 1):
                texts.pop(column, None)
            if value:
                carried[merge.left] = value
        return texts | carried if texts else {}


def _note_spanning_number(merge: Merge, notes: _Notes) -> None:
    if not notes.filled.isdisjoint(range(merge.left + 1, merge.right + 1)):
        notes.remarks.setdefault(
            "merge",
            f"the number in cell {_place(merge.top, merge.left)} is merged across columns, and is "
            "read in the first only; unmerge it if it applies to the others too",
        )


def _remarks(notes: _Notes, hidden: list[range]) -> Iterator[str]:
    yield from notes.remarks.values()
    for column, unit in notes.durations.items():
        yield f"the durations in column {get_column_letter(column)} are read in {unit}"
    columns = [get_column_letter(x) for x in sorted(notes.filled) if any(x in r for r in hidden)]
    for kind, places in (("rows", notes.hidden_rows), ("columns", columns)):
        if places:
            some = ", ".join(map(str, places[:5])) + (" and more" if places[5:] else "")
            yield f"hidden {kind} ({some}) are read like the rest; delete them to leave them out"


def _place(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"
