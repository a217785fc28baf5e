"""The ledger's calls that judge each number, formula and claim that a paper prints."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from neutrolab.audit import formulas
from neutrolab.audit.columns import judge_cell, judge_column
from neutrolab.audit.entries import Fields, Names, make_entry
from neutrolab.audit.judged import JudgedTable, extended, judged_table
from neutrolab.audit.recomputed import Given
from neutrolab.audit.record import Record
from neutrolab.audit.right import settle
from neutrolab.audit.tables import ByColumn, CellValue, Comparison, TableValues, number_entry
from neutrolab.audit.verdicts import SlipValues, joined
from neutrolab.audit.views import Rows, TableView
from neutrolab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


class Ledger(Record):
    """Judged entries, keyed by item and cell, so that running a cell twice does no harm.

    `number`, `table`, `formula`, `claim` and `unchecked` judge, and each returns a view to display.
    `causes`, `conclusions`, `summary` and `show` report.

    Examples
    --------
    >>> Ledger().number("Table 3", "R", "0.099", 10 / 10.1, slips={"1 for 10": 1 / 10.1})
    <1 entry: 1 explained>
    """

    def __init__(self) -> None:
        super().__init__()
        self._printed: dict[str, pd.DataFrame] = {}

    @property
    def _tables(self) -> dict[str, JudgedTable]:
        """Each table that `table` has judged, by item, with the latest entry of each cell."""
        return {item: judged_table(item, x, self._entries) for item, x in self._printed.items()}

    def number(
        self,
        item: str,
        cell: str,
        printed: str,
        recomputed: CellValue,
        *,
        corrected: CellValue | None = None,
        slips: SlipValues | None = None,
        note: str = "",
        cause: Names = (),
        flaw: Names = (),
    ) -> Rows:
        """Judge one cell: a number, a bound such as '<0.001', '0.52 ± 0.03', a pair or a tuple.

        Parameters
        ----------
        item, cell : str
            Where it is printed, such as "Table 3" and "R".
        printed : str
            The cell as text, so that 0.500 keeps its zeros.
        recomputed : number, Simulated, Unknown, Readings or a result of `carried`
            What the paper's stated method gives. For a cell of several numbers: a sequence of
            those, an Interval, a Trapezoid or a MultiValued.
        corrected : optional
            What a right method gives, NaN meaning that no right value exists. It is kept only
            where it differs from `recomputed`.
        slips : mapping, optional
            From the name of each suspected slip, or a tuple of names for several at once, to what
            that gives. The first to give every printed digit explains the entry.
        note : str, optional
            Added to the entry's note.
        cause, flaw : str or tuple of str, optional
            The names of faults, by which `causes` groups the entries: why the entry differs, if no
            slip shows it; and what is wrong with the method, if `corrected` is another value.

        Returns
        -------
        Rows
            A view to display, which also yields the entry.

        Examples
        --------
        >>> Ledger().number("Table 1", "R", "0.50", 0.5, corrected=0.6, flaw="a missing term")
        <1 entry: 1 reproduced (1 of them not right)>
        """
        if isinstance(recomputed, Given):
            return Rows([])
        slips = _checked(item, slips)
        try:
            (found,) = judge_column([judge_cell(printed, recomputed, slips)])
            entry = number_entry(
                (item, cell), printed, found, recomputed, corrected, note, cause, flaw
            )
        except InputError as error:
            raise InputError(f"{item}, {cell}: {error}") from None
        self._add(entry)
        self._settle(item)
        return Rows([entry])

    def table(
        self,
        item: str,
        printed: "pd.DataFrame",
        recomputed: TableValues,
        *,
        corrected: TableValues | None = None,
        slips: SlipValues | None = None,
        note: str = "",
        cause: ByColumn = (),
        flaw: ByColumn = (),
        jointly: bool = True,
    ) -> TableView:
        """Judge every cell of a table.

        A cell that cannot be read, or compared with its value, is entered as unchecked. A cell
        whose value is Given() makes no entry, and keeps any that an earlier call made.

        Parameters
        ----------
        item : str
            The table's name, such as "Table 2".
        printed : DataFrame
            The table as text, from `read_printed`.
        recomputed : rows, mapping, DataFrame or function
            What the paper's stated method gives in each cell, as for `number`: rows of values,
            columns by name, or a function from a row's labels to its values. An Interval or a Pair
            may stand for the two columns of its ends. Rows are matched in order, or by label where
            a Series or DataFrame has the table's labels.
        corrected : optional
            What a right method gives, in any of those forms; NaN where no right value exists.
        slips : mapping, optional
            From the name of each slip to what it gives, in any of those forms. A slip is set aside
            in any column where it contradicts a cell that reproduces; give None in the cells for
            which it is not claimed.
        note : str, optional
            Added to every cell's note.
        cause, flaw : str, tuple of str or mapping, optional
            As for `number`; or a mapping from columns to their names.
        jointly : bool, default True
            Give a column of three or more Simulated figures one more entry, which takes them to be
            independent.

        Returns
        -------
        TableView
            The table to display, with each right value under the printed one and the verdict on
            the cell. It also yields the entries that this call made.

        Examples
        --------
        >>> from neutrolab import read_printed
        >>> Ledger().table("Table 1", read_printed("t,R\\n1,0.50\\n2,0.43"), lambda t: 1 / (1 + t))
        <2 entries: 1 reproduced, 1 differs>
        """
        table = Comparison(item, printed, recomputed, corrected, _checked(item, slips))
        cells, joint = table.entries(note, cause, flaw, jointly)
        for name in (*table.columns, "all columns"):
            self._entries.pop((item, f"{name}, jointly"), None)
        self._add(*cells.values(), *joint)
        self._printed[item] = extended(self._printed.get(item), printed)
        self._settle(item)
        return TableView(judged_table(item, printed.copy(), self._entries), cells.values(), joint)

    def formula(
        self,
        item: str,
        cell: str,
        printed: object,
        recomputed: object,
        *,
        corrected: object = None,
        slips: SlipValues | None = None,
        same: Callable[[Any, Any], bool] = formulas.same,
        note: str = "",
        cause: Names = (),
        flaw: Names = (),
    ) -> Rows:
        """Judge a formula: a SymPy expression or matrix, a tuple of them, or a set.

        Parameters
        ----------
        item, cell : str
            Where it is printed, such as "Eq. 4" and "variance".
        printed, recomputed : formula
            What is printed, and what the stated method gives, which may be Unknown or Readings.
        corrected, slips, note, cause, flaw : optional
            As for `number`, with formulas for values.
        same : function, optional
            Tells whether two formulas are equal. By default they are expanded or, where that
            cannot tell, compared to 25 digits at five positive points.

        Returns
        -------
        Rows
            A view with the formulas typeset, or one of them where they agree.

        Examples
        --------
        >>> from sympy.abc import p
        >>> Ledger().formula("Eq. 1", "two in parallel", 2 * p - p**2, 1 - (1 - p) ** 2)
        <1 entry: 1 reproduced>
        """
        if isinstance(recomputed, Given):
            return Rows([])
        found = formulas.judge(printed, recomputed, _checked(item, slips), same)
        if found.verdict == "unchecked":
            return self.unchecked(item, cell, formulas.describe(printed), found.note, "formula")
        wrong = corrected is not None and not same(found.formula, corrected)
        entry = make_entry(
            Fields(
                item,
                cell,
                printed=formulas.describe(printed),
                recomputed=formulas.describe(found.formula),
                corrected=formulas.describe(corrected) if wrong else "",
                verdict=found.verdict,
                note=joined(found.note, note),
                kind="formula",
                method="wrong" if wrong else "sound",
            ),
            cause=found.slip or cause,
            flaw=flaw,
        )
        return self._add(entry)

    def claim(
        self,
        item: str,
        cell: str,
        statement: str,
        holds: bool | np.bool_,
        evidence: str,
        *,
        corrected: str = "",
        cause: Names = (),
        flaw: Names = (),
        conclusion: bool = False,
    ) -> Rows:
        """Judge a claim by a computed truth value.

        Parameters
        ----------
        item, cell : str
            Where it is made, and a short name for it.
        statement : str
            The claim, in a reading that can be tested.
        holds : bool
            Whether the stated method bears it out.
        evidence : str
            What that method finds.
        corrected : str, optional
            What a right method finds, if that is something else.
        cause, flaw : str or tuple of str, optional
            As for `number`.
        conclusion : bool, default False
            Marks one of the paper's own conclusions, which survives if it holds and needs no
            correction.

        Returns
        -------
        Rows
            A view to display, which also yields the entry.

        Examples
        --------
        >>> Ledger().claim("Section 5", "trend", "R falls with t", 0.4 < 0.5, "from 0.5 to 0.4")
        <1 entry: 1 reproduced>
        """
        if not isinstance(holds, bool | np.bool_):
            raise InputError(
                f"{item}, {cell}: holds must be True or False, not {holds!r:.60}, "
                f"which is a {type(holds).__name__}"
            )
        fields = Fields(
            item,
            cell,
            printed=statement,
            recomputed=evidence,
            corrected=corrected,
            verdict="reproduced" if holds else "differs",
            note="",
            kind="claim",
            method="wrong" if corrected else "sound",
        )
        return self._add(make_entry(fields, cause=cause or flaw, flaw=flaw, conclusion=conclusion))

    def unchecked(
        self,
        item: str,
        cell: str,
        printed: str,
        missing: str,
        kind: str = "claim",
        *,
        conclusion: bool = False,
    ) -> Rows:
        """Record a claim or formula that cannot be checked.

        Parameters
        ----------
        item, cell : str
            Where it is printed, and a short name for it.
        printed : str
            The claim or formula.
        missing : str
            What the paper leaves out.
        kind : {"claim", "formula", "number"}, default "claim"
            What it is counted as.
        conclusion : bool, default False
            Marks one of the paper's own conclusions.

        Returns
        -------
        Rows
            A view to display, which also yields the entry.

        Examples
        --------
        >>> Ledger().unchecked("Section 5", "speed", "It converges", "the iteration is not stated")
        <1 entry: 1 unchecked>
        """
        fields = item, cell, printed, "", "", "unchecked", missing, kind, "sound"
        return self._add(make_entry(fields, conclusion=conclusion))

    def _settle(self, item: str) -> None:
        """Choose an item's right values afresh if it is a table, which may be judged in parts."""
        if item in self._printed:
            settle(judged_table(item, self._printed[item], self._entries).entries)


def _checked(item: str, slips: SlipValues | None) -> SlipValues:
    if slips and not hasattr(slips, "items"):
        raise InputError(f"{item}: give slips as a dict from each slip's name to what it gives")
    return slips or {}
