"""What lies behind each cell of a judged table: a simulation, readings, or printed results."""

from functools import wraps
from typing import TYPE_CHECKING, Any, NamedTuple

from neutrolab.audit.entries import Entry
from neutrolab.audit.grids import as_grid, check_table
from neutrolab.audit.ledger import Ledger
from neutrolab.audit.views import TableView

if TYPE_CHECKING:
    import pandas as pd


class Source(NamedTuple):
    """What `Ledger.table` was given for one cell."""

    recomputed: Any
    corrected: Any
    note: str


class SourcedLedger(Ledger):
    """A ledger that keeps the source of each cell of its tables, so that they can be quoted."""

    def __init__(self) -> None:
        super().__init__()
        self._sources: dict[Entry, Source] = {}

    @wraps(Ledger.table)
    def table(
        self, item: str, printed: "pd.DataFrame", recomputed: Any, **options: Any
    ) -> TableView:
        check_table(item, printed)
        ours = as_grid(recomputed, printed, f"{item}: recomputed")
        right = as_grid(options.pop("corrected", None), printed, f"{item}: corrected")
        view = super().table(item, printed, ours, corrected=right, **options)
        for place, entry in view._judged.entries.items():
            self._sources[entry] = Source(ours[place], right[place], options.get("note", ""))
        return view
