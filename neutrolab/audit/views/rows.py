"""Entries as a list: where, printed, what the method gives, right, verdict, size and why."""

from collections.abc import Iterable, Iterator
from html import escape

from neutrolab.audit.entries import Entry
from neutrolab.audit.verdicts import joined
from neutrolab.audit.views import elements
from neutrolab.audit.views.elements import (
    LEFT,
    folded,
    formula,
    formulas,
    protected,
    scrolling,
    text_cell,
)
from neutrolab.audit.views.marks import mark, tally, tint, words
from neutrolab.audit.written import listed

_UNFOLDED = 16


class Rows:
    """Some entries of a ledger. They display as a list, folded if long, and can be iterated.

    Attributes
    ----------
    entries : list of Entry
    """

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
                f'<td style="{tint(entry)};text-align:left">{mark(entry)}&nbsp;{words(entry)}</td>',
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
    """Return the faults behind an entry, and its note, which already names any slip."""
    place = f"{entry.item}: {entry.cell}"  # The name of a fault that was given none.
    departures = [x for x in entry._departures if x != place and entry.verdict != "explained"]
    flaws = [f"the method's fault: {x}" for x in entry._flaws if x not in (place, *departures)]
    if entry._departures:
        return joined(*departures, entry.note, *flaws)
    return joined(*flaws, entry.note)


def _value_cells(entry: Entry, columns: list[str]) -> str:
    """Return a number's values side by side. Formulas and claims are wide, so theirs are stacked."""
    if entry.kind == "number":
        values = {
            "printed": entry.printed,
            "the method gives": entry.recomputed,
            "right": listed(entry),
        }
        return "".join(text_cell(values[column]) for column in columns)
    if entry.kind == "formula":
        derived = "" if entry.verdict == "reproduced" else entry.recomputed
        texts = {"Printed": entry.printed, "The method gives": derived, "Right": entry.corrected}
        inner = formulas(texts) if derived or entry.corrected else formula(entry.printed)
    else:
        texts = {"Found": entry.recomputed, "Rightly": entry.corrected}
        inner = escape(entry.printed) + "".join(
            f"<br><i>{label}:</i> {escape(text)}" for label, text in texts.items() if text
        )
    span = f' colspan="{len(columns)}"' if len(columns) > 1 else ""
    return f"<td{span}{LEFT}>{inner}</td>"
