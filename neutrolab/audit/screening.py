"""Checks on printed tables that need no model of what the paper did."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from neutrolab.audit.digits import is_unread
from neutrolab.audit.screens import limits, repeats, trends
from neutrolab.audit.screens.described import Described
from neutrolab.audit.screens.findings import Finding, Findings
from neutrolab.audit.screens.ranks import has_orderings, ranks
from neutrolab.audit.screens.tracks import Sheet
from neutrolab.errors import InputError


def screen(*tables: Described) -> Findings:
    """Return what looks wrong within each table and between them. No finding is a proof.

    Cells that could not be read as numbers were not checked, and each column of them is a finding.

    Parameters
    ----------
    *tables : Described
        Each table, with what it holds.

    Returns
    -------
    Findings
        A list of `Finding`, to display or to pass to `write_report`.

    Examples
    --------
    >>> table = nl.read_printed("t  R\\n7  (0.29, 0.21)")
    >>> screen(Described("Table 1", table, holds="reliability", rows="time"))
    <1 findings: {'reversed interval': 1}>
    """
    if not all(isinstance(table, Described) for table in tables):
        raise InputError("wrap each table as Described(name, table, holds=...)")
    sheets, findings = list(map(Sheet, tables)), Findings()
    for sheet in sheets:
        for check in (
            _unread,
            limits.ranges,
            limits.intervals,
            limits.tuples,
            trends.down,
            trends.across,
            ranks,
            repeats.stray_cells,
        ):
            findings.extend(check(sheet))
    for first, second in combinations(sheets, 2):
        findings.extend(repeats.copies(first, second))
    timed = sorted((x.series, x.time, i) for i, x in enumerate(tables) if x.time is not None)
    for (series, time, i), (next_series, next_time, j) in pairwise(timed):
        if series == next_series and time < next_time:
            findings.extend(trends.between(sheets[i], sheets[j]))
    return findings


def _unread(sheet: Sheet) -> Iterator[Finding]:
    for i, label in enumerate(sheet.labels):
        if sheet.about.rows and i not in sheet.positions:
            message = (
                f"the label is no {sheet.about.rows}, so the row was not set beside the others"
            )
            yield Finding(sheet.name, label, "not read", message)
    for name, texts in sheet.texts.items():
        rows = [i for i, text in enumerate(texts) if i not in sheet.cells[name] and is_unread(text)]
        if rows and not has_orderings(sheet, name):
            message = (
                f"{len(rows)} of its {len(texts)} cells could not be read as numbers, and went "
                f"unchecked; the first is {texts[rows[0]]!r:.60} at {sheet.labels[rows[0]]}"
            )
            yield Finding(sheet.name, name, "not read", message)
