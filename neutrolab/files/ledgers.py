"""Stored ledgers."""

from functools import partial
from typing import Any

from neutrolab.audit.ledger import Ledger
from neutrolab.audit.verdicts import VERDICTS, Entry
from neutrolab.errors import InputError
from neutrolab.files.table import read_table

_WORDS = {
    "verdict": VERDICTS,
    "kind": ("number", "formula", "claim"),
    "method": ("sound", "wrong", "void"),
}


def read_ledger(path: Any, *, sheet: str | None = None, encoding: str | None = None) -> Ledger:
    """Read a ledger that a notebook or `Ledger.save` wrote. Extra columns are ignored."""
    names = {name: name for name in Entry._fields}
    expected = f"the columns {', '.join(names)}"
    table = read_table(
        path, names, names.keys().__le__, expected, sheet, encoding, may_be_empty=True
    )
    columns = [table.read(table.columns[name], partial(_field, name)) for name in names]
    ledger = Ledger()
    for index, fields in enumerate(zip(*columns, strict=True)):
        ledger._add(*fields)
        if len(ledger) == index:
            raise InputError(f"{table.place(index)}: this item and cell are listed twice")
    return ledger


def _field(name: str, text: str) -> str:
    if name not in _WORDS:
        # The apostrophe is the one that keeps a spreadsheet from running the text.
        return str(getattr(text, "shown", text)).removeprefix("'")
    if text.lower() not in _WORDS[name]:
        raise InputError(f"{text!r:.40} is not one of {', '.join(_WORDS[name])}")
    return text.lower()
