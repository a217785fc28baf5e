"""Checks on printed tables that need no model of what the paper did."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np

from neutrolab.audit.digits import Printed, is_number, is_unread
from neutrolab.audit.ledger import row_labels
from neutrolab.audit.smoothness import outliers
from neutrolab.audit.verdicts import write
from neutrolab.audit.views import folded, html_table, protected
from neutrolab.errors import InputError

_KINDS = ("reliability", "probability", "slope", "number")
_CUT_NAMES = {"alpha": r"α|alpha|\bT\b", "beta": r"β|beta|\bI\b", "gamma": r"γ|gamma|\bF\b"}
Column = dict[int, Printed]  #: A column's numbers by row.


class Finding(NamedTuple):
    """Something in a table that deserves a second look."""

    table: str
    cell: str
    check: str
    message: str


class Findings(list[Finding]):
    """A list of findings that displays as counts, with the details folded."""

    def _repr_html_(self) -> str:
        if not self:
            return "<p>The screen found nothing.</p>"
        details = html_table(Finding._fields, self)
        if len(self) <= 12:
            return protected(details)
        rows = [
            (check, str(count), ", ".join(dict.fromkeys(x.table for x in self if x.check == check)))
            for check, count in Counter(x.check for x in self).items()
        ]
        summary = html_table(["check", "findings", "in"], rows)
        return protected(summary + folded(f"All {len(self)} findings", details))

    def __repr__(self) -> str:
        return f"<{len(self)} findings: {dict(Counter(x.check for x in self))}>"


@dataclass(frozen=True, eq=False)
class Described:
    """A table from `read_printed`, and what it holds.

    `holds` is "reliability", "probability", "slope" or "number", or maps columns to those.
    `rows` is "time" or "level" (of a cut) if the row labels are such. For levels, `cuts` maps
    columns to "alpha", "beta" or "gamma"; headings with T, I, F or α, β, γ need no entry.
    Tables of one `series` show the same thing, each at its `time`.
    A pair of columns "X lower" and "X upper" goes by the name "X".
    """

    name: str
    table: Any
    _: KW_ONLY
    holds: str | Mapping[str, str] = "number"
    rows: str | None = None
    cuts: Mapping[str, str] = field(default_factory=dict)
    series: str = ""
    time: float | None = None

    def __post_init__(self) -> None:
        kinds = {} if isinstance(self.holds, str) else self.holds
        for what, given, allowed in [
            ("holds", kinds.values() if kinds else [self.holds or "number"], _KINDS),
            ("rows", [self.rows], ("time", "level", None)),
            ("a cut", self.cuts.values(), tuple(_CUT_NAMES)),
            ("a column", [*kinds, *self.cuts], tuple(dict.fromkeys(map(_group, self.table)))),
        ]:
            if wrong := [x for x in given if x not in allowed]:
                raise InputError(f"{self.name}: {what} is one of {allowed}, not {wrong[0]!r}")
        if not all(isinstance(x, str) for x in self.table.to_numpy(dtype=object).flat):
            raise InputError(f"{self.name}: the cells must be text, as read_printed gives them")
        if self.rows and not all(is_number(x) for x in self.table.index):
            raise InputError(
                f"{self.name}: with rows={self.rows!r}, each row label must be a number"
            )

    @cached_property
    def _columns(self) -> dict[str, Column]:
        return {
            name: {i: Printed(x) for i, x in enumerate(self.table[name]) if is_number(x)}
            for name in self.table
        }

    @cached_property
    def _positions(self) -> list[float]:
        return [Printed(label).value for label in self.table.index] if self.rows else []

    @cached_property
    def _labels(self) -> list[str]:
        return row_labels(self.table)

    def _kind(self, column: str) -> str:
        return (
            self.holds if isinstance(self.holds, str) else self.holds.get(_group(column), "number")
        )

    def _cut(self, column: str) -> str | None:
        named = (cut for cut, pattern in _CUT_NAMES.items() if re.search(pattern, _group(column)))
        return self.cuts.get(_group(column), next(named, None)) if self.rows == "level" else None

    def _text(self, column: str, row: int) -> str:
        return self.table[column].iloc[row]

    def _finding(self, column: str, row: int, check: str, message: str) -> Finding:
        return Finding(self.name, f"{self._labels[row]}, {column}", check, message)


def screen(*tables: Described) -> Findings:
    """Return what looks wrong within each table and between them. No finding is a proof.

    Cells that could not be read as numbers were not checked, and each column of them is a finding.

    >>> table = nl.read_printed("t  R\\n7  (0.29, 0.21)")
    >>> screen(Described("Table 1", table, holds="reliability", rows="time"))
    <1 findings: {'reversed interval': 1}>
    """
    if not all(isinstance(table, Described) for table in tables):
        raise InputError("wrap each table as Described(name, table, holds=...)")
    findings = Findings()
    for table in tables:
        for check in (_unread, _ranges, _intervals, _trends, _stray_cells):
            findings.extend(check(table))
    for first, second in combinations(tables, 2):
        findings.extend(_copies(first, second))
    timed = sorted((x.series, x.time, i) for i, x in enumerate(tables) if x.time is not None)
    for (series, time, i), (next_series, next_time, j) in pairwise(timed):
        if series == next_series and time < next_time:
            findings.extend(_rises(tables[i], tables[j]))
    return findings


def _group(column: str) -> str:
    return re.sub(r"(^| )(lower|upper)$", "", column, flags=re.IGNORECASE) or "interval"


def _end(column: str) -> str:
    return column.lower().rpartition(" ")[2] if _group(column) != column else ""


def _exceeds(a: Printed, b: Printed) -> bool:
    """Whether a is above b by more than a difference in precision could explain."""
    return a.value - b.value > (max(a.unit, b.unit) if a.unit != b.unit else 0)


def _unread(table: Described) -> Iterator[Finding]:
    for name in table.table:
        if rows := [i for i, text in enumerate(table.table[name]) if is_unread(text)]:
            message = (
                f"{len(rows)} of its {len(table.table)} cells could not be read as one number, and "
                f"went unchecked; the first is {table._text(name, rows[0])!r:.60} at "
                f"{table._labels[rows[0]]}"
            )
            yield Finding(table.name, name, "not read", message)


def _ranges(table: Described) -> Iterator[Finding]:
    for name, column in table._columns.items():
        for i, x in column.items():
            if table._kind(name) in ("reliability", "probability") and not 0 <= x.value <= 1:
                yield table._finding(
                    name, i, "outside [0, 1]", f"{table._text(name, i)} is no probability"
                )


def _intervals(table: Described) -> Iterator[Finding]:
    columns = table._columns
    ends = {(_group(name), _end(name)): name for name in columns}
    pairs = [
        (x, ends[g, "upper"])
        for (g, end), x in ends.items()
        if end == "lower" and (g, "upper") in ends
    ]
    for first, second in pairs:
        for i in sorted(columns[first].keys() & columns[second].keys()):
            if table._kind(first) != "slope" and _exceeds(columns[first][i], columns[second][i]):
                message = f"{table._text(first, i)} is above {table._text(second, i)}"
                yield table._finding(_group(first), i, "reversed interval", message)
    order = list(columns)
    for name in order:
        if pairs and re.search("width|length", name, re.IGNORECASE) and "half" not in name.lower():
            before = [pair for pair in pairs if order.index(pair[0]) < order.index(name)]
            lower, upper = (columns[x] for x in (before[-1] if before else pairs[0]))
            for i in sorted(columns[name].keys() & lower.keys() & upper.keys()):
                span, width = abs(upper[i].value - lower[i].value), columns[name][i]
                if abs(span - width.value) > 0.5001 * (upper[i].unit + lower[i].unit + width.unit):
                    text = table._text(name, i)
                    message = f"{text}, but the ends are {write(span, text)} apart"
                    yield table._finding(name, i, "width disagrees", message)


def _trends(table: Described) -> Iterator[Finding]:
    for name, column in table._columns.items():
        if table.rows == "time" and table._kind(name) == "reliability":
            check, falls = "rises with time", True
        elif (cut := table._cut(name)) and _end(name) and table._kind(name) != "slope":
            # An alpha cut narrows as its level rises, and the other two widen.
            check, falls = "cuts do not nest", (cut == "alpha") == (_end(name) == "upper")
        else:
            continue
        for i, j in pairwise(sorted(column, key=table._positions.__getitem__)):
            later = table._positions[i] < table._positions[j]
            if later and _exceeds(*(column[k] for k in ((j, i) if falls else (i, j)))):
                move = f"{'rises' if falls else 'falls'} from {table._text(name, i)}"
                yield table._finding(name, j, check, f"{move} to {table._text(name, j)}")


def _stray_cells(table: Described) -> Iterator[Finding]:
    places, rough = defaultdict(list), set()
    for name, column in table._columns.items():
        for i, x in column.items():
            places[x.value, x.unit].append((name, i))
        rows = sorted(column, key=table._positions.__getitem__) if table.rows else []
        x_y_unit = np.array([(table._positions[i], column[i].value, column[i].unit) for i in rows])
        for k, expected in outliers(*x_y_unit.reshape(-1, 3).T):
            rough.add((name, rows[k]))
            text = table._text(name, rows[k])
            message = f"{text}, where its neighbours suggest {write(expected, text)}"
            yield table._finding(name, rows[k], "breaks a smooth column", message)
    for twins in places.values():
        if len(twins) != 2:
            continue
        (source, i), (name, j) = sorted(twins, key=rough.__contains__)
        digits = len(table._columns[name][j].digits.rstrip("0"))
        # Ends may meet, a curve may level off or trail its twin, and different cuts may coincide.
        related = _group(source) == _group(name) and (i == j or table.rows)
        natural = related or (table._cut(source) and table._cut(name))
        if (digits >= 3 and (name, j) in rough) or (digits >= 5 and not natural):
            message = f"{table._text(name, j)} also stands at {table._labels[i]}, {source}"
            yield table._finding(name, j, "repeated cell", message)


def _copies(first: Described, second: Described) -> Iterator[Finding]:
    def shared(a: Column, b: Column) -> list[float]:
        same = (a[i] for i in a if i in b and (a[i].value, a[i].unit) == (b[i].value, b[i].unit))
        return [x.value for x in same]

    def telling(numbers: list[float], column: list[Printed]) -> bool:
        return len(set(numbers)) >= 3 and max(len(x.digits) for x in column) >= 3

    everything = [x for column in second._columns.values() for x in column.values()]
    alike = zip(first._columns.values(), second._columns.values(), strict=False)
    equal = [x for a, b in alike for x in shared(a, b)]
    if 2 * len(equal) > len(everything) and telling(equal, everything):
        message = f"{len(equal)} of its {len(everything)} numbers equal those of {first.name}"
        yield Finding(second.name, "whole table", "repeated table", message)
        return
    for name, b in second._columns.items():
        for source, a in first._columns.items():
            if len(equal := shared(a, b)) >= 0.8 * len(b) and telling(equal, list(b.values())):
                message = f"{len(equal)} of its {len(b)} numbers equal {source} in {first.name}"
                yield Finding(second.name, name, "repeated column", message)


def _rises(early: Described, late: Described) -> Iterator[Finding]:
    rows = {label: i for i, label in enumerate(early._labels)}
    for name, column in late._columns.items():
        for j, x in column.items() if late._kind(name) == "reliability" else ():
            before = early._columns.get(name, {}).get(i := rows.get(late._labels[j], -1))
            if before and _exceeds(x, before):
                message = f"{late._text(name, j)} is above {early._text(name, i)} in {early.name}"
                yield late._finding(name, j, "rises with time", message)
