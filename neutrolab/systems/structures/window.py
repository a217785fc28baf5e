"""Linear consecutive k-out-of-r-from-n:F systems, compiled by a sliding window."""

import math
from collections.abc import Iterable

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.numbers.arrays import Array, whole
from neutrolab.systems.engine.diagram import (
    FAILS,
    MAX_NODES,
    WORKS,
    WORTH_BUILDING,
    Diagram,
    too_large,
)
from neutrolab.systems.structures.blocks import as_call, vote_diagram
from neutrolab.systems.structures.system import System

MAX_STATES = 50_000
State = tuple[int, ...]


class Consecutive(System):
    """Fails if any `r` members in a row hold `k` or more failures.

    The window remembers whichever marks it needs fewer of: its failures, or its latest working
    members. A state lists, for each mark, how many more steps it stays in view.
    """

    def __init__(self, k: int, r: int, members: Iterable[str | System]) -> None:
        super().__init__(members)
        n = len(self.members)
        self.r = whole(r, "the window length r", 1, n)
        self.k = whole(k, "the number of failures k", 1, self.r)
        self._needed = self.r - self.k + 1  # Working members that each window must hold.
        self._marks_failures = self.k <= self._needed
        places, states = min(self.r - 1, n - self.r), 0
        for marks in range(min(places, self.k - 1, self._needed) + 1):
            states += math.comb(places, marks)
            if states > MAX_STATES:
                raise LimitError(
                    f"a window of {self.r} with k = {self.k} has more than {MAX_STATES:,} states, "
                    "the limit; narrow the window, or take k nearer to 1 or to r"
                )
        if states * n > MAX_NODES:
            raise too_large(f"a window of {states:,} states over {n:,} components", "shorten it")

    def _own_diagram(self) -> Diagram:
        n = len(self.members)
        if self.r == n:
            return vote_diagram(self._needed, n)
        layers: list[tuple[Array, Array]] = []
        states: list[State] = [()]
        steady, size = False, 0
        for i in range(n):
            # Away from both ends, a layer that returns its own states repeats unchanged.
            if steady and i < n - self.r:
                layers.append(layers[-1])
            else:
                moves = [[self._step(x, i, works) for x in states] for works in (False, True)]
                after = sorted({x for side in moves for x in side if isinstance(x, tuple)})
                row = {FAILS: FAILS, WORKS: WORKS} | {x: 2 + j for j, x in enumerate(after)}
                low, high = (np.array([row[x] for x in side], dtype=int) for side in moves)
                layers.append((low, high))
                steady, states = after == states and self.r - 1 <= i < n - self.r, after
            size += len(states)
            if size > WORTH_BUILDING.get():
                raise too_large("this window", "narrow it")
        return Diagram.from_layers(layers)

    def _step(self, state: State, i: int, works: bool) -> State | int:
        """Return the state, or the outcome, once member i is known."""
        n = len(self.members)
        if works != self._marks_failures:
            state = (*state, min(self.r, n - i))
        if self._marks_failures:
            if len(state) >= self.k:
                return FAILS
        else:
            state = state[-self._needed :]
            if i >= self.r - 1 and len(state) < self._needed:
                return FAILS
        return WORKS if i == n - 1 else tuple(left - 1 for left in state if left > 1)

    def __repr__(self) -> str:
        return as_call(
            self, "consecutive", before=f"k={self.k}, r={self.r}, components=[", after="]"
        )


def consecutive(k: int, r: int, components: Iterable[str | System]) -> System:
    """Return the line of components that fails if any `r` in a row hold `k` or more failures.

    With k = r this is the consecutive k-out-of-n:F system. Time and memory are linear in the
    number of components.

    Parameters
    ----------
    k : int
        How many failures in one window fail the line, from 1 to `r`.
    r : int
        The length of the window, up to the number of components.
    components : iterable of str or System
        The line's members, in order.

    Returns
    -------
    System

    Raises
    ------
    LimitError
        If the window has more than 50,000 states.

    Examples
    --------
    >>> consecutive(k=2, r=2, components=["a", "b", "c"]).polynomial()
    -a*b*c + a*c + b
    """
    if isinstance(components, str | set | frozenset) or not isinstance(components, Iterable):
        raise InputError(f"components must be a list of names in order, not {components!r:.60}")
    return Consecutive(k, r, components)
