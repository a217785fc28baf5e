"""Two-terminal networks beside Graphillion and RePyability, from a list of edges to reliability."""

import resource
from pathlib import Path

import networkx as nx
import numpy as np
import repyability
from graphillion import GraphSet, Universe
from structures import grid
from timing import isolated

import neutrolab as nl

NETWORKS = Path(__file__).parents[3] / "shared/reference/networks"
PEER_SECONDS, PEER_BYTES = 30, 4 << 30


def by_neutrolab(build, p):
    net = build()
    try:
        return net.reliability(dict.fromkeys(net.components, p))
    except nl.LimitError:
        return None


def by_repyability(net, p):
    links = {name: (*nodes, 1 - p) for name, nodes in net.edges.items()}
    return repyability.Network(links, net.source, net.target).sf()


def by_graphillion(net, p, traversal, start):
    """Graphillion takes no parallel edges, so those are merged for it."""
    number = {node: i for i, node in enumerate(net.nodes, start=1)}
    works = {}
    for nodes in net.edges.values():
        pair = tuple(sorted(number[node] for node in nodes))
        works[pair] = 1 - (1 - works.get(pair, 0)) * (1 - p)
    Universe.set_universe(list(works), traversal=traversal, source=number[start])
    return GraphSet.reliability(works, [number[net.source], number[net.target]])


def capped(peer, *arguments):
    """Return a peer's time, answer and memory, or None if it fails or passes its allowance."""

    def work():
        resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES))
        return peer(*arguments)

    return isolated(work, PEER_SECONDS)


def compare(work, build, p, target):
    net = build()
    seconds, answer, megabytes = isolated(lambda: by_neutrolab(build, p), 120)
    outcome = "refused" if answer is None else f"{answer:.13f}"
    print(f"{work}: {outcome} in {seconds:.3f} s and {megabytes:.0f} MB; target {target}")
    orders = [("greedy", net.source), ("greedy", net.target), ("bfs", net.source)]
    for peer, runs in {
        "RePyability": [capped(by_repyability, net, p)],
        "Graphillion": [capped(by_graphillion, net, p, *order) for order in orders],
    }.items():
        if not (finished := [run for run in runs if run]):
            print(
                f"  {peer} fails, or passes {PEER_SECONDS} s or {PEER_BYTES >> 30} GB", flush=True
            )
            continue
        theirs, expected, _ = min(finished)
        if answer is not None:
            np.testing.assert_allclose(answer, expected, rtol=1e-10)
        print(f"  {peer} {theirs:.3f} s, {theirs / seconds:.1f}x ours", flush=True)


def run():
    def from_file(name, *ends):
        return lambda: nl.read_network(NETWORKS / f"{name}.csv", *ends)

    if NETWORKS.is_dir():
        compare("case300, from its file", from_file("case300", 250, 7166), 0.99, "1 s")
        compare("ky4, from its file", from_file("ky4", "J-897", "J-175"), 0.99, "10 s, 1 GB")
    else:
        print("The reference networks are not at ../shared/reference, so they are left out.")
    tree = list(nx.random_labeled_tree(5001, seed=1).edges)
    compare("a tree of 5,000 edges", lambda: nl.network(tree, 0, 1), 0.99, "1 s")
    compare("10 x 10 grid", lambda: grid(10), 0.9, "no slower than RePyability")
    compare("16 x 16 grid", lambda: grid(16), 0.9, "refused in 5 s, 1 GB")
