"""Block diagrams and fault trees, drawn from the system itself."""

import textwrap
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.patches import Circle, Polygon, Rectangle

from neutrolab.display.figures import literal
from neutrolab.display.style import COLORS, INK
from neutrolab.errors import InputError, LimitError
from neutrolab.systems.structures.blocks import Parity, Vote
from neutrolab.systems.structures.system import System
from neutrolab.systems.structures.window import Consecutive

MAX_DRAWN = 120
_FILL = "#e3f0f8"


def blank(axes: Axes, x: tuple[float, float], y: tuple[float, float]) -> float:
    """Turn the axes into a bare canvas, and return about how many points one unit spans."""
    axes.set(xlim=x, ylim=y, aspect="equal")
    axes.set_axis_off()
    rows, columns = axes.get_subplotspec().get_geometry()[:2]  # type: ignore[union-attr]
    width, height = np.array(axes.figure.bbox.size) / axes.figure.dpi * 72 / (columns, rows)
    return 0.9 * min(width / (x[1] - x[0]), height / (y[1] - y[0]))


def _require_small(system: System) -> None:
    pending: list[Any] = [system]
    for item in pending:
        pending += getattr(item, "members", ())
        if len(pending) > MAX_DRAWN:
            raise LimitError(f"a drawing holds up to {MAX_DRAWN} blocks; draw one of .members")


def _lines(name: str) -> list[str]:
    return textwrap.wrap(name, 12, max_lines=3, placeholder="…") or [""]


def label(axes: Axes, x: float, y: float, text: str, size: float, **style: Any) -> None:
    """Write a user's text, centred unless told otherwise."""
    options: dict[str, Any] = {"ha": "center", "va": "center", "usetex": False} | style
    preferred = options.get("family", rcParams["font.family"][0])
    if others := _fonts_for(str(text), preferred):
        options |= {"family": [preferred, *others], "weight": "normal"}
    axes.text(x, y, literal(text), size=min(size, 11), **options)


@lru_cache(maxsize=1024)
def _fonts_for(text: str, preferred: str) -> list[str]:
    """Return installed fonts that hold the letters of `text` which the preferred one lacks."""
    missing = {x for x in text if not x.isascii()}
    missing -= _letters(findfont(FontProperties(family=[preferred])))
    fonts = []
    for font in fontManager.ttflist if missing else ():
        # Matplotlib's Last Resort font holds only a box for every letter.
        usable = (font.style, font.weight) == ("normal", 400) and "Last Resort" not in font.name
        if missing and usable and (found := missing & _letters(font.fname)):
            fonts.append(font.name)
            missing -= found
    return fonts


@lru_cache(maxsize=8)
def _letters(path: str) -> set[str]:
    try:
        return set(map(chr, get_font(path).get_charmap()))
    except (OSError, RuntimeError):  # Matplotlib's list of fonts can outlive a file.
        return set()


def _wire(axes: Axes, x: Any, y: Any) -> None:
    axes.plot(x, y, color=INK, lw=1.1, zorder=1)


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
    _require_small(system)
    if not system.coherent:
        raise InputError("not and xor gates have no block diagram; use draw_fault_tree")
    letters = max(len(line) for name in system.components for line in _lines(name))
    box = _Size(max(1, 0.17 * letters), 0.3 + 0.28 * max(len(_lines(x)) for x in system.components))

    def is_row(item: Any) -> bool:
        return isinstance(item, Consecutive) or item.k == len(item.members)

    def size(item: Any) -> _Size:
        if not isinstance(item, Vote | Consecutive):
            return _Size(box.width + 0.5, box.height + 0.25)
        widths, heights = zip(*map(size, item.members), strict=True)
        if is_row(item):
            return _Size(sum(widths), max(heights) + 0.8 * isinstance(item, Consecutive))
        return _Size(max(widths) + 0.4 + 0.7 * (item.k > 1), sum(heights))

    def place(item: Any, left: float, right: float, y: float) -> None:
        own = size(item)
        start, stop = (left + right - own.width) / 2, (left + right + own.width) / 2
        if not isinstance(item, Vote | Consecutive):
            _wire(axes, [left, right], [y, y])
            axes.add_patch(
                Rectangle(
                    (start + 0.25, y - box.height / 2), *box, fc=_FILL, ec=COLORS[0], zorder=2
                )
            )
            name = item if isinstance(item, str) else "subsystem"
            label(axes, (left + right) / 2, y, "\n".join(_lines(name)), font)
        elif is_row(item):
            edges = start + np.cumsum([0, *(size(x).width for x in item.members)])
            _wire(axes, [left, start, np.nan, stop, right], [y] * 5)
            for member, a, b in zip(item.members, edges, edges[1:], strict=False):
                place(member, a, b, y)
            if isinstance(item, Consecutive):
                top = y + own.height / 2 - 0.4
                ends = np.repeat([start + 0.15, edges[item.r] - 0.15], 2)
                axes.plot(ends, [top - 0.1, top, top, top - 0.1], color=COLORS[1], lw=1.1)
                rule = f"fails if any {item.r} in a row hold {item.k} failures"
                label(axes, start + 0.15, top + 0.2, rule, font, ha="left")
        else:
            tops = y + own.height / 2 - np.cumsum([0, *(size(x).height for x in item.members)])
            levels, a, b = (tops[:-1] + tops[1:]) / 2, start + 0.2, stop - 0.2 - 0.7 * (item.k > 1)
            for member, level in zip(item.members, levels, strict=True):
                place(member, a, b, level)
            for rail, end in ((a, left), (b, right)):
                _wire(axes, [rail, rail, np.nan, rail, end], [levels[0], levels[-1], np.nan, y, y])
            if item.k > 1:
                axes.add_patch(Circle((b + 0.5, y), 0.32, fc="white", ec=INK, zorder=2))
                label(axes, b + 0.5, y, f"{item.k}/{len(levels)}", font)

    width, height = size(system)
    font = 0.23 * blank(axes, (-0.4, width + 0.4), (-height / 2 - 0.1, height / 2 + 0.1))
    place(system, -0.2, width + 0.2, 0)
    axes.plot([-0.2, width + 0.2], [0, 0], "o", color=INK)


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
    _require_small(system)
    arc = np.linspace(-1, 1, 21)
    dome = np.c_[0.42 * arc, 0.42 * np.sqrt(1 - arc**2) - 0.12]
    shapes = {
        "AND": np.r_[dome, [[0.42, -0.3], [-0.42, -0.3]]],
        "OR": np.r_[
            np.c_[0.44 * arc, 0.36 - 0.66 * (0.25 * abs(arc) + 0.75 * abs(arc) ** 4)],
            np.c_[-0.44 * arc, -0.18 - 0.12 * arc**2],
        ],
    }
    plain = np.array([[-0.6, 0.25], [0.6, 0.25], [0.6, -0.25], [-0.6, -0.25]])

    def gate(item: Any) -> str | None:
        count = len(getattr(item, "members", ()))
        if isinstance(item, Vote):
            return {1: "AND", count: "OR"}.get(item.k, f"≥{count - item.k + 1} of {count}")
        if isinstance(item, Parity):
            return ("NOT" if count == 1 else "XNOR") if item.negated else "XOR"
        return None

    def extent(item: Any) -> tuple[int, int]:
        if not gate(item):
            return 1, 0
        leaves, depths = zip(*map(extent, item.members), strict=True)
        return sum(leaves), 1 + max(depths)

    def place(item: Any, left: float, y: float) -> float:
        if not (kind := gate(item)):
            x, name = left + pitch / 2, item if isinstance(item, str) else "subsystem"
            axes.add_patch(Circle((x, y), 0.2, fc=_FILL, ec=COLORS[0], zorder=2))
            label(axes, x, y - 0.3, "\n".join(_lines(name)), font, va="top")
            return x
        lefts = left + pitch * np.cumsum([0, *(extent(member)[0] for member in item.members)])
        xs = [place(member, at, y - 1.1) for member, at in zip(item.members, lefts, strict=False)]
        x = (xs[0] + xs[-1]) / 2
        for below in xs:
            _wire(axes, [x, x, below, below], [y, y - 0.55, y - 0.55, y - 1.1])
        axes.add_patch(
            Polygon(shapes.get(kind, plain) + np.array([x, y]), fc="white", ec=INK, zorder=2)
        )
        label(axes, x, y - 0.03, kind, 0.9 * font)
        return x

    pitch = max(1.3, 0.17 * max(len(line) for name in system.components for line in _lines(name)))
    leaves, depth = extent(system)
    font = 0.25 * blank(axes, (-0.3, leaves * pitch + 0.3), (-1.1 * depth - 1.2, 1.3))
    x = place(system, 0, 0)
    _wire(axes, [x, x], [0, 0.8])
    label(axes, x, 0.85, top, font, bbox={"fc": "#fbe3d3", "ec": COLORS[1]}, wrap=True)
