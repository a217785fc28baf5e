"""What a reader sees of a ledger, and the judged tables behind it."""

import math

import pandas as pd
import pytest
import sympy
from bs4 import BeautifulSoup

import neutrolab as nl
from neutrolab.audit import (
    Given,
    Ledger,
    Readings,
    Simulated,
    Unknown,
    carried,
    columns,
    values,
    write_report,
)
from neutrolab.audit.erratum import erratum
from neutrolab.workbook import Chooser

HOSTILE = '<b>$x$ & "y"</b>'


def parsed(view):
    return BeautifulSoup(view._repr_html_(), "html.parser")


def grid(view, number=0):
    """Return the text of each cell of a view's table, with a bar between its parts."""
    rows = parsed(view).select("table")[number].select("tr")
    return [[cell.get_text("|", strip=True) for cell in row.select("td, th")] for row in rows]


def test_a_table_keeps_its_layout_and_shows_right_under_printed():
    printed = nl.read_printed(
        'n,method,CI,cover,law\n30,A,"[0.20, 0.66]",92.7%,x\n30,B,"[0.20, 0.70]",95.0%,y\n'
        '50,A,"[0.20, 0.70]",95.0%,z',
        labels=2,
    )
    ours = {
        "CI": [(0.2, 2 / 3), (0.02, 0.7), (0.2, 0.7)],
        "cover": [Simulated(0.93, 0.01), Unknown("no seed"), Given()],
    }
    right = {"CI": [None, None, (0.25, math.nan)]}
    view = Ledger().table("T", printed, ours, corrected=right, slips={"tenfold": {"CI lower": 0.2}})
    assert grid(view) == [
        ["", "", "", "CI", "", ""],
        ["n", "method", "", "lower", "upper", "cover", "law"],
        ["30", "A", "printed|right", "✓|0.20", "✓|0.66", "≈|92.7%|93.0%", "x"],
        ["", "B", "printed|right", "!|0.20|0.02", "✓|0.70", "?|95.0%", "y"],
        ["50", "A", "printed|right", "✓*|0.20|0.25", "✓*|0.70|none", "95.0%", "z"],
    ]
    page = parsed(view)
    tooltip = page.select("td[title]")[3]["title"]
    assert tooltip == "explained; the method gives 0.02; 10 times too large\ntenfold"
    assert "tenfold" in page.details.text
    assert "no seed" in page.details.text
    assert "no right value exists" in page.small.text
    assert "differs" not in page.small.text


@pytest.mark.parametrize(
    ("printed", "value", "shown"),
    [
        ("-0.50", -0.256, "✗|−0.50|−0.26"),
        ("120", 87.6, "✗|120|88"),
        ("0.0014", 2e-6, "✗|0.0014|2.0e-06"),
        ("1.20e-03", 0.5, "✗|1.20e-03|5.00e-01"),
        ("1.2 × 10⁻³", 0.5, "✗|1.2 × 10⁻³|5.0e-01"),
        ("0.031*", 0.5, "✗|0.031*|0.500"),
        ("<0.001", 0.0012, "✗|<0.001|0.0012"),
        ("0.50", 1e300, "✗|0.50|1.0e+300"),
        ("0.5", 1e-320, "✗|0.5|1.0e-320"),
        (pd.NA, 1, ""),
        ("0.5", math.inf, "✗|0.5|∞"),
        ("0.50", Simulated(0.501, 0.1), "≈|0.50"),
        ("0.52 ± 0.03", (0.6, 0.1), "✗|0.52 ± 0.03|0.60 ± 0.10"),
        ("(1.0, 2.00, 3)", (1, 2.5, 3), "✗|(1.0, 2.00, 3)|(1.0, 2.50, 3)"),
        ("1..2", 1, "?|1..2"),
    ],
)
def test_a_right_value_is_written_like_the_printed_one(printed, value, shown):
    assert grid(Ledger().table("T", pd.DataFrame({"x": [printed]}), [[value]]))[1][-1] == shown


def test_the_tables_hold_each_right_value_in_full():
    printed, ledger = (
        pd.DataFrame({"x": ["0.33", "0.33", "0.33", "0.33", "0.33", "0.330"]}),
        Ledger(),
    )
    ours = [1 / 3, 1 / 3, 1 / 3, 1 / 3, Unknown("a seed"), Given()]
    ledger.table("T", printed, ours, corrected=[None, 1 / 7, math.nan, Unknown("how"), None, None])
    found = {i: right.numbers for (i, _), right in ledger._tables["T"].rights.items()}
    assert found == {0: (1 / 3,), 1: (1 / 7,)}


def test_one_reading_serves_a_table_that_is_judged_in_parts():
    printed, ledger = nl.read_printed("n,x\n1,0.10\n2,0.50\n3,0.60"), Ledger()
    ours = [Readings({"A": a, "B": b}) for a, b in [(0.1, 0.4), (0.2, 0.5), (0.3, 0.6)]]
    assert grid(ledger.table("T", printed, [ours[0], Given(), Given()]))[1][-1] == "✓|0.10"
    view = ledger.table("T", printed, [Given(), *ours[1:]])
    assert [row[-1] for row in grid(view)[1:]] == ["✓|0.10|0.40", "✓|0.50", "✓|0.60"]
    assert "we read as: B." in parsed(view).text
    ledger.number("T", "n = 1, x", "0.10", Readings({"A": 0.2, "B": 0.9}))
    header, first, *_ = grid(ledger.show())
    assert first[header.index("the method gives")] == "0.2"
    assert first[header.index("right")] == "0.9 (with B)"


def test_a_value_carried_from_an_unchecked_one_is_not_called_right():
    printed = nl.read_printed("n,x,twice\n1,0.20,0.40\n2,0.30,0.60\n3,0.40,0.90")
    twice = [carried(lambda x: 2 * x, text) for text in printed["x"]]
    view = Ledger().table("T", printed, {"x": [0.2, Unknown("a"), Unknown("a")], "twice": twice})
    assert [row[-1] for row in grid(view)[1:]] == ["✓†|0.40", "✓|0.60|unknown", "✗|0.90|unknown"]


def test_a_correction_that_changes_nothing_leaves_a_value_carried():
    printed, twice = pd.DataFrame({"x": ["0.41", "0.41"]}), carried(lambda x: 2 * x, "0.20")
    view = Ledger().table("T", printed, twice, corrected=[0.4, 0.5])
    assert [row[-1] for row in grid(view)[1:]] == ["✓†|0.41", "✓*|0.41|0.50"]


def test_values_refuses_what_is_not_printed():
    with pytest.raises(nl.InputError, match="as text"):
        values(["0.5"])


def test_a_table_judged_again_keeps_the_cells_that_are_given():
    printed, ledger = nl.read_printed("t,R\n1,0.5\n2,0.4"), Ledger()
    ledger.table("T", printed, [0.5, 0.4], corrected=[0.6, math.nan], flaw="first")
    view = ledger.table("T", printed, [Given(), 0.4], corrected=[0.6, math.nan], flaw="second")
    table = ledger._tables["T"]
    assert [entry.causes for entry in table.entries.values()] == [("first",), ("second",)]
    assert [right.numbers for right in table.rights.values()] == [(0.6,)]
    assert [row[-1] for row in grid(view)] == ["R", "✓*|0.5|0.6", "✓*|0.4|none"]
    assert len(view.entries) == 1


def test_a_table_judged_in_two_calls_counts_alike_as_text_and_as_html():
    printed, ledger = nl.read_printed("t,R\n1,0.5\n2,0.4\n3,0.3"), Ledger()
    ledger.table("T", printed, [0.5, 0.4, 0.3])
    view = ledger.table("T", printed, [Given(), Given(), 0.9])
    counts = "3 entries: 2 reproduced, 1 differs"
    assert repr(view) == f"<{counts}>"
    assert parsed(view).p.text == f"T. {counts}."
    assert counts in repr(Chooser({"T": view}))


@pytest.mark.parametrize("part", [lambda x, k: x.iloc[[k]], lambda x, k: x.iloc[:, [k]]])
def test_a_table_judged_in_parts_is_whole(part):
    printed, ledger = nl.read_printed("t,R,Q\n2,0.5,0.5\n1,0.4,0.6"), Ledger()
    for k in (0, 1):
        ledger.table("T", part(printed, k), 0.5)
    table = ledger._tables["T"]
    assert table.printed.to_dict("split") == printed.to_dict("split")
    assert sorted(table.entries.values()) == sorted(ledger)


def test_each_cell_is_judged_once(monkeypatch):
    calls, judge = [], columns.judge
    monkeypatch.setattr(columns, "judge", lambda *x: calls.append(x) or judge(*x))
    monkeypatch.setattr("neutrolab.audit.verdicts.judge", columns.judge)
    Ledger().table("T", pd.DataFrame({"x": ["1", "2", "3"]}), [1, 2, 4])
    assert len(calls) == 3


def test_a_cause_is_shown_on_its_example():
    ledger = Ledger()
    ledger.number("T", "near", "0.52", 0.5, cause="misprint")
    ledger.number("T", "far", "0.05", 0.5, cause="misprint")
    ledger.number("U", "flawed", "0.50", 0.5, corrected=0.25, flaw="a term")
    assert [entry.cell for entry in ledger.show(cause="misprint")] == ["far", "near"]
    assert ledger.causes().loc[0, "example"].startswith("T: far")
    assert [entry.cell for entry in ledger.show(limit=1)] == ["near"]
    assert not ledger.show("U", cause="misprint").entries
    header, row = grid(ledger.show(cause="a term", limit=1))
    assert dict(zip(header, row, strict=True)) == {
        "where": "U: flawed",
        "printed": "0.50",
        "the method gives": "0.5",
        "right": "0.25",
        "verdict": "✓*\xa0reproduced, but not right",
        "size": "2 times too large",
        "why": "the method's fault: a term; by rounding",
    }
    with pytest.raises(nl.InputError, match="limit"):
        ledger.show(limit=-1)


@pytest.mark.parametrize("missing", [math.nan, Unknown("no method")])
def test_an_example_has_a_right_value_if_any_entry_has(missing):
    ledger = Ledger()
    ledger.number("T", "far", "0.05", 0.5, corrected=missing, cause="misprint", flaw="empty")
    assert ledger.causes().loc[0, "example"].startswith("T: far")
    ledger.number("T", "near", "0.52", 0.5, corrected=0.6, cause="misprint", flaw=("a", "b"))
    assert ledger.causes().loc[0, "example"].startswith("T: near")
    assert [entry.cell for entry in ledger.show(cause="misprint", limit=1)] == ["near"]


def test_places_are_named_alike_in_every_account_of_a_cause(tmp_path):
    ledger = Ledger()
    for n in range(2, 14):
        ledger.number(f"Table {n}", "R", "0.05", 0.5, cause="misprint")
    assert ledger.causes().loc[0, "where"] == "Tables 2–13"
    report = write_report(tmp_path / "report.md", "Notes", ledger).read_text(encoding="utf-8")
    for text in (parsed(ledger.summary()).text, report, erratum(ledger)):
        assert "Tables 2–13" in text


def test_formulas_are_typeset_and_one_is_shown_where_they_agree(tmp_path):
    theta, ledger = sympy.Symbol("theta1"), Ledger()
    ledger.formula("Eq. 1", "same", theta * (1 + theta), theta + theta**2)
    ledger.formula("Eq. 2", "other", theta**2, theta**3)
    stored = nl.read_ledger(ledger.save(tmp_path / "ledger.csv"))
    wrong = [r"${\theta_{1}^{2}}$", r"${\theta_{1}^{3}}$"]
    for own in (ledger, stored):
        rows, summary = (parsed(x).select(".mathjax_process") for x in (own.show(), own.summary()))
        assert [x.text for x in rows] == [r"${\theta_{1} (\theta_{1} + 1)}$", *wrong]
        assert [x.text for x in summary] == wrong


def test_text_is_neither_html_nor_tex():
    ledger = Ledger()
    printed = pd.DataFrame({HOSTILE: [HOSTILE, "1"]}, pd.Index([HOSTILE, "b"], name=HOSTILE))
    table = ledger.table(HOSTILE, printed, [Given(), 2], note=HOSTILE, cause=HOSTILE)
    ledger.formula(HOSTILE, HOSTILE, HOSTILE, HOSTILE * 2)
    ledger.claim(HOSTILE, "claim", HOSTILE, False, HOSTILE, conclusion=True)
    for view in (table, ledger, Chooser({HOSTILE: printed})):
        page = parsed(view)
        assert HOSTILE in page.text
        assert "<b>$" not in view._repr_html_()
        assert not page.select(".mathjax_process")
        for text in page.find_all(string=lambda x: "$" in x):
            assert text.find_parent(class_="mathjax_ignore")
    assert parsed(table).select_one("td[title]")["title"].endswith(HOSTILE)
