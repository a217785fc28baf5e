"""From a path or an upload to bytes, and from bytes to text."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import zlib
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from neutrolab.errors import InputError, LimitError

if TYPE_CHECKING:
    import pandas as pd


class OpenFile(Protocol):
    """A file that is open for reading, as text or as bytes."""

    def read(self, size: int, /) -> str | bytes: ...


#: A path, an open file, or an item of a FileUpload widget's value.
File: TypeAlias = str | os.PathLike[str] | OpenFile | dict[str, Any]
FileOrFrame: TypeAlias = "File | pd.DataFrame | pd.Series"

MAX_BYTES, MAX_ROWS = 100_000_000, 2_000_000
UNREADABLE = "\ufffd"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
# Signs of the wrong code page: a rare character, a run of accents, a capital or sign in a word.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üœŒ\xa0°±µ×–—‘’“”€£§²³…]|[À-ÿ]{3}|[a-z][À-Ü]|[^\W\d][°±µ–“”€£§²³…][a-z]"
)


def read_bytes(source: File) -> tuple[str, bytes]:
    """Return the name and content of a path, an open file or a FileUpload widget's item.

    Gzip is unpacked, whatever the file is called.
    """
    content: str | bytes
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        try:
            with path.open("rb") as file:
                name, content = path.name, file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"{source}: cannot be read: {error.strerror}") from None
    elif isinstance(source, dict) and source.keys() >= {"name", "content"}:
        name, content = source["name"], bytes(source["content"])
    elif hasattr(source, "read"):
        name, content = Path(str(getattr(source, "name", "data"))).name, source.read(MAX_BYTES + 1)
    else:
        raise InputError(f"give a path, an open file or an upload, not {source!r:.60}")
    if len(content) > MAX_BYTES:
        raise LimitError(f"{name}: larger than the limit of {MAX_BYTES // 10**6} MB")
    if isinstance(content, str):
        return name, content.encode()
    return name, _gunzip(name, content) if content.startswith(b"\x1f\x8b") else content


def _gunzip(name: str, packed: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(packed)) as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: the gzip file is damaged: {error}") from None
    if len(content) > MAX_BYTES:
        raise LimitError(f"{name}: unpacks to more than the limit of {MAX_BYTES // 10**6} MB")
    if content.startswith(b"ustar", 257):
        raise InputError(f"{name}: this is a tar archive; extract it, and give the file inside")
    return content


def decode(name: str, content: bytes, encoding: str | None) -> tuple[str, str | None]:
    """Return the text, and the code page if one had to be guessed.

    Bytes that no Western code page explains become UNREADABLE, so that they matter only if
    they fall in a cell that is used.
    """
    encoding = next((codec for mark, codec in _MARKS if content.startswith(mark)), encoding)
    head = content[:400]
    if encoding is None and head.count(0) > len(head) // 8:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8").lstrip("\ufeff"), None
    except LookupError:
        raise InputError(f"{name}: {encoding!r} is not a known encoding") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"{name}: not text in {encoding}; save it as UTF-8") from None
    for page in ("cp1252", "mac_roman", "cp850"):
        text = content.decode(page, errors="replace")
        if not _NOT_WESTERN.search(text):
            return text, page
    return content.decode("utf-8", errors="replace"), None
