"""Minimal paths and cuts, held as a zero-suppressed diagram so that they can be counted."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from neutrolab.errors import LimitError, within_memory
from neutrolab.systems.engine.backend import SMALL_NODES, build, packed
from neutrolab.systems.engine.builders import Block, Job
from neutrolab.systems.engine.diagram import FAILS, MAX_NODES, WORKS, Diagram, too_large

MAX_LISTED = 100_000
#: For sets by component: the number of components, times the nodes in the table of all the sets.
MAX_STEPS = 1_000_000
# Rules that join members, as tables: of none; and "c, or else both a and b" of members a, b, c.
_NEVER, _ALWAYS = ((), (), (), FAILS), ((), (), (), WORKS)
_BOTH_OR_THIRD = ((2, 1, 0), (FAILS, 2, 2), (WORKS, WORKS, 3), 4)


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
        found, stack = [], [(self._table.root, 0)]
        chosen: list[int] = []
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

    @within_memory("sorting the minimal sets by component")
    def by_component(self, count: int) -> list[Diagram]:
        """Return for each component the table of "all of some set that holds it are working"."""
        what, advice = "Fussell–Vesely importance", "measure='criticality' needs no minimal cuts"
        if count * len(self._table.low) > MAX_STEPS:
            raise LimitError(
                f"{what} takes a step for each of {count:,} components at each of the minimal "
                f"cuts' {len(self._table.low):,} nodes, and the limit is {MAX_STEPS:,}; {advice}"
            )
        tables, size = [Diagram.constant(FAILS)] * count, 0
        for level in self._table.variables.tolist():
            table = _built("join", len(self._components), self._holding(level), what)
            if (size := size + len(table.low)) > MAX_NODES:
                raise too_large(what, advice)
            asked = np.array(self._components)[table.variables]
            tables[self._components[level]] = replace(table, variables=asked)
        return tables

    def _holding(self, level: int) -> list[Block]:
        """Return the blocks that build that function for the component at one level."""
        nodes = list(enumerate(self._table.nodes(), start=2))
        # Below that level, only the rows that complete a set with the component are needed.
        needed = set()
        for row, (asked, low, high) in reversed(nodes):
            if asked == level:
                needed.add(high)
            elif row in needed:
                needed.update((low, high))
        never = len(self._components)  # The variables are numbered first, then the blocks.
        blocks: list[Block] = [((), False, _NEVER), ((), False, _ALWAYS)]
        # Each row's block: for all its sets, or for those that hold the component.
        every = {FAILS: never, WORKS: never + 1}
        holding: dict[int, int] = {}
        for row, (asked, low, high) in nodes:
            if row in needed:
                every[row] = never + len(blocks)
                members = asked, every[high], every[low]
            elif asked == level or high in holding or low in holding:
                holding[row] = never + len(blocks)
                with_it = every[high] if asked == level else holding.get(high, never)
                members = asked, with_it, holding.get(low, never)
            else:
                continue
            blocks.append((members, False, _BOTH_OR_THIRD))
        return blocks


def _family(diagram: Diagram) -> Diagram:
    """Return the table of the sets, whose variables count the diagram's layers from its root."""
    depth = len(diagram.variables)
    table = packed(replace(diagram, variables=np.arange(depth)[::-1]))
    return _built("minimal_sets", depth, table, "finding the minimal sets")


def _built(job: Job, variables: int, data: Any, what: str) -> Diagram:
    for budget in sorted({min(SMALL_NODES, MAX_NODES), MAX_NODES // 10, MAX_NODES}):
        if table := build(job, budget, variables, data):
            return table
    raise too_large(what, "analyse subsystems instead")
