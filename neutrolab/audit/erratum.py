"""An erratum: one page, for a paper's authors, on what seems to be wrong and what still holds."""

from html import escape

from neutrolab.audit.ledger import Ledger


def erratum(ledger: Ledger, paper: str) -> str:
    """Return the page, as HTML that needs no script and no network."""
    head = '<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>Erratum</title>\n'
    return f"{head}<h1>Erratum</h1><p>{escape(paper)}</p>\n{ledger.summary()._repr_html_()}\n"
