"""A networkx graph, or a list of edges, as a table."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from neutrolab.errors import InputError
from neutrolab.files.frames import memory_grid
from neutrolab.files.table import Grid, clean


def is_graph(source: object) -> bool:
    """Whether `source` holds its edges as Python objects."""
    return hasattr(source, "is_multigraph") or isinstance(source, list | tuple | set | np.ndarray)


def graph_grid(source: Any) -> tuple[Grid, dict[str, Hashable]]:
    """Return the table of edges, with a column for each attribute, and the node for each label."""
    if hasattr(source, "is_multigraph"):
        name, edges = "the graph", list(source.edges(data=True))
    else:
        listed = source.tolist() if isinstance(source, np.ndarray) else source
        name, edges = "the list of edges", [_edge(i, x) for i, x in enumerate(listed, 1)]
    nodes: dict[str, Hashable] = {}
    keys = list(dict.fromkeys(key for _, _, data in edges for key in data))
    rows = []
    for tail, head, data in edges:
        labels = [clean(str(node)) for node in (tail, head)]
        for label, node in zip(labels, (tail, head), strict=True):
            if nodes.setdefault(label, node) != node:
                raise InputError(f"{name}: is {node!r} the node {nodes[label]!r}? Write it one way")
        rows.append([*labels, *(_attribute(data.get(key)) for key in keys)])
    return memory_grid(name, ["from", "to", *map(str, keys)], rows), nodes


def _edge(number: int, edge: Any) -> tuple[Hashable, Hashable, Mapping[Any, Any]]:
    match edge:
        case [Hashable() as tail, Hashable() as head]:
            return tail, head, {}
        case [Hashable() as tail, Hashable() as head, Mapping() as attributes]:
            return tail, head, attributes
    raise InputError(
        f"edge {number} is {edge!r:.60}; give two nodes, and perhaps attributes, "
        "as in (1, 2) or (1, 2, {'name': 'pipe'})"
    )


def _attribute(value: object) -> object:
    """Return an attribute for a cell. One such as a geometry may be too long for it."""
    return value if value is None or isinstance(value, str | int | float) else str(value)[:1000]
