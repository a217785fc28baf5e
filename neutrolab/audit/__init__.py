"""Judging printed numbers: verdicts, the ledger, screening and reports."""

from neutrolab.audit.causes import overview, scorecard
from neutrolab.audit.entries import Entry
from neutrolab.audit.ledger import Ledger
from neutrolab.audit.recomputed import Carried, Given, Readings, Simulated, Unknown, carried
from neutrolab.audit.report import write_report
from neutrolab.audit.screening import Described, screen
from neutrolab.audit.screens.findings import Finding, Findings
from neutrolab.audit.slips import Slip, Slips, find_slips
from neutrolab.audit.verdicts import values
from neutrolab.audit.views import Rows, Summary, TableView

__all__ = [
    "Carried",
    "Described",
    "Entry",
    "Finding",
    "Findings",
    "Given",
    "Ledger",
    "Readings",
    "Rows",
    "Simulated",
    "Slip",
    "Slips",
    "Summary",
    "TableView",
    "Unknown",
    "carried",
    "find_slips",
    "overview",
    "scorecard",
    "screen",
    "values",
    "write_report",
]
