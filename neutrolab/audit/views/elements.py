"""The pieces of HTML from which the views are built."""

from collections.abc import Iterable, Sequence
from html import escape

from neutrolab.audit.typeset import tex_pieces

LEFT = ' style="text-align:left"'


def protected(inner: str) -> str:
    """Keep a notebook from reading dollar signs in this HTML as mathematics."""
    return f'<div class="mathjax_ignore tex2jax_ignore">{inner}</div>'


def folded(summary: str, inner: str) -> str:
    """Return HTML that opens on a click."""
    return f"<details><summary>{escape(summary)}</summary>{inner}</details>"


def scrolling(inner: str) -> str:
    """Return HTML that scrolls sideways if it is wider than the page."""
    return f'<div style="overflow-x:auto">{inner}</div>'


def formula(text: str) -> str:
    """Return a stored formula typeset, in pieces between which a line may break; or as text."""
    if (pieces := tex_pieces(text)) is None:
        return escape(text)
    sized = (rf"\displaystyle {x}" if r"\frac" in x else x for x in pieces)
    # The braces keep MathJax from breaking a line inside a bracket.
    inner = "&#8203;".join(f"${{{escape(piece)}}}$" for piece in sized)
    # MathJax, and the HTML book, read TeX in an element of this class even where it is protected.
    style = "max-width:42em;overflow-x:auto;padding:3px"
    return f'<div class="mathjax_process" style="{style}">{inner}</div>'


def formulas(texts: dict[str, str]) -> str:
    """Return stored formulas one above another, each under its label. Empty ones are left out."""
    return "".join(f"<div><i>{label}:</i></div>{formula(x)}" for label, x in texts.items() if x)


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a table of text."""
    return table(header, (map(text_cell, row) for row in rows))


def table(header: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    """Return a table with a header of text, and rows of `<td>` elements."""
    head = "".join(f"<th{LEFT}>{escape(title)}</th>" for title in header)
    body = "".join(f"<tr>{''.join(cells)}</tr>\n" for cells in rows)
    style = "table-layout:auto;margin-left:0"
    return f'<table style="{style}"><thead><tr>{head}</tr>\n</thead>{body}</table>'


def text_cell(text: str) -> str:
    """Return a cell of text."""
    return f"<td{LEFT}>{escape(text)}</td>"
