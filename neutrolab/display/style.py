"""The one style that every figure shares."""

import matplotlib as mpl
from matplotlib.rcsetup import cycler

#: Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
INK = "#222222"


def use_style() -> None:
    """Make the workbook's style Matplotlib's default.

    It holds for the figures made afterwards. A `neutrolab.workbook.Chapter` calls it for you.

    Examples
    --------
    >>> with mpl.rc_context():
    ...     use_style()
    ...     print(mpl.rcParams["axes.grid"])
    True
    """
    mpl.rcParams.update(
        {
            "axes.prop_cycle": cycler(color=COLORS),
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.spines.right": False,
            "axes.spines.top": False,
            "axes.titlelocation": "left",
            "axes.titlesize": 10.5,
            "font.size": 10,
            "grid.color": "#e8e8e8",
            "legend.fontsize": 9.5,
            "legend.frameon": False,
            "lines.linewidth": 1.6,
            "lines.markersize": 4.5,
        }
    )
