"""The upload form, driven as its widgets would be."""

import datetime

import numpy as np
import pytest

import neutrolab as nl
from neutrolab.workbook import Upload


@pytest.fixture
def form(root):
    return Upload(root / "data/examples/pump-records.csv")


def send(form, text):
    file = {"name": "mine.csv", "type": "", "size": len(text), "content": memoryview(text.encode())}
    form.controls["file"].value = (file | {"last_modified": datetime.datetime.now(datetime.UTC)},)


def shown(form, *names):
    return [form.controls[name].value for name in names]


def test_the_menus_show_how_the_file_was_read(form):
    assert shown(form, "time", "status", "count", "entry") == ["time", "censored", "count", None]
    send(form, "failures,right censored\n120,1000\n340,")
    assert shown(form, "time", "status", "failed") == [None, None, "failures"]
    assert form.records.count.sum() == 3


def test_a_refused_file_is_mended_with_the_menus_alone(form):
    send(form, "lot,foo,bar,code\nA,120,7,2\nA,340,8,1\nB,560,4,2\nA,910,3,2")
    with pytest.raises(nl.InputError, match="recognised as the time"):
        _ = form.records
    form.controls["time"].value = "bar"
    form.controls["count"].value = "foo"
    form.controls["time"].value = "foo"
    assert shown(form, "time", "count") == ["foo", None]
    form.controls["status"].value = "code"
    assert "could mean either" in form._report.value
    form.controls["failure"].value = ("2",)
    form.controls["group"].value = "lot"
    form.controls["value"].value = "A"
    assert form.records.upper.tolist() == [120, np.inf, 910]

    send(form, "time,code\n5,a\n6,b")
    assert shown(form, "time", "status", "failure", "group") == ["time", None, (), None]
    assert form.records.upper.tolist() == [5, 6]


def test_dates_and_their_doubt(form):
    send(form, "installed,failed on\n2020-01-01,2020-04-30\n2020-06-01,")
    assert "needs an end date" in form._report.value
    form.controls["until"].value = "2020-12-31"
    assert "needs an end date" not in form._report.value
    assert form.records.lower.tolist() == [120, 213]


def test_headings_stay_text_and_a_file_that_is_no_table_is_reported(form):
    send(form, "time,<b>lot</b>\n5,a\n6,a\n7,b")
    assert "&lt;b&gt;lot" in form._report.value
    assert "<b>" not in form._report.value
    send(form, "")
    assert "Not read" in form._report.value
