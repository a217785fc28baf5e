"""Catching text that leaves its figure's canvas, as the figure is drawn."""

from weakref import WeakKeyDictionary

from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text

_CUT_OFF = WeakKeyDictionary()


def watch(patch=setattr):
    """Measure each text and legend that is drawn from now on. Hidden tick labels never are."""
    draw_figure, draw_text, draw_legend = Figure.draw, Text.draw, Legend.draw

    def figure(self, renderer):
        _CUT_OFF.pop(self, None)
        draw_figure(self, renderer)

    def text(self, renderer):
        draw_text(self, renderer)
        clipped = self.get_clip_on() and self.get_clip_box() is not None
        if self.get_visible() and self.get_text().strip() and not clipped:
            _measure(self.figure, Text.get_window_extent(self, renderer), self.get_text())

    def legend(self, renderer):
        draw_legend(self, renderer)
        if self.get_visible():
            _measure(self.figure, self.get_window_extent(renderer), "the legend")

    patch(Figure, "draw", figure)
    patch(Text, "draw", text)
    patch(Legend, "draw", legend)


def _measure(figure, box, name):
    whole = figure.figure  # Itself, unless it is a subfigure.
    if min(*box.min, *(whole.bbox.max - box.max)) < -0.5:  # In pixels.
        _CUT_OFF.setdefault(whole, set()).add(name)


def cut_off(figure):
    """Return what has left the canvas since the figure was last drawn whole, or last asked about."""
    return sorted(_CUT_OFF.pop(figure, ()))
