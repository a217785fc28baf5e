"""A table of values to quote, and its three forms: CSV, LaTeX and a notebook's view."""

from dataclasses import dataclass
from html import escape
from typing import Literal, NamedTuple

from neutrolab import output
from neutrolab.audit.results import latex
from neutrolab.audit.typeset import tex
from neutrolab.audit.views import elements

DASH = "—"
#: Past these sizes a column is set as a paragraph, and a table may run over a page.
_WIDE_TEXT, _LONG_TABLE = 40, 36


class Field(NamedTuple):
    """One cell: as CSV has it, and as a reader sees it."""

    stored: str
    shown: str
    kind: Literal["text", "numbers", "formula"] = "text"
    #: Why it is not to be taken as right. It is then set in italics, and noted in CSV.
    caveat: str = ""


MISSING = Field("", DASH)


@dataclass(frozen=True, repr=False)
class Quotation:
    """A table of values to quote, from `Chapter.quote`. It displays whole, under its caption.

    Attributes
    ----------
    caption : str
    headings : list of str
        The names of its columns, the labels first.
    """

    caption: str
    headings: list[str]
    _rows: list[list[Field]]

    def __repr__(self) -> str:
        return f"<{len(self._rows)} rows to quote: {', '.join(self.headings)}>"

    def _repr_html_(self) -> str:
        caption = f"<p>{escape(self.caption)}</p>" if self.caption else ""
        table = elements.table(self.headings, (map(_html_cell, row) for row in self._rows))
        return elements.protected(caption + elements.scrolling(table))

    def to_csv(self) -> bytes:
        """Return the table as CSV, with a last column of caveats if any cell has one."""
        lines = [list(self.headings), *([field.stored for field in row] for row in self._rows)]
        caveats = list(map(self._caveats, self._rows))
        if any(caveats):
            title = "caveat"
            while title in self.headings:
                title += "s"
            for line, text in zip(lines, [title, *caveats], strict=True):
                line.append(text)
        return output.csv_bytes(lines)

    def _caveats(self, row: list[Field]) -> str:
        columns: dict[str, list[str]] = {}
        for heading, field in zip(self.headings, row, strict=True):
            if field.caveat:
                columns.setdefault(field.caveat, []).append(heading)
        return "; ".join(f"{', '.join(names)}: {caveat}" for caveat, names in columns.items())

    def to_latex(self) -> bytes:
        """Return the table as LaTeX, ruled by booktabs."""
        columns = "".join(
            _alignment([row[j] for row in self._rows]) for j in range(len(self.headings))
        )
        caption = rf"\caption{{{latex.text(self.caption)}}}"
        head = [r"\toprule", " & ".join(map(latex.text, self.headings)) + r" \\", r"\midrule"]
        body = [" & ".join(map(_latex_cell, row)) + r" \\" for row in self._rows]
        if len(self._rows) > _LONG_TABLE:
            packages = "amsmath, booktabs, longtable"
            before = [rf"\begin{{longtable}}{{{columns}}}", rf"{caption} \\"]
            before += [*head, r"\endfirsthead", *head, r"\endhead"]
            after = [r"\end{longtable}"]
        else:
            packages = "amsmath, booktabs"
            before = [
                r"\begin{table}[htbp]",
                r"\centering\small\setlength{\tabcolsep}{4pt}",
                caption,
                r"\smallskip",
            ]
            before += [rf"\begin{{tabular}}{{{columns}}}", *head]
            after = [r"\end{tabular}", r"\end{table}"]
        lines = [rf"% Needs \usepackage{{{packages}}}", *before, *body, r"\bottomrule", *after]
        return "".join(f"{line}\n" for line in lines).encode()


def _alignment(column: list[Field]) -> str:
    if any(field.kind == "numbers" or field == MISSING for field in column):
        return "r"
    wide = any(field.kind != "formula" and len(field.shown) > _WIDE_TEXT for field in column)
    return r"p{0.3\linewidth}" if wide else "l"


def _latex_cell(field: Field) -> str:
    if field.kind == "numbers":
        return latex.numbers(field.shown, italic=bool(field.caveat))
    if field.kind == "formula" and (formula := tex(field.shown)):
        return f"${formula}$"
    text = latex.text(field.shown)
    return rf"\textit{{{text}}}" if field.caveat else text


def _html_cell(field: Field) -> str:
    if field.kind == "formula":
        return f"<td{elements.LEFT}>{elements.formula(field.shown)}</td>"
    return elements.text_cell(field.shown)
