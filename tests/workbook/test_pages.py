"""Whatever a notebook holds, its page runs nothing, and a name in it stays text."""

import os
import re

import lab_browser
import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell

from neutrolab.workbook import pages

RUN = "document.title='ran'"
NAMES = [f"<script>{RUN}</script>", f'</mtext></math><img src=x onerror="{RUN}">', "a<b>c"]
HTML = [
    *NAMES,
    f'<a href=" java\tscript:{RUN}">link</a>',
    f'<a href="data:text/html,<script>{RUN}</script>">link</a>',
    f'<svg onload="{RUN}"><a xlink:href="javascript:{RUN}"><text>link</text></a></svg>',
    f'<iframe srcdoc="<script>parent.{RUN}</script>"></iframe>',
    f'<details open ontoggle="{RUN}"></details>',
    f'<form action="javascript:{RUN}"><button>go</button></form>',
    f'<math><mtext><table><mglyph><style><img src=x onerror="{RUN}">',
    '<meta http-equiv="refresh" content="0;url=gone.html"><base href="gone/">',
    "</div></main></body><!--",
    "<textarea>",
]
TEX = [
    *(rf"$\text{{{name}}}$" for name in NAMES),
    rf"$\href{{javascript:{RUN}}}{{link}}$",
    rf'$\color{{red" onclick="{RUN}}}{{x}} \style{{a" onclick="{RUN}}}{{x}}$',
    rf"$\text{{&#60;img src=x onerror={RUN}&#62;}}$",
    rf"$\left( <img src=x onerror={RUN}>$",
]


def showing(kind, content):
    return new_code_cell(outputs=[new_output("display_data", {kind: content})])


def page_of(folder, *cells, **metadata):
    (folder / "notebooks").mkdir()
    notebook = new_notebook(cells=list(cells), metadata=metadata)
    nbformat.write(notebook, folder / "notebooks/08-a #1.ipynb")
    return pages.write_pages(folder, folder / "site")


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    markdown = [*HTML, *TEX, f"[link](javascript:{RUN})"]
    return page_of(
        tmp_path_factory.mktemp("hostile"),
        *(showing("text/latex", text) for text in TEX),
        *(showing("text/html", text) for text in HTML),
        *(showing("text/markdown", text) for text in markdown),
        *map(new_markdown_cell, markdown),
        *(new_raw_cell(text, metadata={"raw_mimetype": "text/html"}) for text in HTML),
        showing("application/javascript", RUN),
        showing("image/svg+xml", f'<svg xmlns="http://www.w3.org/2000/svg" onload="{RUN}"/>'),
        showing("image/png", f'" onerror="{RUN}'),
        new_markdown_cell("The last cell.", metadata={"tags": [f'" onclick="{RUN}']}),
        title=f"</title>{NAMES[0]}",
    )


def test_nothing_active_is_left(hostile):
    page = BeautifulSoup(hostile.read_bytes(), "html.parser")
    assert not page.select("script, iframe, form, base, textarea, body meta")
    for tag in page.find_all(True):
        for name, value in tag.attrs.items():
            assert not name.startswith("on"), tag
            assert not re.match(r"\s*(java\s*script:|data:text)", str(value)), tag
    typeset = [x.get_text().replace("\xa0", " ") for x in page.select(".latex mtext")]
    assert typeset[: len(NAMES)] == NAMES
    assert "The last cell." in page.main.get_text()
    assert page.nav.a["href"] == "08-a%20%231.html"


def test_a_browser_runs_nothing_with_either_guard_alone(hostile):
    if not lab_browser.CHROMIUM:
        assert not os.environ.get("NEUTROLAB_REQUIRE_BROWSER"), "Chromium is required"
        pytest.skip("no browser: put chromium on PATH, or its path in NEUTROLAB_CHROMIUM")
    html, policy = hostile.read_text(encoding="utf-8"), r"<meta[^>]*Content-Security-Policy[^>]*>"
    planted = html.replace("<main>", f"<main>{NAMES[0]}")
    with lab_browser.chromium() as browser:
        page = browser.new_page(offline=True)
        for i, (content, runs) in enumerate(
            [
                (re.sub(policy, "", html), False),
                (planted, False),
                (re.sub(policy, "", planted), True),
            ]
        ):
            (path := hostile.with_name(f"{i}.html")).write_text(content, encoding="utf-8")
            page.goto(path.as_uri())
            assert (page.title() == "ran") == runs
            assert page.url == path.as_uri()


def test_ordinary_markup_is_kept(tmp_path):
    index = page_of(
        tmp_path,
        new_markdown_cell("<details><summary>Why</summary>\n\n$a < b$ and `$c$`\n\n</details>"),
        showing("text/latex", r"$\displaystyle \$ 5 + \alpha$"),
        showing("text/html", '<table><tr><td style="color:red">1</td></tr></table>'),
        showing("text/html", '<svg viewBox="0 0 2 2"><circle r="1"/></svg>'),
    )
    page = BeautifulSoup(index.read_bytes(), "html.parser")
    assert [x.get_text() for x in page.select("math")] == ["a<b", "$5+α"]
    assert page.select_one("details code").get_text() == "$c$"
    assert page.select_one("td[style*=red]") and page.select_one("svg circle[r]")
