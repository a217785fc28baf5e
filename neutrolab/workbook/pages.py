"""The workbook as linked HTML pages that need no network, and run no script."""

import hashlib
import re
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from bs4 import BeautifulSoup
from nbconvert import HTMLExporter

from neutrolab import output
from neutrolab.errors import InputError
from neutrolab.workbook.folder import notebooks
from neutrolab.workbook.markup import MATH, inert, with_mathml
from neutrolab.workbook.running import read_notebook

# A second guard, behind the sanitizer: the browser itself refuses to run anything.
_POLICY = (
    '<meta http-equiv="Content-Security-Policy" content="'
    "script-src 'none'; object-src 'none'; frame-src 'none'; base-uri 'none'; form-action 'none'"
    '">'
)
_STYLE = (
    "<style>main,nav{max-width:1000px;margin:auto}nav{padding:1em;font:14px sans-serif}"
    "nav a{color:#0072B2;margin-right:1.2em;white-space:nowrap}math{font-size:1.1em}"
    "math[display=block]{margin:.8em 0}</style>"
)


def write_pages(root: Path, folder: Path) -> Path:
    """Write one page for each notebook, and return the first, which is also index.html."""
    paths = notebooks(root)
    links = " ".join(f'<a href="{quote(x.stem)}.html">{escape(x.stem)}</a>' for x in paths)
    pages = {folder / f"{path.stem}.html": _page(path, f"<nav>{links}</nav>") for path in paths}
    pages[folder / "index.html"] = next(iter(pages.values()))
    for target in pages:
        if target.is_file() and _signed((old := target.read_bytes()).rpartition(b"<!--")[0]) != old:
            raise InputError(
                f"{target} was edited or is not ours; move it, or choose another folder"
            )
    for target, content in pages.items():
        output.replace(target, _signed(content))
    return folder / "index.html"


def _signed(content: bytes) -> bytes:
    """Append a checksum, by which a later run can tell that nobody has edited the page."""
    return content + f"<!-- sha256 {hashlib.sha256(content).hexdigest()} -->\n".encode()


def _page(path: Path, navigation: str) -> bytes:
    # Each output is cleaned alone first, so that a stray tag in one cannot swallow the next.
    exporter = HTMLExporter(
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        sanitize_html=True,
        filters={"clean_html": inert},
    )
    notebook = read_notebook(path)
    title = str(notebook.metadata.get("title", path.stem))
    notebook.metadata.pop("widgets", None)
    notebook.metadata["title"] = ""  # Set below, since not every nbconvert escapes it.
    for cell in notebook.cells:
        for result in cell.get("outputs", []):
            if "image/png" in result.get("data", {}):
                result.metadata["alt"] = "figure made by the code above"
    html, _ = exporter.from_notebook_node(notebook)
    page: Any = BeautifulSoup(html, "html.parser")
    for script in page.find_all("script"):
        script.decompose()
    for link in page.find_all("a", href=re.compile(r"^[^:]+\.ipynb")):
        link["href"] = link["href"].replace(".ipynb", ".html")
    for text in page.select_one("main").find_all(string=MATH):
        marked_up = text.find_parent(class_=["jp-RenderedMarkdown", "jp-RenderedLatex"])
        if marked_up and not text.find_parent(["pre", "code"]):
            text.replace_with(BeautifulSoup(with_mathml(text), "html.parser"))
    page.title.string = title
    page.head.append(BeautifulSoup(_POLICY + _STYLE, "html.parser"))
    # Nothing parses the content again after this last cleaning.
    content = inert(page.main.decode_contents())
    body = f'<body class="jp-Notebook">{navigation}<main>{content}</main></body>'
    return f'<!DOCTYPE html>\n<html lang="en">{page.head}{body}</html>\n'.encode()
