"""Judging printed numbers: verdicts, the ledger, screening and reports."""

from neutrolab.audit.ledger import Ledger, scorecard
from neutrolab.audit.report import write_report
from neutrolab.audit.screening import Described, screen
from neutrolab.audit.verdicts import Simulated, Unknown, carried, values

__all__ = [
    "Described",
    "Ledger",
    "Simulated",
    "Unknown",
    "carried",
    "scorecard",
    "screen",
    "values",
    "write_report",
]
