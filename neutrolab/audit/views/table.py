"""A judged table in the paper's own rows and columns, each right value under the printed one."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

from neutrolab.audit.entries import Entry
from neutrolab.audit.judged import JudgedTable
from neutrolab.audit.verdicts import joined
from neutrolab.audit.views.elements import LEFT, folded, protected, scrolling
from neutrolab.audit.views.figures import aligned, right_text
from neutrolab.audit.views.marks import key, mark, tally, tint
from neutrolab.audit.views.rows import Rows, why

_RULE, _THIN_RULE = "2px solid gray", "1px solid gray"


class TableView(Rows):
    """The entries made by judging a table, shown as that table."""

    def __init__(self, judged: JudgedTable, cells: Iterable[Entry], joint: list[Entry]) -> None:
        super().__init__([*cells, *joint])
        self._judged, self._joint = judged, joint

    def _repr_html_(self) -> str:
        judged = self._judged
        entries = list(judged.entries.values())
        return protected(
            f"<p><b>{escape(judged.item)}.</b> {tally([*entries, *self._joint])}.</p>"
            + _printed_and_right(judged)
            + f"<p><small>{'&emsp;'.join(key(entries))}</small></p>"
            + (folded("What the stated method gives, and why", _method(judged)) if entries else "")
            + (scrolling(Rows(self._joint).table()) if self._joint else "")
        )


def _printed_and_right(judged: JudgedTable) -> str:
    """Return the table, with each row's two lines named at its left if it has two."""
    height, width = judged.printed.shape
    rows: list[list[str]] = [[] for _ in range(height)]
    under = {place: right_text(entry) for place, entry in judged.entries.items()}
    if any(under.values()):
        for i, row in enumerate(rows):
            names = "printed<br>right" if any(under.get((i, j)) for j in range(width)) else ""
            row.append(f'<td style="opacity:.7"><i>{names}</i></td>')
    for j in range(width):
        texts = [x for i in range(height) for x in (judged.text(i, j), under.get((i, j), ""))]
        lines = list(map(escape, aligned(texts)))
        for i, (inner, right) in enumerate(zip(lines[::2], lines[1::2], strict=True)):
            if entry := judged.entries.get((i, j)):
                inner = f'<b style="float:left;padding-right:6px">{mark(entry)}</b>{inner}'
                inner += f"<br>{right}" if right else ""
                rows[i].append(f'<td style="{tint(entry)}" title="{_tooltip(entry)}">{inner}</td>')
            else:
                rows[i].append(f"<td>{inner}</td>")
    return _laid_out(judged, rows, stub=any(under.values()))


def _tooltip(entry: Entry) -> str:
    gives = entry.recomputed and f"the method gives {entry.recomputed}"
    lines = joined(entry.verdict, gives, entry.size), why(entry)
    return "&#10;".join(escape(line) for line in lines if line)


def _method(judged: JudgedTable) -> str:
    """Return the table of what the stated method gives, with a numbered note on each cell."""
    height, width = judged.printed.shape
    rows = [["<td></td>"] * width for _ in range(height)]
    notes: dict[str, int] = {}
    for (i, j), entry in judged.entries.items():
        note = ": ".join(filter(None, [entry.verdict, why(entry)]))
        number = notes.setdefault(note, len(notes) + 1)
        size = f"<br><i>{entry.size}</i>" if entry.verdict == "differs" else ""
        rows[i][j] = f"<td>{escape(entry.recomputed)} <small>[{number}]</small>{size}</td>"
    listed = "<br>".join(f"[{number}] {escape(note)}" for note, number in notes.items())
    return f"{_laid_out(judged, rows)}<p><small>{listed}</small></p>"


def _laid_out(judged: JudgedTable, rows: list[list[str]], stub: bool = False) -> str:
    """Set rows of cells under the table's headings, and after its labels."""
    names, labels = judged.labels()
    body = ""
    for i, (own, cells) in enumerate(zip(labels, rows, strict=True)):
        repeated = _shared(own[:-1], labels[i - 1]) if i else 0
        heads = "".join(f"<td{LEFT}>{escape(x)}</td>" for x in [""] * repeated + own[repeated:])
        starts_group = i and not repeated and len(own) > 1 and _is_grouped(labels)
        rule = f";border-top:{_THIN_RULE}" if starts_group else ""
        body += f'<tr style="background:none{rule}" valign="top">{heads}{"".join(cells)}</tr>\n'
    head = _head([*names, *[""] * stub], list(map(str, judged.printed.columns)))
    style = (
        "table-layout:auto;margin:0;border-collapse:collapse;white-space:nowrap;"
        f"border-top:{_RULE};border-bottom:{_RULE}"
    )
    return scrolling(f'<table style="{style}">{head}{body}</table>')


def _shared(first: Sequence[str], second: Sequence[str]) -> int:
    """Count the labels with which two rows both begin."""
    return next((k for k, label in enumerate(first) if label != second[k]), len(first))


def _is_grouped(labels: list[list[str]]) -> bool:
    return len({own[0] for own in labels}) < len(labels)


def _head(names: list[str], columns: list[str]) -> str:
    """Return the headings, with "R lower" and "R upper" as "lower" and "upper" under one "R"."""
    upper, lower = (
        [f"<th{LEFT}></th>" for _ in names],
        [f"<th{LEFT}>{escape(x)}</th>" for x in names],
    )
    paired = False
    for stem, run in groupby(columns, lambda name: re.sub(" (lower|upper)$", "", name)):
        group = list(run)
        if group == [f"{stem} lower", f"{stem} upper"]:
            paired, group = True, ["lower", "upper"]
            rule = f'<div style="text-align:center;border-bottom:{_THIN_RULE}">{escape(stem)}</div>'
            upper.append(f'<th colspan="2" style="padding-bottom:0">{rule}</th>')
        else:
            upper += ["<th></th>"] * len(group)
        lower += [f"<th>{escape(name)}</th>" for name in group]
    rows = "".join(f"<tr>{''.join(row)}</tr>\n" for row in ([upper, lower] if paired else [lower]))
    return f'<thead style="border-bottom:{_THIN_RULE}">{rows}</thead>'
