"""The right values of a judged table, in the paper's own rows and columns."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from neutrolab.audit.cells import Cell
from neutrolab.audit.entries import Entry
from neutrolab.audit.judged import JudgedTable
from neutrolab.audit.recomputed import Carried, Simulated, point, readings, spread
from neutrolab.audit.results.digits import rounded, stored
from neutrolab.audit.results.quotation import MISSING, Field, Quotation
from neutrolab.audit.results.sources import Source
from neutrolab.audit.verdicts import judge, parsed, write, write_cell

COPIED = "copied as printed, and not checked"
CARRIED = "computed from the paper's printed results, and no better than those"


class RightValues:
    """A table's right values, all under one reading of whatever the paper leaves open."""

    def __init__(self, table: JudgedTable, sources: Mapping[Entry, Source]) -> None:
        self._table, self._columns = table, list(map(str, table.printed.columns))
        self._sources = {place: sources[x] for place, x in table.entries.items() if x in sources}
        fits = Counter(
            name
            for place, source in self._sources.items()
            if table.entries[place].verdict != "unchecked"
            for name, value in readings(source.recomputed).items()
            if name and _fits(table.text(*place), value)
        )
        #: For each cell, the name of its reading, and a value for each of its numbers.
        self._chosen: dict[tuple[int, int], tuple[str, list[Any]]] = {}
        for place, entry in table.entries.items():
            if table.right(*place) is None:
                continue
            self._chosen[place] = "", list(entry._right)
            if source := self._sources.get(place):
                options = readings(
                    source.recomputed if source.corrected is None else source.corrected
                )
                name = max(options, key=fits.__getitem__)
                self._chosen[place] = name, spread(options[name], parsed(entry.printed))

    def quotation(self, paper: str) -> Quotation:
        """Return the table, with a caption that says what its values are."""
        names, labels = self._table.labels()
        rows = [
            [*(Field(x, x) for x in own), *(self._field(i, j) for j in range(len(self._columns)))]
            for i, own in enumerate(labels)
        ]
        fields = [field for row in rows for field in row]
        return Quotation(self._caption(fields, paper), [*names, *self._columns], rows)

    def _field(self, i: int, j: int) -> Field:
        text = self._table.text(i, j)
        if (i, j) not in self._table.entries:
            return Field(text, text, caveat=COPIED if re.search(r"\w", text) else "")
        _, parts = self._chosen.get((i, j), ("", []))
        numbers = list(map(point, parts))
        carried = any(isinstance(part, Carried) for part in parts)
        # A value that is carried from an unchecked one is itself only what was printed.
        if all(map(math.isnan, numbers)) or (carried and self._has_unchecked(i)):
            return MISSING
        cell = parsed(text)
        full = _laid_out(cell, ["?" if math.isnan(x) else stored(x) for x in numbers])
        if cell.form in ("below", "above"):  # A bound's few digits would hide the value.
            seen = write(numbers[0], cell.numbers[0]).replace("inf", "∞")
        else:
            seen = _laid_out(cell, list(map(rounded, numbers, cell.numbers)))
        return Field(full, seen, "numbers", CARRIED if carried else "")

    def _has_unchecked(self, row: int) -> bool:
        return any(
            i == row and x.verdict == "unchecked" for (i, _), x in self._table.entries.items()
        )

    def _caption(self, fields: list[Field], paper: str) -> str:
        entries, chosen = self._table.entries, self._chosen
        notes = {source.note for source in self._sources.values()}
        setting = f" ({note})" if len(notes) == 1 and (note := notes.pop()) else ""
        sentences = [
            f"Right values for {self._table.item}{setting}, recomputed from the paper's inputs"
        ]
        if wrong := self._named(place for place in chosen if entries[place].method == "wrong"):
            sentences.append(f"The paper's method is corrected in {wrong}")
        if simulated := self._named(
            place
            for place, (_, parts) in chosen.items()
            if any(isinstance(x, Simulated) for x in parts)
        ):
            sentences.append(
                f"The paper's figures in {simulated} come from a simulation or a sample; "
                "given here is the value that each is expected to take"
            )
        if taken := "; ".join(dict.fromkeys(name for name, _ in chosen.values() if name)):
            sentences.append(f"The paper leaves a setting open, which we read as: {taken}")
        if MISSING in fields:
            sentences.append(
                "A dash means that no right value exists, or that it cannot be computed from what "
                "the paper states"
            )
        if caveats := "; or ".join(dict.fromkeys(x.caveat for x in fields if x.caveat)):
            sentences.append(f"Entries in italics are {caveats}")
        if paper:
            sentences.append(f"The paper: {paper.strip().rstrip('.')}")
        return " ".join(f"{sentence}." for sentence in sentences)

    def _named(self, places: Iterable[tuple[int, int]]) -> str:
        """Name the columns that hold these cells, and say if they hold other values too."""
        cells = set(places)
        numbers = sorted({j for _, j in cells})
        names = ", ".join(f"“{self._columns[j]}”" for j in numbers)
        if len(numbers) == len(self._columns) > 1:
            names = "every column"
        others = any(j in numbers for _, j in self._chosen.keys() - cells)
        return f"part of {names}" if others else names


def _fits(printed: str, value: Any) -> bool:
    cell = parsed(printed)
    if all(math.isnan(point(part)) for part in spread(value, cell)):
        return False
    return judge(cell, value, {}).verdict in ("reproduced", "consistent")


def _laid_out(cell: Cell, texts: list[str]) -> str:
    """Set a text for each of a cell's numbers between its brackets, where zeros hold the places."""
    return re.sub("0%?", lambda _: texts.pop(0), write_cell(cell, [0.0] * len(texts)))
