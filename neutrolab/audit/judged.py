"""A printed table as the ledger has judged it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from neutrolab.audit.entries import Entry, Right, one_line
from neutrolab.audit.grids import is_blank, row_labels

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class JudgedTable:
    """A `printed` table, and the entry of each cell that has one, by row and column number."""

    item: str
    printed: "pd.DataFrame"
    entries: dict[tuple[int, int], Entry]

    def text(self, i: int, j: int) -> str:
        """Return a cell as it is printed."""
        return _text(self.printed.iat[i, j])

    @cached_property
    def rights(self) -> dict[tuple[int, int], Right]:
        """The right value of each cell for which one exists and is known."""
        return {
            place: x._right for place, x in self.entries.items() if x._right and x._right.numbers
        }

    @property
    def reading(self) -> str:
        """The readings that the right values rest on, if the paper leaves any setting open."""
        return "; ".join(dict.fromkeys(x.reading for x in self.rights.values() if x.reading))

    def labels(self) -> tuple[list[str], list[list[str]]]:
        """Return the headings of the label columns, and each row's labels. Row numbers are none."""
        import pandas as pd

        index = self.printed.index
        if isinstance(index, pd.RangeIndex) and index.name is None:
            return [], [[] for _ in index]
        rows = index.to_frame().itertuples(index=False)
        return list(map(_text, index.names)), [list(map(_text, row)) for row in rows]


def judged_table(
    item: str, printed: "pd.DataFrame", entries: Mapping[tuple[str, str], Entry]
) -> JudgedTable:
    """Return a table with those of a ledger's entries that are about its cells."""
    cells = {}
    for i, row in enumerate(row_labels(printed)):
        for j, column in enumerate(printed.columns):
            entry = entries.get((one_line(item), one_line(f"{row}, {column}")))
            if entry and entry.printed == one_line(printed.iat[i, j]):
                cells[i, j] = entry
    return JudgedTable(item, printed, cells)


def extended(earlier: "pd.DataFrame | None", later: "pd.DataFrame") -> "pd.DataFrame":
    """Return a table with the rows and columns of both, for one that is judged in parts."""
    if earlier is None or earlier.index.names != later.index.names:
        return later.copy()
    if earlier.index.equals(later.index):
        whole = earlier.copy()
        for name in later:
            whole[name] = later[name].to_numpy()
        return whole
    if not (earlier.index.is_unique and later.index.is_unique):
        return later.copy()
    rows = earlier.index.append(later.index).unique()
    columns = earlier.columns.append(later.columns).unique()
    whole = earlier.astype(object).reindex(index=rows, columns=columns)
    whole.loc[later.index, later.columns] = later.to_numpy(dtype=object)
    return whole


def _text(value: object) -> str:
    return "" if is_blank(value) else str(value)
