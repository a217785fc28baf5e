"""Each paper's notebook is a lesson in three parts, and every picture in the book is described."""

import ast
import re
from pathlib import Path

import pytest

from neutrolab.workbook import folder, running

ROOT = Path(__file__).parents[2]
NOTEBOOKS = folder.notebooks(ROOT)
PAPERS = [path for path in NOTEBOOKS if (ROOT / f"data/ledgers/{path.stem[3:]}.csv").exists()]
every_paper = pytest.mark.parametrize("path", PAPERS, ids=lambda path: path.stem)
ENTERS = re.compile(r"\bledger\.(table|number|formula|claim|unchecked)\(")


def parts(path):
    """Return the cells under each heading of level 2. One that holds a heading is in both parts."""
    found, current = {"": []}, ""
    for cell in running.read_notebook(path).cells:
        found[current].append(cell)
        if cell.cell_type == "markdown":
            for current in re.findall(r"(?m)^## (.*)", cell.source):
                found[current] = [cell]
    return found


def code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


def prose(cells):
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def is_folded(cell):
    return cell.metadata.get("jupyter", {}).get("source_hidden", False)


@every_paper
def test_it_has_the_three_parts(path):
    found = parts(path)
    assert list(found) == ["", "Learn it", "Regenerate it", "Check it"]
    assert "What you will learn" in prose(found[""])
    lesson = prose(found["Learn it"]).partition("\n## Regenerate it")[0]
    assert re.findall(r"(?m)^### (.*)", lesson)[-2:] == ["Summary", "Exercises"]


@every_paper
def test_the_lesson_keeps_no_ledger_and_answers_each_panel(path):
    lesson = parts(path)["Learn it"]
    assert not [cell.source for cell in code(lesson) if "ledger" in cell.source]
    panels = [i for i, cell in enumerate(lesson) if "show.Panel(" in cell.source]
    assert len(panels) >= 2
    for i in panels:
        assert lesson[i + 1].source.startswith("**What you should have seen.**"), lesson[i].source


@every_paper
def test_bookkeeping_is_folded_under_a_comment(path):
    for cell in code(running.read_notebook(path).cells):
        if ENTERS.search(cell.source):
            assert is_folded(cell), cell.source
        if is_folded(cell):
            assert cell.source.startswith("# "), cell.source


@every_paper
def test_it_leaves_an_erratum_and_tables_to_quote(path):
    results = ROOT / "results" / path.stem[3:]
    assert (results / "erratum.html").exists()
    tables = sorted(file.stem for file in results.glob("*.csv"))
    assert tables
    assert tables == sorted(file.stem for file in results.glob("*.tex"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
@pytest.mark.slow
def test_every_figure_and_panel_is_described(path):
    tree = ast.parse("\n".join(cell.source for cell in code(running.read_notebook(path).cells)))
    functions = {node.name: node for node in tree.body if isinstance(node, ast.FunctionDef)}
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        name = ast.unparse(call.func)
        if name == "chapter.figure":
            assert "description" in [keyword.arg for keyword in call.keywords], ast.unparse(call)
        if name == "show.Panel":
            assert ast.get_docstring(functions[call.args[0].id]), ast.unparse(call)
