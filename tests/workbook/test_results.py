"""The tables to quote and the erratum, as a reviewer's own chapter writes them."""

import math
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import sympy
from bs4 import BeautifulSoup

import neutrolab as nl
from neutrolab import output
from neutrolab.audit import Given, Ledger, Readings, Simulated, Unknown, carried, write_report
from neutrolab.audit.places import in_brief
from neutrolab.audit.results import latex
from neutrolab.audit.written import rounded, stored
from neutrolab.workbook import Chapter, folder

HOSTILE = r"[*] \input{x} $5 & 10% #1 a_b^c ~ <script>alert(1)</script> | `--`"


@pytest.fixture
def chapter(tmp_path, monkeypatch):
    for part in ("notebooks", "data/printed"):
        (tmp_path / part).mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv(folder.OUTPUT_VARIABLE)
    return Chapter("mine")


def result(chapter, name):
    return chapter.root / "results/mine" / name


def written(chapter, stem="table-1", **options):
    """Save the ledger, and return a table as pandas reads it and as LaTeX."""
    chapter.save_ledger(**options)
    table = pd.read_csv(result(chapter, f"{stem}.csv"), index_col=0)
    return table, result(chapter, f"{stem}.tex").read_text(encoding="utf-8")


def erratum(chapter, **options):
    chapter.save_ledger(**options)
    return BeautifulSoup(result(chapter, "erratum.html").read_bytes(), "html.parser")


def test_the_right_value_is_written_and_never_the_printed_one(chapter):
    printed = nl.read_printed(
        "t,R,cover\n1,0.111,92.7%\n2,0.222,90.0%\n3,0.333,80.0%\n4,0.444,70.0%"
    )
    ours = {"R": [1 / 9, 2 / 3, 1 / 3, Unknown("no seed")], "cover": [0.927, 1e-5, 0.8, 0.7]}
    right = {"R": [1 / 7, None, math.nan, None]}
    chapter.ledger.table("Table 1", printed, ours, corrected=right, note="Weibull law")
    table, tex = written(chapter, paper="A. Author, On pumps.")
    expected = [[1 / 7, 0.927], [2 / 3, 1e-5], [math.nan, 0.8], [math.nan, 0.7]]
    np.testing.assert_allclose(table, expected, rtol=1e-9)
    again = nl.read_printed(result(chapter, "table-1.csv"))
    assert (list(again), list(again.index)) == (list(printed), list(printed.index))
    assert r"1 & $0.143$ & $92.7\%$ \\" in tex
    assert r"2 & $0.667$ & $0.0010\%$ \\" in tex
    assert r"3 & — & $80.0\%$ \\" in tex
    for words in ("(Weibull law)", "corrected in part of “R”", "A dash means", "On pumps.}"):
        assert words in tex


def test_what_rests_on_printed_values_says_so(chapter):
    printed = nl.read_printed("n,x,twice,shape\n1,0.20,0.40,1.50\n2,0.30,0.60,1.50")
    twice = [carried(lambda x: 2 * x, text) for text in printed["x"]]
    ours = {"x": [0.2, Unknown("no seed")], "twice": twice, "shape": Given()}
    chapter.ledger.table("Table 1", printed, ours)
    table, tex = written(chapter)
    np.testing.assert_array_equal(table["twice"], [0.4, math.nan])
    assert re.fullmatch("twice: computed from .*; shape: copied as printed.*", table["caveat"][1])
    assert r"$0.20$ & $\mathit{0.40}$ & \textit{1.50}" in tex


def test_one_reading_serves_the_whole_table(chapter):
    printed = nl.read_printed("n,mean\n1,0.10\n2,0.52\n3,0.61\n4,0.29")
    means = {"m = n": [0.1, 0.2, 0.3, 0.9], "m = 9": [0.4, 0.5, 0.6, 0.7], "m = 1": [9, 9, 9, 9]}
    ours = Readings({name: [Simulated(x, 0.01) for x in own] for name, own in means.items()})
    chapter.ledger.table("Table 1", printed, {"mean": ours})
    table, tex = written(chapter)
    assert list(table["mean"]) == means["m = 9"]
    assert "we read as: m = 9." in tex
    assert "“mean” come from a simulation" in tex


def test_cells_of_several_numbers_and_a_ledger_of_the_users_own(chapter):
    printed = pd.DataFrame({"x": ["0.5 ± 0.1", "(1.0, 2.0, 3.0)", "<0.001", "1.2e-03"]})
    chapter.ledger = Ledger()
    chapter.ledger.table("Table 1", printed, {"x": [(0.52, 0.13), (1, 2, 1 / 3), 2e-4, 0.0456]})
    table, tex = written(chapter)
    assert list(table.index) == ["0.52 ± 0.13", "(1, 2, 0.3333333333)", "0.0002", "0.0456"]
    for cell in (r"$0.5 \pm 0.13$", "$(1.0, 2.0, 0.3)$", "$0.0002$", r"$4.6\times10^{-2}$"):
        assert cell in tex


@pytest.mark.parametrize("tie", [0.125, 0.12345678905, 1.0, 0.0375])
def test_the_last_bits_of_a_float_change_no_digit(tie):
    near = [tie + k * math.ulp(tie) for k in range(-9, 10)]
    assert len({(stored(x), rounded(x, "0.00"), rounded(x, "0.000")) for x in near}) == 1


def test_any_names_give_safe_files_of_their_own(chapter):
    names = ["Table 1", "table 1", "Table 1*", "../../up", "CON", "", "?", "θ" * 300, "erratum"]
    for value, name in enumerate(names):
        chapter.ledger.table(name, nl.read_printed("n,x\n1,0.5"), [value])
    chapter.quote("table-1", pd.DataFrame({"x": [len(names)]}))
    for _ in range(2):
        chapter.save_ledger()
    files = [*result(chapter, "").glob("*.csv")]
    assert sorted(pd.read_csv(x)["x"][0] for x in files) == list(range(len(names) + 1))
    assert all(re.fullmatch(r"\w[\w-]{0,60}", x.stem) and x.stem != "con" for x in files)


def test_a_quoted_frame_holds_numbers_text_intervals_and_formulas(chapter):
    theta = sympy.Symbol("theta")
    values = [1 / 3, 7, nl.Interval(0.25, 2 / 3), theta / 2, "=1+1", math.nan, -math.inf]
    view = chapter.quote("Key values", pd.Series(values, [*"abcdefg"]), HOSTILE, digits=2)
    lines = result(chapter, "key-values.csv").read_text().splitlines()
    assert [x[2:] for x in lines[1:]] == [
        *("0.3333333333", "7", '"[0.25, 0.6666666667]"', "theta/2", "'=1+1", "", "-inf")
    ]
    tex = result(chapter, "key-values.tex").read_text(encoding="utf-8")
    assert re.findall(r"(?m)^\w & (.*) \\\\", tex) == [
        *("$0.33$", "$7$", "$[0.25, 0.67]$", r"$\frac{\theta}{2}$", "=1+1", "—", r"$-\infty$")
    ]
    assert BeautifulSoup(view._repr_html_(), "html.parser").p.text == HOSTILE


def test_labels_arrays_of_intervals_and_many_decimals_are_kept(chapter):
    ranges = nl.Interval(np.array([0.1, 0.2]), np.array([0.3, 0.4]))
    frame = pd.DataFrame({"x": [1e5 / 3], "ranges": [None]}, index=range(5, 6))
    frame.iat[0, 1] = ranges
    view = chapter.quote("x", frame, digits=10)
    assert view.to_csv() == b',x,ranges\n5,33333.33333,"[[0.1, 0.3], [0.2, 0.4]]"\n'
    assert b"$33333.3333333333$" in view.to_latex()


@pytest.mark.parametrize(
    ("frame", "digits", "message"),
    [([1], 4, "a DataFrame"), (pd.DataFrame(), 4, "empty"), (pd.Series([1.0]), 40, "at most")],
)
def test_what_cannot_be_quoted(chapter, frame, digits, message):
    with pytest.raises(nl.InputError, match=message):
        chapter.quote("x", frame, digits=digits)


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")),
    reason="needs pdflatex and pdftotext",
)
def test_pdflatex_prints_any_text_as_text(chapter):
    signs = "".join(latex._MATH) + " R̂ x̄ θ̂₁ ẋ 10⁻³ ½ µ é ł ß ° § † … “a” – \x00"
    rows = [HOSTILE, *(signs[i : i + 30] for i in range(0, len(signs), 30))]
    chapter.quote("short", pd.DataFrame({HOSTILE[:20]: rows}), f"{HOSTILE} {signs}")
    chapter.quote("long", pd.DataFrame({"x": np.geomspace(1e-20, 1e20, 99)}), "θ̂ ≥ 1")
    packages = r"\usepackage{amsmath, booktabs, longtable}"
    inputs = r"\input{results/mine/short}\input{results/mine/long}"
    source = rf"\documentclass{{article}}{packages}\begin{{document}}{inputs}\end{{document}}"
    (chapter.root / "paper.tex").write_text(source)
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper"], capture_output=True)
    assert run.returncode == 0, run.stdout
    text = subprocess.check_output(["pdftotext", "paper.pdf", "-"]).decode()
    assert r"[*] \input{x} $5 & 10% #1" in text


def test_only_an_unedited_result_is_replaced(chapter, capsys):
    def quote(value):
        chapter.quote("x", pd.DataFrame({"x": [value]}))
        return result(chapter, "x.csv").read_text(), capsys.readouterr().err

    quote(1)
    for path in result(chapter, "").iterdir():  # As git checks them out on Windows.
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert quote(2) == ("x\n2\n", "")
    result(chapter, "x.csv").write_text("mine")
    for value in (3, 4):
        content, said = quote(value)
        assert (content, said.count("Kept your"), "x.csv" in said) == ("mine", 1, True)
    result(chapter, "x.csv").unlink()
    assert quote(5) == ("x\n5\n", "")
    result(chapter, output.RECORD).write_bytes(b"\xff<<<<<<<")
    assert quote(6)[0] == "x\n5\n"
    quote(5)
    assert quote(7) == ("x\n7\n", "")
    assert len([*result(chapter, "").iterdir()]) == 3


def test_the_erratum_sets_causes_apart_from_doubts(chapter):
    ledger, x = chapter.ledger, sympy.Symbol("x")
    ledger.formula("Eq. (1)", "mean", x / 2, x / 3, cause="2 for 3")
    for n in range(2, 8):
        ledger.number(
            f"Table {n}", "R", "0.099", 0.99, corrected=0.98, cause="a tenth", flaw="bias"
        )
    ledger.number("Table 8", "agreed", "0.777", 0.777)
    ledger.number("Table 9", "odd", "0.123", 0.456)
    ledger.number("Table 10", "seeded", "0.5", Unknown("the seed is not given"))
    ledger.claim("Abstract", "a", "It rises", True, "it does", conclusion=True)
    ledger.claim(
        "Abstract", "b", "It is narrow", False, "it is wide", cause="bias", conclusion=True
    )
    page = erratum(chapter, paper=HOSTILE)
    found = {
        x.text: [" ".join(item.text.split()) for item in x.find_next(["ul", "ol"])("li")]
        for x in page("h2")
    }
    conclusions, corrections, untraced, unchecked = found.values()
    assert [x.partition(" [")[0] for x in conclusions] == [
        "Holds: It rises",
        "Does not hold: It is narrow",
    ]
    assert corrections[0].startswith("bias [7 places: Tables 2–7; Abstract]")
    assert "printed: 0.099 the method gives: 0.99 right: 0.98 [also no. 1]" in corrections[1]
    assert corrections[2].startswith("2 for 3")
    assert [x.text for x in page("mfrac")] == ["x2", "x3"]
    assert untraced == ["Table 9, odd printed: 0.123 the method gives: 0.456"]
    assert unchecked == ["Table 10, seeded. Why: the seed is not given"]
    assert HOSTILE in page.text
    assert "0.777" not in page.text
    assert not page.select("script, link, [src], [href]")
    assert "<mfrac>" in write_report("report.html", "Notes", ledger).read_text(encoding="utf-8")


def test_the_erratum_shows_the_formula_behind_a_wrong_number(chapter):
    ledger, x = chapter.ledger, sympy.Symbol("x")
    ledger.formula("Eq. (1)", "mean", x / 2, x / 3, slips={"2 for 3": x / 2}, note="x is the scale")
    ledger.number("Table 1", "mean", "3.0", 2, slips={"2 for 3": 3})
    (item,) = erratum(chapter).ol("li")
    assert "printed: 3.0" in item.text
    assert [x.text for x in item("mfrac")] == ["x2", "x3"]
    assert item.text.endswith("[x is the scale]")


def test_an_erratum_with_nothing_to_correct_and_with_odd_text(chapter):
    assert "Nothing has been checked" in erratum(chapter).text
    chapter.ledger.number("Table 1", "R", "0.5", 0.5)
    assert "nothing to correct" in erratum(chapter).text
    odd = sympy.Symbol(HOSTILE)
    chapter.ledger.formula(HOSTILE, HOSTILE, odd, 2 * odd, cause=HOSTILE)
    chapter.ledger.claim(HOSTILE, "a", HOSTILE, False, HOSTILE, corrected=HOSTILE)
    chapter.ledger.claim(HOSTILE, "b", HOSTILE, False, HOSTILE, conclusion=True)
    chapter.ledger.unchecked(HOSTILE, "c", HOSTILE, HOSTILE)
    page = erratum(chapter)
    assert "nothing to correct" not in page.text
    assert not page("script")


def test_ranges_leave_out_what_is_not_there():
    sections = [f"Section {x}" for x in ("4.10", "4.8", "4.9", "5.1", "5", "5.3")]
    assert in_brief(sections) == "Sections 4.8–4.10, 5, 5.1, 5.3"
    assert in_brief(["Eq. (3)", "Eq. (1)", "Model II", "Eq. (3)"]) == "Eqs. (1), (3); Model II"
