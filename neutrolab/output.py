"""Writing files: atomically, without losing a user's work, and with text kept as text."""

import csv
import hashlib
import io
import itertools
import os
import re
import secrets
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

import numpy as np

from neutrolab.errors import InputError
from neutrolab.numbers.interval import Interval

#: In a folder that `refresh` writes to, the file that lists what it last wrote there.
RECORD = "checksums.txt"
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+|inf)([eE][+-]?\d+)?%?")
# What starts a formula, in full width too, and the apostrophe that guards against one.
_STARTS = tuple("=+-@＝＋－＠'")


def replace(path: Path, content: bytes) -> bool:
    """Put `content` at `path` in one step. Return whether anything changed."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
    try:
        if path.is_file() and path.read_bytes() == content:
            return False
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    return True


def save(path: str | os.PathLike[str], content: bytes) -> Path:
    """Write to `path` or, if a different file is there, beside it as name-2, name-3 and so on."""
    first = chosen = Path(path).expanduser()
    numbers = itertools.count(2)
    while chosen.exists() and not (chosen.is_file() and chosen.read_bytes() == content):
        chosen = first.with_stem(f"{first.stem}-{next(numbers)}")
    replace(chosen, content)
    return chosen


def checksum(content: bytes) -> str:
    """Return a checksum that stays the same if git or an editor changes only the line endings."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def refresh(path: Path, content: bytes) -> Literal["written", "unchanged", "kept"]:
    """Put `content` at `path`, unless the file there is not as this function last left it."""
    record = path.with_name(RECORD)
    try:
        lines = record.read_text("utf-8-sig", "replace").splitlines() if record.exists() else []
        old = checksum(path.read_bytes()) if path.exists() else None
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None
    new = checksum(content)
    if old not in (None, new) and f"{old}  {path.name}" not in lines:
        return "kept"
    if old != new:
        replace(path, content)
    if (line := f"{new}  {path.name}") not in lines:
        by_name = {x.partition("  ")[2]: x for x in [*lines, line]}
        replace(record, "".join(f"{by_name[x]}\n" for x in sorted(by_name) if x).encode())
    return "unchanged" if old == new else "written"


def csv_bytes(rows: Iterable[Iterable[Any]]) -> bytes:
    """Return rows as UTF-8 CSV, with an apostrophe before text that a spreadsheet would run."""
    return "".join(map(_line, rows)).encode()


def _line(row: Iterable[Any]) -> str:
    buffer = io.StringIO()
    # The writer quotes a bare CR only if its own lines end with one.
    csv.writer(buffer, lineterminator="\r\n").writerow(map(_cell, row))
    return buffer.getvalue().removesuffix("\r\n") + "\n"


def _cell(value: Any) -> str:
    """Return a value with all its digits, an Interval as the readers take it: [lower, upper]."""
    if isinstance(value, Interval):
        value = np.stack([value.lower, value.upper], axis=-1)
    text = str(value.tolist() if isinstance(value, np.ndarray) else value)
    runs = text.startswith(("\t", "\r")) or text.lstrip().startswith(_STARTS)
    return f"'{text}" if runs and not _NUMBER.fullmatch(text) else text
