import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import lab_server
import nbformat
import pytest
from capped import run_capped
from nbformat.v4 import new_code_cell, new_notebook

from neutrolab import InputError, output
from neutrolab.cli import main
from neutrolab.workbook import folder, pages

pytestmark = pytest.mark.slow

GOOD = """
from neutrolab import display as show
from neutrolab.workbook import Chapter
chapter = Chapter("sixth")
chapter.ledger.number("Table 1", "x", "0.50", VALUE)
chapter.save_ledger()
fig, ax = show.figure()
ax.plot([0, VALUE])
display(chapter.figure("figure-1", fig), show.Panel(lambda ax, x: None, x=show.Slider("x", 0, 5, 1)))
"""


def write(book, *cells):
    (book / "data/printed").mkdir(parents=True, exist_ok=True)
    (book / "notebooks").mkdir(exist_ok=True)
    nbformat.write(
        new_notebook(cells=[*map(new_code_cell, cells)]), book / "notebooks/08-sixth.ipynb"
    )


def snapshot(book):
    return {
        path: (path.read_bytes(), path.stat().st_mtime_ns)
        for path in book.rglob("*")
        if path.is_file()
    }


def test_reproduce_is_repeatable_and_a_failure_loses_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, GOOD.replace("VALUE", "0.5"))
    assert main(["reproduce", "sixth"]) == 0
    assert re.search(r"sixth +1 +1 +0", capsys.readouterr().out)
    assert "widget-view" not in (tmp_path / "notebooks/08-sixth.ipynb").read_text(encoding="utf-8")
    first = snapshot(tmp_path)
    assert len(first) == 5
    assert main(["reproduce", "8"]) == 0
    assert snapshot(tmp_path) == first

    write(tmp_path, GOOD.replace("VALUE", "0.9"), "1 / 0")
    before = snapshot(tmp_path)
    assert main(["reproduce"]) == 1
    assert re.search(
        r"08-sixth.ipynb failed in cell 2:\s+1 / 0\nZeroDivision", capsys.readouterr().err
    )
    assert snapshot(tmp_path) == before
    assert main(["reproduce", "seventh"]) == 1
    assert "choose from sixth" in capsys.readouterr().err


def test_a_reader_that_stops_early_causes_no_traceback(tmp_path):
    write(tmp_path, "1")
    command = [sys.executable, "-m", "neutrolab", "reproduce", "--folder", str(tmp_path)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=os.environ | {"PYTHONUNBUFFERED": "1"}, **pipes) as process:
        process.stdout.close()
        assert b"BrokenPipeError" not in process.stderr.read()
    assert process.returncode == 1


def test_reproduce_keeps_an_edited_result_and_exports_figures(tmp_path, capsys):
    quoting = "import pandas; chapter.quote('mine', pandas.DataFrame({'x': [VALUE]}))"
    command = ["reproduce", "--folder", str(tmp_path), "--figures", "pdf"]
    results, figures = tmp_path / "results/sixth", tmp_path / "exports/figures/sixth"
    write(tmp_path, (GOOD + quoting).replace("VALUE", "0.5"))
    assert main(command) == 0
    said = capsys.readouterr().out
    assert str(results.parent) in said
    assert str(figures.parent) in said
    figure = (figures / "figure-1.pdf").read_bytes()
    assert figure.startswith(b"%PDF")

    (results / "mine.tex").write_text("my caption")
    write(tmp_path, (GOOD + quoting).replace("VALUE", "0.9"))
    assert main(command) == 0
    assert re.findall(r"Kept your results.sixth.(\S+);", capsys.readouterr().out) == ["mine.tex"]
    assert (results / "mine.tex").read_text() == "my caption"
    assert (results / "mine.csv").read_text() == "x\n0.9\n"
    assert "0.9" in (results / "erratum.html").read_text(encoding="utf-8")
    assert (figures / "figure-1.pdf").read_bytes() != figure
    assert (len([*results.iterdir()]), len([*figures.iterdir()])) == (4, 2)


def test_a_result_that_is_laid_out_counts_as_unedited(tmp_path, monkeypatch):
    """The folder has results of its own, and so a record that lacks the shipped file."""
    (shipped := tmp_path / "shipped.csv").write_bytes(b"x\n1\n")
    relative, book = Path("results/sixth/table-1.csv"), tmp_path / "book"
    output.refresh((book / relative).with_name("erratum.html"), b"<p>")
    monkeypatch.setattr(folder, "_shipped", lambda: [(shipped, relative)])
    assert folder.lay_out(book) == ([relative], [])
    assert output.refresh(book / relative, b"x\n2\n") == "written"


def test_a_notebook_edited_while_it_runs_is_kept(tmp_path):
    write(tmp_path, "open('08-sixth.ipynb', 'a').write(' ')")
    assert main(["reproduce", "--folder", str(tmp_path)]) == 1
    assert (tmp_path / "notebooks/08-sixth.ipynb").read_text().endswith(" ")


@pytest.fixture
def another_python3(tmp_path, monkeypatch):
    """Put a broken kernelspec called python3, and a sound one, ahead of the environment's."""
    for name in ("python3", "julia"):
        (spec := tmp_path / "jupyter/kernels" / name / "kernel.json").parent.mkdir(parents=True)
        command = [str(tmp_path / name), "{connection_file}"]
        spec.write_text(json.dumps({"argv": command, "display_name": name, "language": name}))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))


def test_reproduce_runs_this_interpreter_and_fits_under_a_cap(tmp_path, another_python3):
    write(tmp_path, f"import sys; assert sys.executable == {sys.executable!r}")
    code = "from neutrolab.cli import main; raise SystemExit(main(['reproduce', '--html', 'site']))"
    assert "index.html" in run_capped(code, cwd=tmp_path)


def test_lab_starts_this_interpreter_and_keeps_other_kernels(tmp_path, another_python3):
    with lab_server.serve(tmp_path) as server:
        specs = server.get("api/kernelspecs")["kernelspecs"]
    assert specs["python3"]["spec"]["argv"][:3] == ["python", "-m", "ipykernel_launcher"]
    assert "julia" in specs


def test_a_kernel_that_cannot_start_is_no_traceback(tmp_path, monkeypatch, capsys):
    write(tmp_path, "1")
    (tmp_path / "notebooks/ipykernel_launcher.py").write_text("raise SystemExit(1)")
    assert main(["reproduce", "--folder", str(tmp_path)]) == 1
    assert "08-sixth.ipynb did not run, as no kernel would start" in capsys.readouterr().err


def test_messages_in_an_encoding_that_lacks_the_letters(tmp_path, monkeypatch):
    book, console = tmp_path / "पुस्तक", io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", console)
    for module, start in [(os, "execve"), (subprocess, "call")]:
        monkeypatch.setattr(module, start, lambda *args, **options: 0)
    assert main(["lab", str(book)]) == 0
    for path in folder.notebooks(book):
        path.unlink()
    nbformat.write(new_notebook(cells=[new_code_cell("1")]), book / "notebooks/08-छठा.ipynb")
    assert main(["reproduce", "--folder", str(book), "--html", str(book / "site")]) == 0
    console.seek(0)
    said = console.read().encode().decode("unicode_escape")
    assert re.search(r"(?s)Laid .*पुस्तक\s.*08-छठा: .*Open .*पुस्तक", said)


def test_laying_out_never_overwrites(tmp_path):
    added, edited = folder.lay_out(tmp_path)
    assert (len(folder.notebooks(tmp_path)), edited) == (9, [])
    mine, gone = folder.notebooks(tmp_path)[:2]
    mine.write_text("my notes")
    gone.unlink()
    assert folder.lay_out(tmp_path) == ([gone.relative_to(tmp_path)], [mine.relative_to(tmp_path)])
    assert mine.read_text() == "my notes"
    assert {gone.relative_to(tmp_path), Path("results/README.md")} <= set(added)


def test_the_default_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".venv").mkdir()
    assert folder.choose_folder(None) == tmp_path
    (tmp_path / "thesis.tex").touch()
    assert folder.choose_folder(None) == tmp_path / folder.DEFAULT_NAME
    write(tmp_path, "")
    monkeypatch.chdir(tmp_path / "notebooks")
    assert folder.choose_folder(None) == tmp_path


def test_the_book_s_pages_are_linked_and_offline(root, tmp_path):
    index = pages.write_pages(root, tmp_path)
    for page in tmp_path.iterdir():
        html = page.read_text(encoding="utf-8")
        assert all((tmp_path / x).exists() for x in re.findall(r'href="([^"#]+)"', html)), page
        assert "<script" not in html
        assert "data:image/png" in html
    assert "<math" in index.read_text(encoding="utf-8")


def test_pages_never_replace_an_edit(tmp_path):
    write(tmp_path, "primer = 1")
    index = pages.write_pages(tmp_path, tmp_path / "site")
    index.write_bytes(index.read_bytes().replace(b"primer", b"PRIMER"))
    with pytest.raises(InputError, match="edited"):
        pages.write_pages(tmp_path, tmp_path / "site")
    assert b"PRIMER" in index.read_bytes()
