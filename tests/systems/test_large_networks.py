"""Networks that are narrow only once cut down, merged and swept in a good order."""

from random import Random

import networkx as nx
import numpy as np
import pytest
from structures import grid

import neutrolab as nl
from neutrolab import progress


def by_factoring(net, p):
    """Condition on one undecided component of a path at a time, until no path is left."""

    def chance(up, down):
        arcs = nx.DiGraph()
        arcs.add_nodes_from(net.nodes)
        for name, (tail, head) in net.edges.items():
            if not {name, str(tail), str(head)} & down:
                arcs.add_edge(tail, head, name=name)
                if name not in net.one_way:
                    arcs.add_edge(head, tail, name=name)
        if not nx.has_path(arcs, net.source, net.target):
            return 0.0
        path = nx.shortest_path(arcs, net.source, net.target)
        used = [*map(str, path), *(arcs.edges[pair]["name"] for pair in nx.utils.pairwise(path))]
        name = next((x for x in used if x in p and x not in up), None)
        if name is None:
            return 1.0
        return p[name] * chance(up | {name}, down) + (1 - p[name]) * chance(up, down | {name})

    return chance(set(), set())


def grown(rng):
    """A complete graph of four nodes, with edges split, doubled and hung on at random."""
    pairs = list(nx.complete_graph(4).edges)
    for node in range(4, 11):
        tail, head = pairs[i := rng.randrange(len(pairs))]
        step = rng.choice(["split", "split", "bypass", "hang"])
        pairs += [(tail, node)] if step == "hang" else [(tail, node), (node, head)]
        if step == "split":
            del pairs[i]
    edges = {f"e{i}": tuple(rng.sample(pair, 2)) for i, pair in enumerate([*pairs, pairs[0]])}
    source, target = rng.sample(range(11), 2)
    return nl.network(
        edges,
        source,
        target,
        one_way=rng.sample(list(edges), rng.choice([0, 2, 6])),
        failing_nodes=rng.sample(range(11), rng.choice([0, 3])),
        sure_edges=rng.sample(list(edges), rng.choice([0, 4])),
    )


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.slow
def test_merged_edges_and_nodes_against_factoring(seed):
    rng = Random(seed)
    net = grown(rng)
    p = {name: rng.random() for name in net.components}
    assert net.reliability(p) == pytest.approx(by_factoring(net, p), rel=1e-12)


@pytest.mark.parametrize(
    ("file", "ends", "expected"),
    [("case300", (250, 7166), 0.940596470394275), ("ky4", ("J-897", "J-175"), 0.909550466421488)],
)
@pytest.mark.slow
def test_utility_networks(reference, file, ends, expected):
    net = nl.read_network(reference / "networks" / f"{file}.csv", *ends)
    parts = dict.fromkeys(net.edges, 0.99)
    assert len(net.components) == len(net.edges)
    assert net.reliability(parts) == pytest.approx(expected, abs=1e-13)
    slopes = net.importance(parts)
    for name in Random(0).sample([x for x in slopes if slopes[x] > 1e-6], 3):
        down, up = net.reliability(parts | {name: np.array([0.0, 1.0])})
        assert slopes[name] == pytest.approx(up - down, rel=1e-7)


def test_a_large_tree_is_its_one_path():
    tree = nx.random_labeled_tree(5001, seed=1)
    net = nl.network(list(tree.edges), 0, 1)
    route = set(nx.shortest_path(tree, 0, 1))
    path = {name for name, pair in net.edges.items() if set(pair) <= route}
    assert net.minimal_paths() == [path]
    assert net.reliability(dict.fromkeys(net.edges, 0.99)) == pytest.approx(0.99 ** len(path))


def test_series_and_parallel_edges_nested_a_thousand_deep():
    edges, expected = {"rung 0": (0, "t")}, 0.6
    for i in range(1, 1001):
        edges |= {f"rail {i}": (i, i - 1), f"rung {i}": (i, "t")}
        expected = 1 - 0.4 * (1 - 0.6 * expected)
    found = nl.network(edges, 1000, "t").reliability(dict.fromkeys(edges, 0.6))
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("side", "reason"),
    [
        (12, "needs more than 30,000,000 decision nodes"),
        (13, "too wide.*14 nodes at once.*on course"),
        (16, "too wide.*17 nodes at once.*on course"),
    ],
)
@pytest.mark.slow
def test_a_grid_is_refused_at_the_limit_or_if_hopeless_early(side, reason):
    with pytest.raises(nl.LimitError, match=reason):
        grid(side).count_minimal_paths()


@pytest.mark.slow
def test_the_forecast_spares_the_largest_square_grid_that_fits():
    """With good edges nearly all the risk is at the two corners, so one more row changes little."""
    smaller, largest = (
        net.reliability(dict.fromkeys(net.edges, 0.9)) for net in map(grid, (10, 11))
    )
    assert smaller < largest < smaller + 1e-7


def test_long_builds_show_progress(monkeypatch, capsys):
    monkeypatch.delenv("TQDM_DISABLE")
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(progress, "_in_notebook", lambda: True)
    assert grid(3).count_minimal_paths() == 12
    assert "Sweeping the network" in capsys.readouterr().out
    names = [f"c{i}" for i in range(1001)]  # So many are joined in a process of their own.
    assert nl.series(nl.series(*names), "c0").reliability(dict.fromkeys(names, 1.0)) == 1
    assert "Building a decision diagram" in capsys.readouterr().out
