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
    book.active.append([30, 0.5, 0.927])
    book.active["B2"].number_format, book.active["C2"].number_format = "0.000", "0.00%"
    book.save(tmp_path / "t.xlsx")
    assert nl.read_printed(tmp_path / "t.xlsx").loc["30"].tolist() == ["0.500", "92.70%"]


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
        ("t,R,R\n1,2,3", "two columns"),
        ("no\nnumbers", "no row of numbers"),
        ("t R\n" + "1 0.5\n" * 400_000, "up to 2 MB"),
    ],
    ids=range(5),
)
def test_what_cannot_be_read_is_said(text, message):
    with pytest.raises(nl.InputError, match=message):
        nl.read_printed(text)
