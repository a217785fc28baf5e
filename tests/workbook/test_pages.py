"""The HTML book. Whatever a notebook holds, its page runs nothing, and a name stays text."""

import os
import re
from hashlib import sha256
from urllib.parse import unquote

import lab_browser
import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell

from neutrolab import InputError
from neutrolab.workbook import pages
from neutrolab.workbook.markup import inert, with_mathml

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


@pytest.mark.slow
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


@pytest.fixture(scope="module")
def browser():
    if not lab_browser.CHROMIUM:
        assert not os.environ.get("NEUTROLAB_REQUIRE_BROWSER"), "Chromium is required"
        pytest.skip("no browser: put chromium on PATH, or its path in NEUTROLAB_CHROMIUM")
    with lab_browser.chromium() as running:
        yield running


@pytest.mark.slow
def test_a_browser_runs_nothing_with_either_guard_alone(hostile, browser):
    html, policy = hostile.read_text(encoding="utf-8"), r"<meta[^>]*Content-Security-Policy[^>]*>"
    planted = html.replace("<main>", f"<main>{NAMES[0]}")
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


def soup(path):
    return BeautifulSoup(path.read_bytes(), "html.parser")


LINKS = """
[section](02-b.ipynb#The-α-cut) [here](#Why) [table](../results/a/table%201.csv)
[docs](../docs/verdicts.md) [folder](../results/a) [gone](../data/gone.csv)
[outside](../../outside.csv) [hidden](../.hidden) [web](https://example.org/a.ipynb)
"""


@pytest.fixture
def book(tmp_path):
    root = tmp_path / "book"
    for name in ("results/a/table 1.csv", "docs/verdicts.md", ".hidden", "../outside.csv"):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text("1,2")
    picture = new_output("display_data", {"image/png": "AAAA"})
    picture.metadata = {"image/png": {"alt": 'From $5 to $9, "<b>".'}}
    cells = {
        "01-a": [
            new_markdown_cell(f"# One & all\n## Why\n### How\n#### Deep\n## Why\n{LINKS}"),
            new_code_cell(
                "# Keep <the> books\nx = 1", metadata={"jupyter": {"source_hidden": True}}
            ),
            new_code_cell("shown = 2", outputs=[picture]),
            showing("text/html", f"<table><tr>{'<td>0.123456</td>' * 40}</tr></table>"),
            new_markdown_cell(f"$${'x + ' * 60}1$$\n\nand ${'x + ' * 60}1$"),
        ],
        "02-b": [new_markdown_cell("# Two"), new_markdown_cell("Words.\n\n" * 90 + "## The α cut")],
        "03-c": [],
    }
    (root / "notebooks").mkdir()
    for name, its in cells.items():
        nbformat.write(new_notebook(cells=its), root / f"notebooks/{name}.ipynb")
    pages.write_pages(root, root / "site")
    return root


def test_pages_are_found_by_title_and_section(book):
    first, second = soup(book / "site/01-a.html"), soup(book / "site/02-b.html")
    assert (first.title.string, second.title.string) == ("One & all", "Two")
    assert [x.string for x in second.select("nav > ol > li > a")] == ["One & all", "Two", "03-c"]
    assert second.select_one("[aria-current]").string == "Two"
    assert [x["href"] for x in second.select("footer a")] == ["01-a.html", "03-c.html"]
    assert [x["rel"] for x in first.select("footer a")] == [["next"]]
    assert [x["href"] for x in first.select("nav ol ol a")] == ["#Why", "#How", "#Why-2"]


def test_code_is_labelled_and_figures_are_described(book):
    page = soup(book / "site/01-a.html")
    folds = [(x.summary.string, x.has_attr("open")) for x in page.select(".code")]
    assert folds == [("Code: Keep <the> books", False), ("Code", True)]
    assert page.img["alt"] == page.figcaption.string == 'From $5 to $9, "<b>".'


def test_no_link_dangles(book):
    page = soup(book / "site/01-a.html")
    assert {x.string: unquote(x["href"]) for x in page.select("main a")} == {
        "section": "02-b.html#The-α-cut",
        "here": "#Why",
        "table": "files/results/a/table 1.csv",
        "web": "https://example.org/a.ipynb",
    }
    assert [x.name for x in book.glob("site/files/**/*") if x.is_file()] == ["table 1.csv"]
    assert "docs (docs/verdicts.md, in neutrolab's source)" in page.main.get_text()
    assert "folder (results/a, in the workbook's folder)" in page.main.get_text()


def test_a_copy_follows_its_file_until_it_is_edited(book):
    source, copy = book / "results/a/table 1.csv", book / "site/files/results/a/table 1.csv"
    source.write_text("3,4")
    pages.write_pages(book, book / "site")
    assert copy.read_text() == "3,4"
    copy.write_text("mine")
    with pytest.raises(InputError, match=r"table 1\.csv was edited"):
        pages.write_pages(book, book / "site")
    assert copy.read_text() == "mine"


def test_a_page_of_the_released_version_is_replaced(book):
    old = b"<html><nav>00-start-here</nav></html>\n"
    for name in ("index.html", "01-a.html"):
        (book / "site" / name).write_bytes(
            old + f"<!-- sha256 {sha256(old).hexdigest()} -->\n".encode()
        )
    assert soup(pages.write_pages(book, book / "site")).title.string == "One & all"


@pytest.mark.slow
def test_on_a_phone_the_page_fits_and_its_controls_work(book, browser):
    page = browser.new_page(offline=True, viewport={"width": 360, "height": 700})
    page.goto((book / "site/index.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    code, contents = page.get_by_text("shown ="), page.locator("nav")
    assert code.is_visible() and not contents.is_visible()
    page.get_by_label("Hide all code").check()
    assert not code.is_visible()
    page.get_by_role("link", name="Contents").click()
    contents.get_by_text("How").click()
    assert not contents.is_visible()
    page.get_by_role("link", name="section").click()
    page.wait_for_url("**/02-b.html#*")
    assert page.locator(":target").inner_text() == "The α cut"


def test_users_text_is_not_typeset_but_a_formula_within_it_is(tmp_path):
    html = '<div class="mathjax_ignore">$a$ \\$ <div class="mathjax_process">$b$</div></div>$c$'
    page = soup(page_of(tmp_path, showing("text/html", html), new_markdown_cell(r"\\$5, \\$6")))
    assert [x.get_text() for x in page.select("math")] == ["b", "c"]
    assert page.main.get_text().split() == ["$a$", r"\$", "bc", "$5,", "$6"]


@pytest.mark.parametrize(
    ("tex", "selector", "texts"),
    [
        (r"$$\begin{aligned}a&=b\\[4pt]&=c\end{aligned}$$", "mtd", ["a", "=b", "", "=c"]),
        (r"\begin{align}a&=b\end{align}", "mtd", ["a", "=b"]),
        (r"$\mathbb E \mathbb{R} \mathcal N$", "mi", ["𝔼", "ℝ", "𝒩"]),
        (r"$n \ln x + \exp(x)$", "mo[lspace='0.17em'][rspace='0.17em']", ["ln"]),
        (r"$a = -b - c$", "mo[form=prefix]", ["−"]),
        (r"$a \pm b \sim c \setminus d$", "mo", ["±", "∼", "∖"]),
        (r"$a \pm b = \pm c = \mp d$", "mo[form=prefix]", ["±", "∓"]),
        (r"$\overline{AB} + \underline{R}$", ".overline, .underline", ["AB", "R"]),
        (r"$\underbrace{a + b}_{n} \overbrace{c}^{m}$", ".underbrace, .overbrace", ["a+b", "c"]),
        (r"$\Gamma \gamma$", "[mathvariant=normal]", ["Γ"]),
    ],
)
def test_tex_that_the_converter_or_a_browser_would_get_wrong(tex, selector, texts):
    math = BeautifulSoup(inert(with_mathml(tex)), "html.parser")
    assert [x.get_text() for x in math.select(selector)] == texts
