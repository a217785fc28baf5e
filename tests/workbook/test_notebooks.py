"""The notebooks as they are stored: their form, their prose, and what their ledgers hold."""

import base64
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import sympy

import neutrolab as nl
from neutrolab.workbook import folder, running

ROOT = Path(__file__).parents[2]
every_notebook = pytest.mark.parametrize("path", folder.notebooks(ROOT), ids=lambda path: path.stem)


def sources(notebook, kind):
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def outputs(notebook):
    return [result for cell in notebook.cells for result in cell.get("outputs", [])]


@every_notebook
def test_it_is_stored_run_and_clean(path):
    notebook = running.read_notebook(path)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    assert not [
        x for x in outputs(notebook) if x.output_type == "error" or x.get("name") == "stderr"
    ]
    assert max(source.count("\n") for source in sources(notebook, "code")) < 40
    shown = {
        base64.b64decode(x.data["image/png"])
        for x in outputs(notebook)
        if "image/png" in x.get("data", {})
    }
    assert {x.read_bytes() for x in ROOT.glob(f"figures/{path.stem[3:]}/*")} <= shown
    assert running.committed_form(notebook) == path.read_bytes()


@every_notebook
def test_figures_in_the_prose_are_in_the_code_or_its_output(path):
    """Each number with two or more decimals must be the rounding of one that the notebook holds."""
    notebook = running.read_notebook(path)
    prose = re.sub(
        r"```.*?```|doi \S+", "", "\n".join(sources(notebook, "markdown")), flags=re.DOTALL
    )
    data = [x.get("data", {}) for x in outputs(notebook)]
    shown = [x.get(kind, "") for x in data for kind in ("text/plain", "text/html")]
    shown += [x.get("text", "") for x in outputs(notebook)]
    known = set(re.findall(r"\d+\.\d+", " ".join(sources(notebook, "code") + shown)))
    known |= set(
        re.findall(
            r"\d+\.\d+",
            " ".join(re.findall(r"```.*?```", " ".join(sources(notebook, "markdown")), re.DOTALL)),
        )
    )
    for quoted in re.findall(r"\d+\.\d{2,}", prose):
        assert quoted in {f"{float(x):.{len(quoted.partition('.')[2])}f}" for x in known}


def numbered(prefix, last):
    return [f"{prefix}{number}" for number in range(1, last + 1)]


# What each paper holds: the count of numbers in each table or example, other items, and figures.
CONTENTS = {
    "networks": (
        {},
        [
            "Example 9.1",
            "Example 9.2",
            "Example 9.3",
            "Closing note",
            "Eq. (4)",
            "Eq. (9)",
            "Eq. (11)",
        ],
        numbered("figure-", 4),
    ),
    "multivalued": (
        {"Section 4.1": 6, "Section 4.2": 6, "Section 4.3": 18, "Section 4.4": 18}
        | {"Model I": 13, "Model II": 17},
        ["Section 2.5", *numbered("Section 3.", 4)],
        numbered("figure-", 7),
    ),
    "weibull": (
        {"Sample": 22, "Comparison table": 24},
        ["Formulas", "Neutrosophic formulas", "Likelihood", "Bathtub", "Kurtosis", "Appendix"],
        ["bathtub", "classical-pdf", "classical-cdf", "classical-hazard"]
        + [f"neutrosophic-{x}" for x in ("pdf", "cdf", "survival")]
        + [f"sample-{x}" for x in ("density", "histogram", "cdf")],
    ),
    "kumaraswamy": (
        {"Table 1": 90, "Table 2": 90, "Table 3": 36, "Table 4": 6, "Section 5": 1},
        ["Abstract", "Section 2", "Section 3", "Section 4", "Section 4.1"],
        numbered("figure-", 3),
    ),
    "consecutive": (
        dict.fromkeys(numbered("Table ", 13), 66) | {"Table 1": 60},
        ["Eq. (1)", "Eq. (2)", "Eq. (3)", "Eq. (4)", "Section 3.1", "Section 5.3", "Section 7"],
        numbered("figure-", 6),
    ),
}


@pytest.mark.parametrize("paper", CONTENTS)
def test_nothing_of_the_paper_is_missing(paper):
    numbers, items, figures = CONTENTS[paper]
    ledger = nl.read_ledger(ROOT / f"data/ledgers/{paper}.csv")
    assert Counter(entry.item for entry in ledger.show(kind="number")) == numbers
    assert set(items) <= {entry.item for entry in ledger}
    assert set(figures) <= {path.stem for path in ROOT.glob(f"figures/{paper}/*.png")}


@pytest.mark.parametrize("paper", ["multivalued", "weibull", "kumaraswamy", "consecutive"])
@pytest.mark.slow
def test_printed_numbers_are_those_of_the_paper(paper, reference):
    text = (reference.parent / "papers" / f"{paper}.txt").read_text(encoding="utf-8")
    for entry in nl.read_ledger(ROOT / f"data/ledgers/{paper}.csv").show(kind="number"):
        assert re.search(rf"(?<!\d){re.escape(entry.printed.lstrip('-'))}(?!\d)", text), entry


def test_no_formula_differs_that_is_numerically_equal():
    """A verdict of differs must not come from SymPy failing to see an identity."""
    for path in ROOT.glob("data/ledgers/*.csv"):
        for entry in nl.read_ledger(path).show(kind="formula"):
            is_set = entry.printed.startswith("{")
            if entry.verdict in ("differs", "explained") and not is_set:
                texts = [x.replace("lambda", "lam") for x in (entry.printed, entry.recomputed)]
                names = sorted(set(re.findall(r"[A-Za-z]\w*\b(?!\()", " ".join(texts))))
                point = {name: sympy.Rational(1, i + 3) for i, name in enumerate(names)}
                if "Sum(" in texts[0]:  # Its index stays a symbol, and its end is a whole number.
                    point |= {"i": sympy.Symbol("i"), "n": 3}
                first, second = (np.array(sympy.sympify(x, point), dtype=complex) for x in texts)
                assert not np.allclose(first, second), entry


def test_the_consecutive_corrections_against_independent_values():
    rows = {(x.item, x.cell): x for x in nl.read_ledger(ROOT / "data/ledgers/consecutive.csv")}
    for item, level, expected in [
        ("Table 2", "0", (0.246942, 0.330813)),
        ("Table 4", "0.5", (0.093715, 0.121583)),
        ("Table 6", "0.5", (0.715088, 0.761120)),
        ("Table 8", "0", (-0.038951, -0.043285)),
        ("Table 13", "0", (-0.020992, -0.020400)),
    ]:
        found = [
            float(rows[item, f"level = {level}, T {end}"].corrected) for end in ("lower", "upper")
        ]
        assert found == pytest.approx(expected, abs=6e-7)
