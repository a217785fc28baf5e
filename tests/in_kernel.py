"""Checks that run inside a notebook's kernel, once all its cells have."""

import random

import numpy as np

import neutrolab as nl
from neutrolab.display import Panel, Picture

MADE = []


def watch():
    """Keep every panel and picture that the notebook goes on to make."""
    for kind in (Panel, Picture):

        def recording(self, *args, original=kind.__init__, **kwargs):
            original(self, *args, **kwargs)
            MADE.append(self)

        kind.__init__ = recording


def positions(widget):
    if hasattr(widget, "options"):
        return [value for _, value in widget.options]
    steps = np.linspace(widget.min, widget.max, round((widget.max - widget.min) / widget.step) + 1)
    steps = [type(widget.min)(x) for x in steps]
    if isinstance(widget.value, tuple):
        return [(x, y) for i, x in enumerate(steps) for y in (steps[i], steps[-1])]
    return steps


def sweep(panel):
    """Visit every position of each control, and then random corners of them all."""
    rng, start = random.Random(0), panel.values

    def check():
        # The one setting that sliders allow but no system has, which must come as a message.
        if panel.values.get("k", 0) > panel.values.get("r", 0):
            assert isinstance(panel.error, nl.InputError)
            assert "failures k" in panel.message
        else:
            assert panel.error is None, (panel.values, panel.message)
            assert "nan" not in panel.message, panel.values

    for name, widget in panel.controls.items():
        seen = set()
        for value in positions(widget):
            widget.value = value
            check()
            seen.add((repr(panel), panel._image.value))
        widget.value = start[name]
        assert len(seen) > 1, f"the control {name} changes nothing"
    for _ in range(30):
        widget = rng.choice(list(panel.controls.values()))
        widget.value = rng.choice([positions(widget)[0], positions(widget)[-1]])
        check()


def check_all():
    assert any(isinstance(item, Panel) for item in MADE)
    for item in MADE:
        plots = [axes for axes in item.figure.axes if axes.axison]
        assert all(axes.get_xlabel() for axes in plots), item
        assert not plots or plots[0].get_ylabel(), item
        assert all(axes.has_data() for axes in item.figure.axes), item
        if isinstance(item, Panel):
            sweep(item)
