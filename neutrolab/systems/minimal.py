"""Minimal paths and cuts, held as a zero-suppressed diagram so that they can be counted."""

from collections.abc import Sequence

from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from neutrolab.errors import LimitError
from neutrolab.systems.backend import on_deep_stack, to_table
from neutrolab.systems.diagram import FAILS, MAX_NODES, WORKS, Diagram, too_large

MAX_LISTED = 100_000


class MinimalSets:
    """The minimal sets of working components that take a monotone table to WORKS."""

    def __init__(self, diagram: Diagram) -> None:
        self._components = diagram.variables[::-1].tolist()
        table = on_deep_stack(self._build, diagram)
        self._root, self._nodes = table.root, [(0, 0, 0)] * 2 + list(table.nodes())
        counts = [0, 1]
        for _, low, high in self._nodes[2:]:
            counts.append(counts[low] + counts[high])
        self.count = counts[self._root]

    def _build(self, diagram: Diagram) -> Diagram:
        capacity = min(MAX_NODES, (1 << 20) + 100 * len(diagram.low))
        manager = ZBDDManager(capacity, capacity // 8, 1)
        manager.add_vars(len(self._components))
        asks = {i: manager.singleton(level) for level, i in enumerate(self._components)}
        sets = [manager.empty(), manager.base()]
        try:
            for i, low, high in diagram.nodes():
                # A minimal set needs component i unless it already serves without it.
                sets.append(asks[i].make_node(sets[high] - sets[low], sets[low]))
        except DDMemoryError:
            raise too_large("finding the minimal sets", "analyse subsystems instead") from None
        return to_table(sets[diagram.root])

    def listed(self, names: Sequence[str]) -> list[frozenset[str]]:
        """Return the sets by name, smallest first."""
        if self.count > MAX_LISTED:
            total = f"{self.count:,}" if self.count < 10**30 else "over 1e30"
            raise LimitError(
                f"there are {total} minimal sets, and the limit for listing is {MAX_LISTED:,}; "
                "count_minimal_paths and count_minimal_cuts need no list"
            )
        found, chosen, stack = [], list[int](), [(self._root, 0)]
        while stack:
            row, depth = stack.pop()
            del chosen[depth:]
            while row > WORKS:
                level, low, row = self._nodes[row]
                if low != FAILS:
                    stack.append((low, len(chosen)))
                chosen.append(self._components[level])
            if row == WORKS:
                found.append(sorted(chosen))
        found.sort(key=lambda members: (len(members), members))
        return [frozenset(names[i] for i in members) for members in found]
