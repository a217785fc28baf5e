"""The ledger: one judged row for each number, formula and claim that a paper prints."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from neutrolab import output
from neutrolab.audit import formulas, verdicts
from neutrolab.audit.causes import Cause, Conclusion, causes, conclusions, example, headline
from neutrolab.audit.columns import judge_cell, judge_column
from neutrolab.audit.entries import COLUMNS, Entry, Names, make_entry
from neutrolab.audit.judged import JudgedTable, extended, judged_table
from neutrolab.audit.recomputed import Given, Unknown, readings
from neutrolab.audit.tables import ByColumn, Comparison, number_entry
from neutrolab.audit.verdicts import SlipValues, joined
from neutrolab.audit.views import Rows, Summary, TableView, tally
from neutrolab.errors import InputError
from neutrolab.numbers.arrays import whole

if TYPE_CHECKING:
    import pandas as pd


class Ledger:
    """Judged entries, keyed by item and cell, so that running a cell twice does no harm.

    The methods that judge share these arguments, and each returns a view to display.

    recomputed
        What the paper's stated method gives. Where the paper leaves a setting open, Readings.
    corrected
        What a right method gives, NaN meaning that no right value exists. It is kept only where
        it differs from `recomputed`.
    slips
        A mapping from the name of each suspected slip, or a tuple of names for several at once,
        to what that gives. The first to give every printed digit explains the entry.
    cause, flaw
        The names of faults, by which `causes` groups the entries: why an entry differs, if no
        slip shows it; and what is wrong with the method, if `corrected` is another value.

    >>> Ledger().number("Table 3", "R", "0.099", 10 / 10.1, slips={"1 for 10": 1 / 10.1})
    <1 entry: 1 explained>
    """

    def __init__(self) -> None:
        self._entries: dict[tuple[str, str], Entry] = {}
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
        recomputed: Any,
        *,
        corrected: Any = None,
        slips: SlipValues | None = None,
        note: str = "",
        cause: Names = (),
        flaw: Names = (),
    ) -> Rows:
        """Judge one cell: a number, a bound such as '<0.001', '0.52 ± 0.03', a pair or a tuple.

        `recomputed` is a number, Simulated, Unknown or from `carried`. For a cell of several
        numbers it is a sequence of those, an Interval, a Trapezoid or a MultiValued.
        """
        if isinstance(recomputed, Given):
            return Rows([])
        slips = _checked(item, slips)
        try:
            (found,) = judge_column([judge_cell(printed, recomputed, slips)])
            entry = number_entry((item, cell), printed, found, corrected, note, cause, flaw)
        except InputError as error:
            raise InputError(f"{item}, {cell}: {error}") from None
        return self._add(entry)

    def table(
        self,
        item: str,
        printed: "pd.DataFrame",
        recomputed: Any,
        *,
        corrected: Any = None,
        slips: SlipValues | None = None,
        note: str = "",
        cause: ByColumn = (),
        flaw: ByColumn = (),
        jointly: bool = True,
    ) -> TableView:
        """Judge every cell of a table from `read_printed`.

        `recomputed`, `corrected` and each slip may be rows of values, a mapping or DataFrame of
        columns, or a function from a row's labels to that row's values. An Interval or a Pair
        may stand for the two columns of its ends. `cause` and `flaw` may map columns to names.
        Rows are matched in order, or by label where a Series or DataFrame has the table's labels.

        A cell that cannot be read, or compared with its value, is entered as unchecked. A cell
        whose value is Given() makes no entry. A slip is set aside in any column where it
        contradicts a cell that reproduces; give None in the cells for which it is not claimed.
        A column of three or more Simulated figures gets one more entry, which takes them to be
        independent; if they are not, pass `jointly=False`.
        """
        table = Comparison(item, printed, recomputed, corrected, _checked(item, slips))
        cells, joint = table.entries(note, cause, flaw, jointly)
        for name in (*table.columns, "all columns"):
            self._entries.pop((item, f"{name}, jointly"), None)
        self._add(*cells.values(), *joint)
        self._printed[item] = extended(self._printed.get(item), printed)
        return TableView(judged_table(item, printed.copy(), self._entries), cells.values(), joint)

    def formula(
        self,
        item: str,
        cell: str,
        printed: Any,
        recomputed: Any,
        *,
        corrected: Any = None,
        slips: SlipValues | None = None,
        same: Callable[[Any, Any], bool] = formulas.same,
        note: str = "",
        cause: Names = (),
        flaw: Names = (),
    ) -> Rows:
        """Judge a SymPy expression or matrix, a tuple of them, or a set, by the test `same`."""
        if isinstance(recomputed, Given):
            return Rows([])
        options, slips = readings(recomputed), _checked(item, slips)
        missing = [x.missing for x in options.values() if isinstance(x, Unknown)]
        known = {name: x for name, x in options.items() if not isinstance(x, Unknown)}
        reading = next((name for name, x in known.items() if same(printed, x)), None)
        if reading is None and missing:
            return self.unchecked(item, cell, formulas.describe(printed), missing[0], "formula")
        if reading is not None:
            verdict, ours = "reproduced", options[reading]
            rule = f"the same formula, with {reading}" if reading else "the same formula"
        else:
            slip = next((name for name, x in slips.items() if same(printed, x)), ())
            verdict, ours = "explained" if slip else "differs", next(iter(options.values()))
            rule, cause = verdicts.slip_name(slip), slip or cause
        wrong = corrected is not None and not same(ours, corrected)
        texts = map(formulas.describe, (printed, ours, corrected if wrong else ""))
        method = "wrong" if wrong else "sound"
        fields = item, cell, *texts, verdict, joined(rule, note), "formula", method
        return self._add(make_entry(fields, cause=cause, flaw=flaw))

    def claim(
        self,
        item: str,
        cell: str,
        statement: str,
        holds: Any,
        evidence: str,
        *,
        corrected: str = "",
        cause: Names = (),
        flaw: Names = (),
        conclusion: bool = False,
    ) -> Rows:
        """Judge a claim by a computed truth value. `corrected` says what a right method finds.

        `conclusion` marks one of the paper's own conclusions. It survives if it is true and
        needs no correction.
        """
        if not isinstance(holds, bool | np.bool_):
            raise InputError(
                f"{item}, {cell}: holds must be True or False, not {holds!r:.60}, "
                f"which is a {type(holds).__name__}"
            )
        verdict, method = "reproduced" if holds else "differs", "wrong" if corrected else "sound"
        fields = item, cell, statement, evidence, corrected, verdict, "", "claim", method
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
        """Record a claim or formula that cannot be checked, and what is `missing`."""
        fields = item, cell, printed, "", "", "unchecked", missing, kind, "sound"
        return self._add(make_entry(fields, conclusion=conclusion))

    def causes(self) -> "pd.DataFrame":
        """Return one row for each fault, however many entries it reaches, the widest first.

        Returns
        -------
        DataFrame
            The `cause`; its count of `entries`; `where` they are; and one `example`, with the
            `size` of its miss. An entry with two faults counts under each. Numbers that nothing
            explains come last, as "no cause found".

        Examples
        --------
        >>> ledger = Ledger()
        >>> _ = ledger.number("Table 3", "R", "0.099", 10 / 10.1, slips={"1 for 10": 1 / 10.1})
        >>> ledger.causes()[["cause", "entries", "size"]]
              cause  entries                size
        0  1 for 10        1  10 times too small
        """
        import pandas as pd

        return pd.DataFrame(causes(self), columns=Cause._fields)

    def conclusions(self) -> "pd.DataFrame":
        """Return each `conclusion` of the paper, its `outcome`, `where` it is, and `evidence`."""
        import pandas as pd

        return pd.DataFrame(conclusions(self), columns=Conclusion._fields)

    def summary(self) -> Summary:
        """Return a view of the causes, then the conclusions, then the counts of entries."""
        return Summary(self)

    def show(
        self,
        *items: str,
        kind: str | None = None,
        cause: str | None = None,
        limit: int | None = None,
    ) -> Rows:
        """Return a view of the entries, a row for each.

        Parameters
        ----------
        *items : str
            Keep the entries of these items, such as "Table 2". By default, keep all.
        kind : {"number", "formula", "claim"}, optional
            Keep the entries of this kind.
        cause : str, optional
            Keep the entries that this fault reaches, with the one that shows it best first.
        limit : int, optional
            Keep at most this many.

        Returns
        -------
        Rows
            A view to display, which also yields its entries.

        Examples
        --------
        >>> ledger = Ledger()
        >>> _ = ledger.number("Table 1", "R", "0.52", 0.5, cause="a misprint")
        >>> _ = ledger.number("Table 1", "Q", "0.05", 0.5, cause="a misprint")
        >>> [entry.cell for entry in ledger.show(cause="a misprint", limit=1)]
        ['Q']
        """
        if unknown := set(items) - {entry.item for entry in self}:
            raise InputError(f"the ledger has no item {min(unknown)!r}")
        if cause is not None and not any(cause in entry.causes for entry in self):
            raise InputError(f"the ledger has no cause {cause!r}; see its causes()")
        found = [
            entry
            for entry in self
            if entry.item in (items or [entry.item])
            and kind in (None, entry.kind)
            and cause in (None, *entry.causes)
        ]
        if cause is not None and found:
            best = example(found, cause)
            found.sort(key=lambda entry: entry is not best)
        return Rows(found if limit is None else found[: whole(limit, "limit", 1)])

    def to_frame(self) -> "pd.DataFrame":
        """Return the entries as a DataFrame of text."""
        import pandas as pd

        return pd.DataFrame([entry._stored() for entry in self], columns=COLUMNS)

    def to_csv(self) -> bytes:
        """Return the ledger as it is stored."""
        return output.csv_bytes([COLUMNS, *(entry._stored() for entry in self)])

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the ledger as CSV, beside any different file at `path`. Return where it went."""
        return output.save(path, self.to_csv())

    def _add(self, *entries: Entry) -> Rows:
        for entry in entries:
            self._entries[entry.item, entry.cell] = entry
        return Rows(entries)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"<{headline(list(self))}; {tally(list(self))}>"

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_() + self.show()._repr_html_()


def _checked(item: str, slips: SlipValues | None) -> SlipValues:
    if slips and not hasattr(slips, "items"):
        raise InputError(f"{item}: give slips as a dict from each slip's name to what it gives")
    return slips or {}
