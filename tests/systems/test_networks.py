from random import Random

import numpy as np
import pytest
from structures import BRIDGE, enumerate_states, grid, random_network

import neutrolab as nl
from neutrolab import I


@pytest.mark.parametrize("seed", range(120))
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
