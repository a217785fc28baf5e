"""Tables copied from a PDF, and headings over several rows."""

import csv
import re
import warnings

import pytest

import neutrolab as nl
from neutrolab.files.printed.pasted import plain


def rows(text, **options):
    table = nl.read_printed(text, **options).reset_index()
    return [" | ".join(row) for row in [list(table), *table.to_numpy().tolist()]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "cell",
    [
        *["0.52 ± 0.03", "0.52 (0.03)", "< 0.001", "≥ 0.99", "0.031 **", "(2, 3, 4; 1, 3, 5)"],
        *["⟨0.7, 0.2, 0.1⟩", "<0.7, 0.2, 0.1>", "<(1, 2, 3, 4); 0.8, 0.2, 0.1>", "A2 > A1 ∼ A3"],
        "⟨[0.1, 0.2], [0.3, 0.4], [0.5, 0.6]⟩",
    ],
)
def test_spaces_inside_a_cell(cell):
    text = f"Part R x\nPump 0.5 {cell}\nCheck valve 0.4 {cell}"
    assert rows(text) == ["Part | R | x", f"Pump | 0.5 | {cell}", f"Check valve | 0.4 | {cell}"]


@pytest.mark.filterwarnings("ignore:.*put together")
@pytest.mark.parametrize(
    "top",
    [
        "MLE Bayes\nn bias MSE bias MSE\n",
        "n MLE Bayes\nbias MSE bias MSE\n",
        "12 Some Authors\nTable 2. Errors 13\nn MLE Bayes\nbias MSE bias MSE\n",
        "\tMLE\t\tBayes\nn\tbias\tMSE\tbias\tMSE\n",
        "n\tMLE\t\tBayes\n\tbias\tMSE\tbias\tMSE\n",
    ],
)
def test_headings_that_span_columns(top):
    body = "10 0.1 0.2 0.3 0.4\n20 0.5 0.6 0.7 0.8".replace(" ", "\t" if "\t" in top else " ")
    assert rows(top + body)[:2] == [
        "n | MLE bias | MLE MSE | Bayes bias | Bayes MSE",
        "10 | 0.1 | 0.2 | 0.3 | 0.4",
    ]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("14 Table 3: Results\nt R\n1 0.5", {}, ["t | R", "1 | 0.5"]),
        ("14 Table 3: Results\nt\tR\n1\t0.5", {}, ["t | R", "1 | 0.5"]),
        ("Table 3\nResults at 5 sites 14\nt R\n1 0.5\n* p < 0.05", {}, ["t | R", "1 | 0.5"]),
        ("Time (h) R\n1 − 0.5\n2 0.4", {}, ["Time (h) | R", "1 | -0.5", "2 | 0.4"]),
        ("t R\n1 0.5\nt R\n2 0.4", {}, ["t | R", "1 | 0.5", "2 | 0.4"]),
        ("x λ\nA (2, 3,\n4)", {}, ["x | λ", "A | (2, 3, 4)"]),
        ("x a b\nA 0.5 0.4\n(0.1) (0.2)", {}, ["x | a | b", "A | 0.5 (0.1) | 0.4 (0.2)"]),
        (
            "Pump 1 0.5\nValve 0.4",
            {"columns": ["x", "R"]},
            ["x | R", "Pump 1 | 0.5", "Valve | 0.4"],
        ),
        ("n 95%\n10 1.5", {"columns": ["n", "q"]}, ["n | q", "10 | 1.5"]),
        ("x   Weibull shape case 1\nA   0.5", {}, ["x | Weibull shape case 1", "A | 0.5"]),
        ("t R\n1 0.5\n2 0,4", {}, ["t | R", "1 | 0.5", "2 | 0,4"]),
        (
            "n method R\n30 Direct 0.5\nFisher matrix 0.4",
            {"labels": 2},
            ["n | method | R", "30 | Direct | 0.5", "30 | Fisher matrix | 0.4"],
        ),
        (
            "θ n R\n0.5 10 0.91\n20 0.92",
            {"labels": 2},
            ["θ | n | R", "0.5 | 10 | 0.91", "0.5 | 20 | 0.92"],
        ),
    ],
)
def test_what_is_sure_is_read_in_silence(text, options, expected):
    assert rows(text, **options) == expected


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("t a b\n1 0.5 0.6\n17\n2 0.4 0.3", "row 3, '17', was set aside"),
        ("t a b\n1 0.5 0.6\nSymmetry 2020, 12, 794 5 of 12\n2 0.4 0.3", "row 3, 'Symmetry"),
        ("t a b\n1 0.5 0.6\n2 0.4\n0.3", "rows 3 to 4 were read as one"),
        ("t a b\n1 0.5\n0.6\n2 0.4\n0.3", "rows 2 to 3 were read as one"),
        ("t\na\nb\n1 0.5 0.6\n2 0.4 0.3", "put together"),
    ],
)
def test_repairs_are_reported(text, said):
    with pytest.warns(UserWarning, match=said):
        assert rows(text) == ["t | a | b", "1 | 0.5 | 0.6", "2 | 0.4 | 0.3"]


@pytest.mark.parametrize("top", ["Failure Remaining", "Failure rate Remaining life"])
def test_a_line_that_may_belong_to_the_headings_is_reported(top):
    with pytest.warns(UserWarning, match=f"'{top}' was taken for a title"):
        assert rows(f"Table 3. Pumps\n{top}\nt rate life\n1 0.1 9.5")[0] == "t | rate | life"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Failure\tRemaining\nt\ta\tb\n1\t0.5\t0.6", "taken for a title"),
        ("t\ta\tb\n1\t0.5\t0.6\nMean\tabout 0.5", "'Mean about 0.5', was set aside"),
        ("t a b\n1 0.5 0.6\nMean 0.5 not known", "'Mean 0.5 not known', was set aside"),
    ],
)
def test_lines_left_out_at_either_end_are_reported(text, said):
    with pytest.warns(UserWarning, match=said):
        assert rows(text) == ["t | a | b", "1 | 0.5 | 0.6"]


def test_a_second_row_of_headings_between_tabs_is_no_data():
    text = "\tFailure\tRemaining\nt\trate\tlife\n1\t0.1\t9.5"
    assert rows(text) == ["t | Failure rate | Remaining life", "1 | 0.1 | 9.5"]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("<0,001", "<0.001"),
        ("0,52 ± 0,03*", "0.52 ± 0.03*"),
        ("(0,1; 0,2; 0,3)", "(0.1; 0.2; 0.3)"),
        ("(1,2,3)", "(1,2,3)"),
        ("1,2-diol", "1,2-diol"),
    ],
)
def test_decimal_commas_in_the_fields_cells(cell, expected):
    assert rows(f"t\tx\n1\t0,5\n2\t{cell}")[2] == f"2 | {expected}"


def test_commas_stay_where_the_table_has_decimal_points():
    assert rows("t;x\n1;0.5 ± 0.1\n2;1,234 ± 12")[2] == "2 | 1,234 ± 12"


def test_angle_brackets_and_marks_in_latex():
    text = "t & x & p \\\\\n1 & $\\langle 0.7, 0.2, 0.1\\rangle$ & $0.03^{\\dagger}$ \\\\"
    table = nl.read_printed(text)
    found = nl.audit.Ledger().table("T", table, [[(0.7, 0.2, 0.1), 0.03]])
    assert [x.verdict for x in found] == ["reproduced"] * 2


def test_headings_wrapped_in_every_column():
    with pytest.warns(UserWarning, match="put together"):
        assert rows("Sample Mean\nsize error\n10 0.5")[0] == "Sample size | Mean error"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Method True R MSE\nDirect fit 0.5 0.1\nBayes 0.4 0.2", {}, "name all 3 with columns="),
        ("Sample\nsize\nMean\nerror\n10 0.5\n20 0.4", {}, "cannot be told"),
        ("t R (%)\n1 0.5 0.6\n2 0.4 0.3", {}, "cannot be told"),
        ("\t\tMLE\t\tBayes\nn\ta\tb\ta\tb\n1\t2\t3\t4\t5", {}, "which upper heading"),
        ("θ a R\n0.5 0.1 0.9\n0.2 0.8\n0.6 0.1 0.7", {"labels": 2}, "row 3: 2 cells"),
        ("n m R\nMLE 0.5\n30 LS 0.4\nMPS 0.4", {"labels": 2}, "cells under"),
        ("1 0.5\n2 0.4", {"columns": list("tabc")}, "2 cells under 4"),
        ("1 0.5\n2 0.4", {"columns": []}, "columns= is empty"),
    ],
)
def test_what_is_in_doubt_is_refused(text, options, message):
    with pytest.raises(nl.InputError, match=message):
        nl.read_printed(text, **options)


def paper_tables(folder):
    """Yield the name and the lines of each table of numbers, with tabs between the cells."""
    for paper in ("consecutive", "kumaraswamy"):
        text = (folder / f"{paper}.txt").read_text(encoding="utf-8")
        for found in re.finditer(r"(?mi)^table (\d+)[.:].*\n\n(?:.*\t.*\n)+", text):
            if (paper, found[1]) != ("consecutive", "1"):  # Its cells are formulas.
                yield f"{paper}/table-{found[1]}", found[0].splitlines()
    text = (folder / "weibull.txt").read_text(encoding="utf-8")
    lines = text[text.index(r"\begin{tabular}") : text.index(r"\end{tabular}")].splitlines()
    yield "weibull/comparison", [x.rstrip("\\ ").replace("&", "\t") for x in lines if "&" in x]


@pytest.mark.parametrize("page_break", [[], ["Journal of Reliability, Vol. 12, 2024", "15"]])
def test_the_papers_tables_with_one_space_between_cells(root, reference, page_break):
    unaided = total = 0
    for name, lines in paper_tables(reference.parent / "papers"):
        stored, labels = root / f"data/printed/{name}.csv", 1 + (name == "kumaraswamy/table-3")
        spaced = [" ".join(plain(line).split()) for line in lines]
        text = "\n".join(spaced[:-1] + page_break + spaced[-1:])
        columns = next(csv.reader(stored.read_text(encoding="utf-8").splitlines()))
        expected = nl.read_printed(stored, labels=labels).to_numpy().tolist()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore" if page_break else "error")
            named = nl.read_printed(text, labels=labels, columns=columns)
            assert named.to_numpy().tolist() == expected
            total += 1
            try:
                table = nl.read_printed(text, labels=labels)
            except nl.InputError as error:
                assert f"name all {len(columns)} with columns=" in str(error)
            else:
                assert table.to_numpy().tolist() == expected
                unaided += 1
    assert (unaided, total) == (12, 17)
