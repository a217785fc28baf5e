"""Ledger entries as HTML. All text is escaped, and a verdict is never shown by colour alone.

JupyterLab strips style sheets and MathML from a notebook that it does not trust. So styles are
inline, tints are translucent to suit either theme, and formulas are TeX.
"""

from neutrolab.audit.views.elements import folded, html_table, protected
from neutrolab.audit.views.marks import tally
from neutrolab.audit.views.rows import Rows
from neutrolab.audit.views.summary import Summary
from neutrolab.audit.views.table import TableView

__all__ = ["Rows", "Summary", "TableView", "folded", "html_table", "protected", "tally"]
