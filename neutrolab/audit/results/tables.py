"""A judged table's right values as a table to quote, in the paper's own rows and columns."""

import re

from neutrolab.audit.entries import CARRIED
from neutrolab.audit.judged import JudgedTable
from neutrolab.audit.results.quotation import MISSING, Field, Quotation
from neutrolab.audit.written import rounded_cell, stored_cell

COPIED = "copied as printed, and not checked"


def from_judged(table: JudgedTable, paper: str) -> Quotation:
    """Return the table, with a caption that says what its values are."""
    names, labels = table.labels()
    columns = list(map(str, table.printed.columns))
    rows = [
        [*(Field(x, x) for x in own), *(_field(table, i, j) for j in range(len(columns)))]
        for i, own in enumerate(labels)
    ]
    fields = [field for row in rows for field in row]
    return Quotation(_caption(table, fields, paper), [*names, *columns], rows)


def _field(table: JudgedTable, i: int, j: int) -> Field:
    text = table.text(i, j)
    if (i, j) not in table.entries:
        return Field(text, text, caveat=COPIED if re.search(r"\w", text) else "")
    if (right := table.rights.get((i, j))) is None:
        return MISSING
    caveat = CARRIED if right.carried else ""
    return Field(stored_cell(right, text), rounded_cell(right, text), "numbers", caveat)


def _caption(table: JudgedTable, fields: list[Field], paper: str) -> str:
    entries, rights = table.entries, table.rights
    notes = {x._table_note for x in entries.values() if x._table_note is not None}
    setting = f" ({note})" if len(notes) == 1 and (note := notes.pop()) else ""
    sentences = [f"Right values for {table.item}{setting}, recomputed from the paper's inputs"]
    if wrong := _named(table, {place for place in rights if entries[place].method == "wrong"}):
        sentences.append(f"The paper's method is corrected in {wrong}")
    if simulated := _named(table, {place for place in rights if rights[place].simulated}):
        sentences.append(
            f"The paper's figures in {simulated} come from a simulation or a sample; "
            "given here is the value that each is expected to take"
        )
    if table.reading:
        sentences.append(f"The paper leaves a setting open, which we read as: {table.reading}")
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


def _named(table: JudgedTable, cells: set[tuple[int, int]]) -> str:
    """Name the columns that hold these cells, and say if they hold other values too."""
    columns = table.printed.columns
    numbers = sorted({j for _, j in cells})
    names = ", ".join(f"“{columns[j]}”" for j in numbers)
    if len(numbers) == len(columns) > 1:
        names = "every column"
    others = any(j in numbers for _, j in table.rights.keys() - cells)
    return f"part of {names}" if others else names
