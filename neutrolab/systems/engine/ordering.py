"""An order of a network's links in which the frontier stays narrow.

The frontier is the nodes that have both decided and undecided links. A sweep's states multiply
with each node in it, so an order costs the sum over its steps of 3 to the frontier's size.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from heapq import nsmallest
from operator import itemgetter
from typing import Any

from neutrolab.systems.engine.links import Link

MAX_FRONTIER = 32
_GROWTH = 3
_BEAMS = (1, 8, 50, 300)
_MOST_TRIALS = 100_000  # Partial orders that one search may extend, which take a second or so.
_COST_PER_TRIAL = 200  # A wider beam is tried only if the order costs this much for each trial.


def best_order(
    links: Sequence[Link], source: Hashable, target: Hashable, tick: Callable[[int], object]
) -> list[Link]:
    """Return the links in the cheapest order found, searching harder while that is worth it."""
    met = [source, target, *(node for link in links for node in (link.tail, link.head))]
    number = {node: i for i, node in enumerate(dict.fromkeys(met))}
    pairs = [(number[link.tail], number[link.head]) for link in links]
    near: list[list[int]] = [[] for _ in number]
    for tail, head in dict.fromkeys([*pairs, *(pair[::-1] for pair in pairs)]):
        near[tail].append(head)

    def ordered(nodes: Sequence[int]) -> Iterator[list[Link]]:
        """Yield the links by their earlier end, and by their later."""
        place = defaultdict(int, {node: i for i, node in enumerate(nodes)})
        for late in (False, True):
            keys = [sorted((place[tail], place[head]), reverse=late) for tail, head in pairs]
            yield [links[i] for i in sorted(range(len(links)), key=keys.__getitem__)]

    def cost(order: Sequence[Link]) -> int:
        return sum(_GROWTH ** min(width, 99) for width in widths(order))

    best = min((x for end in (0, 1) for x in ordered(_breadth_first(near, end))), key=cost)
    for beam in _BEAMS:
        trials = beam * len(near)
        if beam > 1 and (trials > _MOST_TRIALS or _COST_PER_TRIAL * trials > cost(best)):
            break
        for end in (0, 1):
            best = min([best, *ordered(_beam_search(near, end, beam))], key=cost)
            tick(0)
    return best


def widths(order: Sequence[Link]) -> list[int]:
    """Return the size of the frontier at each link, with both of the link's ends in it."""
    last = {node: i for i, link in enumerate(order) for node in (link.tail, link.head)}
    frontier: set[Hashable] = set()
    found = []
    for i, link in enumerate(order):
        frontier |= {link.tail, link.head}
        found.append(len(frontier))
        frontier -= {node for node in (link.tail, link.head) if last[node] == i}
    return found


def _breadth_first(near: list[list[int]], start: int) -> list[int]:
    seen, queue = {start}, [start]
    for node in queue:
        queue += [other for other in near[node] if other not in seen]
        seen.update(near[node])
    return queue


def _beam_search(near: list[list[int]], start: int, beam: int) -> list[int]:
    """Return the nodes in order, keeping the `beam` cheapest partial orders at each step.

    A partial order is its cost, the nodes left as a bit mask, its frontier, and its trail: the
    last node, paired with the trail before it. The result is empty if none stays narrow enough.
    """
    masks = [sum(1 << other for other in others) for others in near]
    everything = (1 << len(near)) - 1
    orders: list[Any] = [(0, everything ^ (1 << start), [start], (start, None))]
    for _ in range(len(near) - 1):
        steps: dict[int, Any] = {}
        for cost, left, frontier, trail in orders:
            for node, width in _moves(masks, left, frontier):
                rest, total = left ^ (1 << node), cost + _GROWTH**width
                if width <= MAX_FRONTIER and (rest not in steps or total < steps[rest][0]):
                    steps[rest] = total, rest, frontier, (node, trail)
        if not steps:
            return []
        orders = [
            (cost, left, [x for x in (*frontier, trail[0]) if masks[x] & left], trail)
            for cost, left, frontier, trail in nsmallest(beam, steps.values(), key=itemgetter(0))
        ]
    nodes, trail = [], orders[0][3]
    while trail:
        node, trail = trail
        nodes.append(node)
    return nodes[::-1]


def _moves(masks: list[int], left: int, frontier: list[int]) -> Iterator[tuple[int, int]]:
    """Yield each node worth taking next, and the size of the frontier after it."""
    seen = 0
    for node in frontier:
        waiting = masks[node] & left
        if waiting.bit_count() == 1:
            # Taking a node's last neighbour cannot widen the frontier, so nothing else is tried.
            taken = waiting.bit_length() - 1
            yield taken, sum(1 for x in (*frontier, taken) if masks[x] & (left ^ waiting))
            return
        seen |= waiting
    moves: list[tuple[int, int]] = []
    while seen and len(moves) < 4 * MAX_FRONTIER:
        taken = seen.bit_length() - 1
        seen ^= 1 << taken
        if not masks[taken] & left:
            yield taken, len(frontier)
            return
        moves.append((taken, len(frontier) + 1))
    yield from moves
