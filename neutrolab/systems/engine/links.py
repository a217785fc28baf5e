"""A network cut down to what can join its two ends, with series and parallel edges made one link.

No component is lost in a link: its rule says how the link's state follows from theirs.
"""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

#: In a link's questions, the two answers that settle it.
BROKEN, OPEN = -2, -1


class Both(NamedTuple):
    """Two rules in series or in parallel, and how many components they hold."""

    in_series: bool
    first: "int | Both"
    second: "int | Both"
    size: int


#: A component's place among the network's members; two rules joined; or None, which never fails.
Rule: TypeAlias = int | Both | None


class Link(NamedTuple):
    """An edge, or several that act as one."""

    rule: Rule
    tail: Hashable
    head: Hashable
    one_way: bool


def simplified(
    edges: Sequence[Link], source: Hashable, target: Hashable, failing: Mapping[Hashable, int]
) -> list[Link]:
    """Return fewer links that join source to target just when the edges do.

    A failing node that lies inside a link becomes part of its rule.
    """
    at: dict[Hashable, dict[Hashable, Link]] = defaultdict(dict)  # Each node's links, by _key.

    def add(link: Link) -> None:
        if link.tail != link.head:
            if twin := at[link.tail].get(_key(link)):
                link = link._replace(rule=_joined(False, twin.rule, link.rule))
            at[link.tail][_key(link)] = at[link.head][_key(link)] = link

    for edge in _on_a_route(edges, source, target):
        add(edge)
    waiting = list(at)
    while waiting:
        node = waiting.pop()
        if node in (source, target) or len(at[node]) > 2:
            continue
        links = list(at[node].values())
        for link in links:
            del at[link.tail][_key(link)], at[link.head][_key(link)]
            waiting.append(_far_end(link, node))
        if len(links) == 2 and (through := _in_series(links[0], links[1], node, failing.get(node))):
            add(through)
    return list({key: link for links in at.values() for key, link in links.items()}.values())


def questions(rule: int | Both) -> Iterator[tuple[int, int, int]]:
    """Yield a rule's questions, last first: the component, and what follows if it fails or works.

    What follows is the number of a later question, counting from 0 for the first; or an answer.
    """
    stack = [(rule, 0, BROKEN, OPEN)]
    while stack:
        rule, number, if_failed, if_working = stack.pop()
        if isinstance(rule, int):
            yield rule, if_failed, if_working
            continue
        second = number + size(rule.first)
        if rule.in_series:
            stack.append((rule.first, number, if_failed, second))
        else:
            stack.append((rule.first, number, second, if_working))
        stack.append((rule.second, second, if_failed, if_working))


def size(rule: Rule) -> int:
    """Return the number of components in a rule."""
    if isinstance(rule, Both):
        return rule.size
    return 0 if rule is None else 1


def _joined(in_series: bool, first: Rule, second: Rule) -> Rule:
    if first is not None and second is not None:
        return Both(in_series, first, second, size(first) + size(second))
    if not in_series:
        return None
    return second if first is None else first


def _key(link: Link) -> Hashable:
    """Return what links in parallel have in common."""
    return (link.tail, link.head) if link.one_way else frozenset((link.tail, link.head))


def _far_end(link: Link, node: Hashable) -> Hashable:
    return link.head if link.tail == node else link.tail


def _in_series(first: Link, second: Link, node: Hashable, own: Rule) -> Link | None:
    """Return the link that two make through a node, or None if their directions clash."""
    for into, out in ((first, second), (second, first)):
        if (into.head == node or not into.one_way) and (out.tail == node or not out.one_way):
            rule = _joined(True, _joined(True, into.rule, own), out.rule)
            one_way = into.one_way or out.one_way
            return Link(rule, _far_end(into, node), _far_end(out, node), one_way)
    return None


def _on_a_route(edges: Sequence[Link], source: Hashable, target: Hashable) -> list[Link]:
    """Return the edges, less most of those that lie on no path from source to target."""
    import networkx as nx

    def among(nodes: Container[Hashable]) -> list[Link]:
        return [edge for edge in edges if edge.tail in nodes and edge.head in nodes]

    if any(edge.one_way for edge in edges):
        arcs = nx.DiGraph((edge.tail, edge.head) for edge in edges)
        arcs.add_edges_from((edge.head, edge.tail) for edge in edges if not edge.one_way)
        edges = among({source, target} | nx.descendants(arcs, source) & nx.ancestors(arcs, target))
    # A path and one more edge, from the target back to the source, make a cycle.
    graph = nx.Graph((edge.tail, edge.head) for edge in edges)
    graph.add_edge(target, source)
    return among(next(x for x in nx.biconnected_components(graph) if {source, target} <= x))
