"""Figures without pyplot's global state, their labels and their one legend."""

import textwrap
from typing import Any, Literal, overload

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from neutrolab.display.layout import SettledLayout


@overload
def figure(
    rows: Literal[1] = 1,
    columns: Literal[1] = 1,
    figsize: tuple[float, float] | None = None,
    *,
    squeeze: Literal[True] = True,
    **options: Any,
) -> tuple[Figure, Axes]: ...
@overload
def figure(
    rows: int = 1, columns: int = 1, figsize: tuple[float, float] | None = None, **options: Any
) -> tuple[Figure, Any]: ...
def figure(
    rows: int = 1, columns: int = 1, figsize: tuple[float, float] | None = None, **options: Any
) -> tuple[Figure, Any]:
    """Return a figure and its axes, as `pyplot.subplots` does but with no global state.

    Parameters
    ----------
    rows, columns : int
        The grid of plots.
    figsize : (float, float), optional
        The width and height in inches. By default they suit the grid and a notebook's width.
    **options
        Passed to `matplotlib.figure.Figure.subplots`, such as ``sharey=True``.

    Returns
    -------
    figure : matplotlib.figure.Figure
        Show it with `Picture`.
    axes : matplotlib.axes.Axes or array of them
        An array if there are several plots.

    Examples
    --------
    >>> made, (left, right) = figure(1, 2, sharey=True)
    >>> len(made.axes)
    2
    """
    figsize = figsize or (6.4 if columns == 1 else 9.0, 0.8 + 2.6 * rows)
    made = Figure(figsize=figsize, dpi=90, layout=SettledLayout(), facecolor="white")
    FigureCanvasAgg(made)
    return made, made.subplots(rows, columns, **options)


def literal(text: object) -> str:
    r"""Return a label that Matplotlib shows as it is, and does not read as mathematics.

    Parameters
    ----------
    text : object
        A name from a user's data, or anything else that `str` takes.

    Returns
    -------
    str
        The text with its dollar signs escaped.

    Examples
    --------
    >>> print(literal("from $5 to $9"))
    from \$5 to \$9
    """
    return str(text).replace("$", r"\$")


def legend_entries(made: Figure) -> dict[str, Artist]:
    """Return one artist for each distinct label in the figure."""
    pairs = (zip(*axes.get_legend_handles_labels(), strict=True) for axes in made.axes)
    return {label: artist for items in pairs for artist, label in items}


def add_legend(made: Figure) -> None:
    """Put one legend under the figure, where it covers no data."""
    made.legends.clear()
    if entries := legend_entries(made):
        labels = [_wrapped(label, int(11 * made.get_figwidth())) for label in entries]
        fit = max(1, int(12 * made.get_figwidth() / (7 + max(map(len, entries)))))
        one_row = sum(7 + len(label) for label in entries) < 13 * made.get_figwidth()
        rows = 1 if one_row else -(-len(entries) // fit)
        # That count of letters is only a first guess, so measure the legend itself.
        for tried in range(rows, len(entries) + 1):
            made.legends.clear()
            columns = -(-len(entries) // tried)
            legend = made.legend(
                entries.values(), labels, loc="outside lower center", ncols=columns
            )
            # Letters are not quite in proportion at another resolution, so leave a margin.
            if legend.get_window_extent().width <= 0.98 * made.bbox.width:
                break


def _wrapped(label: str, letters: int) -> str:
    unbreakable = "$" in label or "\n" in label  # It may be mathematics, or is broken already.
    return label if unbreakable else textwrap.fill(label, max(letters, 1))


def wrap_titles(made: Figure) -> None:
    """Have a title that would run off the canvas go on to another line."""
    for axes in made.axes:
        titles = (x for x in axes.get_children() if isinstance(x, Text) and x not in axes.texts)
        for title in titles:
            # Wrapping is slow, and would break mathematics at its spaces.
            long = title.get_text() and title.get_window_extent().width > 0.8 * axes.bbox.width
            if long and "$" not in title.get_text():
                title.set_wrap(True)
