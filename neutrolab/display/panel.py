"""A slider panel that repaints only what moved."""

import base64
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import ipywidgets as widgets
import numpy as np
from PIL import Image

from neutrolab.display.plots import add_legend, figure, legend_entries, summary
from neutrolab.errors import InputError


@dataclass(frozen=True)
class Slider:
    """A number from `lowest` to `highest`. A pair for `value` gives a slider with two handles."""

    label: str
    lowest: float
    highest: float
    value: Any
    step: float = 1

    def _widget(self) -> Any:
        if not self.lowest <= np.min(self.value) <= np.max(self.value) <= self.highest:
            raise InputError(
                f"{self.label}: {self.value} is outside {self.lowest} to {self.highest}"
            )
        whole = all(isinstance(x, int) for x in (self.lowest, self.highest, self.step))
        kind = f"{'Int' if whole else 'Float'}{'Range' * isinstance(self.value, tuple)}Slider"
        style = (
            "d" if whole else f".{len(np.format_float_positional(self.step).partition('.')[2])}f"
        )
        return getattr(widgets, kind)(
            value=self.value,
            min=self.lowest,
            max=self.highest,
            step=self.step,
            readout_format=style,
        )


@dataclass(frozen=True)
class Choice:
    """One of several `options`: a list, or a mapping from labels to values."""

    label: str
    options: Sequence[Any] | Mapping[str, Any]
    #: The label chosen at first; by default the first.
    value: Any = None

    def _widget(self) -> Any:
        given = self.options
        options = dict(given) if isinstance(given, Mapping) else {str(x): x for x in given}
        index = 0 if self.value is None else list(options).index(str(self.value))
        if sum(len(label) + 4 for label in options) > 32:
            return widgets.Dropdown(options=list(options.items()), index=index)
        buttons = widgets.ToggleButtons(options=list(options.items()), index=index)
        buttons.style.button_width = "auto"
        return buttons


def _labelled(widget: Any, label: str) -> Any:
    if isinstance(widget, widgets.ToggleButtons):  # Its own label would stand above it.
        side = widgets.Label(label, layout={"width": "130px", "justify_content": "flex-end"})
        return widgets.HBox([side, widget], layout={"width": "424px"})
    widget.description, widget.style.description_width = label, "130px"
    widget.layout.width = "420px"
    return widget


class Panel:
    """A figure under sliders. `draw(axes, **values)` plots, and may return a line of text.

    Only new artists are painted, over a kept background. Limits that `draw` does not set stay
    as they were in the first frame; changing a limit, label or legend costs one full redraw.
    If `draw` raises, the plot is left empty and the error is shown as a message.
    Saved without its widget, the panel still shows a picture.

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
        #: The widgets, by the name of the argument that each feeds.
        self.controls = {name: control._widget() for name, control in controls.items()}
        #: What `draw` last returned, or the text of the `error` that it last raised.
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
            rows.append(_labelled(widget, control.label))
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
            for _, artist in artists:
                artist.set(animated=True, in_layout=False)
            canvas.draw()
            self._frame, self._background = frame, canvas.copy_from_bbox(self.figure.bbox)
            for axes in self.figure.axes:
                axes.set_autoscale_on(False)
        canvas.restore_region(self._background)
        for axes, artist in artists:
            axes.draw_artist(artist)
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
