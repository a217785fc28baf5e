"""The workbook as linked HTML pages that need no network, and run no script."""

import copy
from html import escape
from pathlib import Path
from string import Template
from typing import NamedTuple
from urllib.parse import quote

from bs4 import BeautifulSoup
from nbconvert.filters.markdown_mistune import InvalidNotebook

from neutrolab import output
from neutrolab.errors import InputError
from neutrolab.workbook.folder import notebooks
from neutrolab.workbook.markup import inert
from neutrolab.workbook.page_content import content_of
from neutrolab.workbook.page_links import page_name, relink
from neutrolab.workbook.running import read_notebook

#: Its policy is a second guard, behind the sanitizer: the browser itself refuses to run anything.
_TEMPLATE = Path(__file__).with_name("page.html")
_STYLE = Path(__file__).with_name("page.css")


class _Page(NamedTuple):
    name: str
    title: str
    content: BeautifulSoup


def write_pages(root: Path, folder: Path) -> Path:
    """Write one page for each notebook, and return the first, which is also index.html.

    The files to which the pages link are copied beside them. Nothing is written if a page or a
    copy that would be replaced has been edited.
    """
    paths = notebooks(root)
    book = [_read(path) for path in paths]
    copies = {
        folder / place: _bytes_of(source)
        for page, path in zip(book, paths, strict=True)
        for place, source in relink(page.content, path, paths, root).items()
    }
    pages = {folder / page.name: _html(book, number) for number, page in enumerate(book)}
    # A copy cannot carry its own checksum, so the index carries it.
    index, checksums = folder / "index.html", " ".join(map(output.checksum, copies.values()))
    pages[index] = pages[folder / book[0].name] + f"<!-- copies {checksums} -->\n".encode()
    _refuse_edits(pages, copies, index)
    for target, content in copies.items():
        output.replace(target, content)
    for target, content in pages.items():
        output.replace(target, _signed(content))
    return index


def _refuse_edits(pages: dict[Path, bytes], copies: dict[Path, bytes], index: Path) -> None:
    recorded = _bytes_of(index) if index.is_file() else b""
    for target in filter(Path.is_file, [*pages, *copies]):
        old = _bytes_of(target)
        if target in pages:
            ours = output.checksum(_signed(old.rpartition(b"<!--")[0])) == output.checksum(old)
        else:
            ours = old == copies[target] or output.checksum(old).encode() in recorded
        if not ours:
            raise InputError(
                f"{target} was edited or is not ours; move it, or choose another folder"
            )


def _bytes_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def _signed(content: bytes) -> bytes:
    """Append a checksum, by which a later run can tell that nobody has edited the page."""
    return content + f"<!-- sha256 {output.checksum(content)} -->\n".encode()


def _read(path: Path) -> _Page:
    notebook = read_notebook(path)
    try:
        content = content_of(notebook)
    except InvalidNotebook as error:
        raise InputError(f"{path.name}: {error}") from None
    heading = content.select_one(".prose :is(h1, h2, h3, h4, h5, h6)")
    title = heading.get_text() if heading else str(notebook.metadata.get("title", ""))
    return _Page(page_name(path), title.strip() or path.stem, content)


def _html(book: list[_Page], number: int) -> bytes:
    page = book[number]
    html = Template(_TEMPLATE.read_text(encoding="utf-8")).substitute(
        title=escape(page.title),
        style=_STYLE.read_text(encoding="utf-8"),
        chapters=_chapters(book, page),
        # Nothing parses the content again after this last cleaning.
        content=inert(page.content.decode()),
        neighbours=_neighbours(book, number),
    )
    return html.encode()


def _chapters(book: list[_Page], present: _Page) -> str:
    """Return a list item for each page, with the present page's sections under its own."""
    items = []
    for page in book:
        mark = ' aria-current="page"' if page is present else ""
        sections = _sections(page.content) if page is present else ""
        items.append(
            f'<li><a href="{quote(page.name)}"{mark}>{escape(page.title)}</a>{sections}</li>'
        )
    return "\n".join(items)


def _sections(content: BeautifulSoup) -> str:
    items = []
    for heading in map(copy.copy, content.select(".prose > :is(h2, h3)")):
        for link in heading.find_all("a"):
            link.unwrap()
        address, words = quote(str(heading["id"])), inert(heading.decode_contents())
        items.append(f'<li class="{heading.name}"><a href="#{address}">{words}</a></li>\n')
    return f"<ol>{''.join(items)}</ol>" if items else ""


def _neighbours(book: list[_Page], number: int) -> str:
    turns = (("prev", "← Previous", number - 1), ("next", "Next →", number + 1))
    return "".join(
        f'<a rel="{relation}" href="{quote(book[i].name)}">'
        f"<small>{words}</small>{escape(book[i].title)}</a>"
        for relation, words, i in turns
        if 0 <= i < len(book)
    )
