"""The plot of each paper's shares of the verdicts."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from neutrolab.display.figures import literal

if TYPE_CHECKING:
    import pandas as pd

#: The scorecard's columns that are plotted, with the colour and the hatching of each.
_VERDICT_BARS = {
    "reproduced, right": ("#7fceb9", ""),
    "reproduced, not right": ("#d5eee6", "///"),
    "consistent": ("#aad9f4", "..."),
    "explained": ("#f7e27e", "\\\\\\"),
    "differs": ("#eaae7f", "xxx"),
    "unchecked": ("#dddddd", "---"),
}


def plot_scorecard(axes: Axes, scores: "pd.DataFrame") -> None:
    """Plot the shares of the verdicts, as one bar for each paper.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        Where to draw.
    scores : pandas.DataFrame
        A table from `neutrolab.audit.scorecard`.

    Examples
    --------
    >>> from neutrolab.audit import Ledger, scorecard
    >>> from neutrolab.display import figure
    >>> ledger = Ledger()
    >>> _ = ledger.number("Table 1", "R", "0.67", 2 / 3)
    >>> made, axes = figure()
    >>> plot_scorecard(axes, scorecard({"a paper": ledger}))
    """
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
