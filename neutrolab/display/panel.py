"""A slider panel that repaints only what moved."""

import base64
import inspect
import io
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as widgets
import numpy as np
from IPython.display import display
from PIL import Image

from neutrolab.display.controls import Choice, Slider, labelled
from neutrolab.display.figures import add_legend, figure, legend_entries, wrap_titles
from neutrolab.display.picture import described, summary


class Panel:
    """A figure under sliders, which is drawn again whenever one moves.

    Only new artists are painted, over a kept background. Limits that `draw` does not set stay
    as they were in the first frame; changing a limit, label or legend costs one full redraw.
    If `draw` raises, the plot is left empty and the error is shown as a message.
    Saved without its widget, the panel shows a still picture, and says at which settings.

    Parameters
    ----------
    draw : function
        ``draw(axes, **values)`` plots, and may return a line of text to show beneath. The first
        paragraph of its docstring describes the still picture.
    figsize : (float, float), optional
        The width and height in inches.
    **controls : Slider or Choice
        One for each further argument of `draw`, by that argument's name.

    Attributes
    ----------
    controls : dict
        The widgets, by the name of the argument that each feeds.
    message : str
        What `draw` last returned, or the text of the error that it last raised.
    error : Exception or None
        That error.
    figure : matplotlib.figure.Figure
    widget : ipywidgets.VBox
        The live panel, to place among other widgets.

    Examples
    --------
    >>> def draw(axes, slope):
    ...     axes.plot([0, 1], [0, slope])
    ...     return f"slope {slope}"
    >>> panel = Panel(draw, slope=Slider("slope", 0, 5, 2))
    >>> panel.controls["slope"].value = 3
    >>> panel.message
    'slope 3'
    """

    def __init__(
        self,
        draw: Callable[..., str | None],
        /,
        *,
        figsize: tuple[float, float] | None = None,
        **controls: Slider | Choice,
    ) -> None:
        self.draw = draw
        self.figure, self._axes = figure(figsize=figsize)
        self._given = controls
        self.controls = {name: control._widget() for name, control in controls.items()}
        self.message = ""
        self.error: Exception | None = None
        self._frame: Any = None
        self._background: Any = None
        self._image = widgets.Image(
            format="png", layout={"max_width": "100%", "align_self": "flex-start"}
        )
        self._readout = widgets.HTML(layout={"min_height": "2.2em"})
        rows = []
        for control, widget in zip(controls.values(), self.controls.values(), strict=True):
            widget.observe(self._update, "value")
            rows.append(labelled(widget, control.label))
        self._update()
        if self.error:
            raise self.error
        knobs = widgets.Box(rows, layout={"flex_flow": "row wrap"})
        self.widget = widgets.VBox([knobs, self._image, self._readout])
        self.widget.add_class("neutrolab-panel")

    @property
    def values(self) -> dict[str, Any]:
        """The controls' present values."""
        # A browser adds steps in floating point, and can pass the end of a range by a hair.
        return {
            name: round(x.value, 10) if isinstance(x.value, float) else x.value
            for name, x in self.controls.items()
        }

    def _update(self, _: Any = None) -> None:
        self._clear()
        try:
            self.message, self.error = self.draw(self._axes, **self.values) or "", None
            self._paint()
        except Exception as error:  # A callback's traceback would go unseen, to the log.
            kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
            self.message, self.error = f"Nothing to show: {kind}{error}", error
            self._clear()
            self._paint()
        self._send()
        style = ' style="color:#b34700"' if self.error else ""
        self._readout.value = f'<span class="mathjax_ignore"{style}>{escape(self.message)}</span>'

    def _artists(self) -> list[tuple[Any, Any]]:
        return [
            (axes, artist)
            for axes in self.figure.axes
            for group in (
                axes.images,
                axes.collections,
                axes.patches,
                axes.lines,
                axes.texts,
                axes.artists,
            )
            for artist in group
        ]

    def _clear(self) -> None:
        for _, artist in self._artists():
            artist.remove()
        for axes in self.figure.axes:
            axes.containers.clear()
            axes.set_prop_cycle(None)

    def _paint(self) -> None:
        canvas: Any = self.figure.canvas
        artists = sorted(self._artists(), key=lambda pair: pair[1].get_zorder())
        frame = (
            [
                (
                    x.get_xlim(),
                    x.get_ylim(),
                    x.get_xlabel(),
                    x.get_ylabel(),
                    x.get_title("left"),
                    x.get_title(),
                )
                for x in self.figure.axes
            ],
            list(legend_entries(self.figure)),
        )
        if frame != self._frame:
            add_legend(self.figure)
            wrap_titles(self.figure)
            for _, artist in artists:
                artist.set(animated=True, in_layout=False)
            canvas.draw()
            self._frame, self._background = frame, canvas.copy_from_bbox(self.figure.bbox)
            for axes in self.figure.axes:
                axes.set_autoscale_on(False)
        canvas.restore_region(self._background)
        for axes, artist in artists:
            axes.draw_artist(artist)

    def _send(self) -> None:
        canvas: Any = self.figure.canvas
        buffer = io.BytesIO()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        image.save(buffer, "png", compress_level=1)
        self._image.value = buffer.getvalue()

    def __repr__(self) -> str:
        return f"<Panel: {self.message} [{summary(self.figure)}]>"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        still = {
            "image/png": base64.b64encode(self._image.value).decode(),
            "text/plain": repr(self),
        }
        return self.widget._repr_mimebundle_(**options) | still

    def _ipython_display_(self) -> None:
        # A front end shows one form of each output, and prefers a widget. So the still picture's
        # note is a second output, which an empty widget hides for as long as the panel is live.
        # In one HTML output with the picture, it would have nbval compare the picture's bytes.
        about = {"image/png": {"alt": self._description()}}
        display(self._repr_mimebundle_(), metadata=about, raw=True)
        display(widgets.Box()._repr_mimebundle_() | self._note(), raw=True)

    def _description(self) -> str:
        docstring = inspect.getdoc(self.draw) if inspect.isroutine(self.draw) else None
        return " ".join((docstring or "").partition("\n\n")[0].split()) or described(self.figure)

    def _note(self) -> dict[str, str]:
        """Return what stands under the still picture, as text and as HTML."""
        settings = "; ".join(
            f"{control.label} = {control._setting(self.controls[name])}"
            for name, control in self._given.items()
        )
        when = f", drawn at {settings}" if settings else ""
        message = f"<p>{escape(self.message)}</p>" if self.message else ""
        html = (
            f'<div class="mathjax_ignore tex2jax_ignore">{message}'
            '<p style="border-left:3px solid #56B4E9;padding-left:0.7em">'
            f"<b>A still picture</b>{escape(when)}. To move the controls, open the workbook with "
            "<code>neutrolab lab</code> and run this notebook.</p></div>"
        )
        return {"text/html": html, "text/plain": f"A still picture{when}."}
