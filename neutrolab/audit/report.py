"""A report for a paper's authors, as one offline HTML file or as Markdown."""

import os
import re
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from neutrolab import output
from neutrolab.audit.ledger import Ledger
from neutrolab.audit.screening import Finding
from neutrolab.audit.verdicts import Entry
from neutrolab.audit.views import html_table, tally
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
_STYLE = (
    "body{font:15px/1.5 sans-serif;max-width:70em;margin:2em auto;padding:0 1em}"
    "table{border-collapse:collapse}td,th{border-bottom:1px solid #ccc;padding:.2em .7em}"
)


def write_report(
    path: str | os.PathLike[str],
    title: str,
    ledger: Ledger | None = None,
    findings: Sequence[Finding] = (),
) -> Path:
    """Write a report, in the format of the suffix (.html or .md), and return where it went.

    A different file at `path` is kept, and the report goes beside it.
    """
    entries = list(ledger or [])
    agreed = [
        x for x in entries if x.verdict in ("reproduced", "consistent") and x.method == "sound"
    ]
    rest = sorted(set(entries) - set(agreed), key={x: i for i, x in enumerate(entries)}.__getitem__)
    sections = [
        ("Found by screening", "These need no model.", Finding._fields, findings),
        ("To look at", _KEY, Entry._fields[:7], [x[:7] for x in rest]),
        ("In agreement", "These need no change.", Entry._fields[:7], [x[:7] for x in agreed]),
    ]
    sections = [section for section in sections if section[3]]
    summary = f"Screening findings: {len(findings)}." + f" Ledger: {tally(entries)}." * bool(
        entries
    )
    suffix = Path(path).suffix.lower()
    if suffix in (".html", ".htm"):
        text = (
            f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
            f"<style>{_STYLE}</style>\n<h1>{escape(title)}</h1><p>{_PREFACE}</p><p>{summary}</p>\n"
        )
        for heading, lead, header, rows in sections:
            text += f"<h2>{heading}</h2><p>{lead}</p>\n{html_table(header, rows)}\n"
    elif suffix == ".md":
        text = f"# {_literal(title)}\n\n{_PREFACE}\n\n{summary}\n"
        for heading, lead, header, rows in sections:
            text += f"\n## {heading}\n\n{lead}\n\n{_line(header)}{'|---' * len(header)}|\n"
            text += "".join(map(_line, rows))
    else:
        raise InputError(f"{path}: a report's name must end in .html or .md")
    return output.save(path, text.encode())


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(map(_literal, cells))} |\n"


def _literal(text: str) -> str:
    escaped = escape(" ".join(text.split()), quote=False)
    return re.sub(r"[\\`*_\[\]|$#~]|:(?=//)|(?<=www)\.", r"\\\g<0>", escaped)
