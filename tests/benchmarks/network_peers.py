"""A network's reliability by RePyability and by Graphillion, under each setting worth trying."""

import os
import resource
from functools import partial

import repyability.network
from graphillion import GraphSet, Universe
from timing import isolated

SECONDS, GIGABYTES = 20, 4


def by_repyability(net, p, method):
    repyability.network.METHOD = method
    repyability.network.MAX_STATES = 10**9  # Only the allowance of time and memory stops it.
    links = {name: (*nodes, 1 - p) for name, nodes in net.edges.items()}
    return repyability.Network(links, net.source, net.target).sf()


def by_graphillion(net, p, edges, traversal, start):
    """Graphillion takes no parallel edges, so those are merged for it."""
    number = {node: i for i, node in enumerate(net.nodes, start=1)}
    works = {}
    for nodes in edges:
        pair = tuple(sorted(number[node] for node in nodes))
        works[pair] = 1 - (1 - works.get(pair, 0)) * (1 - p)
    Universe.set_universe(list(works), traversal=traversal, source=number[start])
    return GraphSet.reliability(works, [number[net.source], number[net.target]])


def settings(net, p, our_order):
    """Return the work under each setting, by peer. `our_order` names edges, or is None."""
    edges = list(net.edges.values())
    found = {
        "RePyability": {x: partial(by_repyability, net, p, x) for x in ("bdd", "paths")},
        "Graphillion": {
            f"{traversal} from the {end}": partial(by_graphillion, net, p, edges, traversal, start)
            for traversal in ("greedy", "bfs", "dfs")
            for end, start in (("source", net.source), ("target", net.target))
        },
    }
    if our_order:
        kept = [net.edges[name] for name in our_order]
        found["Graphillion, handed our edges and their order"] = {
            direction: partial(by_graphillion, net, p, order, "as-is", net.source)
            for direction, order in (("forwards", kept), ("backwards", kept[::-1]))
        }
    return found


def fastest(works):
    """Return the time, answer and name of the best setting; None if none is within allowance."""

    def capped(work):
        resource.setrlimit(resource.RLIMIT_AS, (GIGABYTES << 30,) * 2)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # Graphillion aborts loudly at the cap.
        return work()

    finished = []
    for name, work in works.items():
        run = isolated(partial(capped, work), SECONDS)
        if run:
            finished.append((run[0], run[1], name))
    return min(finished, default=None)
