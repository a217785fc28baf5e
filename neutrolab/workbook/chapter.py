"""What a notebook needs of the workbook: its data, its ledger, and a place for its results."""

import os
import re
import unicodedata
from pathlib import Path
from typing import Any

from neutrolab import output
from neutrolab.audit import Ledger, scorecard
from neutrolab.errors import InputError
from neutrolab.files.ledgers import read_ledger
from neutrolab.files.printed import read_printed
from neutrolab.workbook.folder import OUTPUT_VARIABLE, find_root, notebooks


class Chapter:
    """The files of the notebook called `name`. Creating one also sets the figures' style."""

    def __init__(self, name: str) -> None:
        from neutrolab.display.style import use_style

        if (root := find_root(Path.cwd())) is None:
            raise InputError("this notebook is not inside a workbook; make one with: neutrolab lab")
        self.name, self.root, self.ledger = _file_name(name), root, Ledger()
        self.examples = root / "data" / "examples"
        self._output = Path(os.environ.get(OUTPUT_VARIABLE) or root)
        #: The folder for a user's own results.
        self.exports = self._output / "exports"
        use_style()

    def printed(self, table: str, **options: Any) -> Any:
        """Read data/printed/<name>/<table>.csv, with the options of `read_printed`."""
        return read_printed(self.root / "data" / "printed" / self.name / f"{table}.csv", **options)

    def figure(self, name: str, figure: Any, description: str = "") -> Any:
        """Write figures/<chapter>/<name>.png, and return the picture to display."""
        from neutrolab.display.plots import Picture

        picture = Picture(figure, description)
        output.replace(
            self._output / "figures" / self.name / f"{_file_name(name)}.png", picture.png
        )
        return picture

    def save_ledger(self) -> Any:
        """Write data/ledgers/<name>.csv, show its summary, and return its counts by kind."""
        from IPython.display import display

        output.replace(self._output / "data" / "ledgers" / f"{self.name}.csv", self.ledger.to_csv())
        display(self.ledger.summary())
        kinds = {f"{x}s": list(self.ledger.show(kind=x)) for x in ("number", "formula", "claim")}
        return scorecard({kind: entries for kind, entries in kinds.items() if entries})

    def ledgers(self) -> dict[str, Ledger]:
        """Return every stored ledger of the workbook."""
        return stored_ledgers(self.root)

    def export(self, name: str, result: Any) -> Path:
        """Save a DataFrame as CSV or a figure as PNG in `exports`, overwriting nothing."""
        if hasattr(result, "savefig"):
            from neutrolab.display.plots import Picture

            return output.save(self.exports / f"{_file_name(name)}.png", Picture(result).png)
        if not hasattr(result, "reset_index"):
            raise InputError(f"{name}: export a DataFrame or a figure, not {result!r:.60}")
        table = result.reset_index(allow_duplicates=True)
        rows = [map(_heading, table.columns), *table.itertuples(index=False)]
        return output.save(self.exports / f"{_file_name(name)}.csv", output.csv_bytes(rows))


def stored_ledgers(root: Path) -> dict[str, Ledger]:
    """Return the ledger of each notebook that has one, in the notebooks' order."""
    paths = (root / "data" / "ledgers" / f"{path.stem[3:]}.csv" for path in notebooks(root))
    return {path.stem: read_ledger(path) for path in paths if path.exists()}


def say(text: str) -> None:
    """Show computed text as a wrapped paragraph. It is never read as markup."""
    from html import escape

    from IPython.display import display

    from neutrolab.audit.views import protected

    text = " ".join(text.split())
    display({"text/html": protected(f"<p>{escape(text)}</p>"), "text/plain": text}, raw=True)


def _heading(label: Any) -> Any:
    """Join the levels of a heading, as in "R lower"."""
    return " ".join(map(str, label)).strip() if isinstance(label, tuple) else label


def _file_name(name: str) -> str:
    # The vowel signs of many scripts are marks, which \w leaves out.
    unmarked = "".join(x for x in name if not unicodedata.category(x).startswith("M"))
    if not re.fullmatch(r"\w[\w .-]*", unmarked):
        raise InputError(f"{name!r} cannot name a file; use letters, digits, spaces and hyphens")
    return name
