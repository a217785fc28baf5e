"""What the drawings of systems share: a bare canvas, wires, and labels in any script."""

import textwrap
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from numpy.typing import ArrayLike

from neutrolab.display.figures import literal
from neutrolab.display.style import INK
from neutrolab.errors import LimitError
from neutrolab.systems.structures.system import System

MAX_DRAWN = 120
FILL = "#e3f0f8"


def blank(axes: Axes, x: tuple[float, float], y: tuple[float, float]) -> float:
    """Turn the axes into a bare canvas, and return about how many points one unit spans."""
    axes.set(xlim=x, ylim=y, aspect="equal")
    axes.set_axis_off()
    rows, columns = axes.get_subplotspec().get_geometry()[:2]  # type: ignore[union-attr]
    width, height = np.array(axes.figure.bbox.size) / axes.figure.dpi * 72 / (columns, rows)
    return 0.9 * min(width / (x[1] - x[0]), height / (y[1] - y[0]))


def require_small(system: System) -> None:
    """Refuse a system with too many blocks to draw."""
    pending: list[Any] = [system]
    for item in pending:
        pending += getattr(item, "members", ())
        if len(pending) > MAX_DRAWN:
            raise LimitError(f"a drawing holds up to {MAX_DRAWN} blocks; draw one of .members")


def name_lines(item: System | str) -> list[str]:
    """Return the name of a component, or of a system drawn as one block, in up to three lines."""
    name = item if isinstance(item, str) else "subsystem"
    return textwrap.wrap(name, 12, max_lines=3, placeholder="…") or [""]


def name_width(system: System) -> float:
    """Return about how many units the widest line of a component's name spans."""
    return 0.17 * max(len(line) for name in system.components for line in name_lines(name))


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


def wire(axes: Axes, x: ArrayLike, y: ArrayLike) -> None:
    """Draw a line behind the shapes. It is broken at each NaN."""
    axes.plot(x, y, color=INK, lw=1.1, zorder=1)
