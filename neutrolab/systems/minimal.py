"""Minimal paths and cuts, held as a zero-suppressed diagram so that they can be counted."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from neutrolab.errors import LimitError, within_memory
from neutrolab.systems.backend import SMALL_NODES, build, packed
from neutrolab.systems.diagram import FAILS, MAX_NODES, WORKS, Diagram, too_large

MAX_LISTED = 100_000


class MinimalSets:
    """The minimal sets of working components that take a monotone table to WORKS."""

    @within_memory("finding the minimal sets")
    def __init__(self, diagram: Diagram) -> None:
        self._components = diagram.variables[::-1].tolist()
        self._table = _family(diagram)
        counts = np.zeros(len(self._table.low), dtype=object)  # Python's integers never overflow.
        counts[WORKS] = 1
        for _, rows in self._table.layers():
            counts[rows] = counts[self._table.low[rows]] + counts[self._table.high[rows]]
        self.count: int = counts[self._table.root]

    @within_memory("listing the minimal sets")
    def listed(self, names: Sequence[str]) -> list[frozenset[str]]:
        """Return the sets by name, smallest first."""
        if self.count > MAX_LISTED:
            total = f"{self.count:,}" if self.count < 10**30 else "over 1e30"
            raise LimitError(
                f"there are {total} minimal sets, and the limit for listing is {MAX_LISTED:,}; "
                "count_minimal_paths and count_minimal_cuts need no list"
            )
        nodes = list(self._table.nodes())
        found, chosen, stack = [], list[int](), [(self._table.root, 0)]
        while stack:
            row, depth = stack.pop()
            del chosen[depth:]
            while row > WORKS:
                level, low, row = nodes[row - 2]
                if low != FAILS:
                    stack.append((low, len(chosen)))
                chosen.append(self._components[level])
            if row == WORKS:
                found.append(sorted(chosen))
        found.sort(key=lambda members: (len(members), members))
        return [frozenset(names[i] for i in members) for members in found]


def _family(diagram: Diagram) -> Diagram:
    """Return the table of the sets, whose variables count the diagram's layers from its root."""
    depth = len(diagram.variables)
    table = packed(replace(diagram, variables=np.arange(depth)[::-1]))
    for budget in sorted({min(SMALL_NODES, MAX_NODES), MAX_NODES // 10, MAX_NODES}):
        if family := build("minimal_sets", budget, depth, table):
            return family
    raise too_large("finding the minimal sets", "analyse subsystems instead")
