"""A finished figure: its files, its description in words, and the numbers that stand for it."""

import base64
import io
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure

from neutrolab.display.figures import add_legend, legend_entries, wrap_titles
from neutrolab.errors import InputError

#: For each format, the metadata that would otherwise hold a date or a version.
_NO_STAMPS: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "pdf": {"Creator": None, "Producer": None, "CreationDate": None},
    "svg": {"Creator": None, "Date": None},
}
_MOST_NAMED = 12


class Picture:
    """A finished figure: it displays as a PNG, with a legend of its labelled artists.

    Parameters
    ----------
    made : matplotlib.figure.Figure
        The figure, with everything drawn.
    description : str, optional
        A sentence or two of plain text on what it shows. By default one is built from its titles,
        axis labels and legend.

    Attributes
    ----------
    figure : matplotlib.figure.Figure
    png : bytes
        The picture as it is displayed.
    description : str
        Its alternative text, and its caption in the HTML book.

    Examples
    --------
    >>> from neutrolab.display import figure
    >>> made, axes = figure()
    >>> _ = axes.plot([0, 10], [1, 0.4], label="pump")
    >>> _ = axes.set(xlabel="time", ylabel="reliability")
    >>> Picture(made).description
    'A plot of reliability against time. Legend: pump.'
    """

    def __init__(self, made: Figure, description: str = "") -> None:
        if not made.legends and not any(axes.get_legend() for axes in made.axes):
            add_legend(made)
        wrap_titles(made)
        self.figure, self.png = made, _saved(made, "png")
        self.description = " ".join(description.split()) or described(made)

    def encoded(self, format: str) -> bytes:
        """Return the picture as a file, with the same bytes on every run.

        Parameters
        ----------
        format : {"png", "pdf", "svg"}

        Returns
        -------
        bytes

        Examples
        --------
        >>> Picture(Figure()).encoded("pdf")[:4]
        b'%PDF'
        """
        if format not in _NO_STAMPS:
            raise InputError(f"a picture's format is png, pdf or svg, not {format!r:.60}")
        return self.png if format == "png" else _saved(self.figure, format)

    def __repr__(self) -> str:
        return f"<Picture: {summary(self.figure)}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png).decode(), "text/plain": repr(self)}
        width = round(90 * self.figure.get_figwidth())
        return data, {"image/png": {"width": width, "alt": self.description}}


def _saved(made: Figure, format: str) -> bytes:
    buffer = io.BytesIO()
    # Unsalted, an SVG's ids are random. Publishers refuse the default Type 3 fonts of a PDF.
    with rc_context({"svg.hashsalt": "neutrolab", "pdf.fonttype": 42}):
        made.savefig(buffer, format=format, dpi=110, metadata=_NO_STAMPS[format])
    return buffer.getvalue()


def summary(made: Figure) -> str:
    """Return a line of key numbers, so that a text comparison notices when the data change."""
    parts = []
    for axes in made.axes:
        points = [np.asarray(line.get_xydata()) for line in axes.lines]
        points += [
            x.get_patch_transform().transform(x.get_path().vertices)
            for x in axes.patches
            if axes.axison
        ]
        points += [
            np.asarray(x.get_offsets()) for x in axes.collections if isinstance(x, PathCollection)
        ]
        data = np.abs(np.concatenate([np.empty((0, 2)), *points]))
        x, y = np.where(np.isfinite(data), data, 0).sum(axis=0)
        parts.append(f"{len(data)} points, Σ|x| {x:.5g}, Σ|y| {y:.5g}, {len(axes.texts)} texts")
    return "; ".join(parts)


def described(made: Figure) -> str:
    """Return what a figure's own titles, labels and legend say of it."""
    titles_by_subject: dict[str, list[str]] = {}
    for axes in made.axes:
        title = " ".join(axes.get_title(side) for side in ("left", "center", "right"))
        titles_by_subject.setdefault(_subject(axes), []).append(title)
    sentences = [made.get_suptitle()]
    for subject, titles in titles_by_subject.items():
        sentences.append(": ".join(filter(None, [subject, _listed(titles)])))
    if legend := _listed(legend_entries(made)):
        sentences.append(f"Legend: {legend}")
    text = " ".join(f"{x.rstrip('.')}." for x in sentences if x)
    return " ".join(text.replace(r"\$", "$").split())


def _subject(axes: Axes) -> str:
    if not axes.axison:
        labels = _listed((text.get_text() for text in axes.texts), ", ")
        return f"A diagram labelled {labels}" if labels else "A diagram"
    siblings = axes.get_shared_y_axes().get_siblings(axes)
    ylabel = axes.get_ylabel() or _listed(x.get_ylabel() for x in siblings)
    quantities = " against ".join(filter(None, [ylabel, axes.get_xlabel()]))
    return f"A plot of {quantities}" if quantities else "A plot"


def _listed(texts: Iterable[str], separator: str = "; ") -> str:
    distinct = list(dict.fromkeys(filter(None, map(str.strip, texts))))
    more = len(distinct) - _MOST_NAMED
    return separator.join(distinct[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
