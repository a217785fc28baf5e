"""The right values of a judged table, in the paper's own rows and columns."""

import math
import re
from collections.abc import Callable

from neutrolab.audit.cells import Cell
from neutrolab.audit.digits import Printed
from neutrolab.audit.entries import Entry
from neutrolab.audit.judged import JudgedTable
from neutrolab.audit.results.digits import rounded, stored
from neutrolab.audit.results.quotation import MISSING, Field, Quotation
from neutrolab.audit.verdicts import parsed, write_cell


def right_values(table: JudgedTable, paper: str) -> Quotation:
    """Return a table's right values, with a caption that says what they are."""
    names, labels = table.labels()
    rows = [
        [*(Field(x, x) for x in own), *(_field(table, i, j) for j in range(table.printed.shape[1]))]
        for i, own in enumerate(labels)
    ]
    return Quotation(_caption(table, rows, paper), [*names, *map(str, table.printed.columns)], rows)


def _field(table: JudgedTable, i: int, j: int) -> Field:
    right = table.right(i, j)
    if right is None:
        return MISSING
    if isinstance(right, str):
        return Field(right, right, "copied" if right else "text")
    cell = parsed(table.text(i, j))
    shown = list(map(_like_printed, right, cell.numbers))
    return Field(
        _laid_out(cell, [stored(x) or "?" for x in right]), _laid_out(cell, shown), "numbers"
    )


def _like_printed(value: float, printed: str) -> str:
    number, (whole, sign) = Printed(printed), (100, "%") if "%" in printed else (1, "")
    if re.search(r"[\d.] ?[eE×x·⋅∙*] ?[-+−\d]|^10[\^⁻⁺⁰¹²³⁴-⁹]", printed):
        return rounded(whole * value, len(number.digits) - 1, power=True) + sign
    return rounded(whole * value, max(0, -round(math.log10(whole * number.unit)))) + sign


def _laid_out(cell: Cell, texts: list[str]) -> str:
    return re.sub("0%?", lambda _: texts.pop(0), write_cell(cell, [0.0] * len(texts)))


def _caption(table: JudgedTable, rows: list[list[Field]], paper: str) -> str:
    def columns(test: Callable[[Entry], bool]) -> str:
        found = sorted({j for (_, j), entry in table.entries.items() if test(entry)})
        return ", ".join(str(table.printed.columns[j]) for j in found)

    sentences = [
        f"Recomputed values for {table.item}" + (f" of {paper.rstrip('.')}." if paper else ".")
    ]
    if corrected := columns(lambda entry: entry.method == "wrong"):
        sentences.append(f"The stated method is corrected in: {corrected}.")
    if simulated := columns(lambda entry: "standard errors" in entry.note):
        sentences.append(f"The paper simulates {simulated}; given here is what it estimates.")
    if any(field is MISSING for row in rows for field in row):
        sentences.append(
            "A dash: no right value exists, or it cannot be computed from what the paper states."
        )
    if any(field.kind == "copied" for row in rows for field in row):
        sentences.append("Entries in italics are copied as printed, and not checked.")
    return " ".join(sentences)
