"""Entries that have been judged: keeping them, reporting on them, and storing them."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from neutrolab import output
from neutrolab.audit.causes import Cause, Conclusion, causes, conclusions, example, headline
from neutrolab.audit.entries import COLUMNS, Entry
from neutrolab.audit.views import Rows, Summary, tally
from neutrolab.errors import InputError
from neutrolab.numbers.arrays import whole

if TYPE_CHECKING:
    import pandas as pd


class Record:
    """The part of a `Ledger` that holds its entries, by item and cell, and reports on them."""

    def __init__(self) -> None:
        self._entries: dict[tuple[str, str], Entry] = {}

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
        >>> from neutrolab.audit import Ledger
        >>> ledger = Ledger()
        >>> _ = ledger.number("Table 3", "R", "0.099", 10 / 10.1, slips={"1 for 10": 1 / 10.1})
        >>> ledger.causes()[["cause", "entries", "size"]]
              cause  entries                size
        0  1 for 10        1  10 times too small
        """
        import pandas as pd

        return pd.DataFrame(causes(self), columns=Cause._fields)

    def conclusions(self) -> "pd.DataFrame":
        """Return one row for each claim that was entered as a conclusion of the paper.

        Returns
        -------
        DataFrame
            The `conclusion`; its `outcome`, which is "holds", "fails" or "unchecked"; `where` it
            is made; and the `evidence`.

        Examples
        --------
        >>> from neutrolab.audit import Ledger
        >>> ledger = Ledger()
        >>> _ = ledger.claim("Abstract", "trend", "R falls", True, "it halves", conclusion=True)
        >>> ledger.conclusions()
          conclusion outcome     where   evidence
        0    R falls   holds  Abstract  it halves
        """
        import pandas as pd

        return pd.DataFrame(conclusions(self), columns=Conclusion._fields)

    def summary(self) -> Summary:
        """Return a view of the causes, then the conclusions, then the counts of entries.

        Returns
        -------
        Summary

        Examples
        --------
        >>> from neutrolab.audit import Ledger
        >>> ledger = Ledger()
        >>> _ = ledger.number("Table 1", "R", "0.099", 0.99, cause="a misprint")
        >>> ledger.summary()
        <1 cause found>
        """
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
        >>> from neutrolab.audit import Ledger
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
        """Return the entries as a table.

        Returns
        -------
        DataFrame
            Text, in the columns of a stored ledger: the nine fields of an `Entry`, then `cause`,
            `flaw`, `size` and `conclusion`.

        Examples
        --------
        >>> from neutrolab.audit import Ledger
        >>> ledger = Ledger()
        >>> _ = ledger.number("Table 1", "R", "0.099", 0.99, cause="a misprint")
        >>> ledger.to_frame().loc[0, ["verdict", "size"]].tolist()
        ['differs', '10 times too small']
        """
        import pandas as pd

        return pd.DataFrame([entry._stored() for entry in self], columns=COLUMNS)

    def to_csv(self) -> bytes:
        """Return the ledger as it is stored: the table of `to_frame`, as UTF-8 CSV."""
        return output.csv_bytes([COLUMNS, *(entry._stored() for entry in self)])

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the ledger as CSV, which `read_ledger` opens.

        Parameters
        ----------
        path : path
            A different file there is kept, and the ledger goes beside it.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> from neutrolab.audit import Ledger
        >>> ledger = Ledger()
        >>> _ = ledger.number("Table 1", "R", "0.099", 0.99, cause="a misprint")
        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     len(nl.read_ledger(ledger.save(f"{folder}/ledger.csv")))
        1
        """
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
