"""The workbook as linked HTML pages that need no network."""

import hashlib
import re
from html import escape
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from latex2mathml.converter import convert
from nbconvert import HTMLExporter

from neutrolab import output
from neutrolab.errors import InputError
from neutrolab.workbook.folder import notebooks
from neutrolab.workbook.running import read_notebook

_MATH = re.compile(r"\$\$(.+?)\$\$|\$([^$]+)\$", re.DOTALL)
_STYLE = (
    "<style>main,nav{max-width:1000px;margin:auto}nav{padding:1em;font:14px sans-serif}"
    "nav a{color:#0072B2;margin-right:1.2em;white-space:nowrap}math{font-size:1.1em}"
    "math[display=block]{margin:.8em 0}</style>"
)


def write_pages(root: Path, folder: Path) -> Path:
    """Write one page for each notebook, and return the first, which is also index.html."""
    paths = notebooks(root)
    links = " ".join(f'<a href="{escape(x.stem)}.html">{escape(x.stem)}</a>' for x in paths)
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
    exporter = HTMLExporter(exclude_input_prompt=True, exclude_output_prompt=True)
    notebook = read_notebook(path)
    for cell in notebook.cells:
        for result in cell.get("outputs", []):
            if "image/png" in result.get("data", {}):
                result.metadata["alt"] = "figure made by the code above"
    html, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": path.stem}})
    page: Any = BeautifulSoup(html, "html.parser")
    for script in page.find_all("script"):
        script.decompose()
    for link in page.find_all("a", href=re.compile(r"^[^:]+\.ipynb")):
        link["href"] = link["href"].replace(".ipynb", ".html")
    for text in page.select_one("main").find_all(string=_MATH):
        marked_up = text.find_parent(class_=["jp-RenderedMarkdown", "jp-RenderedLatex"])
        if marked_up and not text.find_parent(["pre", "code"]):
            text.replace_with(BeautifulSoup(_with_mathml(text), "html.parser"))
    page.head.append(BeautifulSoup(_STYLE, "html.parser"))
    page.body.insert(0, BeautifulSoup(navigation, "html.parser"))
    return str(page).encode()


def _with_mathml(text: str) -> str:
    parts = _MATH.split(text)
    html = escape(parts[0])
    for block, inline, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        try:
            html += convert(block or inline, display="block" if block else "inline")
        except Exception:  # The converter has an error class for each way TeX can be wrong.
            html += escape(f"${block or inline}$")
        html += escape(after)
    return html
