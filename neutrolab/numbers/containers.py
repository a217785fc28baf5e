"""Checks on containers that NumPy would take in a sense that the user did not mean."""

import sys
import warnings
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any, TypeVar

from neutrolab.errors import InputError

Record = TypeVar("Record")
_LIBRARIES = ("neutrolab", "pandas", "contextlib")
_COLUMN_MAKERS = ("maybe_iterable_to_list", "sanitize_array")


def warn(message: str) -> None:
    """Warn, pointing at the user's own line however deep in the package the cause was found."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in _LIBRARIES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def warn_if_pair(value: Any, what: str) -> None:
    """Warn of a list or tuple of two numbers, which is two cases but may be meant as a range."""
    if not (isinstance(value, list | tuple) and len(value) == 2):
        return
    if all(isinstance(x, Real) for x in value) and value[0] != value[1]:
        lower, upper = sorted(value)
        warn(
            f"{what} is taken as two separate values, so the result is not a range; for every "
            f"value between them give Interval({lower}, {upper}), and for two cases a NumPy array"
        )


def common_labels(values: Mapping[str, Any]) -> tuple[Any, ...]:
    """Return the pandas labels that the values share, one index per axis; none if unlabelled.

    Arrays are matched by position, so the same labels in another order are refused, and other
    labels draw a warning. The keys name the values in those messages. An Interval or a law
    answers for the Series that it was made from, by keeping this result as `_labels`.
    """
    first = ""
    shared: tuple[Any, ...] = ()
    for name, value in values.items():
        labels = _labels(value)
        for ours, theirs in zip(reversed(shared), reversed(labels), strict=False):
            if len(ours) == len(theirs) > 1 and not ours.equals(theirs):
                _report_mismatch(first, name, reordered=set(ours) == set(theirs))
        if len(labels) > len(shared):
            first, shared = name, labels
    return shared


def is_frame(source: object) -> bool:
    """Whether `source` is a pandas DataFrame or Series, without loading pandas."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(source, pandas.DataFrame | pandas.Series)


def _labels(value: Any) -> Any:
    if is_frame(value):
        return tuple(value.axes)
    return getattr(value, "_labels", ())


def _report_mismatch(first: str, second: str, reordered: bool) -> None:
    if reordered:
        raise InputError(
            f"{first} and {second} have the same index labels in different orders; align them, "
            "as in b.reindex_like(a), or pass .to_numpy() to match them by position"
        )
    warn(
        f"{first} and {second} have different index labels, and are matched by position; "
        "pass .to_numpy() if that is meant"
    )


def becoming_a_column() -> bool:
    """Whether pandas called the `__iter__` that asks, to make a Series or a table's column.

    pandas lists any iterable that it is given, and has no hook by which one can decline and
    still unpack as `lower, upper = interval`. So the caller is the only sign.
    """
    caller = sys._getframe(1).f_back
    return caller is not None and caller.f_code.co_name in _COLUMN_MAKERS


def refuse_as_column(fields: Mapping[str, Any]) -> None:
    """Refuse to let arrays become one row each, where a row for each element was meant."""
    if any(getattr(value, "ndim", 0) for value in fields.values()):
        columns = ", ".join(f"{name!r}: x.{name}" for name in fields)
        raise InputError(
            f"pandas would take the arrays {' and '.join(fields)} as one row each; "
            f"give each a column, as in DataFrame({{'t': t, {columns}}})"
        )


def no_column(named_tuple: type[Record]) -> type[Record]:
    """Make a named tuple refuse to be a table's column when its fields are arrays."""

    def iterate(self: Any) -> Iterator[Any]:
        if becoming_a_column():
            refuse_as_column(self._asdict())
        return tuple.__iter__(self)

    named_tuple.__iter__ = iterate  # type: ignore[attr-defined]
    return named_tuple
