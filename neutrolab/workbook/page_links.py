"""A page's links, which were written for a notebook's place in the workbook."""

from collections.abc import Collection
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup

#: The folder, beside the pages, that holds copies of the files to which they link.
FILES = "files"
#: A browser would show these as raw text, with links of their own that lead nowhere.
_SOURCES = (".md", ".ipynb", ".py")
_LARGEST = 50 * 2**20


def page_name(notebook: Path) -> str:
    """Return the file name of a notebook's page."""
    return f"{notebook.stem}.html"


def relink(
    content: BeautifulSoup, notebook: Path, notebooks: Collection[Path], root: Path
) -> dict[str, Path]:
    """Lead each local link to a page or to a copy of its file, or else say where that file is.

    Return the files to copy, by their places among the pages.
    """
    root, copies = root.resolve(), {}
    pages = {path.resolve(): page_name(path) for path in notebooks}
    for tag in content.select("a[href], img[src]"):
        attribute = "href" if tag.name == "a" else "src"
        try:
            address = urlsplit(str(tag[attribute]))
            if address.scheme or address.netloc or not address.path:
                continue
            target = (notebook.parent / unquote(address.path)).resolve()
        except (OSError, ValueError):  # Neither an address nor a path, so there is none to mend.
            continue
        inside = target.is_relative_to(root)
        where = target.relative_to(root).as_posix() if inside else unquote(address.path)
        fragment = f"#{address.fragment}" if address.fragment else ""
        if target in pages:
            tag[attribute] = quote(pages[target]) + fragment
        elif inside and _can_copy(target, where):
            copies[f"{FILES}/{where}"] = target
            tag[attribute] = quote(f"{FILES}/{where}") + fragment
        else:
            words = tag.get_text() or str(tag.get("alt", ""))
            home = "neutrolab's source" if where.startswith("docs/") else "the workbook's folder"
            tag.name, tag.attrs = "span", {}
            if not tag.contents:
                tag.append(words)
            tag.append(f" (in {home})" if words == where else f" ({where}, in {home})")
    return copies


def _can_copy(file: Path, where: str) -> bool:
    hidden = any(part.startswith(".") for part in where.split("/"))
    try:
        fits = file.is_file() and file.stat().st_size <= _LARGEST
    except OSError:
        return False
    return fits and not hidden and file.suffix not in _SOURCES
