"""The controls of a panel: their widgets, and their settings in words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets
import numpy as np

from neutrolab.errors import InputError


@dataclass(frozen=True)
class Slider:
    """A control of a `Panel` that gives a number, or a pair of numbers.

    Parameters
    ----------
    label : str
        The words beside it.
    lowest, highest : float
        Its ends. It gives integers if these and `step` are all integers.
    value : float or (float, float)
        Where it starts. A pair gives a slider with two handles.
    step : float
        The distance between its positions.

    Examples
    --------
    >>> level = Slider("level α", 0, 1, value=0.3, step=0.05)
    >>> shapes = Slider("shape", 0.5, 4, value=(1, 2), step=0.1)
    """

    label: str
    lowest: float
    highest: float
    value: float | tuple[float, float]
    step: float = 1

    def _widget(self) -> widgets.ValueWidget:
        if not self.lowest <= np.min(self.value) <= np.max(self.value) <= self.highest:
            raise InputError(
                f"{self.label}: {self.value} is outside {self.lowest} to {self.highest}"
            )
        two_handles = isinstance(self.value, tuple)
        if all(isinstance(x, int) for x in (self.lowest, self.highest, self.step)):
            kind = widgets.IntRangeSlider if two_handles else widgets.IntSlider
            readout = "d"
        else:
            kind = widgets.FloatRangeSlider if two_handles else widgets.FloatSlider
            decimals = np.format_float_positional(self.step).partition(".")[2]
            readout = f".{len(decimals)}f"
        return kind(
            value=self.value,
            min=self.lowest,
            max=self.highest,
            step=self.step,
            readout_format=readout,
        )

    def _setting(self, widget: widgets.ValueWidget) -> str:
        return " to ".join(f"{x:.10g}" for x in np.atleast_1d(widget.value))


@dataclass(frozen=True)
class Choice:
    """A control of a `Panel` that gives one of several options, by buttons or from a menu.

    Parameters
    ----------
    label : str
        The words beside it.
    options : sequence or mapping
        The values, each labelled by its `str`; or a mapping from labels to values.
    value : optional
        The label chosen at first; by default the first.

    Examples
    --------
    >>> law = Choice("law", {"Weibull": nl.Weibull, "Pareto": nl.Pareto}, value="Pareto")
    """

    label: str
    options: Sequence[Any] | Mapping[str, Any]
    value: object = None

    def _widget(self) -> widgets.ValueWidget:
        given = self.options
        options = dict(given) if isinstance(given, Mapping) else {str(x): x for x in given}
        labels = list(options)
        if not labels or (self.value is not None and str(self.value) not in labels):
            raise InputError(f"{self.label}: {self.value!r:.60} is not one of the labels {labels}")
        index = 0 if self.value is None else labels.index(str(self.value))
        if sum(len(label) + 4 for label in labels) > 32:
            return widgets.Dropdown(options=list(options.items()), index=index)
        buttons = widgets.ToggleButtons(options=list(options.items()), index=index)
        buttons.style.button_width = "auto"
        return buttons

    def _setting(self, widget: widgets.ValueWidget) -> str:
        return str(widget.label)


def labelled(widget: widgets.ValueWidget, label: str) -> widgets.Widget:
    """Return a control's widget with its label on the left."""
    if isinstance(widget, widgets.ToggleButtons):  # Its own label would stand above it.
        side = widgets.Label(label, layout={"width": "130px", "justify_content": "flex-end"})
        return widgets.HBox([side, widget], layout={"width": "424px"})
    widget.description, widget.style.description_width = label, "130px"
    widget.layout.width = "420px"
    return widget
