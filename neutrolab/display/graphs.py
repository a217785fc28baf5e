"""Networks, drawn from the system itself."""

from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from neutrolab.display.drawings import blank
from neutrolab.display.plots import literal
from neutrolab.display.style import COLORS, INK
from neutrolab.errors import InputError, LimitError
from neutrolab.numbers.indeterminate import I
from neutrolab.systems.networks import Network

MAX_EDGES_DRAWN = 300
_LOOKS = {1: (COLORS[0], "-"), I: (COLORS[1], "--"), 0: ("#bbbbbb", ":")}


def draw_network(
    axes: Axes,
    network: Network,
    positions: Mapping[Any, tuple[float, float]] | None = None,
    states: Mapping[str, Any] | None = None,
) -> None:
    """Draw a network, with its source and target as squares and arrows on one-way edges.

    Indeterminate edges are dashed. `states` may set edges to 1, I or 0, which is dotted.
    Without `positions`, the layout puts the source on the left and the target on the right.
    """
    if len(network.edges) > MAX_EDGES_DRAWN:
        raise LimitError(f"a drawing holds up to {MAX_EDGES_DRAWN} edges")
    if positions and (missing := [x for x in network.nodes if x not in positions]):
        raise InputError(f"positions has no place for node {missing[0]!r}")
    at = {x: complex(*positions[x]) for x in network.nodes} if positions else _layout(network)
    points = np.array(list(at.values()))
    pad = 0.1 * max(np.ptp(points.real), np.ptp(points.imag))
    x, y = ((side.min() - pad, side.max() + pad) for side in (points.real, points.imag))
    if np.ptp(y) < 5 * pad:
        y = (y[0] - 1.5 * pad, y[1] + 1.5 * pad)
    unit = blank(axes, x, y)
    shortest = min((abs(at[a] - at[b]) for a, b in network.edges.values() if a != b), default=pad)
    font = float(np.clip(shortest * unit / 5, 4, 10))
    bundles = defaultdict(list)
    curves: dict[Any, list[complex]] = defaultdict(list)
    arrows: dict[Any, list[complex]] = defaultdict(list)
    for name, pair in network.edges.items():
        bundles[frozenset(pair)].append(name)
    along = np.linspace(0, 1, 21)
    for names in bundles.values():
        a, b = (at[node] for node in network.edges[names[0]])
        # An edge bows aside from its parallels, and from any node that it would run through.
        through = any(
            abs(z - a) + abs(z - b) < 1.004 * abs(b - a) for z in points if z not in (a, b)
        )
        for i, name in enumerate(names):
            bow = 0.2 * (i - (len(names) - 1) / 2) + 0.17 * through
            curve = a + (b - a) * (along + 4j * bow * along * (1 - along))
            if a == b:
                curve = a + 0.4j * pad * (1 + i) * (1 - np.exp(2j * np.pi * along))
            curve = curve if at[network.edges[name][0]] == a else curve[::-1]
            state = (states or {}).get(name, I if name in network.indeterminate else 1)
            curves[state] += [*curve, np.nan]
            if name in network.one_way:
                heading = np.exp(1j * np.angle(curve[16] - curve[14])) * 0.7 * font / unit
                arrows[state] += [
                    *(curve[15] + heading * np.array([-1 + 0.5j, 0, -1 - 0.5j])),
                    np.nan,
                ]
            box = {"fc": "white", "ec": "none", "pad": 1}
            axes.text(
                curve[9].real,
                curve[9].imag,
                literal(name),
                size=font,
                ha="center",
                va="center",
                bbox=box,
            )
    for state, (color, dashes) in _LOOKS.items():
        for line, style in ((curves[state], dashes), (arrows[state], "-")):
            if line:
                axes.plot(np.real(line), np.imag(line), color=color, linestyle=style)
    terminal = np.isin(points, [at[network.source], at[network.target]])
    for chosen, marker in ((points[~terminal], "o"), (points[terminal], "s")):
        axes.plot(chosen.real, chosen.imag, marker, ms=2 * font, mfc="white", mec=INK)
    for node, z in at.items():
        short = len(str(node)) <= 2
        below = 0 if short else 1.9 * font / unit
        box = {} if short else {"fc": "white", "ec": "none", "pad": 0.5}
        axes.text(
            z.real,
            z.imag - below,
            literal(node),
            size=font,
            ha="center",
            va="center",
            weight="bold",
            bbox=box or None,
        )


@lru_cache(maxsize=16)
def _layout(network: Network) -> dict[Any, complex]:
    import networkx as nx

    graph = nx.Graph(list(network.edges.values()))
    lengths = dict(nx.shortest_path_length(graph))
    apart = 1 + max(max(row.values()) for row in lengths.values())
    distances = {a: {b: lengths[a].get(b, apart) for b in graph} for a in graph}
    at = {node: complex(*xy) for node, xy in nx.kamada_kawai_layout(graph, distances).items()}
    start, stop = at[network.source], at[network.target]
    turned = {node: (z - start) / (stop - start) for node, z in at.items()}
    return {node: complex(round(1.4 * z.real, 3), round(z.imag, 3)) for node, z in turned.items()}
