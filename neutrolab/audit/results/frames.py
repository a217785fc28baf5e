"""A DataFrame of computed values as a table to quote."""

from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from neutrolab.audit.formulas import describe
from neutrolab.audit.results.quotation import MISSING, Field, Quotation
from neutrolab.audit.written import rounded, stored
from neutrolab.errors import InputError
from neutrolab.numbers.arrays import whole
from neutrolab.numbers.interval import Interval

if TYPE_CHECKING:
    import pandas as pd

_MOST_DECIMALS = 15


def from_frame(
    name: str, frame: "pd.DataFrame | pd.Series", caption: str, decimals: int
) -> Quotation:
    """Return a frame with its labels as its first columns. Row numbers from 0 are left out."""
    import pandas as pd

    if isinstance(frame, pd.Series):
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{name}: quote a DataFrame or a Series, not {frame!r:.60}")
    if frame.empty:
        raise InputError(f"{name}: the table is empty, so there is nothing to quote")
    if (decimals := whole(decimals, "digits", 0)) > _MOST_DECIMALS:
        raise InputError(f"{name}: digits may be at most {_MOST_DECIMALS}, not {decimals}")
    headings = list(map(heading, frame.columns))
    rows = [[_field(x, decimals) for x in row] for row in frame.itertuples(index=False)]
    if frame.index.name is not None or not frame.index.equals(pd.RangeIndex(len(frame))):
        headings[:0] = map(heading, frame.index.names)
        for row, labels in zip(rows, frame.index.to_frame().itertuples(index=False), strict=True):
            row[:0] = (_field(label, None) for label in labels)
    return Quotation(caption, headings, rows)


def heading(label: object) -> str:
    """Join the levels of a heading, as in "R lower"."""
    if isinstance(label, tuple):
        return " ".join(map(str, label)).strip()
    return "" if label is None else str(label)


def _field(value: Any, decimals: int | None) -> Field:
    """Return a cell, with any numbers shown to these decimals, or else as they are stored."""
    import pandas as pd

    if isinstance(value, Interval):
        value = np.stack([value.lower, value.upper], axis=-1)
    if isinstance(value, np.ndarray):
        return _field(value.tolist(), decimals)
    if hasattr(value, "free_symbols") and not getattr(value, "is_Float", False):
        return Field(describe(value), describe(value), "formula")
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return MISSING
    if isinstance(value, Real) and not isinstance(value, bool):
        if isinstance(value, Integral):
            return Field(str(value), str(value), "numbers")
        full = stored(float(value))
        if decimals is None:
            return Field(full, full.replace("inf", "∞"), "numbers")
        return Field(full, rounded(float(value), like=f"{0:.{decimals}f}"), "numbers")
    if isinstance(value, tuple | list):
        parts = [_field(part, decimals) for part in value]
        form = "({})" if isinstance(value, tuple) else "[{}]"
        kinds = {part.kind for part in parts}
        return Field(
            form.format(", ".join(part.stored or "nan" for part in parts)),
            form.format(", ".join(part.shown for part in parts)),
            "text" if "text" in kinds else "formula" if "formula" in kinds else "numbers",
        )
    text = describe(value) if isinstance(value, set | frozenset) else str(value)
    return Field(text, text)
