"""The `neutrolab` command."""

import argparse
import io
import os
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

from neutrolab.audit import overview, scorecard
from neutrolab.errors import InputError
from neutrolab.workbook import folder
from neutrolab.workbook.chapter import stored_ledgers


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # As stderr does already, spell out any letter that the output's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    try:
        root = folder.choose_folder(options.folder)
        if options.command == "lab":
            return _lab(root, others)
        return _reproduce(root, options.paper, options.html, options.figures)
    except InputError as error:
        print(f"neutrolab: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again at its last flush.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _parser() -> argparse.ArgumentParser:
    where = f"default: the workbook here; else this folder if empty; else ./{folder.DEFAULT_NAME}"
    parser = argparse.ArgumentParser(
        prog="neutrolab", description="A workbook on imprecise reliability."
    )
    parser.add_argument("--version", action="version", version=version("neutrolab-workbook"))
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab",
        help="lay out the workbook and open it in JupyterLab",
        epilog="Other options, written like --port=8890, go to JupyterLab. No file is overwritten.",
    )
    lab.add_argument("folder", nargs="?", type=Path, help=where)
    again = commands.add_parser("reproduce", help="run the notebooks and print the scorecard")
    again.add_argument("paper", nargs="?", help="one notebook, by name or number; default: all")
    again.add_argument("--folder", type=Path, help=where)
    again.add_argument("--html", type=Path, metavar="FOLDER", help="also write linked pages there")
    again.add_argument(
        "--figures", choices=("pdf", "svg"), help="also write every figure so, in exports/figures"
    )
    return parser


def _lay_out(root: Path) -> None:
    added, edited = folder.lay_out(root)
    if added:
        print(f"Laid {len(added)} files in {root}", flush=True)
    for path in edited:
        print(folder.kept_notice(path), flush=True)


def _lab(root: Path, options: list[str]) -> int:
    _lay_out(root)
    first = folder.notebooks(root)[0].relative_to(root).as_posix()
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={root}"]
    command += [f"--LabApp.default_url=/lab/tree/{first}", *options]
    paths = [str(folder.JUPYTER_DATA), os.environ.get("JUPYTER_PATH")]
    environment = os.environ | {"JUPYTER_PATH": os.pathsep.join(filter(None, paths))}
    if os.name == "posix":
        # Jupyter refuses root unless asked, and a container often has no other user.
        if os.geteuid() == 0:
            command.append("--allow-root")
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)


def _reproduce(root: Path, paper: str | None, html: Path | None, figures: str | None) -> int:
    if not folder.notebooks(root):
        _lay_out(root)
    _run(root, _chosen(root, paper), figures)
    ledgers = stored_ledgers(root)
    print(f"\n{overview(ledgers).to_string()}\n\n{scorecard(ledgers).to_string()}")
    if (root / "results").is_dir():
        print(
            f"\nEach paper's right tables (CSV, LaTeX) and erratum.html are in {root / 'results'}"
        )
    if figures and (root / "exports" / "figures").is_dir():
        print(f"The figures as {figures.upper()} are in {root / 'exports' / 'figures'}")
    if html:
        from neutrolab.workbook.pages import write_pages

        print(f"\nOpen {write_pages(root, html.expanduser())}")
    return 0


def _chosen(root: Path, paper: str | None) -> list[Path]:
    """Return the notebook of this name or number; or all of them."""
    every = folder.notebooks(root)
    chosen = [
        x
        for x in every
        if paper is None or paper.lower().zfill(2) in (x.name, x.stem, x.stem[:2], x.stem[3:])
    ]
    if not chosen:
        raise InputError(
            f"there is no notebook {paper!r}; choose from {', '.join(x.stem[3:] for x in every)}"
        )
    return chosen


def _run(root: Path, chosen: list[Path], figures: str | None) -> None:
    """Run notebooks side by side. If any fails, raise once the rest have finished."""
    from tqdm import tqdm

    from neutrolab.workbook.running import reproduce

    changed: list[Path] = []
    kept: list[Path] = []
    failures: list[Path] = []

    def run(path: Path) -> None:
        try:
            outcome = reproduce(path, figures or "")
            changed.extend(outcome.changed)
            kept.extend(outcome.kept)
            progress.write(f"{path.stem}: {len(outcome.changed)} files changed")
        except InputError as error:
            failures.append(path)
            progress.write(f"neutrolab: {error}", file=sys.stderr)
        progress.update()

    # The front page shows the scorecard, so it runs last, and whenever a ledger has changed.
    front = [path for path in folder.notebooks(root) if path.name.startswith("00-")]
    with tqdm(total=len(chosen), unit="notebook", leave=False, disable=None) as progress:
        pool = ThreadPoolExecutor(min(4, os.cpu_count() or 1))
        try:
            list(pool.map(run, [path for path in chosen if path not in front]))
        finally:
            pool.shutdown(cancel_futures=True)
        for path in front:
            if path in chosen or any(file.parent == root / "data" / "ledgers" for file in changed):
                run(path)
    for path in sorted(kept):
        print(folder.kept_notice(path.relative_to(root)))
    if failures:
        names = ", ".join(sorted(path.name for path in failures))
        raise InputError(f"{names} failed; the earlier outputs are unchanged")
