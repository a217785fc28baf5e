"""What a reviewer says that a table holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING

from neutrolab.audit.digits import is_number
from neutrolab.audit.grids import check_table
from neutrolab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_KINDS = ("reliability", "probability", "slope", "number")
_FUZZY = ("fuzzy reliability", "fuzzy probability", "fuzzy number")
CUT_NAMES = {"alpha": r"α|alpha|\bT\b", "beta": r"β|beta|\bI\b", "gamma": r"γ|gamma|\bF\b"}
#: What stands between the names in an ordering such as "A2 ≻ A1 ∼ A3".
ORDER_SIGN = re.compile(r"\s*(>=|<=|[>≻<≺≥⪰≽≤⪯≼=~∼≈])\s*")


@dataclass(frozen=True, eq=False)
class Described:
    """A table from `read_printed`, and what it holds.

    A pair of columns "X lower" and "X upper" goes by the name "X".

    Parameters
    ----------
    name : str
        The table's name in the findings.
    table : DataFrame
        Its cells as text.
    holds : str or mapping, default "number"
        "reliability", "probability", "slope" or "number", or a mapping of columns to those. With
        "fuzzy reliability", "fuzzy probability" or "fuzzy number", a cell (a, b, c) is corners.
    rows : {"time", "level"}, optional
        "time" or "level" (of a cut) if the row labels are such.
    cuts : mapping, optional
        For levels, maps columns to "alpha", "beta" or "gamma". Headings with T, I, F or α, β, γ
        need no entry.
    series : str, optional
        Tables of one series show the same thing, at different times.
    time : float, optional
        This table's time in its series.
    rises, falls : list of str, optional
        Columns that must not fall, or not rise, from one row to the next.
    across : list, optional
        Columns that must not fall along a row, such as quantiles or corners; or several such lists.
    ranks : mapping, optional
        Maps a column of ranks, or an ordering such as "A2 > A1", to the column that it ranks.
        A column with an ordering in each row maps to the list of columns that those name.

    Examples
    --------
    >>> table = nl.read_printed("n q50 q90\\n10 1.2 1.1")
    >>> nl.audit.screen(Described("Table 1", table, across=["q50", "q90"]))
    <1 findings: {'out of order': 1}>
    """

    name: str
    table: "pd.DataFrame"
    _: KW_ONLY
    holds: str | Mapping[str, str] = "number"
    rows: str | None = None
    cuts: Mapping[str, str] = field(default_factory=dict)
    series: str = ""
    time: float | None = None
    rises: Sequence[str] = ()
    falls: Sequence[str] = ()
    across: Sequence[str] | Sequence[Sequence[str]] = ()
    ranks: Mapping[str, str | Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_table(self.name, self.table)
        if not all(isinstance(x, str) for x in [*self.table, *self.table.to_numpy(object).flat]):
            raise InputError(
                f"{self.name}: the cells must be text, and so must the headings, as read_printed "
                "gives them"
            )
        if not isinstance(self.holds, str | Mapping):
            raise InputError(f"{self.name}: give holds as one word, or as a mapping of columns")
        if not isinstance(self.ranks, Mapping) or not all(map(listed, self.ranks.values())):
            raise InputError(f"{self.name}: give ranks as a mapping, such as {{'rank': 'score'}}")
        if any(len(chain) < 2 for chain in chains(self.across)):
            raise InputError(f"{self.name}: across takes two columns or more")
        self._check_names()
        if self.rows and len(self.table) and not any(map(is_number, self.table.index)):
            raise InputError(
                f"{self.name}: with rows={self.rows!r}, each row label must be a number"
            )

    def _check_names(self) -> None:
        """Refuse a column that the table lacks, or a word that is none of the choices."""
        kinds = {} if isinstance(self.holds, str) else self.holds
        columns = [*listed(self.rises), *listed(self.falls)]
        for some in [*chains(self.across), *self.ranks.values()]:
            columns += listed(some)
        columns += [key for key in self.ranks if not ORDER_SIGN.search(str(key))]
        stems = tuple(dict.fromkeys(map(stem, self.table)))
        for what, given, allowed in [
            ("holds", kinds.values() if kinds else [self.holds or "number"], _KINDS + _FUZZY),
            ("rows", [self.rows], ("time", "level", None)),
            ("a cut", self.cuts.values(), tuple(CUT_NAMES)),
            ("a column", [*kinds, *self.cuts], stems),
            ("a column", columns, tuple(dict.fromkeys([*self.table, *stems]))),
        ]:
            if wrong := [x for x in given if x not in allowed]:
                raise InputError(f"{self.name}: {what} is one of {allowed}, not {wrong[0]!r}")


def stem(column: str) -> str:
    """Return the name that a column shares with the other end of its pair."""
    return re.sub(r"(^| )(lower|upper)$", "", column, flags=re.IGNORECASE) or "interval"


def listed(names: str | Sequence[str]) -> list[str]:
    """Return one name or several as a list."""
    return [names] if isinstance(names, str) else list(() if names is None else names)


def chains(across: Sequence[str] | Sequence[Sequence[str]]) -> list[list[str]]:
    """Return one list of columns, or several, as a list of lists."""
    if isinstance(across, str):
        return [[across]]
    names = [x for x in across if isinstance(x, str)]
    return [names] if names and len(names) == len(across) else list(map(listed, across))
