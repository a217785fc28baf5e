"""Compile source-to-target connection by sweeping a frontier across the network.

Links are decided one at a time. All that matters about those already decided is, among the
nodes that still have undecided links, which reaches which, which the source reaches and which
reach the target. Each of those sets is a bit mask, and all states of a layer move together.
A node that can fail is decided just before its first link. If it has failed, it is in no set.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from neutrolab.errors import LimitError
from neutrolab.numbers.arrays import Array
from neutrolab.progress import progress
from neutrolab.systems.engine.diagram import (
    FAILS,
    MAX_NODES,
    WORKS,
    WORTH_BUILDING,
    Diagram,
    too_large,
)
from neutrolab.systems.engine.links import BROKEN, OPEN, Link, Rule, questions, simplified, size
from neutrolab.systems.engine.ordering import MAX_FRONTIER, best_order, widths

MAX_LAYER_STATES = 2_000_000
_FORECAST_AFTER = 1_000_000  # Nodes enough to show how fast the states multiply.
_FORECAST_MARGIN = 3  # A forecast can be twice too high.
_FROM_SOURCE, _TO_TARGET = -2, -1  # The last two rows of a table of states.
_ADVICE = "leave out edges for a lower bound, or merge nodes for an upper one"


class Layer(NamedTuple):
    """A link or a node, and where each state goes if it has failed and if it works.

    0 and 1 are the outcomes, and 2 + j is state j of the next layer.
    """

    rule: Rule
    low: Array
    high: Array


def connection_diagram(
    edges: Sequence[Link], source: Hashable, target: Hashable, failing: Mapping[Hashable, int]
) -> Diagram:
    """Return the table for: working edges and nodes lead from source to target.

    `failing` gives each node that can fail its place among the network's members.
    """
    links = simplified(edges, source, target, failing)
    if not links:
        return Diagram.constant(FAILS)
    with progress("Sweeping the network", len(links), "links") as tick:
        order = best_order(links, source, target, tick)
        sizes = np.array(widths(order))
        weights = np.array([max(1, size(link.rule)) for link in order])
        if sizes.max() > MAX_FRONTIER:
            raise _too_wide()
        frontier, layers, nodes = _Frontier(order, sizes.max(), source, target), [], 0
        for step, link in enumerate(order):
            for layer in frontier.decide(link, failing):
                layers.append(layer)
                nodes += len(layer.low) * max(1, size(layer.rule))
                if frontier.states.shape[1] > MAX_LAYER_STATES:
                    raise _too_wide()
            if nodes > WORTH_BUILDING.get():
                raise too_large("this network", _ADVICE)
            if nodes > _FORECAST_AFTER:
                ahead = frontier.states.shape[1] * _growth_ahead(sizes[step:], weights[step:])
                if ahead > _FORECAST_MARGIN * MAX_NODES:
                    raise _hopeless(sizes.max())
            tick(1)
        return _reduced(layers)


class _Frontier:
    """The states that the links decided so far can leave, one to a column."""

    def __init__(
        self, order: Sequence[Link], width: int, source: Hashable, target: Hashable
    ) -> None:
        self.states = np.zeros((width + 2, 1), dtype=np.uint16 if width <= 16 else np.uint32)
        self._left = Counter(node for link in order for node in (link.tail, link.head))
        self._end_rows = {source: _FROM_SOURCE, target: _TO_TARGET}
        self._slot: dict[Hashable, int] = {}
        self._free = list(range(width))

    def decide(self, link: Link, failing: Mapping[Hashable, int]) -> Iterator[Layer]:
        """Yield a layer for each of the link's ends that is new and can fail, then its own."""
        for node in (link.tail, link.head):
            if node not in self._slot:
                self._slot[node] = self._free.pop()
                without = self.states.shape[1] if node in failing else 0
                if node in failing:
                    self.states = np.tile(self.states, 2)
                row = self._end_rows.get(node, self._slot[node])
                self.states[row, without:] |= 1 << self._slot[node]
                if node in failing:
                    failed = 2 + np.arange(without, dtype=np.int32)
                    yield Layer(failing[node], failed, failed + without)
        self.states = np.tile(self.states, 2)
        if_failed, if_working = np.split(self.states, 2, axis=1)
        self._join(if_working, link, failing)
        if link.rule is None:
            if_failed[:] = if_working
        low, high = np.split(self._settle(link), 2)
        yield Layer(link.rule, low, high)

    def _join(self, states: Array, link: Link, failing: Mapping[Hashable, int]) -> None:
        """Change the states to what they are if the link works."""
        tail, head = self._slot[link.tail], self._slot[link.head]
        alive = np.ones(states.shape[1], dtype=states.dtype)
        for node, slot in ((link.tail, tail), (link.head, head)):
            if node in failing:
                alive &= (states[slot] | states[_FROM_SOURCE] | states[_TO_TARGET]) >> slot
        _add_arc(states, tail, head, alive)
        if not link.one_way:
            _add_arc(states, head, tail, alive)

    def _settle(self, link: Link) -> Array:
        """Keep the distinct states that are still undecided, and return where each has gone."""
        states = self.states
        outcome = np.where(states[_FROM_SOURCE] & states[_TO_TARGET], WORKS, -1).astype(np.int32)
        for node in (link.tail, link.head):
            self._left[node] -= 1
            if not self._left[node]:
                slot = self._slot[node]
                self._free.append(slot)
                states[slot] = 0
                states &= ~states.dtype.type(1 << slot)
        for end, row in self._end_rows.items():
            if end in self._slot:
                outcome[(outcome < 0) & (states[row] == 0)] = FAILS
        _forget_settled(states)
        undecided = _by_hash(states, np.flatnonzero(outcome < 0))
        self.states, first = _distinct(states, undecided)
        outcome[undecided] = 1 + np.cumsum(first)
        return outcome


def _growth_ahead(sizes: Array, weights: Array) -> float:
    """Return a guess at the nodes still to come, for each state after the first of these links.

    It is meant to be low: a narrower frontier counts for nothing, and each further node in a
    wider one only doubles the states.
    """
    wider = sizes[1:] - sizes[0]
    return np.sum(weights[1:] * 2.0**wider, where=wider >= 0)


def _hopeless(width: int) -> LimitError:
    return LimitError(
        f"this network is too wide: the narrowest sweep found holds {width} nodes at once, and is "
        f"on course to pass the limit of {MAX_NODES:,} decision nodes by far; {_ADVICE}"
    )


def _too_wide() -> LimitError:
    return LimitError(
        f"this network is too wide: the limits are {MAX_FRONTIER} nodes and {MAX_LAYER_STATES:,} "
        f"states in one cross-section; {_ADVICE}"
    )


def _add_arc(states: Array, tail: int, head: int, alive: Array) -> None:
    """Let `tail` lead to `head`, in the states where `alive` is 1."""
    onward, behind = (states[head] | 1 << head) * alive, alive << tail
    for i, row in enumerate(states[:_FROM_SOURCE]):
        leads = row >> tail & alive
        behind |= leads << i
        row |= leads * onward
    states[_FROM_SOURCE] |= (states[_FROM_SOURCE] >> tail & 1) * onward
    states[_TO_TARGET] |= (states[_TO_TARGET] >> head & 1) * behind


def _forget_settled(states: Array) -> None:
    """Drop what no longer matters about nodes known to follow the source or lead to the target."""
    open_nodes = ~(states[_FROM_SOURCE] | states[_TO_TARGET])
    for i, row in enumerate(states[:_FROM_SOURCE]):
        row &= open_nodes * (open_nodes >> i & 1)


def _by_hash(states: Array, columns: Array) -> Array:
    """Return the numbers of some columns, sorted by a hash so that equal ones come together.

    Where two hashes collide a group may be split, which does no harm.
    """
    hashes = np.zeros(states.shape[1], dtype=np.uint64)
    for row in states:
        hashes += row
        hashes *= np.uint64(0x9E3779B97F4A7C15)
    # Sorting with each column's number in the low bits is several times faster than argsort.
    low_bits = (1 << states.shape[1].bit_length()) - 1
    return np.sort(hashes.view(np.int64)[columns] & ~low_bits | columns) & low_bits


def _distinct(states: Array, columns: Array) -> tuple[Array, Array]:
    """Return the columns that differ from the one listed before, and which of the list they are.

    Gathering at random is most of a sweep's work, so it is done once, and overwrites `states`.
    """
    first = np.arange(len(columns)) == 0
    gathered = states[:, : len(columns)]
    for row, in_order in zip(states, gathered, strict=True):
        in_order[:] = row.take(columns)
        first[1:] |= in_order[1:] != in_order[:-1]
    return states.take(np.flatnonzero(first), axis=1), first


def _reduced(layers: list[Layer]) -> Diagram:
    """Join the layers from the bottom, merging nodes that agree and skipping idle ones.

    Each link's layer becomes one layer for each of its components. The list is used up.
    """
    lows, highs = [np.arange(2, dtype=np.int32)], [np.arange(2, dtype=np.int32)]
    asked, starts = [], [2]
    row = np.array([FAILS, WORKS, FAILS])
    while layers:
        rule, low, high = layers.pop()
        low, high = row[low], row[high]
        matters = low != high
        if rule is not None and matters.any():
            pairs, index = np.unique(low[matters] << 32 | high[matters], return_inverse=True)
            rows = {BROKEN: pairs >> 32, OPEN: pairs & 0xFFFFFFFF}
            rows = {answer: x.astype(np.int32) for answer, x in rows.items()}
            for number, question in zip(reversed(range(size(rule))), questions(rule), strict=True):
                component, if_failed, if_working = question
                asked.append(component)
                lows.append(rows[if_failed])
                highs.append(rows[if_working])
                rows[number] = starts[-1] + np.arange(len(pairs), dtype=np.int32)
                starts.append(starts[-1] + len(pairs))
            low[matters] = rows[0][index]
        row = np.r_[FAILS, WORKS, low]
    low, high = np.concatenate(lows), np.concatenate(highs)
    return Diagram(low, high, np.array(asked, dtype=int), np.array(starts), int(row[2]))
