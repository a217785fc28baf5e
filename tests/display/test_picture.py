import subprocess
import sys
from hashlib import sha256

import pytest

import neutrolab as nl
from neutrolab import display as show

DRAW = """
from neutrolab import display as show
show.use_style()
figure, axes = show.figure()
axes.plot([0, 1], [1, 3], "o-", label="α")
axes.bar([0.5], [2], hatch="//")
picture = show.Picture(figure)
"""
STARTS = {"png": b"\x89PNG", "pdf": b"%PDF", "svg": b"<?xml"}


@pytest.mark.slow
def test_each_format_has_the_same_bytes_in_another_process_and_another_order():
    code = f"import hashlib\n{DRAW}\nfor x in ('svg', 'pdf', 'png'):\n"
    code += "    print(hashlib.sha256(picture.encoded(x)).hexdigest())"
    there = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    here = {}
    exec(DRAW, here)
    files = {name: here["picture"].encoded(name) for name in STARTS}
    assert all(files[name].startswith(start) for name, start in STARTS.items())
    assert [sha256(x).hexdigest() for x in files.values()] == there.split()[::-1]


def test_another_format_is_refused():
    with pytest.raises(nl.InputError, match="png, pdf or svg, not 'jpg'"):
        show.Picture(show.figure()[0]).encoded("jpg")


def test_a_description_is_given_or_built_from_the_labels():
    figure, plots = show.figure(1, 2, sharey=True)
    for axes, title in zip(plots, ["Pumps", show.literal("$5 valves")], strict=True):
        axes.plot([0, 1], label="right")
        axes.set(title=title, xlabel="time")
    plots[0].set_ylabel("R")
    built = "A plot of R against time: Pumps; $5 valves. Legend: right."
    assert show.Picture(figure).description == built
    assert show.Picture(figure, "Two\n  lines.").description == "Two lines."


def test_a_drawing_is_described_by_its_names():
    figure, axes = show.figure()
    show.draw_blocks(axes, nl.series(*"abcdefghijklmn"))
    assert (
        show.Picture(figure).description
        == f"A diagram labelled {', '.join('abcdefghijkl')} and 2 more."
    )
