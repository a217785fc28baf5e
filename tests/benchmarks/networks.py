"""Two-terminal networks beside Graphillion and RePyability, from a list of edges to reliability."""

from functools import partial
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
from structures import grid
from timing import isolated, verdict

import neutrolab as nl

NETWORKS = Path(__file__).parents[3] / "shared/reference/networks"


def by_neutrolab(build, p):
    """Return the reliability and the edges that it rests on, in order; or None twice."""
    net = build()
    try:
        reliability = net.reliability(dict.fromkeys(net.components, p))
    except nl.LimitError:
        return None, None
    return reliability, [net.components[i] for i in net._diagram.variables]


def compare(work, build, p, *, seconds=None, gigabytes=None, known=None, refused=False):
    """Print our result and each peer's. With no `seconds`, the target is RePyability's time."""
    import network_peers as peers  # Here, so that our own process holds none of their memory.

    run = isolated(partial(by_neutrolab, build, p), 120, fresh=True)
    assert run, f"{work}: neutrolab failed, or took over two minutes"
    ours, (answer, order), megabytes = run
    assert (answer is None) == refused, f"{work}: the answer is {answer}"
    if known:
        np.testing.assert_allclose(answer, known, rtol=1e-12)
    outcome = "refused" if refused else f"{answer:.13g}"
    print(f"{work}: {outcome} in {ours:.3f} s and {megabytes:.0f} MB", flush=True)

    times = {}
    for peer, works in peers.settings(build(), p, order).items():
        found = peers.fastest(works)
        if not found:
            allowance = f"{peers.SECONDS} s or {peers.GIGABYTES} GB"
            print(f"  {peer}: fails, or passes {allowance}, at every setting", flush=True)
            continue
        times[peer], expected, setting = found
        if not refused:
            np.testing.assert_allclose(answer, expected, rtol=1e-10)
        print(f"  {peer}: {times[peer]:.3f} s ({setting}), {times[peer] / ours:.2f}x", flush=True)

    if seconds:
        print(f"  target {seconds} s {verdict(ours <= seconds)}")
    else:
        print(f"  target no slower than RePyability {verdict(ours <= times['RePyability'])}")
    if gigabytes:
        print(f"  target {gigabytes} GB {verdict(megabytes <= 1024 * gigabytes)}")


def water_mains(side, length):
    """Return the edges of a grid of mains, in no useful order, with a dead end off each.

    The grid is `side` by `length`, so its cross-section is `side`. Each main is three pipes long.
    """
    edges = []
    for a, b in nx.grid_2d_graph(side, length).edges:
        stops = [f"{a}", f"{a}{b} near", f"{a}{b} far", f"{b}"]
        edges += [*pairwise(stops), (stops[1], f"{a}{b} house")]
    return [edges[i] for i in np.random.default_rng(0).permutation(len(edges))]


def run():
    if NETWORKS.is_dir():
        case300 = partial(nl.read_network, NETWORKS / "case300.csv", 250, 7166)
        compare("case300, from its file", case300, 0.99, seconds=1, known=0.940596470394275)
        ky4 = partial(nl.read_network, NETWORKS / "ky4.csv", "J-897", "J-175")
        compare("ky4, from its file", ky4, 0.99, seconds=10, gigabytes=1, known=0.909550466421488)
    else:
        print("The reference networks are not at ../shared/reference, so they are left out.")

    pipes = water_mains(10, 15)
    mains = partial(nl.network, pipes, "(0, 0)", "(9, 14)")
    merged = 0.9981284725437609  # RePyability's, for the plain 10 x 15 grid with p = 0.99 ** 3.
    compare(f"{len(pipes):,} pipes, 10 across", mains, 0.99, seconds=10, gigabytes=1, known=merged)

    tree = nx.random_labeled_tree(5001, seed=1)
    path = 0.99 ** nx.shortest_path_length(tree, 0, 1)
    edges = partial(nl.network, list(tree.edges), 0, 1)
    compare("a tree of 5,000 edges", edges, 0.99, seconds=1, known=path)

    compare("10 x 10 grid", partial(grid, 10), 0.9, known=0.9756616231415)
    compare("16 x 16 grid", partial(grid, 16), 0.9, seconds=5, gigabytes=1, refused=True)
