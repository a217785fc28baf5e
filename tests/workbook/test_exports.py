import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neutrolab as nl
from neutrolab import display as show
from neutrolab import output
from neutrolab.workbook import Chapter, folder


@pytest.fixture
def chapter(root, tmp_path, monkeypatch):
    monkeypatch.chdir(root)
    monkeypatch.setenv(folder.OUTPUT_VARIABLE, str(tmp_path))
    return Chapter("mine")


def cells(content):
    return list(csv.reader(io.StringIO(content.decode(), newline="")))


@given(st.lists(st.lists(st.text("a\r\n\t ,\"'=+@＝", max_size=4), min_size=1), min_size=1))
def test_any_text_comes_back_and_none_starts_a_formula(rows):
    found = cells(output.csv_bytes(rows))
    assert [[x.removeprefix("'") for x in row] for row in found] == rows
    for cell in (x for row in found for x in row):
        assert not cell.startswith(("\t", "\r"))
        assert not cell.lstrip().startswith(tuple("=+@＝"))


def test_a_bare_carriage_return_is_quoted(chapter):
    table = pd.DataFrame({"a\rb": ["pump\r=1+1"], "=c": ["\r=1+1"]}).rename_axis("=c")
    path = chapter.export("returns", table)
    assert path.read_bytes() == b'\'=c,"a\rb",\'=c\n0,"pump\r=1+1","\'\r=1+1"\n'


def test_intervals_keep_every_digit_and_can_be_read_again(chapter):
    parts = {"pump": nl.Interval(0.999999875, 1 - 1e-12), "valve": 1 / 3}
    table = pd.Series(parts, name="reliability").rename_axis("name")
    assert nl.read_components(chapter.export("परिणाम", table)) == parts


def test_long_arrays_and_headings_of_two_levels(chapter):
    table = pd.DataFrame({("R", "curve"): [np.arange(2000) / 3]})
    heading, row = cells(chapter.export("curves", table).read_bytes())
    assert heading == ["index", "R curve"]
    assert [float(x) for x in row[1].strip("[]").split(",")] == list(np.arange(2000) / 3)


@pytest.mark.parametrize(
    ("name", "result", "message"),
    [("../up", pd.DataFrame(), "cannot name a file"), ("x", {"a": 1}, "DataFrame or a figure")],
)
def test_what_cannot_be_exported(chapter, name, result, message):
    with pytest.raises(nl.InputError, match=message):
        chapter.export(name, result)


def panel():
    def draw(axes, slope):
        axes.plot([0, 1], [0, slope], color="#123456", label="a line")

    return show.Panel(draw, slope=show.Slider("slope", 0, 5, 2))


@pytest.mark.parametrize(
    ("form", "start"), [(None, b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]
)
@pytest.mark.slow
def test_a_figure_in_each_format_is_written_once(chapter, form, start):
    figure, axes = show.figure()
    axes.plot([0, 1])
    picture = show.Picture(figure)
    path = chapter.export("line", picture, format=form)
    assert path.read_bytes().startswith(start)
    assert chapter.export("line", picture, format=form) == path
    assert chapter.export("bare", figure, format=form).read_bytes().startswith(start)


def test_a_panel_is_exported_with_its_lines_and_works_on(chapter):
    exported, untouched = panel(), panel()
    # One is the line itself, and one its sample in the legend.
    assert chapter.export("panel", exported, format="svg").read_text().count("#123456") == 2
    for each in (exported, untouched):
        each.controls["slope"].value = 1
    assert exported._image.value == untouched._image.value


def test_a_format_that_does_not_fit(chapter):
    with pytest.raises(nl.InputError, match="png, pdf or svg"):
        chapter.export("x", show.figure()[0], format="../x")
    with pytest.raises(nl.InputError, match="exported as csv"):
        chapter.export("x", pd.DataFrame({"x": [1]}), format="pdf")
    assert not chapter.exports.exists()
