"""The cells of one sheet of an xlsx file, as its XML stores them.

openpyxl either holds a whole sheet in memory, or streams it with no merged ranges and with every
row padded out to its last styled cell. This streams only the cells that hold something.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, NamedTuple, NoReturn
from xml.parsers import expat

from openpyxl.utils import column_index_from_string

_CHUNK, _LAST_COLUMN = 1 << 16, 16_384
_MERGE = re.compile(rb"""mergeCell\s+ref\s*=\s*["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)["']""")


class Merge(NamedTuple):
    """A merged range. Rows and columns count from 1."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(slots=True)
class RawCell:
    """A cell that holds a value or a formula."""

    column: int
    kind: str  #: Its type: n for a number, s for a shared string, b for a flag, and so on.
    style: int
    value: str = ""
    formula: str | None = None


@dataclass(slots=True)
class RawRow:
    """A row, which may hold no cell."""

    number: int
    hidden: bool
    cells: list[RawCell] = field(default_factory=list)


def merges(file: IO[bytes]) -> list[Merge]:
    """Return the merged ranges, from the top down.

    They are stored after the cells, and a search reaches them far sooner than a parser.
    """
    found, tail = set(), b""
    while chunk := file.read(_CHUNK):
        for left, top, right, bottom in _MERGE.findall(tail + chunk):
            first, last = (column_index_from_string(x.decode()) for x in (left, right))
            found.add(Merge(int(top), first, int(bottom), last))
        tail = chunk[-200:]
    return sorted(found)


class SheetParser:
    """One pass over a sheet. A damaged one raises ValueError or ExpatError."""

    def __init__(self) -> None:
        self.hidden_columns: list[range] = []
        self._finished: list[RawRow] = []
        self._row = RawRow(0, hidden=False)
        self._cell: RawCell | None = None
        self._column = 0
        self._text: list[str] = []
        self._in_phonetic_guide = False

    def rows(self, file: IO[bytes]) -> Iterator[RawRow]:
        """Yield the rows."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = _refuse_entity
        while True:
            chunk = file.read(_CHUNK)
            parser.Parse(chunk, not chunk)
            yield from self._finished
            self._finished.clear()
            if not chunk:
                return

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._text.clear()
        match name.rpartition(":")[2]:
            case "c":
                letters = attributes.get("r", "").rstrip("0123456789")
                self._column = column_index_from_string(letters) if letters else self._column + 1
                if self._column > _LAST_COLUMN:
                    raise ValueError(f"row {self._row.number} runs past the last column")
                style = int(attributes.get("s") or 0)
                self._cell = RawCell(self._column, attributes.get("t", "n"), style)
            case "row":
                number = int(float(attributes.get("r", self._row.number + 1)))
                self._row, self._column = RawRow(number, _is_hidden(attributes)), 0
            case "col" if _is_hidden(attributes):
                self.hidden_columns.append(
                    range(int(attributes["min"]), int(attributes["max"]) + 1)
                )
            case "rPh":
                self._in_phonetic_guide = True

    def _end(self, name: str) -> None:
        tag, cell = name.rpartition(":")[2], self._cell
        if cell is None:
            if tag == "row":
                self._finished.append(self._row)
        elif tag == "c":
            if cell.value or cell.formula is not None:
                self._row.cells.append(cell)
            self._cell = None
        elif tag == ("t" if cell.kind == "inlineStr" else "v") and not self._in_phonetic_guide:
            cell.value += "".join(self._text)
        elif tag == "f":
            cell.formula = "".join(self._text)
        elif tag == "rPh":
            self._in_phonetic_guide = False


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")


def _refuse_entity(*_: object) -> NoReturn:
    raise ValueError("it declares an entity")
