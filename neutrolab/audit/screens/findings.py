"""What the screen reports."""

from collections import Counter
from typing import NamedTuple

from neutrolab.audit.views import folded, html_table, protected


class Finding(NamedTuple):
    """Something in a table that deserves a second look.

    Attributes
    ----------
    table, cell : str
        Where it is.
    check : str
        The kind of finding, such as "reversed interval".
    message : str
        What was seen, with the printed numbers.
    """

    table: str
    cell: str
    check: str
    message: str


class Findings(list[Finding]):
    """What `screen` returns: a list of `Finding`. A long one displays as counts, and a fold."""

    def _repr_html_(self) -> str:
        if not self:
            return "<p>The screen found nothing.</p>"
        details = html_table(Finding._fields, self)
        if len(self) <= 12:
            return protected(details)
        rows = [
            (check, str(count), ", ".join(dict.fromkeys(x.table for x in self if x.check == check)))
            for check, count in Counter(x.check for x in self).items()
        ]
        summary = html_table(["check", "findings", "in"], rows)
        return protected(summary + folded(f"All {len(self)} findings", details))

    def __repr__(self) -> str:
        return f"<{len(self)} findings: {dict(Counter(x.check for x in self))}>"
