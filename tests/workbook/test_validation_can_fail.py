import shutil
import subprocess
import sys

import nbformat
import pytest

import neutrolab as nl
from neutrolab.workbook import running

pytestmark = pytest.mark.slow

NOTEBOOK = "notebooks/02-multivalued.ipynb"


@pytest.fixture
def copy(root, tmp_path):
    shutil.copytree(root / "data", tmp_path / "data")
    (tmp_path / "notebooks").mkdir()
    shutil.copy(root / NOTEBOOK, tmp_path / NOTEBOOK)
    return tmp_path


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_nbval_catches_a_changed_formula_and_a_changed_figure(copy):
    edit(copy / NOTEBOOK, "T1 + T2 - T1*T2", "T1 + T2 + T1*T2")
    edit(copy / NOTEBOOK, "shift, scores[column]", "shift, 1.01 * scores[column]")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "--tb=no", "-rf"]
    report = subprocess.run([*command, NOTEBOOK], cwd=copy, capture_output=True, text=True).stdout
    code = [
        cell.source for cell in nbformat.read(copy / NOTEBOOK, 4).cells if cell.cell_type == "code"
    ]
    for mark in ("T2 + T1*T2", "1.01 *"):
        index = next(i for i, source in enumerate(code) if mark in source)
        assert f"FAILED {NOTEBOOK}::Cell {index} " in report.replace("\n", " \n")
    assert f"FAILED {NOTEBOOK}::Cell 1 " not in report.replace("\n", " \n")


def test_a_changed_printed_value_changes_the_ledger(copy, root):
    edit(copy / "data/printed/multivalued/section-4.1.csv", "0.622", "0.624")
    running.reproduce(copy / NOTEBOOK)
    ours, theirs = (set(nl.read_ledger(x / "data/ledgers/multivalued.csv")) for x in (root, copy))
    assert ("0.624", "differs") in {(entry.printed, entry.verdict) for entry in theirs - ours}
