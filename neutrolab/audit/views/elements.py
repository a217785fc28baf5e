"""The pieces of HTML from which the views are built."""

from collections.abc import Iterable, Sequence
from html import escape

from neutrolab.audit.typeset import tex_pieces

#: The class of an element whose text is TeX between dollar signs, within `protected` HTML.
MATH_CLASS = "mathjax_process"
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
    inner = " ".join(f"${escape(piece)}$" for piece in sized)
    style = "max-width:36em;overflow-x:auto;padding:3px"
    return f'<div class="{MATH_CLASS}" style="{style}">{inner}</div>'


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
