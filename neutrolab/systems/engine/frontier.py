"""Compile source-to-target connection by sweeping a frontier across the network.

Edges are decided one at a time. All that matters about those already decided is, among the
nodes that still have undecided edges, which reaches which, which the source reaches and which
reach the target. Each of those sets is a bit mask, and all states of a layer move together.
A node that can fail is decided just before its first edge. If it has failed, it is in no set.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from neutrolab.errors import LimitError
from neutrolab.numbers.arrays import Array
from neutrolab.systems.engine.diagram import FAILS, WORKS, WORTH_BUILDING, Diagram, too_large

MAX_FRONTIER = 32
MAX_LAYER_STATES = 2_000_000
_FROM_SOURCE, _TO_TARGET = -2, -1  # The last two rows of a table of states.


class Edge(NamedTuple):
    """An edge, and its place among the network's members; None if it never fails."""

    position: int | None
    tail: Hashable
    head: Hashable
    one_way: bool


def connection_diagram(
    edges: Sequence[Edge], source: Hashable, target: Hashable, failing: Mapping[Hashable, int]
) -> Diagram:
    """Return the table for: working edges and nodes lead from source to target.

    `failing` gives each node that can fail its place among the network's members.
    """
    order, width = _best_order(edges, source, target)
    if width > MAX_FRONTIER:
        raise _too_wide()
    left = Counter(node for edge in order for node in (edge.tail, edge.head))
    slot: dict[Hashable, int] = {}
    free, met = list(range(width)), set()
    states = np.zeros((width + 2, 1), dtype=np.uint16 if width <= 16 else np.uint32)
    layers, size = [], 0
    variables: list[int | None] = []
    for edge in order:
        for node in (edge.tail, edge.head):
            if node not in slot:
                slot[node] = free.pop()
                row = {source: _FROM_SOURCE, target: _TO_TARGET}.get(node, slot[node])
                met.add(row)
                if node in failing:
                    if 2 * (count := states.shape[1]) > MAX_LAYER_STATES:
                        raise _too_wide()
                    states, size = np.tile(states, 2), size + 2 * count
                    states[row, count:] |= 1 << slot[node]
                    layers.append(np.split(2 + np.arange(2 * count), 2))
                    variables.append(failing[node])
                else:
                    states[row] |= 1 << slot[node]
        joined = states.copy()
        _add_arc(joined, slot[edge.tail], slot[edge.head])
        if not edge.one_way:
            _add_arc(joined, slot[edge.head], slot[edge.tail])
        for node in failing.keys() & (edge.tail, edge.head):
            seen = states[slot[node]] | states[_FROM_SOURCE] | states[_TO_TARGET]
            joined = np.where(seen >> slot[node] & 1, joined, states)
        states = np.concatenate([joined if edge.position is None else states, joined], axis=1)
        outcome = np.where(states[_FROM_SOURCE] & states[_TO_TARGET], WORKS, -1)
        for node in (edge.tail, edge.head):
            left[node] -= 1
            if not left[node]:
                free.append(slot[node])
                states[slot[node]] = 0
                states &= ~states.dtype.type(1 << slot[node])
        for row in met & {_FROM_SOURCE, _TO_TARGET}:
            outcome[(outcome < 0) & (states[row] == 0)] = FAILS
        states, index = _distinct(_forget_settled(states[:, outcome < 0]))
        outcome[outcome < 0] = 2 + index
        layers.append(np.split(outcome, 2))
        variables.append(edge.position)
        if states.shape[1] > MAX_LAYER_STATES:
            raise _too_wide()
        if (size := size + states.shape[1]) > WORTH_BUILDING.get():
            raise too_large("this network", "split it at a node that every path crosses")
    return _reduced(layers, variables)


def _too_wide() -> LimitError:
    return LimitError(
        f"this network is too wide: the limits are {MAX_FRONTIER} nodes and {MAX_LAYER_STATES:,} "
        "states in one cross-section; merge edges that are in series or in parallel"
    )


def _add_arc(states: Array, tail: int, head: int) -> None:
    rows, onward = states[:_FROM_SOURCE], states[head] | 1 << head
    leads = rows >> tail & 1
    bits = 1 << np.arange(len(rows), dtype=states.dtype)[:, None]
    behind = np.bitwise_or.reduce(leads * bits, axis=0) | 1 << tail
    states[_FROM_SOURCE] |= (states[_FROM_SOURCE] >> tail & 1) * onward
    states[_TO_TARGET] |= (states[_TO_TARGET] >> head & 1) * behind
    rows |= leads * onward


def _forget_settled(states: Array) -> Array:
    """Drop what no longer matters about nodes known to follow the source or lead to the target."""
    open_nodes = ~(states[_FROM_SOURCE] | states[_TO_TARGET])
    for i, row in enumerate(states[:_FROM_SOURCE]):
        row &= open_nodes * (open_nodes >> i & 1)
    return states


def _distinct(states: Array) -> tuple[Array, Array]:
    """Return the distinct columns, and for each column its place among them."""
    per_word = 8 // states.itemsize
    packed = np.zeros((states.shape[1], -(-len(states) // per_word) * per_word), states.dtype)
    packed[:, : len(states)] = states.T
    words = packed.view(np.uint64).T
    order = np.lexsort(words)
    first = np.ones(len(order), dtype=bool)
    first[1:] = np.diff(words.take(order, axis=1), axis=1).any(axis=0)
    index = np.empty_like(order)
    index[order] = np.cumsum(first) - 1
    return states.take(order[first], axis=1), index


def _reduced(layers: list[list[Array]], variables: list[int | None]) -> Diagram:
    """Join the layers from the bottom, merging nodes that agree and skipping idle ones."""
    lows, highs, asked, starts = [np.arange(2)], [np.arange(2)], [], [2]
    row = np.array([FAILS, WORKS, FAILS])
    for (low, high), variable in zip(reversed(layers), reversed(variables), strict=True):
        low, high = row[low], row[high]
        matters = low != high
        pairs, index = np.unique(low[matters] << 32 | high[matters], return_inverse=True)
        low[matters] = starts[-1] + index
        row = np.r_[FAILS, WORKS, low]
        if len(pairs):
            lows.append(pairs >> 32)
            highs.append(pairs & 0xFFFFFFFF)
            asked.append(variable)
            starts.append(starts[-1] + len(pairs))
    low, high = np.concatenate(lows), np.concatenate(highs)
    return Diagram(low, high, np.array(asked, dtype=int), np.array(starts), int(row[2]))


def _best_order(
    edges: Sequence[Edge], source: Hashable, target: Hashable
) -> tuple[list[Edge], int]:
    """Return the cheapest of a few orders of the edges that can matter, and its widest frontier."""
    near: dict[Hashable, dict[Hashable, None]] = defaultdict(dict)
    for edge in edges:
        if edge.tail != edge.head:
            near[edge.tail][edge.head] = near[edge.head][edge.tail] = None
    rank = _breadth_first(near, source)
    if target not in rank:
        return [], 0
    edges = [edge for edge in edges if edge.tail in rank and edge.tail != edge.head]
    orders = [
        sorted(edges, key=lambda e: sorted((place[e.tail], place[e.head]), reverse=late))
        for place in (rank, _breadth_first(near, target), _narrowest_first(near, rank))
        for late in (False, True)
    ]
    best = min(orders, key=lambda order: sum(3 ** min(w, 99) for w in _widths(order)))
    return best, max(_widths(best))


def _breadth_first(near: dict, start: Hashable) -> dict[Hashable, int]:
    rank, queue = {start: 0}, [start]
    for node in queue:
        for other in near[node]:
            if other not in rank:
                rank[other] = len(rank)
                queue.append(other)
    return rank


def _narrowest_first(near: dict, rank: dict[Hashable, int]) -> dict[Hashable, int]:
    """Number the nodes greedily, each time taking the one that widens the frontier least."""
    waiting = {node: len(near[node]) for node in rank}
    place: dict[Hashable, int] = {}
    candidates = {next(iter(rank))}

    def growth(node: Hashable) -> tuple[int, int]:
        closed = sum(other in place and waiting[other] == 1 for other in near[node])
        return bool(waiting[node]) - closed, rank[node]

    while candidates:
        candidates.remove(node := min(candidates, key=growth))
        place[node] = len(place)
        for other in near[node]:
            waiting[other] -= 1
            if other not in place:
                candidates.add(other)
    return place


def _widths(order: list[Edge]) -> list[int]:
    last = {node: i for i, edge in enumerate(order) for node in (edge.tail, edge.head)}
    frontier: set[Hashable] = set()
    widths = []
    for i, edge in enumerate(order):
        frontier |= {edge.tail, edge.head}
        widths.append(len(frontier))
        frontier -= {node for node in (edge.tail, edge.head) if last[node] == i}
    return widths
