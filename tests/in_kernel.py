"""Checks that run inside a notebook's kernel, once all its cells have."""

import itertools
import random
import zlib

import canvas
import numpy as np

import neutrolab as nl
from neutrolab.display import Panel, Picture

#: Each panel and picture, and what was cut off when it was first drawn.
MADE = {}


def watch(patch=setattr):
    """Keep every panel and picture that the notebook goes on to make."""
    canvas.watch(patch)
    for kind in (Panel, Picture):

        def recording(self, *args, original=kind.__init__, **kwargs):
            original(self, *args, **kwargs)
            MADE[self] = canvas.cut_off(self.figure)

        patch(kind, "__init__", recording)


def positions(widget):
    if hasattr(widget, "options"):
        return [value for _, value in widget.options]
    steps = np.linspace(widget.min, widget.max, round((widget.max - widget.min) / widget.step) + 1)
    steps = [type(widget.min)(x) for x in steps]
    if isinstance(widget.value, tuple):
        return [(x, y) for i, x in enumerate(steps) for y in (steps[i], steps[-1])]
    return steps


def corners(controls):
    """Return each way to put every control at an end; or 16 of the ways, if there are more."""
    ends = [(positions(widget)[0], positions(widget)[-1]) for widget in controls]
    every = list(itertools.product(*ends))
    return every if len(every) <= 16 else random.Random(0).sample(every, 16)


def sweep(panel):
    """Visit every position of each control, and then the corners of them all."""
    controls = list(panel.controls.values())
    # Every position is drawn and painted. No browser is there to be sent a PNG of it.
    panel._send = lambda: None
    for widget in (*controls, panel._readout):
        widget.close()
    for widget in controls:
        widget.unobserve(panel._update, "value")

    def visit(values):
        for widget, value in zip(controls, values, strict=True):
            widget.value = value
        panel._update()
        # The one setting that sliders allow but no system has, which must come as a message.
        if panel.values.get("k", 0) > panel.values.get("r", 0):
            assert isinstance(panel.error, nl.InputError)
            assert "failures k" in panel.message
        else:
            assert panel.error is None, (panel.values, panel.message)
            assert "nan" not in panel.message, panel.values
        cut_off = canvas.cut_off(panel.figure)
        assert not cut_off, f"{panel.draw.__name__} at {panel.values} cuts off {cut_off}"
        return panel.message, zlib.crc32(panel.figure.canvas.buffer_rgba())

    start = [widget.value for widget in controls]
    for i, (name, widget) in enumerate(panel.controls.items()):
        seen = {visit([*start[:i], x, *start[i + 1 :]]) for x in positions(widget)}
        assert len(seen) > 1, f"the control {name} changes nothing"
    for corner in corners(controls):
        visit(corner)
    visit(start)
    for widget in controls:
        widget.observe(panel._update, "value")


def check_all():
    assert any(isinstance(item, Panel) for item in MADE)
    for item, cut_off in MADE.items():
        name = item.draw.__name__ if isinstance(item, Panel) else item.description
        assert not cut_off, f"{name} cuts off {cut_off}"
        plots = [axes for axes in item.figure.axes if axes.axison]
        assert all(axes.get_xlabel() for axes in plots), name
        assert not plots or plots[0].get_ylabel(), name
        assert all(axes.has_data() for axes in item.figure.axes), name
        if isinstance(item, Panel):
            sweep(item)
