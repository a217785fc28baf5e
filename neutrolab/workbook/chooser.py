"""Several views, of which the reader chooses one. It needs no kernel and no script."""

import zlib
from collections.abc import Mapping
from html import escape
from typing import TYPE_CHECKING, Protocol

from neutrolab.audit.views.elements import protected, scrolling
from neutrolab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


class _View(Protocol):
    def _repr_html_(self) -> str: ...


class Chooser:
    """Show the first of several views, and the title of each of the rest, which opens on a click.

    It works in a notebook that has not been run, and in the HTML book. Opening one view closes
    the last, except in a notebook that JupyterLab does not yet trust.

    Parameters
    ----------
    views : mapping
        From each title to a view of a ledger, or to a DataFrame, which is shown whole.

    Examples
    --------
    >>> from neutrolab.audit import Ledger
    >>> ledger = Ledger()
    >>> first = ledger.number("Table 1", "R", "0.67", 2 / 3)
    >>> second = ledger.number("Table 2", "R", "0.50", 1 / 4)
    >>> print(Chooser({"At t = 7": first, "At t = 9": second}))  # doctest: +ELLIPSIS
    <a choice of 2, checksum ...>
    At t = 7: <1 entry: 1 reproduced>
    At t = 9: <1 entry: 1 differs>
    """

    def __init__(self, views: Mapping[str, "_View | pd.DataFrame"]) -> None:
        if not isinstance(views, Mapping) or not views:
            raise InputError("give Chooser a dict from each title to its view or DataFrame")
        self._choices = [(str(title), *_forms(title, view)) for title, view in views.items()]
        self._checksum = f"{zlib.crc32(repr(self._choices).encode()):08x}"

    def __repr__(self) -> str:
        lines = (f"{title}: {text}" for title, text, _ in self._choices)
        return "\n".join([f"<a choice of {len(self._choices)}, checksum {self._checksum}>", *lines])

    def _repr_html_(self) -> str:
        # A browser keeps at most one open among the <details> of one name.
        return protected(
            "".join(
                f'<details name="choice-{self._checksum}"{"" if i else " open"}>'
                f'<summary style="cursor:pointer;padding:3px 0">{escape(title)}</summary>'
                f'<div style="padding:4px 0 8px 1em">{html}</div></details>\n'
                for i, (title, _, html) in enumerate(self._choices)
            )
        )


def _forms(title: str, view: object) -> tuple[str, str]:
    """Return a view as one line of text, and as HTML."""
    import pandas as pd

    if isinstance(view, pd.DataFrame):
        with pd.option_context("display.max_seq_items", None):
            html = view.to_html(border=0).replace("<table", '<table style="margin-left:0"', 1)
        return f"<{len(view)} rows × {len(view.columns)} columns>", scrolling(html)
    if not hasattr(view, "_repr_html_"):
        raise InputError(f"{title}: give a ledger's view or a DataFrame, not {view!r:.60}")
    return repr(view).partition("\n")[0], view._repr_html_()
