"""Fault trees, drawn from the system itself."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon

from neutrolab.display.canvas import FILL, blank, label, name_lines, name_width, require_small, wire
from neutrolab.display.style import COLORS, INK
from neutrolab.numbers.arrays import Array
from neutrolab.systems.structures.blocks import Parity, Vote
from neutrolab.systems.structures.system import System

#: From a gate down to its inputs.
_STEP = 1.1


def draw_fault_tree(axes: Axes, system: System, top: str = "system fails") -> None:
    """Draw the fault tree of a system: series is an OR gate, and parallel an AND gate.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        Where to draw.
    system : System
        A system of up to 120 gates and events.
    top : str
        The name of the top event.

    Examples
    --------
    >>> from neutrolab.display import figure
    >>> made, axes = figure()
    >>> draw_fault_tree(axes, nl.parallel("pump 1", "pump 2"), top="no flow")
    >>> [text.get_text() for text in axes.texts]
    ['pump 1', 'pump 2', 'AND', 'no flow']
    """
    require_small(system)
    pitch = max(1.3, name_width(system))
    leaves, depth = _extent(system)
    font = 0.25 * blank(axes, (-0.3, leaves * pitch + 0.3), (-_STEP * depth - 1.2, 1.3))

    def place(item: System | str, left: float, y: float) -> float:
        """Draw an item with all that is below it, and return where its output is."""
        if not isinstance(item, Vote | Parity):
            x = left + pitch / 2
            axes.add_patch(Circle((x, y), 0.2, fc=FILL, ec=COLORS[0], zorder=2))
            label(axes, x, y - 0.3, "\n".join(name_lines(item)), font, va="top")
            return x
        inputs, passed = [], 0
        for member in item.members:
            inputs.append(place(member, left + pitch * passed, y - _STEP))
            passed += _extent(member)[0]
        x, halfway = (inputs[0] + inputs[-1]) / 2, y - _STEP / 2
        for below in inputs:
            wire(axes, [x, x, below, below], [y, halfway, halfway, y - _STEP])
        name = _gate_name(item)
        axes.add_patch(Polygon(_outline(name) + np.array([x, y]), fc="white", ec=INK, zorder=2))
        label(axes, x, y - 0.03, name, 0.9 * font)
        return x

    x = place(system, 0, 0)
    wire(axes, [x, x], [0, 0.8])
    label(axes, x, 0.85, top, font, bbox={"fc": "#fbe3d3", "ec": COLORS[1]}, wrap=True)


def _extent(item: System | str) -> tuple[int, int]:
    """Return the number of events below an item, and of levels."""
    if not isinstance(item, Vote | Parity):
        return 1, 0
    leaves, depths = zip(*map(_extent, item.members), strict=True)
    return sum(leaves), 1 + max(depths)


def _gate_name(gate: Vote | Parity) -> str:
    count = len(gate.members)
    if isinstance(gate, Parity):
        if not gate.negated:
            return "XOR"
        return "NOT" if count == 1 else "XNOR"
    if gate.k == count:
        return "OR"
    return "AND" if gate.k == 1 else f"≥{count - gate.k + 1} of {count}"


def _outline(name: str) -> Array:
    """Return the corners of a gate's symbol, about the origin."""
    arc = np.linspace(-1, 1, 21)
    if name == "AND":
        dome = np.c_[0.42 * arc, 0.42 * np.sqrt(1 - arc**2) - 0.12]
        return np.r_[dome, [[0.42, -0.3], [-0.42, -0.3]]]
    if name == "OR":
        point = np.c_[0.44 * arc, 0.36 - 0.66 * (0.25 * abs(arc) + 0.75 * abs(arc) ** 4)]
        hollow = np.c_[-0.44 * arc, -0.18 - 0.12 * arc**2]
        return np.r_[point, hollow]
    return np.array([[-0.6, 0.25], [0.6, 0.25], [0.6, -0.25], [-0.6, -0.25]])
