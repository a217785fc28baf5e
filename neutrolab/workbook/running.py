"""Running a notebook headless, and keeping its results only if all of it ran."""

import atexit
import os
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from neutrolab import output
from neutrolab.errors import InputError
from neutrolab.workbook.folder import FIGURES_VARIABLE, JUPYTER_DATA, OUTPUT_VARIABLE

CELL_SECONDS = 900
_WIDGET = "application/vnd.jupyter.widget-view+json"


class Outcome(NamedTuple):
    """The files that a run `changed`, and the user's own that it `kept` in place of new ones."""

    changed: list[Path]
    kept: list[Path]


def read_notebook(path: Path) -> NotebookNode:
    """Return a notebook, or say why the file is none."""
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{path.name} cannot be read as a notebook: {error}") from None


def execute(notebook: NotebookNode, path: Path, staging: Path, figures: str = "") -> None:
    """Run a notebook as if it were at `path`, with the files that it writes sent to `staging`."""
    started: list[int] = []
    client = NotebookClient(
        notebook,
        timeout=CELL_SECONDS,
        kernel_name="python3",
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--HistoryManager.enabled=False", "--log-level=ERROR"],
        on_cell_start=lambda cell, cell_index: started.append(cell_index),
    )
    client.create_kernel_manager().kernel_spec_manager.kernel_dirs = [str(JUPYTER_DATA / "kernels")]
    try:
        # A line of progress comes only on a slow run, and must not be stored.
        settings = {OUTPUT_VARIABLE: str(staging), FIGURES_VARIABLE: figures, "TQDM_DISABLE": "1"}
        client.execute(cwd=str(path.parent), env=os.environ | settings)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        index = started[-1] if started else 0
        source = re.sub(r"(?m)^", "    ", notebook.cells[index].source)
        if isinstance(error, CellExecutionError):
            cause = f"{error.ename}: {error.evalue}"
        else:
            cause = str(error).splitlines()[0]
        raise InputError(f"{path.name} failed in cell {index + 1}:\n{source}\n{cause}") from None
    except RuntimeError as error:
        if started:
            raise
        atexit.unregister(client._cleanup_kernel)  # Left behind, it would fail as Python exits.
        raise InputError(f"{path.name} did not run, as no kernel would start: {error}") from None


def committed_form(notebook: NotebookNode) -> bytes:
    """Return a notebook without live widgets or anything else that varies from run to run."""
    notebook.metadata.pop("widgets", None)
    notebook.metadata["language_info"] = {"name": "python"}
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        for result in cell.get("outputs", []):
            result.get("data", {}).pop(_WIDGET, None)
    return (nbformat.writes(notebook) + "\n").encode()


def reproduce(path: Path, figures: str = "") -> Outcome:
    """Run a notebook, and store what it makes. `figures` is a format to export its figures in."""
    root, notebook, before = path.parents[1], read_notebook(path), path.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        staging = Path(folder)
        execute(notebook, path, staging, figures)
        if path.read_bytes() != before:
            raise InputError(
                f"{path.name} was edited while it ran, and is kept as it is; run again"
            )
        outcome = _store(staging, root)
    if output.replace(path, committed_form(notebook)):
        outcome.changed.append(path)
    return outcome


def _store(staging: Path, root: Path) -> Outcome:
    """Write each staged file into the workbook, in the way that the notebook would have."""
    outcome = Outcome([], [])
    records = [*staging.glob(f"results/*/{output.RECORD}")]
    records += staging.glob(f"exports/figures/*/{output.RECORD}")
    for source in sorted(x for x in staging.rglob("*") if x.is_file() and x not in records):
        relative, content = source.relative_to(staging), source.read_bytes()
        target = root / relative
        if source.with_name(output.RECORD) in records:
            state = output.refresh(target, content)
            if state != "unchanged":
                (outcome.kept if state == "kept" else outcome.changed).append(target)
        elif relative.parts[0] == "exports":
            output.save(target, content)
        elif output.replace(target, content):
            outcome.changed.append(target)
    return outcome
