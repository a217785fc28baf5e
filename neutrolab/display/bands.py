"""A curve that is known only within bounds."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from neutrolab.display.style import COLORS
from neutrolab.numbers.interval import Interval


def band(
    axes: Axes,
    x: ArrayLike,
    y: Interval | ArrayLike,
    label: str | None = None,
    color: str = COLORS[0],
    **style: Any,
) -> None:
    """Plot an Interval as a shaded band, and precise values as a line.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        Where to draw.
    x : array_like
        The places along the horizontal axis.
    y : Interval or array_like
        The value at each place. A band leaves out the places at which an end is not finite.
    label : str, optional
        The name in the legend.
    color : str
        The colour of the line, or of the band's edge.
    **style
        Passed to Matplotlib, such as ``linestyle="--"``.

    Examples
    --------
    >>> from neutrolab.display import figure
    >>> times = np.linspace(0, 20, 50)
    >>> made, axes = figure()
    >>> band(axes, times, nl.Weibull(shape=2, scale=nl.Interval(8, 12)).sf(times), "survival")
    """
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
