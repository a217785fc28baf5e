import io
from itertools import combinations
from random import Random

import numpy as np
import pytest
from PIL import Image
from structures import BRIDGE, grid, random_system

import neutrolab as nl
from neutrolab import display as show


def draw(axes, slope, top):
    if slope == 3:
        raise ValueError("<b>no</b> threes")
    show.band(axes, [0, 1], nl.Interval([0, 0], [0, slope]), "band")
    axes.plot([0, 1], [1, slope], label="line")
    axes.set(xlim=(0, 1), ylim=(0, top))
    return f"slope {slope}"


def make(slope=1, top=5):
    return show.Panel(
        draw, slope=show.Slider("slope", 0, 5, slope), top=show.Choice("top", [5, 9], top)
    )


def pixels(panel):
    return np.asarray(Image.open(io.BytesIO(panel._image.value)))


def test_a_repaint_equals_a_fresh_picture_and_touches_no_other_panel():
    moved, other = make(), make()
    before = pixels(other)
    moved.controls["slope"].value = 4
    assert (pixels(moved) == pixels(make(4))).all()
    assert (pixels(moved) != before).any()
    moved.controls["top"].value = 9
    assert (pixels(moved) != pixels(make(4, 9))).mean() < 0.01
    assert (pixels(other) == before).all()


def test_a_bad_value_is_a_message_and_the_panel_recovers():
    panel = make()
    panel.controls["slope"].value = 3
    assert "&lt;b&gt;no&lt;/b&gt; threes" in panel._readout.value
    panel.controls["slope"].value = 2
    assert (panel.message, panel.error) == ("slope 2", None)
    with pytest.raises(ValueError, match="threes"):
        make(3)
    assert {"image/png", "text/plain"} < panel._repr_mimebundle_().keys()


def labels(drawing, system):
    figure, axes = show.figure(figsize=(9, 5))
    drawing(axes, system)
    show.Picture(figure)
    for first, second in combinations(axes.texts, 2):
        assert not first.get_window_extent().overlaps(second.get_window_extent()), (first, second)
    return {text.get_text() for text in axes.texts}


NESTED = nl.series("a", nl.k_out_of_n(2, "b", nl.series("c", "d"), nl.parallel("e", "f")))


@pytest.mark.parametrize(
    ("drawing", "system"),
    [
        (show.draw_blocks, NESTED),
        (show.draw_blocks, nl.parallel("a", nl.consecutive(2, 2, ["b", "c", "d"]))),
        (show.draw_fault_tree, NESTED),
        (show.draw_network, BRIDGE),
        (show.draw_network, nl.network({"a": (1, 2), "b": (1, 2), "c": (2, 2), "d": (3, 4)}, 1, 4)),
    ],
)
def test_every_component_is_labelled_without_overlap(drawing, system):
    assert set(system.components) <= labels(drawing, system)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_any_system_can_be_drawn(seed):
    system = nl.series("first", random_system(Random(seed), depth=1)[0])
    assert "first" in labels(show.draw_blocks, system) & labels(show.draw_fault_tree, system)


def test_names_stay_text_and_size_is_limited():
    assert r"\$\bad{\$" in labels(show.draw_blocks, nl.series(r"$\bad{$"))
    with pytest.raises(nl.LimitError, match="120"):
        labels(show.draw_fault_tree, nl.series(*map(str, range(500))))
    with pytest.raises(nl.LimitError, match="300"):
        labels(show.draw_network, grid(20))


def test_a_still_panel_gives_its_description_settings_and_message(monkeypatch):
    def draw(axes, share, span, law):
        """A line
        that rises.

        More for a programmer.
        """
        return "<b> & $5"

    shown = []
    monkeypatch.setattr(
        "neutrolab.display.panel.display", lambda *x, **about: shown.append((*x, about))
    )
    panel = show.Panel(
        draw,
        share=show.Slider("share α", 0, 1, 0.1, 0.1),
        span=show.Slider("<span>", 0, 9, (2, 5)),
        law=show.Choice("law", {"first": 1, "second": 2}, "second"),
    )
    panel.controls["share"].value = 0.1 + 0.2
    panel._ipython_display_()
    (picture, about), (note, _) = shown
    assert about["metadata"] == {"image/png": {"alt": "A line that rises."}}
    assert "drawn at share α = 0.3; &lt;span&gt; = 2 to 5; law = second." in note["text/html"]
    assert "&lt;b&gt; &amp; $5" in note["text/html"] and "neutrolab lab" in note["text/html"]
    # Each output has a widget, which a live notebook shows in its place.
    assert all("application/vnd.jupyter.widget-view+json" in x for x in (picture, note))
    assert "text/html" not in picture


def test_a_choice_must_start_at_one_of_its_labels():
    with pytest.raises(nl.InputError, match=r"top: 7 is not one of the labels \['5', '9'\]"):
        make(top=7)
