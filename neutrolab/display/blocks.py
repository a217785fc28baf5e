"""Block diagrams, drawn from the system itself."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from neutrolab.display.canvas import FILL, blank, label, name_lines, name_width, require_small, wire
from neutrolab.display.style import COLORS, INK
from neutrolab.errors import InputError
from neutrolab.systems.structures.blocks import Vote
from neutrolab.systems.structures.system import System
from neutrolab.systems.structures.window import Consecutive

#: The room for the bracket over a consecutive system, and for the circle after a vote.
_BRACKET, _VOTER = 0.8, 0.7


class _Size(NamedTuple):
    width: float
    height: float


def draw_blocks(axes: Axes, system: System) -> None:
    """Draw a reliability block diagram. A network inside it is shown as one block.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        Where to draw.
    system : System
        A system of up to 120 blocks, with no not or xor gate.

    Examples
    --------
    >>> from neutrolab.display import figure
    >>> made, axes = figure()
    >>> draw_blocks(axes, nl.series("valve", nl.parallel("pump 1", "pump 2")))
    >>> [text.get_text() for text in axes.texts]
    ['valve', 'pump 1', 'pump 2']
    """
    require_small(system)
    if not system.coherent:
        raise InputError("not and xor gates have no block diagram; use draw_fault_tree")
    _Diagram(axes, system).draw()


class _Diagram:
    """A system's blocks, each placed between a left and a right end, at a height."""

    def __init__(self, axes: Axes, system: System) -> None:
        self._axes, self._system = axes, system
        lines = max(len(name_lines(name)) for name in system.components)
        self._box = _Size(max(1, name_width(system)), 0.3 + 0.28 * lines)
        self._width, height = self._size(system)
        unit = blank(axes, (-0.4, self._width + 0.4), (-height / 2 - 0.1, height / 2 + 0.1))
        self._font = 0.23 * unit

    def draw(self) -> None:
        left, right = -0.2, self._width + 0.2
        self._place(self._system, left, right, 0)
        self._axes.plot([left, right], [0, 0], "o", color=INK)

    def _size(self, item: System | str) -> _Size:
        if not isinstance(item, Vote | Consecutive):
            return _Size(self._box.width + 0.5, self._box.height + 0.25)
        widths, heights = zip(*map(self._size, item.members), strict=True)
        if isinstance(item, Consecutive):
            return _Size(sum(widths), max(heights) + _BRACKET)
        if item.k == len(item.members):
            return _Size(sum(widths), max(heights))
        return _Size(max(widths) + 0.4 + (_VOTER if item.k > 1 else 0), sum(heights))

    def _span(self, item: System | str, left: float, right: float) -> tuple[float, float]:
        """Return where an item starts and stops, when it is centred between two ends."""
        width = self._size(item).width
        return (left + right - width) / 2, (left + right + width) / 2

    def _place(self, item: System | str, left: float, right: float, y: float) -> None:
        if not isinstance(item, Vote | Consecutive):
            self._block(item, left, right, y)
        elif isinstance(item, Consecutive) or item.k == len(item.members):
            self._row(item, left, right, y)
        else:
            self._stack(item, left, right, y)

    def _block(self, item: System | str, left: float, right: float, y: float) -> None:
        start, _ = self._span(item, left, right)
        corner = start + 0.25, y - self._box.height / 2
        wire(self._axes, [left, right], [y, y])
        self._axes.add_patch(Rectangle(corner, *self._box, fc=FILL, ec=COLORS[0], zorder=2))
        label(self._axes, (left + right) / 2, y, "\n".join(name_lines(item)), self._font)

    def _row(self, item: Vote | Consecutive, left: float, right: float, y: float) -> None:
        start, stop = self._span(item, left, right)
        edges = start + np.cumsum([0, *(self._size(x).width for x in item.members)])
        wire(self._axes, [left, start, np.nan, stop, right], [y] * 5)
        for i, member in enumerate(item.members):
            self._place(member, edges[i], edges[i + 1], y)
        if isinstance(item, Consecutive):
            top = y + self._size(item).height / 2 - _BRACKET / 2
            ends = np.repeat([start + 0.15, edges[item.r] - 0.15], 2)
            self._axes.plot(ends, [top - 0.1, top, top, top - 0.1], color=COLORS[1], lw=1.1)
            rule = f"fails if any {item.r} in a row hold {item.k} failures"
            label(self._axes, start + 0.15, top + 0.2, rule, self._font, ha="left")

    def _stack(self, item: Vote, left: float, right: float, y: float) -> None:
        start, stop = self._span(item, left, right)
        heights = [self._size(member).height for member in item.members]
        tops = y + sum(heights) / 2 - np.cumsum([0, *heights])
        levels = (tops[:-1] + tops[1:]) / 2
        left_rail = start + 0.2
        right_rail = stop - 0.2 - (_VOTER if item.k > 1 else 0)
        for member, level in zip(item.members, levels, strict=True):
            self._place(member, left_rail, right_rail, level)
        for rail, end in ((left_rail, left), (right_rail, right)):
            wire(self._axes, [rail, rail, np.nan, rail, end], [levels[0], levels[-1], np.nan, y, y])
        if item.k > 1:
            self._axes.add_patch(Circle((right_rail + 0.5, y), 0.32, fc="white", ec=INK, zorder=2))
            label(self._axes, right_rail + 0.5, y, f"{item.k}/{len(levels)}", self._font)
