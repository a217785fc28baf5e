"""A ledger in brief: its causes, its conclusions, and last its counts."""

from collections.abc import Iterable
from html import escape

from neutrolab.audit.causes import Cause, Conclusion, causes, conclusions, example, headline
from neutrolab.audit.entries import Entry
from neutrolab.audit.views.elements import (
    LEFT,
    formulas,
    html_table,
    protected,
    scrolling,
    table,
    text_cell,
)
from neutrolab.audit.views.marks import tally


class Summary:
    """What `Ledger.summary` returns. It displays the causes, the conclusions and the counts."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._entries = list(entries)

    def __repr__(self) -> str:
        return f"<{headline(self._entries)}>"

    def _repr_html_(self) -> str:
        text = f"<p><b>{headline(self._entries)}.</b></p>"
        if found := causes(self._entries):
            text += scrolling(table(Cause._fields, map(self._cells, found)))
        if outcomes := conclusions(self._entries):
            text += html_table(Conclusion._fields, outcomes)
        return protected(f"{text}<p>{tally(self._entries)}.</p>")

    def _cells(self, cause: Cause) -> list[str]:
        shown = escape(cause.example)
        entry = example(self._entries, cause.cause)
        if entry.kind == "formula":
            if cause.cause in entry._departures:
                texts = {"Printed": entry.printed, "The method gives": entry.recomputed}
            else:
                texts = {"The method gives": entry.recomputed, "Right": entry.corrected}
            shown += formulas(texts)
        before = map(text_cell, (cause.cause, str(cause.entries), cause.where))
        return [*before, f"<td{LEFT}>{shown}</td>", text_cell(cause.size)]
