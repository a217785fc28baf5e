"""Several views, of which the reader chooses one."""

import pandas as pd
import pytest
from bs4 import BeautifulSoup

import neutrolab as nl
from neutrolab.audit import Ledger
from neutrolab.workbook import Chooser


def choice(printed):
    return Chooser({"a": Ledger().number("T", "x", printed, 0.5), "b": pd.DataFrame({"x": [1]})})


def folds(chooser):
    return BeautifulSoup(chooser._repr_html_(), "html.parser").select("details")


def test_the_first_is_open_and_they_exclude_only_each_other():
    first, second = folds(choice("0.5"))
    assert [(x.summary.text, x.has_attr("open")) for x in (first, second)] == [
        ("a", True),
        ("b", False),
    ]
    assert first["name"] == second["name"] != folds(choice("0.50"))[0]["name"]


def test_the_text_form_follows_the_contents():
    assert repr(choice("0.5")) == repr(choice("0.5")) != repr(choice("0.50"))


def test_a_frame_is_shown_whole():
    frame = pd.DataFrame(0, range(100), range(30)).assign(long="word " * 50 + "end")
    (fold,) = folds(Chooser({"frame": frame}))
    assert len(fold.select("td")) == frame.size
    assert fold.select("td")[-1].text.endswith("end")


@pytest.mark.parametrize("views", [{}, [pd.DataFrame()], {"a": "<b>text</b>"}])
def test_what_cannot_be_shown_is_refused(views):
    with pytest.raises(nl.InputError, match="DataFrame"):
        Chooser(views)
