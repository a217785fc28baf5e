"""A judged table in the paper's own rows and columns, each right value under the printed one."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

from neutrolab.audit.cells import read_cell
from neutrolab.audit.digits import Printed
from neutrolab.audit.entries import CARRIED, Entry
from neutrolab.audit.judged import JudgedTable
from neutrolab.audit.verdicts import joined
from neutrolab.audit.views.elements import folded, protected, scrolling
from neutrolab.audit.views.marks import key, mark, tally, tint, words
from neutrolab.audit.views.rows import Rows, why
from neutrolab.audit.written import NONE, UNKNOWN, rounded_cell

_RULE, _THIN_RULE = "2px solid gray", "1px solid gray"
_PLAIN = re.compile(r"[-−+]?\d*(\.\d*)?%?")
#: As wide as a digit, and as wide as a decimal point.
_DIGIT_SPACE, _POINT_SPACE = "\u2007", "\u2008"


class TableView(Rows):
    """What `Ledger.table` returns. It displays as that table, with right values under printed.

    Attributes
    ----------
    entries : list of Entry
        Those that the call made: the cells row by row, then any on whole columns.
    """

    def __init__(self, judged: JudgedTable, cells: Iterable[Entry], joint: list[Entry]) -> None:
        super().__init__([*cells, *joint])
        self._judged, self._joint = judged, joint

    def _tally(self) -> str:
        """Count the whole table as it is shown, with any cells that an earlier call judged."""
        return tally([*self._judged.entries.values(), *self._joint])

    def __repr__(self) -> str:
        return f"<{self._tally()}>"

    def _repr_html_(self) -> str:
        judged = self._judged
        entries = list(judged.entries.values())
        return protected(
            f"<p><b>{escape(judged.item)}.</b> {self._tally()}.</p>"
            + _printed_and_right(judged)
            + f"<p><small>{key(entries)}{_caveats(judged)}</small></p>"
            + (folded("What the stated method gives, and why", _method(judged)) if entries else "")
            + (scrolling(Rows(self._joint).table()) if self._joint else "")
        )


def _printed_and_right(judged: JudgedTable) -> str:
    """Return the table. A row with any right value has two lines, which are named at its left."""
    height, width = judged.printed.shape
    under = {place: text for place, x in judged.entries.items() if (text := _under(x))}
    doubled = {i for i, _ in under}
    rows: list[list[str]] = [[] for _ in range(height)]
    for j in range(width):
        texts = [x for i in range(height) for x in (judged.text(i, j), under.get((i, j), ""))]
        lines = list(map(escape, _aligned(texts)))
        for i, (printed, right) in enumerate(zip(lines[::2], lines[1::2], strict=True)):
            inner = f"{printed}<br>{right or '&nbsp;'}" if i in doubled else printed
            rows[i].append(_cell(inner, judged.entries.get((i, j))))
    if doubled:
        names = '<td style="opacity:.7"><i>printed<br>right</i></td>'
        rows = [[names if i in doubled else "<td></td>", *row] for i, row in enumerate(rows)]
    return _laid_out(judged, rows, stub=bool(doubled))


def _under(entry: Entry) -> str:
    """Return what stands under a printed cell: its right value, unless it is right as printed."""
    right = entry._right
    if entry.method == "void":
        return NONE
    if right is None or not right.numbers:
        return "" if entry.verdict == "unchecked" else UNKNOWN
    fits = not right.reading or right.reading in entry._fitting
    if entry.verdict == "reproduced" and entry.method == "sound" and fits:
        return ""
    text = rounded_cell(right, entry.printed)
    return "" if _values(text) == _values(entry.printed) else text


def _values(text: str) -> tuple[bool, list[float]] | None:
    """Return whether a cell is a bound, and its numbers; None if it cannot be read."""
    if (cell := read_cell(text)) is None:
        return None
    return cell.form in ("below", "above"), [Printed(x).value for x in cell.numbers]


def _aligned(column: Sequence[str]) -> list[str]:
    """Pad the plain numbers of a column on their right, so that their decimal points line up."""
    found = [_PLAIN.fullmatch(text) if re.search(r"\d", text) else None for text in column]
    widest = max((len(x[1] or "") for x in found if x), default=0)
    blanks = (_POINT_SPACE + _DIGIT_SPACE * widest)[:widest]
    return [
        text.replace("-", "−") + blanks[len(x[1] or "") :] if x else text
        for text, x in zip(column, found, strict=True)
    ]


def _caveats(judged: JudgedTable) -> str:
    """Return what the right values rest on, as the exported table's caption does."""
    lines = []
    if any(right.carried for right in judged.rights.values()):
        lines.append(f"† {CARRIED}")
    if any(_under(entry) == UNKNOWN for entry in judged.entries.values()):
        lines.append(f"{UNKNOWN}: no right value can be computed from what the paper states")
    if judged.reading:
        lines.append(f"The paper leaves a setting open, which we read as: {judged.reading}.")
    return "".join(f"<br>{escape(line)}" for line in lines)


def _cell(inner: str, entry: Entry | None) -> str:
    if entry is None:
        return f"<td>{inner}</td>"
    gives = entry.recomputed and f"the method gives {entry.recomputed}"
    lines = [joined(words(entry), gives, entry.size), *(entry.causes or [entry.note])]
    tooltip = "&#10;".join(escape(line) for line in lines if line)
    dagger = "†" if entry._right and entry._right.carried else ""
    marked = f'<b style="float:left;padding-right:6px">{mark(entry)}{dagger}</b>{inner}'
    return f'<td style="{tint(entry)}" title="{tooltip}">{marked}</td>'


def _method(judged: JudgedTable) -> str:
    """Return the table of what the stated method gives, with a numbered note on each cell."""
    height, width = judged.printed.shape
    rows = [["<td></td>"] * width for _ in range(height)]
    notes: dict[str, int] = {}
    for (i, j), entry in judged.entries.items():
        note = ": ".join(filter(None, [words(entry), why(entry)]))
        number = notes.setdefault(note, len(notes) + 1)
        size = f"<br><i>{entry.size}</i>" if entry.verdict == "differs" else ""
        rows[i][j] = f"<td>{escape(entry.recomputed)} <small>[{number}]</small>{size}</td>"
    listed = "<br>".join(f"[{number}] {escape(note)}" for note, number in notes.items())
    return f"{_laid_out(judged, rows)}<p><small>{listed}</small></p>"


def _laid_out(judged: JudgedTable, rows: list[list[str]], stub: bool = False) -> str:
    """Set rows of cells under the table's headings, and after its labels."""
    names, labels = judged.labels()
    shown = list(map(_without_repeats, labels, [[], *labels]))
    grouped, body = shown != labels, ""
    for i, (own, cells) in enumerate(zip(shown, rows, strict=True)):
        starts_group = grouped and i and own[0]
        rule = f";border-top:{_THIN_RULE}" if starts_group else ""
        style = f"text-align:left;vertical-align:top{rule}"
        heads = "".join(f'<td style="{style}">{escape(x)}</td>' for x in own)
        body += f'<tr style="background:none">{heads}{"".join(cells)}</tr>\n'
    head = _head([*names, ""] if stub else names, list(map(str, judged.printed.columns)))
    style = (
        "table-layout:auto;margin:0;border-collapse:separate;border-spacing:2px;"
        f"white-space:nowrap;border-top:{_RULE};border-bottom:{_RULE}"
    )
    return scrolling(f'<table style="{style}"><thead>{head}</thead>{body}</table>')


def _without_repeats(labels: list[str], above: list[str]) -> list[str]:
    """Blank the outer labels that a row shares with the one above it."""
    count = 0
    while count < len(above) - 1 and labels[count] == above[count]:
        count += 1
    return [""] * count + labels[count:]


def _head(names: list[str], columns: list[str]) -> str:
    """Return the headings, with "R lower" and "R upper" as "lower" and "upper" under one "R"."""

    def heading(text: str, align: str, span: str = "") -> str:
        style = f"text-align:{align};border-bottom:{_THIN_RULE}"
        return f'<th{span} style="{style}">{escape(text)}</th>'

    blank = "<th></th>"
    upper, lower = [blank] * len(names), [heading(name, "left") for name in names]
    for stem, run in groupby(columns, lambda name: re.sub(" (lower|upper)$", "", name)):
        group = list(run)
        if group == [f"{stem} lower", f"{stem} upper"]:
            upper.append(heading(stem, "center", ' colspan="2"'))
            group = ["lower", "upper"]
        else:
            upper += [blank] * len(group)
        lower += [heading(name, "right") for name in group]
    rows = [lower] if set(upper) <= {blank} else [upper, lower]
    return "".join(f"<tr>{''.join(row)}</tr>\n" for row in rows)
