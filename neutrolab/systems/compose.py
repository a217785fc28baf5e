"""Compile nested structures, and those that repeat a component, into one table with oxidd."""

from collections.abc import Sequence
from functools import cache, reduce
from operator import and_, or_
from typing import Any

from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError

from neutrolab.systems.backend import on_deep_stack, to_table
from neutrolab.systems.blocks import Vote
from neutrolab.systems.diagram import MAX_NODES, Diagram, too_large
from neutrolab.systems.system import System, walk


def compose(system: System) -> tuple[Sequence[str], Diagram]:
    """Return an order of the components, and the table whose variables index that order.

    A diagram's size hangs on the order, and no one rule suits every structure. So two rules
    take turns under a rising budget of nodes, and the first to finish wins.
    """
    items = list(walk(system))
    blocks = [item for item in items if isinstance(item, System)]
    weight: dict[str | System, int] = {}
    for item in items:
        weight[item] = 1 if isinstance(item, str) else sum(weight[x] for x in item.members)

    @cache
    def depth_first(sign: int) -> tuple[str, ...]:
        def members(block: System) -> Sequence[str | System]:
            if block._symmetric:
                return sorted(block.members, key=lambda member: sign * weight[member])
            return [*(block.members[i] for i in block._own.variables[::-1]), *block.members]

        return tuple(item for item in walk(system, members) if isinstance(item, str))

    # The lightest member first (1) suits most structures; the heaviest first, the hardest ones.
    tried = set()
    for share, sign in [(1024, 1), (64, 1), (64, -1), (10, -1), (10, 1), (1, -1), (1, 1)]:
        if (share, order := depth_first(sign)) not in tried:
            tried.add((share, order))
            if diagram := on_deep_stack(_attempt, blocks, order, MAX_NODES // share):
                return order, diagram
    raise too_large("this system", "analyse its independent parts separately")


def _attempt(blocks: list[System], order: Sequence[str], budget: int) -> Diagram | None:
    # The error stops here, because its traceback would keep all the nodes alive.
    try:
        return _build(blocks, order, budget)
    except DDMemoryError:
        return None


def _build(blocks: list[System], order: Sequence[str], budget: int) -> Diagram:
    manager = BDDManager(budget, budget // 8, 1)
    manager.add_vars(len(order))
    works: dict[str | System, Any] = {name: manager.var(i) for i, name in enumerate(order)}
    for block in blocks:
        members = [works[member] for member in block.members]
        if block._symmetric:
            # Joining from the bottom up puts each member on top of the rest, at little cost.
            members.sort(key=lambda function: function.node_level() or 0)
        if isinstance(block, Vote) and block.k in (1, len(members)):
            works[block] = reduce(or_ if block.k == 1 else and_, reversed(members))
            continue
        rows = [manager.false(), manager.true()]
        for i, low, high in block._own.nodes():
            rows.append(members[i].ite(rows[high], rows[low]))
        works[block] = rows[block._own.root]
    return to_table(works[blocks[-1]])
