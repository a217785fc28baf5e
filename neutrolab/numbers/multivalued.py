"""Multi-valued neutrosophic numbers: several opinions on each of truth, indeterminacy, falsity."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.numbers.arrays import Array, real
from neutrolab.numbers.interval import Interval, ends
from neutrolab.numbers.printing import shown
from neutrolab.numbers.trapezoid import Membership

MAX_VALUES = 1_000_000
Key = TypeVar("Key")


class MultiValued:
    """Lists of truth, indeterminacy and falsity degrees, repeats kept.

    One degree each gives a single-valued number, and degrees that are Intervals an
    interval-valued one. `a + b` is a ⊕ b, as in parallel; `a * b` is a ⊗ b, as in series.
    Both take `a` and `b` to be independent, and list the left operand's values slowest.

    >>> a = MultiValued(truth=0.1, indeterminacy=[0.2, 0.11], falsity=0.3)
    >>> a * MultiValued(0.5, 0.6, 0.4)
    MultiValued(truth=[0.05], indeterminacy=[0.68, 0.644], falsity=[0.58])
    """

    def __init__(self, truth: Any, indeterminacy: Any, falsity: Any) -> None:
        # Each list is held as two rows: its lower ends and its upper ends.
        self._rows = tuple(map(_rows, (truth, indeterminacy, falsity), Membership._fields))

    @property
    def truth(self) -> tuple[Any, ...]:
        """The truth degrees."""
        return _values(self._rows[0])

    @property
    def indeterminacy(self) -> tuple[Any, ...]:
        """The indeterminacy degrees."""
        return _values(self._rows[1])

    @property
    def falsity(self) -> tuple[Any, ...]:
        """The falsity degrees."""
        return _values(self._rows[2])

    def complement(self) -> "MultiValued":
        """Return ⟨F, 1 − I, T⟩."""
        truth, indeterminacy, falsity = self._rows
        return from_rows(falsity, 1 - indeterminacy[::-1], truth)

    def mean(self) -> "MultiValued":
        """Return the single-valued number of the three means, which has the same score."""
        return from_rows(*(rows.mean(axis=1, keepdims=True) for rows in self._rows))

    def score(self) -> Any:
        """Return mean T − mean I − mean F, from −2 to 1; an Interval if any degree is one."""
        truth, indeterminacy, falsity = self.mean()._rows
        return _values(truth - indeterminacy[::-1] - falsity[::-1])[0]

    def accuracy(self) -> Any:
        """Return mean T − mean F, which breaks a tie in score."""
        truth, _, falsity = self.mean()._rows
        return _values(truth - falsity[::-1])[0]

    def __add__(self, other: "MultiValued") -> "MultiValued":
        return self._combine(other, _either, np.multiply)

    def __mul__(self, other: "MultiValued") -> "MultiValued":
        return self._combine(other, np.multiply, _either)

    def _combine(self, other: Any, on_truth: Callable, on_rest: Callable) -> Any:
        if not isinstance(other, MultiValued):
            return NotImplemented
        combined = []
        for rule, a, b in zip((on_truth, on_rest, on_rest), self._rows, other._rows, strict=True):
            if (size := a.shape[1] * b.shape[1]) > MAX_VALUES:
                raise LimitError(
                    f"the result would list {size:,} values, past the limit of {MAX_VALUES:,}; "
                    "combine the operands' .mean() instead, which gives the same score"
                )
            combined.append(rule(a[:, :, None], b[:, None, :]).reshape(2, -1))
        return from_rows(*combined)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MultiValued) and all(
            np.array_equal(a[:, np.lexsort(a)], b[:, np.lexsort(b)])
            for a, b in zip(self._rows, other._rows, strict=True)
        )

    def __hash__(self) -> int:
        return hash(tuple(rows.max() for rows in self._rows))

    def __repr__(self) -> str:
        lists = []
        for name, rows in zip(Membership._fields, self._rows, strict=True):
            texts = [
                repr(v) if isinstance(v, Interval) else shown(v)[0] for v in _values(rows[:, :16])
            ]
            more = [f"... {rows.shape[1]:,} in all"] if rows.shape[1] > len(texts) else []
            lists.append(f"{name}=[{', '.join(texts + more)}]")
        return f"MultiValued({', '.join(lists)})"


def rank(numbers: Mapping[Key, MultiValued]) -> list[Key]:
    """Return the keys, best first: by score, then by accuracy. Intervals count by midpoint.

    >>> rank({"old": MultiValued(0.5, 0.2, 0.3), "new": MultiValued(0.6, 0.2, 0.3)})
    ['new', 'old']
    """
    if not isinstance(numbers, Mapping):
        raise InputError("rank takes a mapping from names to MultiValued numbers")

    def merit(key: Key) -> list[float]:
        # Rounded, so that scores equal but for floating point still go to accuracy.
        return [round(sum(ends(v)), 12) for v in (numbers[key].score(), numbers[key].accuracy())]

    return sorted(numbers, key=merit, reverse=True)


def from_rows(*lists: Array) -> MultiValued:
    """Build a number from three arrays of lower and upper ends, mending rounding."""
    number = object.__new__(MultiValued)
    number._rows = tuple(np.sort(np.clip(rows, 0, 1), axis=0) for rows in lists)
    return number


def _either(a: Array, b: Array) -> Array:
    """Return a + b - ab, in a form that is exactly 1 if either is, and never more."""
    larger = np.maximum(a, b)
    return larger + np.minimum(a, b) * (1 - larger)


def _rows(degrees: Any, name: str) -> Array:
    several = isinstance(degrees, Iterable) and not isinstance(degrees, Interval | str)
    several = several and getattr(degrees, "ndim", 1) > 0
    pairs = [ends(degree) for degree in (degrees if several else [degrees])]
    rows = real(pairs, f"a {name} degree", 0, 1).T
    if rows.ndim != 2:
        raise InputError(f"{name} needs one degree or a flat list of them, not {degrees!r:.60}")
    return rows


def _values(rows: Array) -> tuple[Any, ...]:
    if np.array_equal(*rows):
        return tuple(rows[0].tolist())
    return tuple(map(Interval, *rows))
