"""Each paper's table views, CSV, LaTeX and erratum give a cell the same right value.

All four are read here as they are stored, and as their readers get them: as text. nbval and
`beyond_nbval.py` prove that a fresh run gives the same.
"""

import csv
import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pytest
from bs4 import BeautifulSoup

from neutrolab.workbook import folder, running
from neutrolab.workbook.chapter import stored_ledgers

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
WITH_NUMBERS = [name for name, x in stored_ledgers(ROOT).items() if x.show(kind="number").entries]


class Cell(NamedTuple):
    mark: str
    printed: str
    under: str
    csv: str
    latex: str


def number(text):
    """Return a number's value, and the unit of its last digit."""
    plain = re.sub(r"\\times10\^|× 10", "e", text).replace("−", "-")
    value = Decimal(re.sub(r"\\mathit|[\s${}\\%]", "", plain)).scaleb(-2 if "%" in text else 0)
    return float(value), 10.0 ** value.as_tuple().exponent


def rounds(full, text):
    value, unit = number(text)
    return abs(float(full) - value) <= 0.501 * unit + 1e-9 * abs(value)


def views(notebook):
    """Return the last view of each table, by its item."""
    outputs = [x.get("data", {}) for cell in notebook.cells for x in cell.get("outputs", [])]
    page = BeautifulSoup("".join(x.get("text/html", "") for x in outputs), "html.parser")
    tables = dict.fromkeys(cell.find_parent("table") for cell in page.select("td[title]"))
    return {table.find_previous("p").b.text.removesuffix("."): table for table in tables}


def judged_cells(item, view, results):
    """Yield each judged cell of a view by its place, with what the exported files hold there."""
    stem = "-".join(re.findall(r"\w+", item.lower()))
    header, *rows = csv.reader((results / f"{stem}.csv").read_text("utf-8").splitlines())
    width = len(header) - (header[-1] == "caveat")
    body = (results / f"{stem}.tex").read_text("utf-8").rpartition(r"\midrule")[2]
    lines = [x.removesuffix(r" \\").split(" & ") for x in body.splitlines() if " & " in x]
    shown = [row("td") for row in view("tr") if row.td]
    for cells, row, line in zip(shown, rows, lines, strict=True):
        labels = sum("text-align:left" in cell.get("style", "") for cell in cells)
        place = ", ".join(f"{header[j]} = {row[j]}" for j in range(labels))
        for j, cell in enumerate(cells[labels - width :], labels):
            if cell.has_attr("title"):
                mark, printed, *under = cell.stripped_strings
                found = Cell(mark, printed, "".join(under), row[j], line[j])
                yield f"{item}, {place}, {header[j]}", found


def check(cell):
    if cell.under in ("none", "unknown") or cell.mark == "?":
        assert (cell.csv, cell.latex) == ("", "—")
        return
    assert rounds(cell.csv, cell.latex)
    assert ("†" in cell.mark) == ("mathit" in cell.latex)
    if cell.under:
        assert number(cell.under) == number(cell.latex)
    elif "†" not in cell.mark:  # A carried value may be further off, by its inputs' rounding.
        value, unit = number(cell.printed)
        assert abs(float(cell.csv) - value) < unit


def erratum_examples(results):
    """Yield the place of each example, and the last value that it gives, which is the right one."""
    page = BeautifulSoup((results / "erratum.html").read_bytes(), "html.parser")
    for example in page("li"):
        if spans := [x for x in example("span") if x.i and not x.math]:
            place = spans[0].previous_sibling.strip()
            yield place, spans[-1].text.partition(": ")[2].partition(" (with ")[0]


@pytest.mark.parametrize("paper", WITH_NUMBERS)
def test_view_files_and_erratum_agree(paper):
    (path,) = (x for x in folder.notebooks(ROOT) if x.stem[3:] == paper)
    notebook, results = running.read_notebook(path), ROOT / "results" / paper
    cells = {}
    for item, view in views(notebook).items():
        cells.update(judged_cells(item, view, results))
    assert len(cells) >= 0.9 * len(stored_ledgers(ROOT)[paper].show(kind="number").entries)
    for cell in cells.values():
        check(cell)
    examples = [(cells[at], right) for at, right in erratum_examples(results) if at in cells]
    assert examples
    for cell, right in examples:
        assert rounds(cell.csv, right) if cell.csv else right in ("none exists", "unknown")
