"""A report for a paper's authors, as one offline HTML file or as Markdown."""

import os
import re
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from neutrolab import output
from neutrolab.audit.causes import Cause, Conclusion, causes, conclusions, headline
from neutrolab.audit.document import mathml, page
from neutrolab.audit.entries import Entry
from neutrolab.audit.ledger import Ledger
from neutrolab.audit.screening import Finding
from neutrolab.audit.views import elements, tally
from neutrolab.errors import InputError

_PREFACE = (
    "This report compares printed values with a recomputation. A difference may come from the "
    "manuscript, from our copy of it, or from our reading of its method."
)
_KEY = (
    "Reproduced: the stated method gives the printed digits. Consistent: within sampling error. "
    "Explained: a named slip gives them. Differs: none of these. Unchecked: something needed is "
    "not stated. A corrected value is given only where the method itself seems to be wrong."
)
_CAUSES = (
    "Each fault stands once, however many entries it reaches, with one entry that shows it. An "
    "entry with two faults counts under each."
)


class _Formula(str):
    """A field that HTML shows typeset."""


class _Section(NamedTuple):
    heading: str
    lead: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def write_report(
    path: str | os.PathLike[str],
    title: str,
    ledger: Ledger | None = None,
    findings: Sequence[Finding] = (),
) -> Path:
    """Write a report, in the format of the suffix (.html or .md), and return where it went.

    It gives the causes first, then the conclusions, the screen's findings and every entry.

    Parameters
    ----------
    path : path
        A different file there is kept, and the report goes beside it.
    title : str
    ledger : Ledger, optional
        In HTML its formulas are typeset.
    findings : sequence, optional
        What `screen` returned.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> import tempfile
    >>> ledger = Ledger()
    >>> _ = ledger.number("Table 1", "R", "0.099", 0.99)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_report(f"{folder}/notes.html", "Notes on the manuscript", ledger).name
    'notes.html'
    """
    entries = list(ledger or [])
    summary = f"Screening findings: {len(findings)}."
    if entries:
        summary = f"{headline(entries)}. {summary} Ledger: {tally(entries)}."
    sections = _sections(entries, findings)
    suffix = Path(path).suffix.lower()
    if suffix in (".html", ".htm"):
        text = _html(title, summary, sections)
    elif suffix == ".md":
        text = _markdown(title, summary, sections)
    else:
        raise InputError(f"{path}: a report's name must end in .html or .md")
    return output.save(path, text.encode())


def _sections(entries: list[Entry], findings: Sequence[Finding]) -> list[_Section]:
    """Return the sections that have anything to show."""
    faults = [list(map(str, cause)) for cause in causes(entries)]
    outcomes = conclusions(entries)
    doubtful = [_row(x) for x in entries if x.causes or x.verdict == "unchecked"]
    agreed = [[*_fields(x), x.note] for x in entries if not x.causes and x.verdict != "unchecked"]
    header = ("item", "cell", "printed", "recomputed", "corrected", "verdict")
    every = [
        _Section("Causes", _CAUSES, Cause._fields, faults),
        _Section("Conclusions", "As the right values bear on them.", Conclusion._fields, outcomes),
        _Section("Found by screening", "These need no model.", Finding._fields, findings),
        _Section("To look at", _KEY, (*header, "size", "cause", "note"), doubtful),
        _Section("In agreement", "These need no change.", (*header, "note"), agreed),
    ]
    return [section for section in every if section.rows]


def _html(title: str, summary: str, sections: list[_Section]) -> str:
    body = f"<p>{_PREFACE}</p><p>{summary}</p>\n"
    for heading, lead, header, rows in sections:
        table = elements.table(header, (map(_html_cell, row) for row in rows))
        body += f"<h2>{heading}</h2><p>{lead}</p>\n{table}\n"
    return page(title, body)


def _markdown(title: str, summary: str, sections: list[_Section]) -> str:
    text = f"# {_literal(title)}\n\n{_PREFACE}\n\n{summary}\n"
    for heading, lead, header, rows in sections:
        text += f"\n## {heading}\n\n{lead}\n\n{_line(header)}{'|---' * len(header)}|\n"
        text += "".join(map(_line, rows))
    return text


def _fields(entry: Entry) -> list[str]:
    values = [entry.printed, entry.recomputed, entry.corrected]
    if entry.kind == "formula" and entry.verdict != "unchecked":
        values = list(map(_Formula, values))
    return [entry.item, entry.cell, *values, entry.verdict]


def _row(entry: Entry) -> list[str]:
    return [*_fields(entry), entry.size, "; ".join(entry.causes), entry.note]


def _html_cell(text: str) -> str:
    return f"<td>{mathml(text) if isinstance(text, _Formula) else escape(text)}</td>"


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(map(_literal, cells))} |\n"


def _literal(text: str) -> str:
    escaped = escape(" ".join(text.split()), quote=False)
    return re.sub(r"[\\`*_\[\]|$#~]|:(?=//)|(?<=www)\.", r"\\\g<0>", escaped)
