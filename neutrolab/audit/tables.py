"""From printed numbers, alone or in a table, to the ledger's entries."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, SupportsFloat

from neutrolab.audit import columns, verdicts
from neutrolab.audit.cells import Cell, read_cell
from neutrolab.audit.columns import Case, Scatter
from neutrolab.audit.digits import is_unread
from neutrolab.audit.entries import NO_CAUSE, Entry, Names, make_entry
from neutrolab.audit.grids import (
    as_grid,
    check_table,
    is_blank,
    named_columns,
    partners,
    row_labels,
)
from neutrolab.audit.recomputed import (
    Carried,
    Given,
    Mismatch,
    Readings,
    Simulated,
    Unknown,
    point,
    readings,
    spread,
)
from neutrolab.audit.right import attach
from neutrolab.audit.verdicts import Judgement, SlipValues, joined
from neutrolab.errors import InputError
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.numbers.trapezoid import Trapezoid

if TYPE_CHECKING:
    import pandas as pd

#: One name or several for every column, or a mapping from columns to theirs.
ByColumn = Names | Mapping[str, Names]
#: What one cell is set beside. A cell of several numbers takes several, as in an Interval.
_One = SupportsFloat | Simulated | Carried | Unknown | Readings | Given
CellValue = _One | Trapezoid | MultiValued | Iterable[object]
#: Values for a table: one for all, rows, columns by name, or a function of a row's labels.
TableValues = CellValue | Mapping[str, object] | Callable[..., object]


def number_entry(
    place: tuple[str, str],
    printed: str,
    found: Judgement,
    recomputed: Any,
    corrected: Any,
    note: str,
    cause: Names,
    flaw: Names,
    other_end: tuple[Any, Any] = (None, None),
) -> Entry:
    """Return the entry of a judged cell. `other_end` is its pair's recomputed and corrected."""
    cell = verdicts.parsed(printed)
    parts = _parts(corrected, cell)
    ours, right = found.values, list(map(point, parts))
    if all(
        part is None or isinstance(part, Unknown) or verdicts.alike(x, point(part), text)
        for x, part, text in zip(ours, parts, cell.numbers, strict=True)
    ):
        method, right = "sound", _points(None, cell)
    else:
        method = "void" if all(map(math.isnan, right)) else "wrong"
    try:
        ours_beside, right_beside = (_points(x, cell) for x in other_end)
    except InputError:
        ours_beside = right_beside = _points(None, cell)
    written = verdicts.write_cell(cell, ours, right, ours_beside)
    fixed = verdicts.write_cell(cell, right, ours, right_beside)
    notes = joined(found.note, "no right value exists here" if method == "void" else "", note)
    fields = *place, printed, written, fixed, found.verdict, notes, "number", method
    entry = make_entry(fields, cause=found.slip or cause, flaw=flaw)
    attach(entry, cell, found, recomputed, corrected)
    return entry


def _parts(value: Any, cell: Cell) -> list[Any]:
    return spread(next(iter(readings(value).values())), cell)


def _points(value: Any, cell: Cell) -> list[float]:
    return list(map(point, _parts(value, cell)))


class Comparison:
    """A printed table, with what the method, a right method and each slip give in its cells."""

    def __init__(
        self, item: str, printed: "pd.DataFrame", recomputed: Any, corrected: Any, slips: SlipValues
    ) -> None:
        check_table(item, printed)
        self.item, self.rows, self._printed = item, row_labels(printed), printed
        self.columns, self._partners = list(map(str, printed.columns)), partners(printed)
        self._texts = printed.to_numpy(dtype=object)
        self._ours = as_grid(recomputed, printed, f"{item}: recomputed")
        self._corrected = as_grid(corrected, printed, f"{item}: corrected")
        self._slips = {
            name: as_grid(value, printed, f"{item}: {verdicts.slip_name(name)}")
            for name, value in slips.items()
        }
        for name, texts, ours in zip(self.columns, self._texts.T, self._ours.T, strict=True):
            numbers = any(isinstance(text, str) and read_cell(text) for text in texts)
            if numbers and all(value is None for value in ours):
                raise InputError(
                    f"{item}: recomputed has no column {name!r}; add it, or give it as Given()"
                )

    def entries(
        self, note: str, cause: ByColumn, flaw: ByColumn, jointly: bool
    ) -> tuple[dict[tuple[int, int], Entry], list[Entry]]:
        """Return the entry of each cell by row and column, and those on whole columns."""
        causes, flaws = self._by_column(cause, "cause"), self._by_column(flaw, "flaw")
        cells, scatters = {}, {}
        for j, name in enumerate(self.columns):
            cases = {}
            for i, case in self._cases(j):
                if isinstance(case, Entry):
                    cells[i, j] = case
                else:
                    cases[i] = case
            judged = dict(zip(cases, columns.judge_column(list(cases.values())), strict=True))
            for i, found in judged.items():
                other_end = self._ours[i, self._partners[j]], self._corrected[i, self._partners[j]]
                cells[i, j] = number_entry(
                    self._place(i, j),
                    self._texts[i, j],
                    found,
                    self._ours[i, j],
                    self._corrected[i, j],
                    note,
                    causes[name],
                    flaws[name],
                    other_end,
                )
            unexplained = [cases[i] for i in cases if judged[i].verdict != "explained"]
            if jointly and (scatter := columns.scatter(unexplained)):
                scatters[name] = scatter
        for entry in cells.values():
            entry._table_note = note
        return dict(sorted(cells.items())), list(self._joint_entries(scatters, causes))

    def _cases(self, j: int) -> Iterator[tuple[int, Case | Entry]]:
        """Yield a column's cells: ready to judge or, if one cannot be, as an unchecked entry."""
        for i, text in enumerate(self._texts[:, j]):
            ours = self._ours[i, j]
            if isinstance(ours, Given) or is_blank(text):
                continue
            wordy = isinstance(text, str) and not any(map(str.isdigit, text))
            if wordy and (ours is None or not is_unread(text)):
                continue
            try:
                slips = {name: grid[i, j] for name, grid in self._slips.items()}
                case = columns.judge_cell(text, ours, slips)
                for value in (self._corrected[i, j], *slips.values()):
                    _points(value, case.cell)
                yield i, case
            except Mismatch as error:
                why = f"not compared: {error}" if read_cell(text) else "not read as a number"
                fields = *self._place(i, j), text, "", "", "unchecked", why, "number", "sound"
                yield i, make_entry(fields)
            except InputError as error:
                raise InputError(f"{', '.join(self._place(i, j))}: {error}") from None

    def _joint_entries(
        self, scatters: Mapping[str, Mapping[str, Scatter]], causes: Mapping[str, Names]
    ) -> Iterator[Entry]:
        def entry(cell: str, statement: str, fits: bool, evidence: str, cause: Names) -> Entry:
            verdict = "consistent" if fits else "differs"
            fields = self.item, cell, statement, evidence, "", verdict, "", "claim", "sound"
            return make_entry(fields, cause=cause or NO_CAUSE)

        fitting = {}
        for name, scatter in scatters.items():
            fits = any(not own.fault for own in scatter.values())
            evidence = "; ".join(f"{x}: {own}" if x else str(own) for x, own in scatter.items())
            count = max(own.figures for own in scatter.values())
            statement = f"The {count} figures scatter as sampling error would"
            yield entry(f"{name}, jointly", statement, fits, evidence, causes[name])
            if fits and len(scatter) > 1:
                fitting[name] = scatter
        if len(fitting) > 1:
            common = columns.common_readings(fitting)
            evidence = "; ".join(common) or "each column needs a different one"
            statement = "One reading fits all the simulated columns"
            cause = causes[next(iter(fitting))]
            yield entry("all columns, jointly", statement, bool(common), evidence, cause)

    def _by_column(self, given: ByColumn, what: str) -> dict[str, Names]:
        if not isinstance(given, Mapping):
            return dict.fromkeys(self.columns, given)
        return dict.fromkeys(self.columns, ()) | {
            str(column): names
            for key, names in given.items()
            for column in named_columns(key, self._printed, f"{self.item}: {what}")
        }

    def _place(self, i: int, j: int) -> tuple[str, str]:
        return self.item, f"{self.rows[i]}, {self.columns[j]}"
