"""A networkx graph, or a list of edges, as a table."""

from collections.abc import Hashable
from typing import Any

from neutrolab.errors import InputError
from neutrolab.files.frames import memory_grid
from neutrolab.files.table import Grid, clean
from neutrolab.systems.structures.edge_lists import listed_edges


def graph_grid(source: Any) -> tuple[Grid, dict[str, Hashable]]:
    """Return the table of edges, with a column for each attribute, and the node for each label."""
    name = "the graph" if hasattr(source, "is_multigraph") else "the list of edges"
    edges = listed_edges(source)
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


def _attribute(value: object) -> object:
    """Return an attribute for a cell. One such as a geometry may be too long for it."""
    return value if value is None or isinstance(value, str | int | float) else str(value)[:1000]
