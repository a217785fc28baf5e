"""Random systems, each with an independent rule that says when it works."""

import math
from itertools import product

import networkx as nx

import neutrolab as nl
from neutrolab.systems.structures.blocks import Parity

NAMES = list("abcdefg")


def random_network(rng, names):
    nodes = range(rng.randint(2, 6))
    edges = {name: (rng.choice(nodes), rng.choice(nodes)) for name in names}
    edges[names[0]], edges[names[-1]] = (0, rng.choice(nodes)), (rng.choice(nodes), 1)
    one_way = {name for name in names if rng.random() < 0.4}

    def works(up):
        graph = nx.DiGraph([edges[x] for x in names if x in up])
        graph.add_edges_from(edges[x][::-1] for x in names if x in up and x not in one_way)
        graph.add_nodes_from([0, 1])
        return nx.has_path(graph, 0, 1)

    return nl.network(edges, 0, 1, one_way), works


def random_system(rng, depth=2, coherent=True):
    kind = rng.choice(["vote", "vote", "window", "network"] + ["parity"] * (not coherent))
    if kind == "network":
        return random_network(rng, rng.sample(NAMES, rng.randint(2, 6)))
    members, rules = [], []
    for _ in range(n := rng.randint(1, 5)):
        name = rng.choice(NAMES)
        nested = depth and rng.random() < 0.4
        member, rule = (
            random_system(rng, depth - 1, coherent)
            if nested
            else (name, lambda up, x=name: x in up)
        )
        members.append(member)
        rules.append(rule)
    k = rng.randint(1, r := rng.randint(1, n))
    if kind == "vote":
        return nl.k_out_of_n(k, *members), lambda up: sum(rule(up) for rule in rules) >= k
    if kind == "parity":
        return Parity(
            members, negated=k == 1
        ), lambda up: sum(not rule(up) for rule in rules) % 2 == (k == 1)
    return nl.consecutive(k, r, members), lambda up: window_works(
        k, r, [rule(up) for rule in rules]
    )


def window_works(k, r, states):
    return all(r - sum(states[i : i + r]) < k for i in range(len(states) - r + 1))


def subsets(names):
    return [
        frozenset(x for x, on in zip(names, state, strict=True) if on)
        for state in product([0, 1], repeat=len(names))
    ]


def enumerate_states(works, p):
    return sum(
        math.prod(p[x] if x in up else 1 - p[x] for x in p) for up in subsets(list(p)) if works(up)
    )


def grid(n):
    edges = {f"{a}-{b}": (a, b) for a, b in nx.grid_2d_graph(n, n).edges}
    return nl.network(edges, (0, 0), (n - 1, n - 1))


def tangle(n):
    """Its variables come in the order a0, a1, ..., b0, b1, ..., which takes 2 ** n nodes."""
    a, b = ([f"{x}{i}" for i in range(n)] for x in "ab")
    pairs = nl.parallel(*map(nl.series, a, b))
    return nl.consecutive(1, 1, [nl.parallel(*a), nl.parallel(*b), pairs])


BRIDGE = nl.network({"a": (1, 2), "b": (1, 3), "c": (2, 3), "d": (2, 4), "e": (3, 4)}, 1, 4)
