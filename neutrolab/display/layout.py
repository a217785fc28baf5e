"""A layout whose margins fit the tick labels that are really drawn."""

from typing import Any

from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import LogLocator, MaxNLocator

#: Matplotlib's own bounds on the number of steps between automatic ticks.
_FEWEST, _MOST = 2, 9
#: Holding one axis can unsettle another.
_ROUNDS = 3


class SettledLayout(ConstrainedLayoutEngine):
    """Constrained layout, done again if it has changed the ticks that it measured.

    Automatic ticks depend on the axes' size, and that size on the ticks' labels. The two can
    alternate for ever: a label at the very top takes height, which leaves room for fewer ticks, and
    none at the top. Margins made for 0, 1, ..., 4 are then drawn with 0.0, 0.5, ..., 4.5. So more
    passes would not help, and the number of ticks is held instead.
    """

    def execute(self, fig: Figure) -> Any:
        """Lay the figure out."""
        for _ in range(_ROUNDS):
            grids = super().execute(fig)
            unsettled = [axis for axis in _drawn(fig) if _ticks_changed(axis)]
            if not unsettled:
                break
            for axis in unsettled:
                _hold_ticks(axis)
        return grids


def _drawn(made: Figure) -> list[Axis]:
    """Return each axis that is shown, at the size at which it will be drawn."""
    shown = [axes for axes in made.axes if axes.axison and axes.get_visible()]
    for axes in shown:
        axes.apply_aspect()
    return [axis for axes in shown for axis in (axes.xaxis, axes.yaxis) if axis.get_visible()]


def _ticks_changed(axis: Axis) -> bool:
    measured = [tick.label1.get_text() for tick in axis.majorTicks]
    axis.get_majorticklabels()  # This brings the ticks up to date.
    return measured != [tick.label1.get_text() for tick in axis.majorTicks]


def _hold_ticks(axis: Axis) -> None:
    """Keep the present number of ticks at any size. Their places still follow the limits."""
    steps = min(max(axis.get_tick_space(), _FEWEST), _MOST)
    locator = axis.get_major_locator()
    if isinstance(locator, MaxNLocator):
        locator.set_params(nbins=steps)
    elif isinstance(locator, LogLocator):
        locator.set_params(numticks=steps)
