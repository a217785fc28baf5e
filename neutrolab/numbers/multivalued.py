"""Multi-valued neutrosophic numbers: several opinions on each of truth, indeterminacy, falsity."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sized
from typing import Any, TypeAlias, TypeVar

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.numbers.arrays import Array, real
from neutrolab.numbers.interval import Interval, ends
from neutrolab.numbers.printing import shown
from neutrolab.numbers.trapezoid import Membership
from neutrolab.numbers.types import Result

MAX_VALUES = 1_000_000
Key = TypeVar("Key")
Degrees: TypeAlias = float | Interval | Iterable[float | Interval]


class MultiValued:
    """Lists of truth, indeterminacy and falsity degrees, repeats kept.

    One degree each gives a single-valued number, and degrees that are Intervals an
    interval-valued one. `a + b` is a ⊕ b, as in parallel; `a * b` is a ⊗ b, as in series.
    Both take `a` and `b` to be independent, and list the left operand's values slowest.

    Parameters
    ----------
    truth, indeterminacy, falsity : float, Interval, or a list of them
        The degrees, each from 0 to 1. The lists may differ in length.

    Examples
    --------
    >>> a = MultiValued(truth=0.1, indeterminacy=[0.2, 0.11], falsity=0.3)
    >>> a * MultiValued(0.5, 0.6, 0.4)
    MultiValued(truth=[0.05], indeterminacy=[0.68, 0.644], falsity=[0.58])

    An empty list is a degree that is not stated, as in a hesitant number (truth alone) or a dual
    hesitant one (truth and falsity). It stays empty in every result, and drops out of the score
    and the accuracy. Numbers are combined or ranked only if they state the same degrees.

    >>> hesitant = MultiValued([0.5, 0.7], [], [])
    >>> hesitant + hesitant.complement()
    MultiValued(truth=[0.75, 0.65, 0.85, 0.79], indeterminacy=[], falsity=[])
    >>> hesitant.score()
    0.6
    """

    def __init__(self, truth: Degrees, indeterminacy: Degrees, falsity: Degrees) -> None:
        # Each list is held as two rows: its lower ends and its upper ends.
        self._rows = tuple(map(_rows, (truth, indeterminacy, falsity), Membership._fields))
        if not any(rows.size for rows in self._rows):
            raise InputError("truth, indeterminacy and falsity are all empty; give some degree")

    @property
    def truth(self) -> tuple[Result, ...]:
        """The truth degrees."""
        return _values(self._rows[0])

    @property
    def indeterminacy(self) -> tuple[Result, ...]:
        """The indeterminacy degrees."""
        return _values(self._rows[1])

    @property
    def falsity(self) -> tuple[Result, ...]:
        """The falsity degrees."""
        return _values(self._rows[2])

    def complement(self) -> MultiValued:
        """Return ⟨F, 1 − I, T⟩; or, if T or F is empty, 1 minus each degree that is stated.

        Returns
        -------
        MultiValued
            The number for the opposite event.

        Examples
        --------
        >>> MultiValued(0.7, 0.2, 0.1).complement()
        MultiValued(truth=[0.1], indeterminacy=[0.8], falsity=[0.7])
        """
        truth, indeterminacy, falsity = self._rows
        if truth.size and falsity.size:
            return from_rows(falsity, 1 - indeterminacy[::-1], truth)
        return from_rows(*(1 - rows[::-1] for rows in self._rows))

    def mean(self) -> MultiValued:
        """Return the single-valued number of the three means, which has the same score.

        Returns
        -------
        MultiValued
            One degree in each list that is not empty.

        Examples
        --------
        >>> MultiValued([0.6, 0.8], 0.2, 0.1).mean()
        MultiValued(truth=[0.7], indeterminacy=[0.2], falsity=[0.1])
        """
        return from_rows(*(_mean(rows) if rows.size else rows for rows in self._rows))

    def score(self) -> Result:
        """Return mean T − mean I − mean F, by which numbers are ranked.

        Returns
        -------
        float or Interval
            From −2 to 1; an Interval if any degree is one.

        Examples
        --------
        >>> MultiValued([0.5, 1], 0.25, 0.25).score()
        0.25
        """
        truth, indeterminacy, falsity = map(_mean, self._rows)
        return _values(truth - indeterminacy[::-1] - falsity[::-1])[0]

    def accuracy(self) -> Result:
        """Return mean T − mean F, which breaks a tie in score.

        Returns
        -------
        float or Interval
            From −1 to 1; an Interval if a truth or a falsity degree is one.

        Examples
        --------
        >>> MultiValued([0.5, 1], 0.25, 0.25).accuracy()
        0.5
        """
        if _stated(self) == ["indeterminacy"]:
            raise InputError("accuracy needs a truth or a falsity degree, and both lists are empty")
        truth, _, falsity = map(_mean, self._rows)
        return _values(truth - falsity[::-1])[0]

    def __add__(self, other: MultiValued) -> MultiValued:
        return self._combine(other, _either, np.multiply)

    def __mul__(self, other: MultiValued) -> MultiValued:
        return self._combine(other, np.multiply, _either)

    def _combine(self, other: Any, on_truth: Callable, on_rest: Callable) -> Any:
        if not isinstance(other, MultiValued):
            return NotImplemented
        common_degrees({"the left number": self, "the right one": other})
        combined = []
        for rule, a, b in zip((on_truth, on_rest, on_rest), self._rows, other._rows, strict=True):
            if (size := a.shape[1] * b.shape[1]) > MAX_VALUES:
                raise LimitError(
                    f"the result would list {size:,} values, past the limit of {MAX_VALUES:,}; "
                    "combine the operands' .mean() instead, which gives the same score"
                )
            combined.append(rule(a[:, :, None], b[:, None, :]).reshape(2, size))
        return from_rows(*combined)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MultiValued) and all(
            np.array_equal(a[:, np.lexsort(a)], b[:, np.lexsort(b)])
            for a, b in zip(self._rows, other._rows, strict=True)
        )

    def __hash__(self) -> int:
        return hash(tuple(rows.max(initial=0) for rows in self._rows))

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

    Parameters
    ----------
    numbers : mapping to MultiValued
        The numbers by name. All must state the same degrees.

    Returns
    -------
    list
        The names. Those that tie keep their order.

    Examples
    --------
    >>> rank({"old": MultiValued(0.5, 0.2, 0.3), "new": MultiValued(0.6, 0.2, 0.3)})
    ['new', 'old']
    """
    if not isinstance(numbers, Mapping):
        raise InputError("rank takes a mapping from names to MultiValued numbers")
    has_accuracy = common_degrees({repr(key): x for key, x in numbers.items()}) != ["indeterminacy"]

    def merit(key: Key) -> list[float]:
        score = numbers[key].score()
        accuracy = numbers[key].accuracy() if has_accuracy else 0
        # Rounded, so that scores equal but for floating point still go to accuracy.
        return [round(sum(ends(v)), 12) for v in (score, accuracy)]

    return sorted(numbers, key=merit, reverse=True)


def common_degrees(numbers: Mapping[str, MultiValued]) -> list[str]:
    """Return the names of the degrees that the numbers state, refusing numbers that differ in that.

    The keys name the numbers in the message.
    """
    first = ""
    shared: list[str] = []
    for name, number in numbers.items():
        if not isinstance(number, MultiValued):
            raise InputError(f"{name} must be a MultiValued number, not {number!r:.60}")
        if not shared:
            first, shared = name, _stated(number)
        elif _stated(number) != shared:
            raise InputError(
                f"{first} states {' and '.join(shared)}, but {name} states "
                f"{' and '.join(_stated(number))}; leave the same lists empty in both, "
                "and write 0 for a degree that is known to be nil"
            )
    return shared


def from_rows(*lists: Array) -> MultiValued:
    """Build a number from three arrays of lower and upper ends, mending rounding."""
    number = object.__new__(MultiValued)
    number._rows = tuple(np.sort(np.clip(rows, 0, 1), axis=0) for rows in lists)
    return number


def _stated(number: MultiValued) -> list[str]:
    return [name for name, rows in zip(Membership._fields, number._rows, strict=True) if rows.size]


def _mean(rows: Array) -> Array:
    """Return the mean of each end; 0 for an empty list, which so drops out of a sum."""
    return rows.sum(axis=1, keepdims=True) / max(1, rows.shape[1])


def _either(a: Array, b: Array) -> Array:
    """Return a + b - ab, in a form that is exactly 1 if either is, and never more."""
    larger = np.maximum(a, b)
    return larger + np.minimum(a, b) * (1 - larger)


def _rows(degrees: Any, name: str) -> Array:
    several = isinstance(degrees, Iterable) and not isinstance(degrees, Interval | str)
    several = several and getattr(degrees, "ndim", 1) > 0
    if several and isinstance(degrees, Sized) and len(degrees) == 0:
        return np.empty((2, 0))
    pairs = [ends(degree) for degree in (degrees if several else [degrees])]
    rows = real(pairs, f"a {name} degree", 0, 1).T
    if rows.ndim != 2:
        raise InputError(f"{name} needs one degree or a flat list of them, not {degrees!r:.60}")
    return rows


def _values(rows: Array) -> tuple[Any, ...]:
    if np.array_equal(*rows):
        return tuple(rows[0].tolist())
    return tuple(map(Interval, *rows))
