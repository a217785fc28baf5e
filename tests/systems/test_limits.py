"""Each stated limit on systems and drawings, in a process with 2 GB and a cap on its time."""

from pathlib import Path

import pytest
from capped import run_capped

pytestmark = pytest.mark.slow

TESTS = Path(__file__).parents[1]
START = """
import networkx as nx
import numpy as np
import neutrolab as nl
from neutrolab.systems.engine import compose
from neutrolab.systems.engine import frontier
from neutrolab.systems.engine import minimal
from neutrolab.systems.structures.blocks import Parity
from structures import grid, tangle

def names(n):
    return [f"c{i}" for i in range(n)]

def solve(system, part=0.9):
    return system.reliability(dict.fromkeys(system.components, part))

def network(graph):
    nodes = list(graph)
    return nl.network({f"{a}-{b}": (a, b) for a, b in graph.edges}, nodes[0], nodes[-1])

def stages(*sizes):
    return nl.series(*(nl.parallel(*(f"{i}.{x}" for x in names(n))) for i, n in enumerate(sizes)))

def refused(words, call, *arguments):
    try:
        call(*arguments)
    except nl.LimitError as error:
        assert words in str(error), error
    else:
        raise AssertionError(f"nothing was refused for {words}")
"""

# Where the real limit takes many seconds to reach, a lower one stands in for it.
CASES = {
    "a decision diagram": """
refused("30,000,000", solve, nl.k_out_of_n(6_000, *names(12_000)))
refused("30,000,000", nl.consecutive, 6, 20, names(2_000))
compose.MAX_NODES = minimal.MAX_NODES = 5_000
assert 0 < solve(tangle(5)) < 1
refused("this system needs more", solve, tangle(40))
refused("minimal sets needs more", nl.k_out_of_n(100, *names(200)).count_minimal_cuts)
compose.MAX_NODES = compose.SMALL_NODES + 1
refused("this system needs more", solve, tangle(40))
frontier.WORTH_BUILDING.set(5_000)
refused("this network needs more", solve, grid(8))
""",
    "a window and a cross-section": """
assert 0 < solve(nl.consecutive(2, 1_000, names(1_100))) < 1
refused("50,000 states", nl.consecutive, 7, 22, names(100))
refused("50,000 states", nl.consecutive, 5_000, 10_000, names(100_000))
refused("32 nodes", solve, network(nx.complete_graph(34)))
refused("32 nodes", solve, grid(40))
frontier.MAX_LAYER_STATES = 20_000
assert 0 < solve(grid(6)) < 1
refused("too wide", solve, grid(16))
""",
    "lists of sets, terms and values": """
assert len(stages(10, 10, 10, 10, 10).minimal_paths()) == 100_000
refused("100,001 minimal sets", stages(11, 9_091).minimal_paths)
refused("over 1e30 minimal sets", nl.k_out_of_n(100, *names(200)).minimal_cuts)
refused("20,000 terms", nl.parallel(*names(15)).polynomial)
refused("20,000 terms", nl.consecutive(3, 4, names(2_000)).polynomial)
ten = nl.MultiValued(np.linspace(0, 1, 10), 0.1, 0.1)
assert len(solve(nl.series(*names(6)), ten).truth) == 1_000_000
refused("1,000,000 values", solve, nl.series(*names(7)), ten)
refused("1,000,000 values", solve, nl.series(*names(10_000)), ten)
""",
    "imprecise parts and teaching steps": """
loose = dict.fromkeys(names(17), nl.Interval(0.5, 1))
assert nl.series(*names(16)).importance(loose)["c0"] == nl.Interval(0.5**15, 1)
assert Parity(names(16), negated=False).reliability(loose) == nl.Interval(0.5, 1)
refused("limit is 16", nl.k_out_of_n(2, *names(17)).importance, loose)
refused("limit is 16", Parity(names(17), negated=False).reliability, loose)
assert len(nl.window_steps(12, 12, [0.9] * 12)[-1].kept.terms) == 4_095
refused("4,096 terms", nl.window_steps, 20, 40, [0.9] * 100)
assert len(nl.eliminate_nodes(network(nx.path_graph(50)))) == 49
refused("50 nodes", nl.eliminate_nodes, network(nx.path_graph(51)))
refused("2,000 paths", nl.eliminate_nodes, network(nx.complete_graph(9)))
""",
    "a drawing": """
from matplotlib.figure import Figure
from neutrolab.display import draw_blocks, draw_fault_tree, draw_network

doubled = "a"
for _ in range(200):
    doubled = nl.parallel(doubled, doubled)
for draw in (draw_blocks, draw_fault_tree):
    draw(Figure().subplots(), nl.series(*names(119)))
    refused("120 blocks", draw, Figure().subplots(), nl.series(*names(120)))
    refused("120 blocks", draw, Figure().subplots(), doubled)
draw_network(Figure().subplots(), network(nx.complete_graph(25)))
refused("300 edges", draw_network, Figure().subplots(), network(nx.path_graph(302)))
""",
}


@pytest.mark.parametrize("limit", CASES)
def test_work_within_a_limit_is_done_and_work_past_it_is_refused(limit):
    assert run_capped(START + CASES[limit] + "print('done')", seconds=60, cwd=TESTS) == "done\n"
