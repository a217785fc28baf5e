"""Entries as a list: where, printed, what the method gives, right, verdict, size and why."""

from collections.abc import Iterable, Iterator
from html import escape

from neutrolab.audit.entries import Entry
from neutrolab.audit.verdicts import joined
from neutrolab.audit.views import elements
from neutrolab.audit.views.elements import LEFT, folded, formula, protected, scrolling, text_cell
from neutrolab.audit.views.marks import mark, tally, tint

_UNFOLDED = 16


class Rows:
    """Entries, shown as a list; a long one is folded."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.entries = list(entries)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __repr__(self) -> str:
        return f"<{tally(self.entries)}>"

    def table(self) -> str:
        """Return the entries as one unfolded HTML table, without columns that are empty."""
        numbers = [entry for entry in self if entry.kind == "number"]
        values = ["printed"]
        if any(entry.recomputed for entry in numbers):
            values.append("the method gives")
        if any(entry.causes for entry in numbers):
            values.append("right")
        texts = {"size": [entry.size for entry in self], "why": list(map(why, self))}
        texts = {title: column for title, column in texts.items() if any(column)}
        rows = (
            [
                text_cell(f"{entry.item}: {entry.cell}"),
                _value_cells(entry, values),
                f'<td style="{tint(entry)};text-align:left">{mark(entry)}&nbsp;{entry.verdict}</td>',
                *(text_cell(column[i]) for column in texts.values()),
            ]
            for i, entry in enumerate(self)
        )
        return elements.table(["where", *values, "verdict", *texts], rows)

    def _repr_html_(self) -> str:
        html = scrolling(self.table())
        long = len(self.entries) > _UNFOLDED
        return protected(folded(tally(self.entries), html) if long else html)


def why(entry: Entry) -> str:
    """Return an entry's note, and the names of any faults that the note leaves out."""
    said = f"{entry.item}: {entry.cell}", entry.note
    departures, flaws = (
        joined(*(name for name in names if name != said[0] and name not in said[1]))
        for names in (entry._departures, entry._flaws)
    )
    return joined(departures, entry.note, flaws and f"in the method: {flaws}")


def labelled(lines: dict[str, str]) -> str:
    """Return pieces of HTML one above another, each after its label. Empty ones are left out."""
    return "".join(
        f'<div style="display:flex;align-items:baseline"><i style="min-width:8.5em">{label}</i>'
        f"{html}</div>"
        for label, html in lines.items()
        if html
    )


def _value_cells(entry: Entry, columns: list[str]) -> str:
    """Return a number's values side by side. Formulas and claims are wide, so theirs are stacked."""
    if entry.kind == "number":
        right = {"sound": entry.recomputed, "wrong": entry.corrected, "void": "none"}[entry.method]
        values = {"printed": entry.printed, "the method gives": entry.recomputed, "right": right}
        return "".join(text_cell(values[column]) for column in columns)
    if entry.kind == "formula":
        derived = "" if entry.verdict == "reproduced" else entry.recomputed
        texts = {"printed": entry.printed, "the method gives": derived, "right": entry.corrected}
        lines = {label: formula(text) for label, text in texts.items() if text}
        inner = labelled(lines) if len(lines) > 1 else "".join(lines.values())
    else:
        texts = {"Found": entry.recomputed, "Rightly": entry.corrected}
        inner = escape(entry.printed) + "".join(
            f"<br><i>{label}:</i> {escape(text)}" for label, text in texts.items() if text
        )
    span = f' colspan="{len(columns)}"' if len(columns) > 1 else ""
    return f"<td{span}{LEFT}>{inner}</td>"
