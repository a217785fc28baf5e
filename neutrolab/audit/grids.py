"""Laying recomputed values out in the shape of a printed table."""

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from neutrolab.audit.cells import read_cell
from neutrolab.audit.digits import is_number
from neutrolab.audit.recomputed import Given, Readings, Unknown
from neutrolab.audit.verdicts import values
from neutrolab.errors import InputError
from neutrolab.numbers.interval import Interval, Pair, Slopes

if TYPE_CHECKING:
    import pandas as pd


def check_table(name: str, table: Any) -> None:
    """Refuse what is no table, or one whose columns cannot be told apart."""
    import pandas as pd

    if not isinstance(table, pd.DataFrame):
        raise InputError(f"{name}: give a table from read_printed, not a {type(table).__name__}")
    if repeated := list(table.columns[table.columns.duplicated()]):
        raise InputError(f"{name}: two columns are headed {repeated[0]!r}; rename one")


def is_blank(cell: object) -> bool:
    """Whether a table's cell holds one of pandas' marks for a missing value."""
    import pandas as pd

    return pd.isna(cell) is True


def named_columns(name: Any, printed: "pd.DataFrame", what: str) -> list[Any]:
    """Return the column of this name, or the two columns of its ends."""
    columns = [name] if name in printed else [f"{name} lower", f"{name} upper"]
    if not set(columns) <= set(printed):
        raise InputError(f"{what}: {name!r} must be one of {list(printed)}")
    return columns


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


def partners(table: "pd.DataFrame") -> list[int]:
    """Return the position of each column's other end, or its own if it is no end of a pair."""
    names = [str(name).lower() for name in table.columns]
    swap = {"lower": "upper", "upper": "lower"}
    others = [re.sub("lower|upper", lambda end: swap[end[0]], name) for name in names]
    return [names.index(other) if other in names else j for j, other in enumerate(others)]


def as_grid(given: Any, printed: "pd.DataFrame", what: str) -> np.ndarray:
    """Return values as an object array of the table's shape, None where none is given."""
    grid = np.full(printed.shape, None, dtype=object)
    if isinstance(given, Readings):
        grids = {name: as_grid(x, printed, f"{what}, {name}") for name, x in given.values.items()}
        for place in np.ndindex(grid.shape):
            grid[place] = _merged({name: own[place] for name, own in grids.items()})
    elif hasattr(given, "keys") and getattr(given, "ndim", 2) == 2:
        for name in given:
            columns = named_columns(name, printed, what)
            part = as_grid(given[name], printed[columns], f"{what}: {name!r}")
            grid[:, printed.columns.get_indexer(columns)] = part
    else:
        rows = _rows(given, printed)
        found = list(map(_cells, rows, printed.to_numpy(dtype=object).tolist()))
        width = next((len(row) for row in found if len(row) != grid.shape[1]), grid.shape[1])
        if (shape := (len(rows), width)) != grid.shape:
            raise InputError(f"{what} has shape {shape}, but the table has {grid.shape}")
        for i, j in np.ndindex(grid.shape):
            grid[i, j] = found[i][j]
    return grid


def _merged(by_reading: dict[str, Any]) -> Any:
    """Return one cell's readings, or its one value where they do not bear on it."""
    given = {name: x for name, x in by_reading.items() if x is not None}
    first = next(iter(given.values()), None)
    alike = all(x is first or np.all(x == first) for x in given.values())
    return first if alike and len(given) in (0, len(by_reading)) else Readings(given)


def _rows(given: Any, printed: "pd.DataFrame") -> list[Any]:
    if callable(given):
        return _computed_rows(given, printed)
    if _has_the_same_labels(given, printed):
        return list(given.loc[printed.index])
    if isinstance(given, Interval | Pair | Slopes):
        lower, upper = (
            np.broadcast_to(end, len(printed)) if not np.ndim(end) else end for end in given
        )
        return [type(given)(*ends) for ends in zip(lower, upper, strict=True)]
    if _is_several(given):
        return list(given)
    return [[given] * printed.shape[1]] * len(printed)


def _computed_rows(function: Callable[..., Any], printed: "pd.DataFrame") -> list[Any]:
    """Call a function on each row's labels. It may fail on a word among numbers, such as "Mean"."""
    labels = list(printed.index.to_frame().itertuples(index=False))
    numbered = [any(map(is_number, level)) for level in zip(*labels, strict=True)]
    rows = []
    for row in labels:
        odd = [x for x, wanted in zip(row, numbered, strict=True) if wanted and not is_number(x)]
        try:
            rows.append(function(*(values(x) if is_number(x) else x for x in row)))
        except (TypeError, ValueError):
            if not odd:
                raise
            rows.append(Unknown(f"the row's label {odd[0]!r:.40} is not a number"))
    return rows


def _has_the_same_labels(given: Any, printed: "pd.DataFrame") -> bool:
    """Whether a Series has the table's row labels, in any order. Mere row numbers do not count."""
    import pandas as pd

    return (
        isinstance(given, pd.Series)
        and not isinstance(printed.index, pd.RangeIndex)
        and given.index.is_unique
        and set(given.index) == set(printed.index)
    )


def _cells(row: Any, texts: Sequence[Any]) -> list[Any]:
    """Return a row's value for each printed cell. A pair fills one, or the two of its ends."""
    width = len(texts)
    if row is None or isinstance(row, Given | Unknown):
        return [row] * width
    if isinstance(row, Readings) and width > 1:
        rows = {name: _cells(x, texts) for name, x in row.values.items()}
        each = zip(*rows.values(), strict=False)
        return [_merged(dict(zip(rows, cell, strict=True))) for cell in each]
    cells = list(row) if _is_several(row) else [row]
    if width == 1 and len(cells) > 1:
        return [row]
    if len(cells) >= width:
        return cells
    whole = {j for j, text in enumerate(texts) if (x := read_cell(text)) and len(x.numbers) > 1}
    found: list[Any] = []
    for cell in cells:
        found.extend(cell if _is_pair(cell) and len(found) not in whole else [cell])
    return found


def _is_several(value: Any) -> bool:
    return np.iterable(value) and not isinstance(value, str)


def _is_pair(value: Any) -> bool:
    return _is_several(value) and len(list(value)) == 2
