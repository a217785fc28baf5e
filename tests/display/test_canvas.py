"""Text stays on the canvas, and the check of that which the notebooks get can fail."""

import in_kernel
import matplotlib
import pytest

import neutrolab as nl
from neutrolab import display as show

LONG = "the reliability of the second cooling pump after its overhaul, " * 2


@pytest.fixture(autouse=True)
def made(monkeypatch):
    monkeypatch.setattr(in_kernel, "MADE", {})
    in_kernel.watch(monkeypatch.setattr)
    return in_kernel.MADE


def line(axes):
    axes.plot([0, 1], [0, 1], label="line")
    axes.set(xlabel="x", ylabel="y")


@pytest.mark.parametrize(
    ("spoil", "lost"),
    [
        (lambda axes: axes.set_title("W" * 80), "W" * 80),
        (lambda axes: axes.set_ylabel(LONG), LONG),
        (lambda axes: axes.set_xticks([0.5], ["W" * 80], in_layout=False), "W" * 80),
        (lambda axes: axes.figure.legend(axes.lines, [LONG], loc="lower center"), "the legend"),
        (lambda axes: axes.annotate("far", (1, 1), (1.5, 1), in_layout=False), "far"),
    ],
    ids=["title", "label", "tick", "legend", "annotation"],
)
@pytest.mark.filterwarnings("ignore:constrained_layout not applied")
@pytest.mark.slow
def test_each_kind_of_text_is_caught(made, spoil, lost):
    figure, axes = show.figure()
    line(axes)
    spoil(axes)
    assert lost in made[show.Picture(figure)]


def test_text_that_is_not_drawn_passes(made):
    figure, axes = show.figure()
    line(axes)
    axes.set_xticks([0, 1, 50])
    axes.set_xlim(0, 1)
    axes.annotate("its point is out of view", (50, 1))
    axes.text(50, 1, "hidden", visible=False)
    assert made[show.Picture(figure)] == []


@pytest.mark.parametrize(("far", "where"), [(1.2, "'a': 2, 'b': 2"), (3, "'a': 1, 'b': 0")])
def test_a_panel_is_caught_at_one_position_or_only_at_a_corner(far, where):
    def draw(axes, a, b):
        line(axes)
        axes.text(far * (a + b) / 4 + (far == 3 and a == 1), 0.5, "note")

    show.Panel(draw, a=show.Slider("a", 0, 2, 0), b=show.Slider("b", 0, 2, 0))
    with pytest.raises(AssertionError, match=rf"draw at .{where}. cuts off \['note'\]"):
        in_kernel.check_all()


def long_title_and_legend(axes):
    for label in (LONG, *(f"law number {i}, fitted" for i in range(7))):
        axes.plot([0, 1], label=label)
    axes.set_title(LONG, loc="left")


NAME = "northern pumping station"


@pytest.mark.parametrize(
    "draw",
    [
        long_title_and_legend,
        lambda axes: show.draw_network(
            axes, nl.network({"a": (NAME, 1), "b": (1, "z" + NAME)}, NAME, "z" + NAME)
        ),
        lambda axes: show.draw_blocks(axes, nl.consecutive(2, 2, ["a", "b"])),
        lambda axes: show.draw_fault_tree(axes, nl.series("a", nl.parallel(*"bcdefgh")), LONG),
    ],
    ids=["plot", "network", "blocks", "tree"],
)
@pytest.mark.slow
def test_long_words_are_kept_on_the_canvas(made, draw):
    figure, axes = show.figure()
    draw(axes)
    show.Picture(figure)
    show.Panel(draw)
    assert list(made.values()) == [[], []]


@pytest.mark.parametrize("top", [4.5, 9])
@pytest.mark.slow
def test_ticks_that_change_with_the_layout_stay_on_the_canvas(made, top):
    def draw(axes):
        line(axes)
        axes.set_ylim(0, top)

    # In this range of heights the axes come to have room for a tenth tick, at the very top.
    with matplotlib.rc_context():
        show.use_style()
        for height in (3.31, 3.34, 3.37, 3.4, 3.43):
            figure, axes = show.figure(figsize=(6.4, height))
            draw(axes)
            show.Picture(figure)
            show.Panel(draw, figsize=(6.4, height))
    assert list(made.values()) == [[]] * 10
