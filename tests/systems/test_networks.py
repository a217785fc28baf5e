from random import Random

import networkx as nx
import numpy as np
import pytest
from structures import BRIDGE, enumerate_states, grid, random_network, subsets

import neutrolab as nl
from neutrolab import I
from neutrolab.display import draw_network, figure


@pytest.mark.parametrize("seed", range(120))
@pytest.mark.slow
def test_random_mixed_networks(seed):
    rng = Random(seed)
    net, works = random_network(rng, list("abcdefghi")[: rng.randint(2, 9)])
    p = {name: rng.random() for name in net.components}
    assert net.reliability(p) == pytest.approx(enumerate_states(works, p))
    inner = [node for node in net.nodes if node > 1]
    last = nl.eliminate_nodes(net, rng.sample(inner, len(inner)))[-1]
    assert last.paths[0, 1] == set(net.minimal_paths())
    states = {name: rng.choice([0, 1, I]) for name in p}
    surely, maybe = (works({x for x in p if states[x] in up}) for up in ([1], [1, I]))
    assert net.state(states) == (1 if surely else I if maybe else 0)


@pytest.mark.parametrize(
    ("n", "expected"), [(4, 0.9750463495770), (6, 0.9756449952851), (10, 0.9756616231415)]
)
@pytest.mark.slow
def test_grids(n, expected):
    net = grid(n)
    assert net.reliability(dict.fromkeys(net.components, 0.9)) == pytest.approx(expected, abs=1e-12)


def test_paths_are_counted_without_listing():
    assert len(grid(4).minimal_paths()) == 184
    assert grid(6).count_minimal_paths() == 1_262_816
    with pytest.raises(nl.LimitError, match="1,262,816"):
        grid(6).minimal_paths()


def test_many_parallel_routes_are_narrow_and_a_huge_grid_is_refused():
    edges = {f"{end}{i}": (end, i) for i in range(100) for end in "st"}
    found = nl.network(edges, "s", "t").unreliability(dict.fromkeys(edges, 0.5))
    assert found == pytest.approx(0.75**100, rel=1e-12, abs=0)
    with pytest.raises(nl.LimitError, match="too wide"):
        grid(40).count_minimal_paths()


def test_an_unreachable_target():
    net = nl.network({"a": (1, 2), "b": (3, 4)}, 1, 4)
    assert net.reliability({"a": np.array([1, 0.5]), "b": 1}).tolist() == [0, 0]
    assert (net.minimal_paths(), net.minimal_cuts()) == ([], [frozenset()])


def test_matrices():
    again = nl.network(BRIDGE.adjacency_matrix(), 1, 4)
    assert (again.edges, again.one_way) == (BRIDGE.edges, set())
    assert BRIDGE.connection_matrix() == nl.eliminate_nodes(BRIDGE)[0].matrix
    net = nl.network([[0, 1, I], [0, 0, "x"], [0, "x", 0]], 1, 3)
    assert (net.one_way, net.indeterminate) == ({"1-2", "1-3"}, {"1-3"})
    assert nl.series(net, "y").reliability({"1-2": 0.5, "x": 0.5, "y": 1}) == nl.Interval(0.25, 1)
    assert nl.network(np.ones((2, 2)), 1, 2).components == ("1-2",)


def test_parts_that_share_one_i():
    a, b = 0.5 + 0.25 * I, 0.75 * I
    assert nl.series("a", "b").reliability({"a": a, "b": b}) == a * b
    assert nl.parallel("a", "b").reliability({"a": a, "b": b}) == 1 - (1 - a) * (1 - b)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (({"a": (1, 2)}, 1, 9), "target 9"),
        (({"a": (1, 2)}, 1, 1), "both 1"),
        (({"a": (1, 2, 3)}, 1, 2), "edge 'a'"),
        (({"a": (1, 2)}, 1, 2, {"z"}), "'z'"),
        (([[0, 0.9], [0, 0]], 1, 2), r"entry \(1, 2\)"),
        (([[0, 1, 1]], 1, 2), "give two nodes"),
        (("a", 1, 2), "square"),
    ],
)
def test_bad_networks(arguments, message):
    with pytest.raises(nl.InputError, match=message):
        nl.network(*arguments)


@pytest.mark.parametrize("seed", range(80))
@pytest.mark.slow
def test_failing_nodes_and_sure_edges(seed):
    rng = Random(seed)
    plain, _ = random_network(rng, list("abcdefgh")[: rng.randint(2, 8)])
    nodes = rng.sample(plain.nodes, rng.randint(1, min(4, len(plain.nodes))))
    sure = rng.sample(list(plain.edges), rng.randint(len(plain.edges) // 2, len(plain.edges)) - 1)
    net = nl.network(plain.edges, 0, 1, plain.one_way, failing_nodes=nodes, sure_edges=sure)
    assert set(net.components) == plain.edges.keys() - sure | set(map(str, nodes))

    def connected(up):
        live = [name for name in net.edges if name in up or name in sure]
        graph = nx.DiGraph([net.edges[x] for x in live])
        graph.add_edges_from(net.edges[x][::-1] for x in live if x not in net.one_way)
        graph.remove_nodes_from(node for node in nodes if str(node) not in up)
        return 0 in graph and 1 in graph and nx.has_path(graph, 0, 1)

    good = set(filter(connected, subsets(net.components)))
    p = {name: rng.random() for name in net.components}
    assert net.reliability(p) == pytest.approx(enumerate_states(good.__contains__, p))
    paths = {up for up in good if not any(up - {x} in good for x in up)}
    assert set(net.minimal_paths()) == nl.eliminate_nodes(net)[-1].paths[0, 1] == paths
    name = str(nodes[0])
    down, up = (enumerate_states(good.__contains__, p | {name: x}) for x in (0, 1))
    assert net.importance(p)[name] == pytest.approx(up - down)


def test_the_example_of_reliability_theory():
    links = "s1 12 13 24 34 45 46 25 36 5t 6t"
    pairs = [tuple(link) for link in links.split()]
    net = nl.network(pairs, "s", "t", failing_nodes=list("123456"), sure_edges=True)
    assert net.components == tuple("123456")
    assert net.reliability(dict.fromkeys("123456", 0.9)) == pytest.approx(0.880632)
    assert net.polynomial(dict.fromkeys("123456", 0.9)) == pytest.approx(0.880632)
    assert net.minimal_cuts()[0] == {"1"}


def test_indeterminate_nodes():
    net = nl.network({"a": (1, 2), "b": (2, 3), "c": (1, 3)}, 1, 3, indeterminate=[2, "c"])
    assert (net.failing_nodes, net.indeterminate) == ((2,), {"2", "c"})
    assert net.reliability({"a": 0.5, "b": 0.5, "c": 0.5}) == nl.Interval(0.5, 0.625)
    assert net.reliability({"a": 0.5, "b": 0.5, "c": 0, "2": 0.5}) == 0.125
    assert [net.state({"a": 1, "b": 1, "c": 0} | x) for x in ({}, {"2": 1}, {"2": 0})] == [I, 1, 0]
    assert nl.network({"2": (1, 2)}, 1, 2, indeterminate=["2"]).failing_nodes == ()


def test_matrices_with_failing_nodes():
    edges = {"a": ("s", "m"), "b": ("m", "t")}
    net = nl.network(edges, "s", "t", one_way="a", failing_nodes=["m", "t"], sure_edges="b")
    assert str(net.adjacency_matrix().tolist()) == "[[0, a, 0], [0, 0, 1], [0, 1, 0]]"
    assert str(net.connection_matrix().tolist()) == "[[1, a*m, 0], [0, m, m*t], [0, m*t, t]]"
    assert net.connection_matrix() == nl.eliminate_nodes(net)[0].matrix


def test_a_drawing_shows_the_states_of_nodes():
    net = nl.network(BRIDGE.edges, 1, 4, (), [3], failing_nodes=[1, 2], sure_edges="c")
    _, axes = figure()
    draw_network(axes, net, states={"2": 0})
    assert len({tuple(rim.get_edgecolor()[0]) for rim in axes.collections}) == 3
    assert {text.get_text() for text in axes.texts} == set("abde1234")
    with pytest.raises(nl.InputError, match="node '2'"):
        draw_network(axes, net, states={"2": 0.5})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"failing_nodes": [9]}, "9, which is not a node"),
        ({"failing_nodes": 2}, "must be a list"),
        ({"failing_nodes": [2]}, "an edge has that name"),
        ({"indeterminate": [2]}, "an edge has that name"),
        ({"failing_nodes": [3, "3"]}, "another node has that name"),
        ({"indeterminate": ["z"]}, "not an edge's name or a node"),
        ({"sure_edges": ["z"]}, "'z'"),
        ({"sure_edges": True}, "nothing can fail"),
        ({"sure_edges": "b", "indeterminate": "b"}, "both sure and indeterminate"),
    ],
)
def test_bad_choices_of_nodes_and_edges(options, message):
    with pytest.raises(nl.InputError, match=message):
        nl.network({"2": (1, 2), "b": (2, 3), "c": (3, "3")}, 1, 3, **options)


def test_a_node_is_named_by_text_in_parts():
    net = nl.network([(1, 2)], 1, 2, failing_nodes=True, sure_edges=True)
    with pytest.raises(nl.InputError, match="write '1' in place of 1"):
        net.reliability({1: 0.9, 2: 0.9})
