"""Compile nested structures, and those that repeat a component, into one table with oxidd."""

from collections.abc import Sequence
from functools import cache

from neutrolab.systems.engine.backend import SMALL_NODES, build, packed
from neutrolab.systems.engine.builders import Block
from neutrolab.systems.engine.diagram import MAX_NODES, WORTH_BUILDING, Diagram, too_large
from neutrolab.systems.engine.nesting import Nested, walk


def compose(system: Nested) -> tuple[Sequence[str], Diagram]:
    """Return an order of the components, and the table whose variables index that order.

    A diagram's size hangs on the order, and no one rule suits every structure. So two rules
    take turns under a rising budget of nodes, and the first to finish wins.
    """
    items = list(walk(system))
    blocks = [item for item in items if not isinstance(item, str)]
    weight: dict[str | Nested, int] = {}
    for item in items:
        weight[item] = 1 if isinstance(item, str) else sum(weight[x] for x in item.members)

    @cache
    def depth_first(sign: int) -> tuple[str, ...]:
        def members(block: Nested) -> Sequence[str | Nested]:
            if block._symmetric:
                return sorted(block.members, key=lambda member: sign * weight[member])
            return [*(block.members[i] for i in block._own.variables[::-1]), *block.members]

        return tuple(item for item in walk(system, members) if isinstance(item, str))

    # The lightest member first (1) suits most structures; the heaviest first, the hardest ones.
    small, medium = min(SMALL_NODES, MAX_NODES), MAX_NODES // 10
    turns = [(small, 1), (small, -1), (medium, -1), (medium, 1), (MAX_NODES, -1), (MAX_NODES, 1)]
    tried = set()
    for budget, sign in turns:
        if budget > WORTH_BUILDING.get():
            break
        order = depth_first(sign)
        if (budget, order) not in tried:
            tried.add((budget, order))
            if diagram := build("join", budget, len(order), _numbered(blocks, order)):
                return order, diagram
    raise too_large("this system", "analyse its independent parts separately")


def _numbered(blocks: list[Nested], order: Sequence[str]) -> list[Block]:
    number = {item: i for i, item in enumerate([*order, *blocks])}

    def block(item: Nested) -> Block:
        members = [number[member] for member in item.members]
        if item._needs:
            return members, True, item._needs
        return members, item._symmetric, packed(item._own)

    return [block(item) for item in blocks]
