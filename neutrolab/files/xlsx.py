"""The rows of an Excel workbook, as text."""

import decimal
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import openpyxl

from neutrolab.errors import InputError, LimitError
from neutrolab.files.cells import Stored

MAX_UNPACKED = 500_000_000
Rows = Iterator[tuple[int, list[str]]]


def sheets(name: str, content: bytes, wanted: str | None) -> list[tuple[str, Callable[[], Rows]]]:
    """Return a label and a row reader for the wanted sheet, or for each visible one."""
    try:
        if sum(x.file_size for x in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_UNPACKED:
            raise LimitError(
                f"{name}: unpacks to more than the limit of {MAX_UNPACKED // 10**6} MB"
            )
        with warnings.catch_warnings(action="ignore"):  # About styles, which do not matter here.
            book, typed = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results)
                for results in (True, False)
            )
    except LimitError:
        raise
    except Exception:  # openpyxl has no one error for a file that is not its kind.
        raise InputError(f"{name}: not a readable xlsx workbook; save it as xlsx or CSV") from None
    visible = [x for x in book.worksheets if x.sheet_state == "visible"]
    chosen = visible if wanted is None else [x for x in book.worksheets if x.title == wanted]
    if not chosen:
        raise InputError(f"{name}: there is no sheet {wanted!r}; its sheets are {book.sheetnames}")
    return [(f"{name}, sheet {x.title!r}", partial(_rows, name, x, typed[x.title])) for x in chosen]


def _rows(name: str, sheet: Any, typed: Any) -> Rows:
    sheet.reset_dimensions()  # Some programs record a size that leaves rows out.
    typed.reset_dimensions()
    try:
        for number, pair in enumerate(zip(sheet.iter_rows(), typed.iter_rows(), strict=True), 1):
            yield number, list(map(_text, *pair))
    except (SyntaxError, ValueError, LookupError, zipfile.BadZipFile) as error:
        raise InputError(f"{name}: the sheet {sheet.title!r} is damaged: {error}") from None


def _text(cell: Any, typed: Any) -> str:
    value = cell.value
    if value is None and cell.data_type == "n" and typed.data_type == "f":
        return f"{typed.value} (never calculated)"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    text = Stored(f"{value:.17g}" if isinstance(value, int) else repr(value).removesuffix(".0"))
    text.shown = f"{value:.15g}"
    if style := re.match(r"[#,]*0(?:\.(0+))?(%|E\+0+)?(?:$|[_;])", cell.number_format):
        with decimal.localcontext(rounding=decimal.ROUND_HALF_UP):  # As spreadsheets round.
            form = f".{len(style[1] or '')}{(style[2] or 'f')[0].lower()}"
            text.shown = format(decimal.Decimal(text.shown), form)
    return text
