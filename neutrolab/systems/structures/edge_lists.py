"""Edges that come as a list or as a networkx graph, and names for those that have none."""

from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np

from neutrolab.errors import InputError


class Graph(Protocol):
    """A networkx graph, which is known by this method so that networkx need not be loaded."""

    def is_multigraph(self) -> bool: ...


#: A graph, or pairs of nodes, each perhaps with a mapping of attributes.
EdgeList: TypeAlias = Graph | Collection[Sequence[Any]] | np.ndarray
#: Two nodes, and the edge's attributes.
Listed = tuple[Hashable, Hashable, Mapping[Any, Any]]


def is_graph(source: object) -> bool:
    """Whether `source` holds its edges as Python objects."""
    return hasattr(source, "is_multigraph") or isinstance(source, list | tuple | set | np.ndarray)


def is_directed(source: Any) -> bool:
    """Whether `source` is a directed networkx graph."""
    return hasattr(source, "is_multigraph") and source.is_directed()


def listed_edges(source: Any) -> list[Listed]:
    """Return the edges of a networkx graph, or of a list of pairs of nodes."""
    if hasattr(source, "is_multigraph"):
        return list(source.edges(data=True))
    edges = source.tolist() if isinstance(source, np.ndarray) else source
    return [_edge(number, edge) for number, edge in enumerate(edges, 1)]


def _edge(number: int, edge: Any) -> Listed:
    match edge:
        case [Hashable() as tail, Hashable() as head]:
            return tail, head, {}
        case [Hashable() as tail, Hashable() as head, Mapping() as attributes]:
            return tail, head, attributes
    raise InputError(
        f"edge {number} is {edge!r:.60}; give two nodes, and perhaps attributes, "
        "as in (1, 2) or (1, 2, {'name': 'pipe'})"
    )


def edge_names(pairs: Sequence[Sequence[Hashable]], given: Sequence[str]) -> list[str]:
    """Return the names given, with one like "2-3" or "2-3 (2)" in place of each blank."""
    names, taken = [], {"", *given}
    made: Counter[str] = Counter()
    for (tail, head), own in zip(pairs, given, strict=True):
        name, stem = own, f"{tail}-{head}"
        while not own and name in taken:
            made[stem] += 1
            name = stem if made[stem] == 1 else f"{stem} ({made[stem]})"
        names.append(name)
        taken.add(name)
    return names
