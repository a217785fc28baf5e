"""The ledger: one judged row for each number, formula and claim that a paper prints."""

import math
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from neutrolab import output
from neutrolab.audit import verdicts
from neutrolab.audit.digits import is_number, is_unread
from neutrolab.audit.verdicts import VERDICTS, Entry, Unknown
from neutrolab.audit.views import Rows, VerdictMap
from neutrolab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_NOT_READ = "not read as a number"


class Ledger:
    """Judged entries, keyed by item and cell, so that running a cell twice does no harm.

    `recomputed` is what the paper's stated method gives. `corrected` is what a right method
    gives, NaN meaning that no right value exists; it is kept only where the two differ.
    `slips` maps the name of each suspected slip to what that slip gives, and the first to
    give every printed digit explains the entry. Each method returns a view to display.

    >>> Ledger().number("Table 3", "R", "0.099", 10 / 10.1, slips={"1 for 10": 1 / 10.1})
    <1 entry: 1 explained>
    """

    def __init__(self) -> None:
        self._entries: dict[tuple[str, str], Entry] = {}

    def number(
        self,
        item: str,
        cell: str,
        printed: str,
        recomputed: Any,
        *,
        corrected: Any = None,
        slips: Mapping[str, Any] | None = None,
        note: str = "",
    ) -> Rows:
        """Judge one number. `recomputed` may also be Simulated, Unknown, or from `carried`."""
        return self._number(item, cell, printed, recomputed, corrected, slips or {}, note)

    def _number(
        self,
        item: str,
        cell: str,
        printed: str,
        recomputed: Any,
        corrected: Any,
        slips: Mapping[str, Any],
        note: str,
        other_end: tuple[Any, Any] = (None, None),
    ) -> Rows:
        try:
            verdict, rule = verdicts.judge(printed, recomputed, slips)
            ours, right = verdicts.point(recomputed), verdicts.point(corrected)
            ours_beside, right_beside = map(verdicts.point, other_end)
            if math.isnan(ours) and not isinstance(recomputed, Unknown):
                raise InputError("the recomputed value is NaN; pass Unknown('what is missing')")
        except InputError as error:
            raise InputError(f"{item}, {cell}: {error}") from None
        if corrected is None or verdicts.alike(ours, right, printed):
            method, right = "sound", math.nan
        else:
            method = "void" if math.isnan(right) else "wrong"
        notes = _join(rule, "no right value exists here" * (method == "void"), note)
        written = verdicts.write(ours, printed, right, ours_beside)
        fixed = verdicts.write(right, printed, ours, right_beside)
        return self._add(item, cell, printed, written, fixed, verdict, notes, "number", method)

    def table(
        self,
        item: str,
        printed: "pd.DataFrame",
        recomputed: Any,
        *,
        corrected: Any = None,
        slips: Mapping[str, Any] | None = None,
        note: str = "",
    ) -> VerdictMap:
        """Judge every number in a table from `read_printed`.

        `recomputed`, `corrected` and each slip may be an array of the table's shape, a mapping
        or DataFrame of columns, or a function from a row's labels to that row's values.
        A cell of words is entered as unchecked, unless no value is given for it.
        """
        ours = _grid(recomputed, printed, f"{item}: recomputed")
        if lacking := [
            x
            for x, column in zip(printed, ours.T, strict=True)
            if all(value is None for value in column) and printed[x].map(is_number).any()
        ]:
            raise InputError(f"{item}: recomputed has no column {lacking[0]!r}; add it, or drop it")
        right = _grid({} if corrected is None else corrected, printed, f"{item}: corrected")
        tried = {name: _grid(x, printed, f"{item}: {name}") for name, x in (slips or {}).items()}
        rows, partners, judged = row_labels(printed), _partners(printed), {}
        for (i, j), text in np.ndenumerate(printed.to_numpy(dtype=object)):
            cell = f"{rows[i]}, {printed.columns[j]}"
            if isinstance(text, str) and not any(map(str.isdigit, text)):
                if is_unread(text) and ours[i, j] is not None:
                    (judged[i, j],) = self.unchecked(item, cell, text, _NOT_READ, "number")
                continue
            slipped = {name: x[i, j] for name, x in tried.items()}
            other_end = ours[i, partners[j]], right[i, partners[j]]
            (judged[i, j],) = self._number(
                item, cell, text, ours[i, j], right[i, j], slipped, note, other_end
            )
        return VerdictMap(item, rows, list(map(str, printed.columns)), judged)

    def formula(
        self,
        item: str,
        cell: str,
        printed: Any,
        recomputed: Any,
        *,
        corrected: Any = None,
        slips: Mapping[str, Any] | None = None,
        same: Callable[[Any, Any], bool] = verdicts.same,
        note: str = "",
    ) -> Rows:
        """Judge a SymPy expression or matrix, a tuple of them, or a set, by the test `same`."""
        if isinstance(recomputed, Unknown):
            return self.unchecked(
                item, cell, verdicts.describe(printed), recomputed.missing, "formula"
            )
        verdict, rule = "reproduced", "the same formula"
        if not same(printed, recomputed):
            rule = next((name for name, x in (slips or {}).items() if same(printed, x)), "")
            verdict = "explained" if rule else "differs"
        wrong = corrected is not None and not same(recomputed, corrected)
        texts = map(verdicts.describe, (printed, recomputed, corrected if wrong else ""))
        method = "wrong" if wrong else "sound"
        return self._add(item, cell, *texts, verdict, _join(rule, note), "formula", method)

    def claim(
        self,
        item: str,
        cell: str,
        statement: str,
        holds: Any,
        evidence: str,
        *,
        corrected: str = "",
    ) -> Rows:
        """Judge a claim by a computed truth value. `corrected` says what a right method finds."""
        if not isinstance(holds, bool | np.bool_):
            raise InputError(f"{item}, {cell}: holds must be True or False, not {holds!r:.60}")
        verdict, method = "reproduced" if holds else "differs", "wrong" if corrected else "sound"
        return self._add(item, cell, statement, evidence, corrected, verdict, "", "claim", method)

    def unchecked(
        self, item: str, cell: str, printed: str, missing: str, kind: str = "claim"
    ) -> Rows:
        """Record a claim or formula that cannot be checked, and what is `missing`."""
        return self._add(item, cell, printed, "", "", "unchecked", missing, kind, "sound")

    def show(self, *items: str, kind: str | None = None) -> Rows:
        """Return the entries of these items, or of all; only those of one `kind` if given."""
        if unknown := set(items) - {entry.item for entry in self}:
            raise InputError(f"the ledger has no item {min(unknown)!r}")
        return Rows(x for x in self if x.item in (items or [x.item]) and kind in (None, x.kind))

    def to_frame(self) -> "pd.DataFrame":
        """Return the entries as a DataFrame of text."""
        import pandas as pd

        return pd.DataFrame(list(self), columns=Entry._fields)

    def to_csv(self) -> bytes:
        """Return the ledger as it is stored."""
        return output.csv_bytes([Entry._fields, *self])

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the ledger as CSV, beside any different file at `path`. Return where it went."""
        return output.save(path, self.to_csv())

    def _add(self, *fields: str) -> Rows:
        entry = Entry(*(" ".join(str(field).split()) for field in fields))
        self._entries[entry.item, entry.cell] = entry
        return Rows([entry])

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return repr(self.show())

    def _repr_html_(self) -> str:
        return self.show()._repr_html_()


def scorecard(ledgers: Mapping[str, Any]) -> "pd.DataFrame":
    """Count each ledger's entries by verdict. Reproduced is split by whether it is also right."""
    import pandas as pd

    def column(entry: Entry) -> str:
        if entry.verdict != "reproduced":
            return entry.verdict
        return "reproduced, right" if entry.method == "sound" else "reproduced, not right"

    columns = ["reproduced, right", "reproduced, not right", *VERDICTS[1:]]
    counts = [Counter(map(column, ledger)) for ledger in ledgers.values()]
    rows = [[count.total(), *(count[x] for x in columns)] for count in counts]
    return pd.DataFrame(rows, index=list(ledgers), columns=["entries", *columns])


def row_labels(table: "pd.DataFrame") -> list[str]:
    """Return a distinct label for each row, such as 'n = 30, method = Direct'."""
    names = [name or "row" for name in table.index.names]
    labels = [
        ", ".join(f"{name} = {x}" for name, x in zip(names, row, strict=True))
        for row in table.index.to_frame().itertuples(index=False)
    ]
    if len(set(labels)) < len(labels):
        return [f"{label} (row {i})" for i, label in enumerate(labels, 1)]
    return labels


def _partners(table: "pd.DataFrame") -> list[int]:
    """Return the position of each column's other end, or its own if it is no end of a pair."""
    names = [str(name).lower() for name in table.columns]
    swap = {"lower": "upper", "upper": "lower"}
    others = [re.sub("lower|upper", lambda end: swap[end[0]], name) for name in names]
    return [names.index(other) if other in names else j for j, other in enumerate(others)]


def _grid(given: Any, printed: "pd.DataFrame", what: str) -> np.ndarray:
    """Return values as an object array of the table's shape, None where none is given."""
    grid = np.full(printed.shape, None, dtype=object)
    if callable(given):
        labels = printed.index.to_frame().itertuples(index=False)
        rows = (given(*(verdicts.values(x) if is_number(x) else x for x in row)) for row in labels)
        given = [list(row) if np.iterable(row) else [row] for row in rows]
    if hasattr(given, "keys"):
        for name in given:
            column = np.asarray(given[name], dtype=object)
            if name not in printed or column.shape not in ((), grid.shape[:1]):
                raise InputError(
                    f"{what}: {name!r} must be one of {list(printed)}, {len(grid)} long"
                )
            grid[:, printed.columns.get_loc(name)] = column
        return grid
    array = np.asarray(given, dtype=object)
    if array.shape not in ((), grid.shape) and (*array.shape, 1) != grid.shape:
        raise InputError(f"{what} has shape {array.shape}, but the table has {grid.shape}")
    grid[:] = array.reshape(grid.shape) if array.ndim else array
    return grid


def _join(*notes: str) -> str:
    return "; ".join(filter(None, notes))
