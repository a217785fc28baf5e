"""Finding a workbook on disk, and laying out a new one."""

import json
from collections.abc import Iterator
from pathlib import Path

from neutrolab import output
from neutrolab.errors import InputError

DEFAULT_NAME = "neutrolab-workbook"
#: While this variable names a folder, notebooks write there instead of into the workbook.
OUTPUT_VARIABLE = "NEUTROLAB_OUTPUT"
#: While this variable names a format, each figure of a chapter is also exported in it.
FIGURES_VARIABLE = "NEUTROLAB_FIGURES"
#: Holds the python3 kernelspec that we put before any other. Its command is a bare "python",
#: which Jupyter replaces with the interpreter that it runs in.
JUPYTER_DATA = Path(__file__).with_name("jupyter")


def find_root(start: Path) -> Path | None:
    """Return the workbook that holds `start`, if one does."""
    folders = (start.resolve(), *start.resolve().parents)
    return next(
        (x for x in folders if (x / "notebooks").is_dir() and (x / "data/printed").is_dir()), None
    )


def choose_folder(given: Path | None) -> Path:
    """Return the folder given; else the workbook here; else here if empty; else a new one."""
    here = Path.cwd()
    if given is not None:
        return given.expanduser().resolve()
    empty = all(item.name.startswith(".") for item in here.iterdir())
    return find_root(here) or (here if empty else here / DEFAULT_NAME)


def notebooks(root: Path) -> list[Path]:
    """Return the numbered notebooks in order, leaving out the copies that JupyterLab makes."""
    return [
        x for x in sorted((root / "notebooks").glob("[0-9][0-9]-*.ipynb")) if "-Copy" not in x.stem
    ]


def lay_out(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy in each file of the workbook that `folder` lacks. No existing file is touched.

    Return the files added, and the notebooks kept though their cells differ from ours.
    """
    added, edited = [], []
    for source, relative in _shipped():
        target = folder / relative
        if not target.exists() and not target.is_symlink():
            # A result goes on record, so that a later run can tell that nobody has edited it.
            write = output.refresh if relative.match("results/*/*") else output.replace
            write(target, source.read_bytes())
            added.append(relative)
        elif target.suffix == ".ipynb" and _sources(target) != _sources(source):
            edited.append(relative)
    return added, edited


def kept_notice(relative: Path) -> str:
    """Say that a user's file was not replaced."""
    return f"Kept your {relative}; rename it to get this version's beside it"


def _shipped() -> Iterator[tuple[Path, Path]]:
    package = Path(__file__).parents[1]
    root = package / "_book" if (package / "_book").is_dir() else package.parent
    if not notebooks(root):
        raise InputError(
            "this installation has no notebooks; install it from a wheel or a checkout"
        )
    for part in ("notebooks", "data", "figures", "results"):
        for path in sorted((root / part).rglob("*")):
            relative = path.relative_to(root)
            hidden = any(name.startswith((".", "__")) for name in relative.parts)
            if path.is_file() and not hidden and path.name != output.RECORD:
                yield path, relative


def _sources(path: Path) -> list[str] | None:
    try:
        return ["".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]]
    except (OSError, ValueError, LookupError, TypeError):
        return None
