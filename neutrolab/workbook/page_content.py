"""A notebook's cells as the content of a page, shown as JupyterLab shows them where it can."""

import base64
import re
from collections import Counter
from html import escape
from typing import Any

from bs4 import BeautifulSoup, Tag
from nbconvert.filters import Highlight2HTML, strip_ansi
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode

from neutrolab.workbook.markup import MATH, inert, with_mathml

_IMAGES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif")
#: Names, operators, punctuation and spaces, which would be most of a page's elements.
_UNCOLOURED = re.compile(r'<span class="[nopw]">([^<]*)</span>')
_PROTECTING = {"mathjax_ignore", "tex2jax_ignore"}


def content_of(notebook: NotebookNode) -> BeautifulSoup:
    """Return the cells with their formulas typeset, and an id on each heading."""
    content = BeautifulSoup("\n".join(map(_cell, notebook.cells)), "html.parser")
    _name_headings(content)
    for text in content.find_all(string=True):
        if (r"\$" in text or MATH.search(text)) and _is_typeset(text):
            text.replace_with(BeautifulSoup(with_mathml(text), "html.parser"))
    for wide in content.select(".prose table, math[display=block]"):
        wide.wrap(
            content.new_tag("span" if wide.name == "math" else "div", attrs={"class": "wide"})
        )
    return content


def _cell(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return _box("prose", _markdown(cell.source, cell.get("attachments", {})))
    if cell.cell_type == "code":
        outputs = (_box("output", html) for x in cell.outputs if (html := _output(x)))
        return _code(cell) + "".join(outputs)
    is_html = cell.metadata.get("raw_mimetype") == "text/html"
    return _box("output", cell.source if is_html else _text(cell.source))


def _box(kind: str, html: str) -> str:
    # Each piece is cleaned alone, so that a stray tag in one cannot swallow the next.
    return f'<div class="{kind}">{inert(html)}</div>'


def _markdown(source: str, attachments: dict[str, Any]) -> str:
    renderer = IPythonRenderer(escape=False, exclude_anchor_links=True, attachments=attachments)
    return MarkdownWithMath(renderer).render(source)


def _text(text: str) -> str:
    return f"<pre>{escape(strip_ansi(text))}</pre>"


def _code(cell: NotebookNode) -> str:
    """Return a cell's code, which folds. Code folded at first is labelled by its first comment."""
    if not cell.source.strip():
        return ""
    code = _UNCOLOURED.sub(r"\1", Highlight2HTML()(cell.source, "ipython3"))
    if not cell.metadata.get("jupyter", {}).get("source_hidden"):
        return f'<details class="code" open><summary>Code</summary>{code}</details>'
    comments = (x.lstrip("# ") for x in cell.source.splitlines() if x.startswith("#"))
    label = f"Code: {comment}" if (comment := next(filter(None, comments), "")) else "Code"
    return (
        f'<details class="code mathjax_ignore"><summary>{escape(label)}</summary>{code}</details>'
    )


def _output(output: NotebookNode) -> str:
    """Return the richest form of an output that needs no script."""
    if output.output_type == "stream":
        return _text(output.text)
    if output.output_type == "error":
        return _text("\n".join(output.traceback))
    data = output.data
    if "text/html" in data:
        return str(data["text/html"])
    if "text/markdown" in data:
        return _markdown(data["text/markdown"], {})
    if "text/latex" in data:
        return f'<div class="latex">{escape(data["text/latex"])}</div>'
    for kind in _IMAGES:
        if kind in data:
            return _figure(kind, data[kind], output.metadata.get(kind, {}))
    return _text(data["text/plain"]) if "text/plain" in data else ""


def _figure(kind: str, image: str, about: dict[str, Any]) -> str:
    encoded = base64.b64encode(image.encode()).decode() if "svg" in kind else "".join(image.split())
    width = f' width="{escape(str(about["width"]))}"' if "width" in about else ""
    description = escape(str(about.get("alt", "")))
    alt = description or "A figure that was given no description"
    caption = f"<figcaption>{description}</figcaption>" if description else ""
    return (
        f'<figure class="mathjax_ignore"><img src="data:{kind};base64,{escape(encoded)}" '
        f'alt="{alt}"{width}>{caption}</figure>'
    )


def _name_headings(content: BeautifulSoup) -> None:
    """Give each heading JupyterLab's id: its text with hyphens for spaces. Number any repeat."""
    seen: Counter[str] = Counter()
    for heading in content.find_all(["h1", "h2", "h3", "h4", "h5", "h6"], id=False):
        name = heading.get_text().replace(" ", "-")
        seen[name] += 1
        heading["id"] = name if seen[name] == 1 else f"{name}-{seen[name]}"


def _is_typeset(text: Any) -> bool:
    """Follow MathJax, for which the nearest element that asks for or forbids typesetting decides."""
    parent: Tag
    for parent in text.parents:
        classes = set(parent.get_attribute_list("class"))
        if "mathjax_process" in classes:
            return True
        if classes & _PROTECTING or parent.name in ("pre", "code", "style", "math", "svg"):
            return False
    return True
