"""What a notebook needs of the workbook: its data, its ledger, and a place for its results."""

import copy
import os
import re
import sys
import unicodedata
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, cast

from neutrolab import output
from neutrolab.audit import Ledger, scorecard
from neutrolab.audit.erratum import erratum
from neutrolab.audit.results.frames import from_frame, heading
from neutrolab.audit.results.names import Stems
from neutrolab.audit.results.quotation import Quotation
from neutrolab.audit.results.tables import from_judged
from neutrolab.audit.views import protected
from neutrolab.errors import InputError
from neutrolab.files.ledgers import read_ledger
from neutrolab.files.printed import read_printed
from neutrolab.workbook import folder

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from neutrolab.display import Panel, Picture


class Chapter:
    """The files of one notebook. Creating a chapter also sets the figures' style.

    Parameters
    ----------
    name : str
        The notebook's name without its number: "weibull" for 03-weibull.ipynb.

    Attributes
    ----------
    ledger : Ledger
        Empty at first; `save_ledger` stores it.
    root, examples, exports : Path
        The workbook, its example data, and the folder for a user's own results.

    Examples
    --------
    >>> chapter = Chapter("pumps")
    >>> chapter.ledger.number("Table 1", "R", "0.67", 2 / 3)
    <1 entry: 1 reproduced>
    """

    def __init__(self, name: str) -> None:
        from neutrolab.display.style import use_style

        if (root := folder.find_root(Path.cwd())) is None:
            raise InputError("this notebook is not inside a workbook; make one with: neutrolab lab")
        self.name, self.root = _file_name(name), root
        self.ledger = Ledger()
        self.examples = root / "data" / "examples"
        self._output = Path(os.environ.get(folder.OUTPUT_VARIABLE) or root)
        self.exports = self._output / "exports"
        self._results, self._stems = self._output / "results" / self.name, Stems()
        use_style()

    def printed(self, table: str, *, labels: int = 1, **options: Any) -> "pd.DataFrame":
        """Read one of the paper's tables, with every digit as it is printed.

        Parameters
        ----------
        table : str
            The table is data/printed/<chapter>/<table>.csv.
        labels : int, default 1
            How many columns on the left label the rows.
        **options
            The rest of those of `read_printed`.

        Returns
        -------
        DataFrame
            Its cells are text.

        Examples
        --------
        >>> Chapter("consecutive").printed("table-2").loc["0", "T lower"]
        '0.208661'
        """
        path = self.root / "data" / "printed" / self.name / f"{table}.csv"
        return read_printed(path, labels=labels, **options)

    def figure(self, name: str, figure: "Figure", description: str = "") -> "Picture":
        """Write figures/<chapter>/<name>.png, in place of any earlier one.

        Parameters
        ----------
        name : str
        figure : matplotlib Figure
        description : str, optional
            What it shows: the picture's alternative text, and its caption in the HTML book.

        Returns
        -------
        Picture
            The picture to display.

        Examples
        --------
        >>> from neutrolab import display as show
        >>> fig, ax = show.figure()
        >>> _ = ax.plot([0, 1], [1, 0])
        >>> picture = Chapter("pumps").figure("wear", fig, "Reliability falls with age.")
        """
        from neutrolab.display import Picture

        picture, name = Picture(figure, description), _file_name(name)
        output.replace(self._output / "figures" / self.name / f"{name}.png", picture.png)
        if form := os.environ.get(folder.FIGURES_VARIABLE):
            path = self.exports / "figures" / self.name / f"{name}.{form}"
            self._refresh(path, picture.encoded(form))
        return picture

    def quote(
        self, name: str, frame: "pd.DataFrame | pd.Series", caption: str = "", *, digits: int = 4
    ) -> Quotation:
        """Write values to quote as results/<chapter>/<name>.csv and .tex. An edited file is kept.

        Parameters
        ----------
        name : str
            The files take it in lower case, with hyphens for its spaces and signs.
        frame : DataFrame or Series
            Its cells are numbers, text, Intervals or SymPy expressions. NaN is shown as a dash.
        caption : str, optional
            Plain text, which is never read as markup.
        digits : int, default 4
            The decimals shown; a value too small for them gets more. CSV has ten significant digits.

        Returns
        -------
        Quotation
            The table to display.

        Examples
        --------
        >>> import pandas as pd
        >>> frame = pd.DataFrame({"t": [7], "R": [nl.Interval(0.2, 1 / 3)]})
        >>> print(Chapter("pumps").quote("ranges", frame).to_csv().decode(), end="")
        t,R
        7,"[0.2, 0.3333333333]"
        """
        table = from_frame(name, frame, caption, digits)
        self._write_table(self._stems.of("quoted", name), table)
        return table

    def save_ledger(self, paper: str = "") -> "pd.DataFrame":
        """Store the ledger, write the paper's right tables and its erratum, and show a summary.

        The ledger goes to data/ledgers/<chapter>.csv. Each table that `ledger.table` has judged
        goes to results/<chapter>/ as CSV and LaTeX, with erratum.html. An edited result is kept.

        Parameters
        ----------
        paper : str, optional
            The paper's citation, for the erratum and the tables' captions.

        Returns
        -------
        DataFrame
            The counts of numbers, formulas and claims by verdict.

        Examples
        --------
        >>> chapter = Chapter("pumps")
        >>> _ = chapter.ledger.number("Table 1", "R", "0.099", 0.99, cause="a misprint")
        >>> counts = chapter.save_ledger(paper="A. Author, On pumps (2024)")
        <1 cause found>
        """
        from IPython.display import display

        output.replace(self._output / "data" / "ledgers" / f"{self.name}.csv", self.ledger.to_csv())
        for item, table in self.ledger._tables.items():
            self._write_table(self._stems.of("judged", item), from_judged(table, paper))
        self._refresh(self._results / "erratum.html", erratum(self.ledger, paper).encode())
        display(self.ledger.summary())
        kinds = {f"{x}s": list(self.ledger.show(kind=x)) for x in ("number", "formula", "claim")}
        return scorecard({kind: entries for kind, entries in kinds.items() if entries})

    def ledgers(self) -> dict[str, Ledger]:
        """Read every stored ledger of the workbook.

        Returns
        -------
        dict
            From each chapter's name to its Ledger, in the notebooks' order.

        Examples
        --------
        >>> "weibull" in Chapter("pumps").ledgers()
        True
        """
        return stored_ledgers(self.root)

    def export(
        self,
        name: str,
        result: "pd.DataFrame | pd.Series | Figure | Picture | Panel",
        *,
        format: Literal["csv", "png", "pdf", "svg"] | None = None,
    ) -> Path:
        """Save a table or a figure in `exports`, beside any different file of that name.

        Parameters
        ----------
        name : str
        result : DataFrame, Series, matplotlib Figure, Picture or Panel
            A table keeps every digit. A Panel is drawn at its present settings.
        format : {"csv", "png", "pdf", "svg"}, optional
            By default, CSV for a table and PNG for a figure.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> from neutrolab import display as show
        >>> fig, ax = show.figure()
        >>> Chapter("pumps").export("axes", fig, format="pdf").name
        'axes.pdf'
        """
        from neutrolab.display import Panel, Picture

        stem = _file_name(name)
        if isinstance(result, Picture | Panel) or hasattr(result, "savefig"):
            # Saving lays a figure out again, which would shift a panel against its kept background.
            figure: Any = copy.deepcopy(result.figure) if isinstance(result, Panel) else result
            picture = figure if isinstance(figure, Picture) else Picture(figure)
            form = format or "png"
            return output.save(self.exports / f"{stem}.{form}", picture.encoded(form))
        if not hasattr(result, "reset_index"):
            raise InputError(f"{name}: export a DataFrame or a figure, not {result!r:.60}")
        if format not in (None, "csv"):
            raise InputError(f"{name}: a table is exported as csv, not {format!r}; see also quote")
        table = cast("pd.DataFrame", result).reset_index(allow_duplicates=True)
        rows = [map(heading, table.columns), *table.itertuples(index=False)]
        return output.save(self.exports / f"{stem}.csv", output.csv_bytes(rows))

    def _write_table(self, stem: str, table: Quotation) -> None:
        self._refresh(self._results / f"{stem}.csv", table.to_csv())
        self._refresh(self._results / f"{stem}.tex", table.to_latex())

    def _refresh(self, path: Path, content: bytes) -> None:
        if output.refresh(path, content) == "kept":
            print(folder.kept_notice(path.relative_to(self._output)), file=sys.stderr)


def stored_ledgers(root: Path) -> dict[str, Ledger]:
    """Return the ledger of each notebook that has one, in the notebooks' order."""
    paths = (root / "data" / "ledgers" / f"{path.stem[3:]}.csv" for path in folder.notebooks(root))
    return {path.stem: read_ledger(path) for path in paths if path.exists()}


def say(text: str) -> None:
    """Show computed text as a wrapped paragraph. It is never read as markup.

    Parameters
    ----------
    text : str
        Runs of spaces and line breaks become one space.

    Examples
    --------
    >>> say(f"The mean life is {10 / 3:.2f} years.")  # doctest: +ELLIPSIS
    {...The mean life is 3.33 years...}
    """
    from IPython.display import display

    text = " ".join(text.split())
    display({"text/html": protected(f"<p>{escape(text)}</p>"), "text/plain": text}, raw=True)


def _file_name(name: str) -> str:
    # The vowel signs of many scripts are marks, which \w leaves out.
    unmarked = "".join(x for x in name if not unicodedata.category(x).startswith("M"))
    if not re.fullmatch(r"\w[\w .-]*", unmarked):
        raise InputError(f"{name!r} cannot name a file; use letters, digits, spaces and hyphens")
    return name
