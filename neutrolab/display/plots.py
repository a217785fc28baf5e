"""Figures, and the few plots that several notebooks share."""

import base64
import io
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from neutrolab.display.style import COLORS
from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.fuzzy import CutAt, Cuts
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.reciprocal import Reciprocal
from neutrolab.numbers.trapezoid import LEVELS, Membership, Trapezoid, corners

#: The scorecard's columns that are plotted, with the colour and the hatching of each.
_VERDICT_BARS = {
    "reproduced, right": ("#7fceb9", ""),
    "reproduced, not right": ("#d5eee6", "///"),
    "consistent": ("#aad9f4", "..."),
    "explained": ("#f7e27e", "\\\\\\"),
    "differs": ("#eaae7f", "xxx"),
    "unchecked": ("#dddddd", "---"),
}
#: For each format, the metadata that would otherwise hold a date or a version.
_NO_STAMPS: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "pdf": {"Creator": None, "Producer": None, "CreationDate": None},
    "svg": {"Creator": None, "Date": None},
}


def figure(
    rows: int = 1, columns: int = 1, figsize: tuple[float, float] | None = None, **options: Any
) -> tuple[Figure, Any]:
    """Return a figure and its axes, as `pyplot.subplots` does but with no global state."""
    figsize = figsize or (6.4 if columns == 1 else 9.0, 0.8 + 2.6 * rows)
    made = Figure(figsize=figsize, dpi=90, layout="constrained", facecolor="white")
    FigureCanvasAgg(made)
    return made, made.subplots(rows, columns, **options)


def literal(text: Any) -> str:
    """Return a label that Matplotlib shows as it is, and does not read as mathematics."""
    return str(text).replace("$", r"\$")


def band(
    axes: Axes, x: Real, y: Any, label: str | None = None, color: str = COLORS[0], **style: Any
) -> None:
    """Plot an Interval as a shaded band, and precise values as a line."""
    if not isinstance(y, Interval):
        axes.plot(x, y, color=color, label=label, **style)
        return
    x, lower, upper = np.broadcast_arrays(x, y.lower, y.upper)
    shown = np.isfinite(lower) & np.isfinite(upper)
    outline = np.r_[np.c_[x, lower][shown], np.c_[x, upper][shown][::-1]]
    patch = Polygon(outline, facecolor=to_rgba(color, 0.25), edgecolor=color, label=label, **style)
    # add_patch would walk the outline in Python, which is too slow for a slider.
    axes.add_artist(patch)
    axes.update_datalim(outline)
    if axes.get_autoscalex_on() or axes.get_autoscaley_on():
        axes.autoscale_view()


def plot_memberships(
    axes: Axes,
    number: Trapezoid | CutAt,
    margin: float = 0.15,
    *,
    indeterminacy: CutAt | None = None,
    falsity: CutAt | None = None,
) -> None:
    """Plot the memberships of a Trapezoid, or of a result that is known through its cuts.

    Parameters
    ----------
    axes : matplotlib Axes
    number : Trapezoid or function
        A Trapezoid has all three memberships drawn. A function from alpha to a cut has its
        truth drawn, up to the last level at which the cut is not empty.
    margin : float
        How far to go past the support on each side, as a share of its width.
    indeterminacy, falsity : function, optional
        Beside a function of alpha: the functions from beta and from gamma to a cut.

    Examples
    --------
    >>> parts = dict.fromkeys("ab", nl.Trapezoid(0.7, 0.8, 0.9, 1, truth=0.8, falsity=0.1))
    >>> system = nl.series("a", "b")
    >>> _, axes = figure()
    >>> plot_memberships(
    ...     axes,
    ...     lambda alpha: system.reliability(parts, alpha=alpha),
    ...     falsity=lambda gamma: system.reliability(parts, gamma=gamma),
    ... )
    """
    if not isinstance(number, Trapezoid):
        curves = _curves_of_cuts([number, indeterminacy, falsity], margin)
    elif indeterminacy is None and falsity is None:
        curves = _curves_of_trapezoid(number, margin)
    else:
        raise InputError("a Trapezoid has its own indeterminacy and falsity; leave those out")
    for name, color, dashes in zip(Membership._fields, COLORS, ("-", "--", ":"), strict=False):
        if name in curves:
            axes.plot(*curves[name], dashes, color=color, label=name)
    axes.set(ylim=(-0.04, 1.04), ylabel="membership")


def _curves_of_trapezoid(number: Trapezoid, margin: float) -> dict[str, tuple[Array, Array]]:
    bends = np.concatenate(list(dict.fromkeys(corners(number))))
    lower, upper = number.cut()
    pad = margin * (upper - lower) or 1
    x = np.sort(np.r_[lower - pad, bends - 1e-9 * pad, bends + 1e-9 * pad, upper + pad])
    if isinstance(number, Reciprocal):  # Its sides are curved.
        x = np.union1d(x, np.geomspace(lower, upper, 200))
    return {name: (x, y) for name, y in number.membership(x)._asdict().items()}


def _curves_of_cuts(functions: list[CutAt | None], margin: float) -> dict[str, tuple[Array, Array]]:
    given = zip(Membership._fields, functions, LEVELS, strict=True)
    memberships = {name: Cuts(f, level) for name, f, level in given if f is not None}
    if any(cuts.support.ndim > 1 for cuts in memberships.values()):
        raise InputError("the cuts are arrays; plot the result for one time, or one case, at once")
    supports = np.array([cuts.support for cuts in memberships.values()])
    pad = margin * (np.ptp(supports) or abs(supports.max())) or 1
    curves = {}
    for name, cuts in memberships.items():
        heights = np.linspace(0, cuts.height, 33)
        lower, upper = np.transpose([cuts.at(height) for height in heights])
        x = np.r_[supports.min() - pad, lower, upper[::-1], supports.max() + pad]
        curves[name] = x, cuts.level(np.r_[0, heights, heights[::-1], 0])
    return curves


def plot_scorecard(axes: Axes, scores: Any) -> None:
    """Plot the shares of the verdicts in a table from `neutrolab.audit.scorecard`."""
    names = [f"{literal(name)}\n{count} entries" for name, count in scores["entries"].items()]
    left = np.zeros(len(scores))
    for verdict, (color, hatch) in _VERDICT_BARS.items():
        share = 100 * scores[verdict].to_numpy() / scores["entries"].to_numpy()
        axes.barh(
            names, share, left=left, color=color, hatch=hatch, label=verdict, ec="#777", lw=0.5
        )
        for i in np.flatnonzero(share > 3).tolist():
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            count = str(scores[verdict].iloc[i])
            axes.text(left[i] + share[i] / 2, i, count, ha="center", va="center", size=9, bbox=box)
        left += share
    axes.set(
        xlim=(0, 100), ylim=(len(scores) - 0.5, -0.5), xlabel="share of entries (%)", ylabel="paper"
    )
    axes.grid(False)


def legend_entries(made: Figure) -> dict[str, Any]:
    """Return one artist for each distinct label in the figure."""
    pairs = (zip(*axes.get_legend_handles_labels(), strict=True) for axes in made.axes)
    return {label: artist for items in pairs for artist, label in items}


def add_legend(made: Figure) -> None:
    """Put one legend under the figure, where it covers no data."""
    made.legends.clear()
    if entries := legend_entries(made):
        fit = max(1, int(12 * made.get_figwidth() / (7 + max(map(len, entries)))))
        one_row = sum(7 + len(label) for label in entries) < 13 * made.get_figwidth()
        rows = 1 if one_row else -(-len(entries) // fit)
        # That count of letters is only a first guess, so measure the legend itself.
        for tried in range(rows, len(entries) + 1):
            made.legends.clear()
            columns = -(-len(entries) // tried)
            legend = made.legend(
                entries.values(), entries, loc="outside lower center", ncols=columns
            )
            if legend.get_window_extent().width <= made.bbox.width:
                break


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


def _saved(made: Figure, format: str) -> bytes:
    buffer = io.BytesIO()
    # Unsalted, an SVG's ids are random. Publishers refuse the default Type 3 fonts of a PDF.
    with rc_context({"svg.hashsalt": "neutrolab", "pdf.fonttype": 42}):
        made.savefig(buffer, format=format, dpi=110, metadata=_NO_STAMPS[format])
    return buffer.getvalue()


class Picture:
    """A finished figure: it displays as a PNG, with a legend of its labelled artists."""

    def __init__(self, made: Figure, description: str = "") -> None:
        if not made.legends and not any(axes.get_legend() for axes in made.axes):
            add_legend(made)
        self.figure, self.png = made, _saved(made, "png")
        self.description = " ".join(description.split())

    def encoded(self, format: str) -> bytes:
        """Return the picture as a "png", "pdf" or "svg" file, with the same bytes on every run."""
        if format not in _NO_STAMPS:
            raise InputError(f"a picture's format is png, pdf or svg, not {format!r:.60}")
        return self.png if format == "png" else _saved(self.figure, format)

    def __repr__(self) -> str:
        return f"<Picture: {summary(self.figure)}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png).decode(), "text/plain": repr(self)}
        width = round(90 * self.figure.get_figwidth())
        return data, {"image/png": {"width": width, "alt": self.description}}
