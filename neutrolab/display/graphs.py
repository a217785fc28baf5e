"""Networks, drawn from the system itself."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from neutrolab.display.canvas import blank, label
from neutrolab.display.style import COLORS, INK
from neutrolab.errors import InputError, LimitError
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.indeterminate import I
from neutrolab.systems.structures.networks import Network

MAX_EDGES_DRAWN = 300
_LOOKS = {1: (COLORS[0], "-"), I: (COLORS[1], "--"), 0: ("#bbbbbb", ":")}
_SURE = (INK, "-")
_BACKING = {"fc": "white", "ec": "none", "pad": 1}
_ARROWHEAD = np.array([-1 + 0.5j, 0, -1 - 0.5j, np.nan])
Places = dict[Any, complex]


def draw_network(
    axes: Axes,
    network: Network,
    positions: Mapping[Any, tuple[float, float]] | None = None,
    states: Mapping[str, Any] | None = None,
) -> None:
    """Draw a network, with its source and target as squares and arrows on one-way edges.

    Edges and nodes that can fail are coloured, and dashed if indeterminate. Sure edges and nodes
    are drawn in ink, and such edges unnamed.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        Where to draw.
    network : Network
        A network of up to 300 edges.
    positions : mapping, optional
        The place (x, y) of every node. By default the source is on the left and the target on
        the right.
    states : mapping, optional
        For edges and nodes that can fail, by name: 1, I, or 0, which is dotted.

    Examples
    --------
    >>> from neutrolab.display import figure
    >>> made, axes = figure()
    >>> network = nl.network({"a": (1, 2), "b": (2, 3), "c": (1, 3)}, source=1, target=3)
    >>> draw_network(axes, network, states={"b": 0, "c": nl.I})
    """
    if len(network.edges) > MAX_EDGES_DRAWN:
        raise LimitError(f"a drawing holds up to {MAX_EDGES_DRAWN} edges")
    positions = {} if positions is None else dict(positions)
    states = {} if states is None else {str(key): state for key, state in dict(states).items()}
    if positions and (missing := [x for x in network.nodes if x not in positions]):
        raise InputError(f"positions has no place for node {missing[0]!r}")
    at = {x: complex(*positions[x]) for x in network.nodes} if positions else _layout(network)
    curves = dict(_curves(network, at))
    drawn = np.concatenate(list(curves.values()))
    pad = 0.08 * max(np.ptp(drawn.real), np.ptp(drawn.imag))
    across = drawn.real.min() - pad, drawn.real.max() + pad
    unit = blank(axes, across, (drawn.imag.min() - pad, drawn.imag.max() + pad))
    shortest = min((abs(at[a] - at[b]) for a, b in network.edges.values() if a != b), default=pad)
    font = float(np.clip(shortest * unit / 5, 4, 10))
    _draw_edges(axes, network, curves, states, font, unit)
    _draw_nodes(axes, network, at, states, font)
    _name_nodes(axes, at, font, unit, pad)


def _draw_edges(
    axes: Axes,
    network: Network,
    curves: Mapping[str, Array],
    states: Mapping[str, Any],
    font: float,
    unit: float,
) -> None:
    lines, arrows = defaultdict(list), defaultdict(list)
    for name, curve in curves.items():
        look = _SURE if name in network.sure_edges else _look(network, states, "edge", name)
        lines[look].append(np.r_[curve, np.nan])
        if name in network.one_way:
            heading = np.exp(1j * np.angle(curve[16] - curve[14])) * 0.7 * font / unit
            arrows[look].append(curve[15] + heading * _ARROWHEAD)
        if look != _SURE:
            # A serif face keeps I apart from 1 and from a dash of the line.
            label(axes, curve[9].real, curve[9].imag, name, font, bbox=_BACKING, family="serif")
    for color, dashes in [*_LOOKS.values(), _SURE]:
        for pieces, style in ((lines[color, dashes], dashes), (arrows[color, dashes], "-")):
            if pieces:
                line = np.concatenate(pieces)
                axes.plot(line.real, line.imag, color=color, linestyle=style)


def _draw_nodes(
    axes: Axes, network: Network, at: Places, states: Mapping[str, Any], font: float
) -> None:
    points = np.array(list(at.values()))
    terminal = np.isin(points, [at[network.source], at[network.target]])
    failing = np.array([node in network.failing_nodes for node in at])
    for kind, marker in ((~terminal, "o"), (terminal, "s")):
        sure = points[kind & ~failing]
        axes.plot(sure.real, sure.imag, marker, ms=2 * font, mfc="white", mec=INK)
    for node in network.failing_nodes:
        color, dashes = _look(network, states, "node", str(node))
        marker = "s" if node in (network.source, network.target) else "o"
        rim: dict[str, Any] = {"edgecolors": color, "linestyles": dashes, "linewidths": 2}
        axes.scatter(
            at[node].real, at[node].imag, 4 * font**2, "white", marker=marker, zorder=2.5, **rim
        )


def _name_nodes(axes: Axes, at: Places, font: float, unit: float, pad: float) -> None:
    middle = np.mean([z.imag for z in at.values()])
    left, right = axes.get_xlim()
    for node, z in at.items():
        # A long name goes beside its node, on the side away from the middle.
        side = 0
        if len(str(node)) > 2:
            side = 1 if z.imag > middle + pad / 4 else -1
        half = 0.33 * len(str(node)) * font / unit  # About half the width of the name.
        x = min(max(z.real, left + half), right - half) if side else z.real
        label(axes, x, z.imag + side * 1.8 * font / unit, str(node), font, weight="bold")


def _look(network: Network, states: Mapping[str, Any], kind: str, name: str) -> tuple[str, str]:
    """Return the colour and the dashes for a component's state."""
    state = states.get(name, I if name in network.indeterminate else 1)
    if state not in _LOOKS:
        raise InputError(f"{kind} {name!r}: a state is 0, 1 or I, not {state!r:.60}")
    return _LOOKS[state]


def _curves(network: Network, at: Places) -> Iterator[tuple[str, Array]]:
    """Yield each edge's course. It bows aside from its parallels, and from nodes in its way."""
    bundles, along = defaultdict(list), np.linspace(0, 1, 21)
    for name, pair in network.edges.items():
        bundles[frozenset(pair)].append(name)
    loop = 0.05 * abs(at[network.target] - at[network.source])
    for names in bundles.values():
        a, b = (at[node] for node in network.edges[names[0]])
        others = (z for z in at.values() if z not in (a, b))
        blocked = any(abs(z - a) + abs(z - b) < 1.004 * abs(b - a) for z in others)
        for i, name in enumerate(names):
            bow = 0.2 * (i - (len(names) - 1) / 2) + 0.17 * blocked
            curve = a + (b - a) * (along + 4j * bow * along * (1 - along))
            if a == b:
                curve = a + 1j * loop * (1 + i) * (1 - np.exp(2j * np.pi * along))
            yield name, curve if at[network.edges[name][0]] == a else curve[::-1]


@lru_cache(maxsize=16)
def _layout(network: Network) -> Places:
    import networkx as nx

    graph = nx.Graph(list(network.edges.values()))
    lengths = dict(nx.shortest_path_length(graph))
    apart = 1 + max(max(row.values()) for row in lengths.values())
    distances = {a: {b: lengths[a].get(b, apart) for b in graph} for a in graph}
    at = {node: complex(*xy) for node, xy in nx.kamada_kawai_layout(graph, distances).items()}
    start, stop = at[network.source], at[network.target]
    turned = {node: (z - start) / (stop - start) for node, z in at.items()}
    return {node: complex(round(1.2 * z.real, 3), round(z.imag, 3)) for node, z in turned.items()}
