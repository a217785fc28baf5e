import openpyxl
import pytest

import neutrolab as nl

EXPECTED = {
    "R lower": ["0.210", "0.10"],
    "R upper": ["0.29", "0.20"],
    "cover": ["92.70%", "95%"],
    "slope": ["-1.6e+01", "-2.50"],
}


@pytest.mark.parametrize(
    "text",
    [
        't,R,cover,slope\n7,"(0.210, 0.29)",92.70%,-1.6e+01\n10,"(0.10, 0.20)",95%,-2.50',
        "t,R,cover,slope\n7,(0.210, 0.29),92.70%,-1.6e+01\n10,(0.10,0.20),95%,-2.50",
        "t;R;cover;slope\n7;(0,210; 0,29);92,70 %;-1,6e+01\n10;(0,10; 0,20);95%;-2,50",
        "t\tR\tcover\tslope\n7\t[0.210, 0.29]\t92.70%\t−1.6e+01\n10\t[0.10, 0.20]\t95%\t–2.50",
        "Table 2. At 5 sites\nt R cover slope\n7 (0.210, 0.29) 92.70% −1.6 × 10^+01\n"
        "10 (0.10, 0.20) 95% −2.50\nSource: ours.",
        "| t | R | cover | slope |\n|--|:-:|--|--:|\n"
        "| 7 | (0.210, 0.29) | **92.70%** | -1.6e+01 |\n"
        "| 10 | (0.10, 0.20) | 95% | $-2.50$ |",
        r"""\begin{table}[h]\caption{Results}\begin{tabular}{|l|p{2cm}|c|c|} \hline % a comment
        $t$ & $\tilde{R}$ & \textbf{cover} & slope \\ \hline
        7 & $(0.210,\ 0.29)$ & 92.70\% & $-1.6\times10^{+01}$ \\[2pt]
        10 & (0.10, 0.20) & 95\% & -2.50 \\ \hline \end{tabular}\end{table}""",
    ],
    ids=["csv", "unquoted", "semicolons", "tabs", "pdf", "markdown", "latex"],
)
def test_every_form_gives_the_same_text(text):
    table = nl.read_printed(text)
    assert (table.index.name, list(table.index), table.to_dict("list")) == (
        "t",
        ["7", "10"],
        EXPECTED,
    )


def test_a_spreadsheet_keeps_its_displayed_digits(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["n", "R", "cover"])
    book.active.append([30, 0.4985, 0.927])
    book.active["B2"].number_format, book.active["C2"].number_format = "0.000", "0.00%"
    book.save(tmp_path / "t.xlsx")
    assert nl.read_printed(tmp_path / "t.xlsx").loc["30"].tolist() == ["0.499", "92.70%"]


def test_labels_headers_and_gaps():
    table = nl.read_printed("n,method,R,MSE\n30,Direct,0.10,-\n,Fisher,0.20,0.5", labels=2)
    assert list(table.index) == [("30", "Direct"), ("30", "Fisher")]
    assert table["MSE"].tolist() == ["", "0.5"]
    assert list(nl.read_printed("1 0.5\n2 0.4", columns=["t", "R"])) == ["R"]
    assert list(nl.read_printed("x,a,b\nA,0.5,odd\nB,0.4,0.3").index) == ["A", "B"]
    assert len(nl.read_printed("1 0.5\n2 0.4")) == 2
    assert list(nl.read_printed("alpha,7,10\n0,0.5,0.4\n0.1,0.6,0.5")) == ["7", "10"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t a b\n1 0.5 0.6\n2 0.4\n3 0.3 0.2", "row 3: 2 cells under 3"),
        ("t true R\n1 0.5\n2 0.4", "3 headings stand over 2"),
        ("MLE,0.9\nBayes,0.8", "headings or data"),
        ("t,R,R\n1,2,3", "two columns"),
        ("no\nnumbers", "no row of numbers"),
        ("t R\n" + "1 0.5\n" * 400_000, "up to 2 MB"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_is_said(text, message):
    with pytest.raises(nl.InputError, match=message):
        nl.read_printed(text)


@pytest.mark.parametrize(
    ("text", "columns", "cells"),
    [
        ("| α | R |\n|---|---|\n| 0.1 | 0.9* |\n| 0.2 | 0.8 |", ["R"], ["0.9*", "0.8"]),
        ("n,R\n10,<0.001\n20,-\n30,0.5", ["R"], ["<0.001", "", "0.5"]),
        ("method,10,20\nMLE,0.9,0.8", ["10", "20"], ["0.9", "0.8"]),
        ("| p | 0.1 |\n|---|---|\n| MLE | 0.9 |", ["0.1"], ["0.9"]),
        ("Table 3\nt R\n1 0.9\n2 0.8", ["R"], ["0.9", "0.8"]),
        (
            "Part\tLower bound\nPump 1\t0.5\nPump 2\t0.9 (0.01)",
            ["Lower bound"],
            ["0.5", "0.9 (0.01)"],
        ),
        ("t R\n1 0,9\n2 0,85", ["R"], ["0.9", "0.85"]),
        ("n R\n10 0.9 ± 0.1", ["R"], ["0.9 ± 0.1"]),
        ("t  R\n1  1.2 × 10−3", ["R"], ["1.2e-3"]),
        ("n cycles\n10 100\n20 200", ["cycles"], ["100", "200"]),
    ],
)
def test_no_row_is_lost_and_no_heading_taken_for_data(text, columns, cells):
    table = nl.read_printed(text)
    assert (list(table), table.to_numpy().ravel().tolist()) == (columns, cells)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (r"\frac{1}{2}", r"\frac{1}{2}"),
        (r"\textminus0.4", "-0.4"),
        (r"0.3\tnote{1}", "0.3"),
        (r"0.4\phantom{0}", "0.4"),
        (r"$\le 0.01$", "≤ 0.01"),
        (r"$2 \cdot 10^{-3}$", "2e-3"),
        (r"$10^{-5}$", "1e-5"),
        (r"\textcolor{red}{0.3}", "0.3"),
    ],
)
def test_latex_never_changes_a_value(cell, expected):
    assert nl.read_printed(f"t & R \\\\\n1 & {cell} \\\\").iloc[0, 0] == expected


def test_a_last_row_with_empty_cells_is_no_note():
    text = "m,R,bias,remark\ndirect,0.5,0.1,best\nboot,0.4,-,\n"
    assert nl.read_printed(text)["R"].to_dict() == {"direct": "0.5", "boot": "0.4"}
    assert len(nl.read_printed(f"{text}Based on 1000 runs, all seeded")) == 2
