"""Minimal paths by removing nodes from a connection matrix, one visible step at a time."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from html import escape
from itertools import product
from typing import TYPE_CHECKING, Any

from neutrolab.errors import InputError, LimitError
from neutrolab.systems.structures.networks import Network
from neutrolab.systems.structures.symbols import symbol

if TYPE_CHECKING:
    import sympy

MAX_NODES_SHOWN, MAX_PRODUCTS = 50, 2_000
Paths = frozenset[frozenset[str]]


@dataclass(frozen=True, repr=False)
class Reduction:
    """One step of `eliminate_nodes`: a connection matrix after a node has been taken out.

    Attributes
    ----------
    removed : hashable or None
        The node taken out in this step; None at the start.
    nodes : tuple
        The nodes that are left, in the order of the matrix's rows.
    paths : dict
        For each pair of those, the minimal paths between them through removed nodes alone.
    matrix : sympy.Matrix
        The same paths, as sums of products of edges.
    """

    removed: Hashable
    nodes: tuple[Any, ...]
    paths: dict[tuple[Any, Any], Paths]

    @property
    def matrix(self) -> sympy.Matrix:
        """The SymPy matrix, each entry a sum of products of edges."""
        import sympy

        def entry(paths: Paths) -> sympy.Expr:
            return sympy.Add(*(sympy.Mul(*map(symbol, path)) for path in paths))

        return sympy.Matrix([[entry(self.paths[i, j]) for j in self.nodes] for i in self.nodes])

    def __repr__(self) -> str:
        step = "Connection matrix" if self.removed is None else f"Without node {self.removed}"
        return f"{step}: {self.matrix.tolist()}"

    def _repr_html_(self) -> str:
        def row(tag: str, label: Any, cells: Any) -> str:
            inner = "".join(f"<{tag}>{escape(str(x))}</{tag}>" for x in cells)
            return f"<tr><th>{escape(str(label))}</th>{inner}</tr>"

        title = "all nodes" if self.removed is None else f"without node {self.removed}"
        entries = (map(_written, cells) for cells in self.matrix.tolist())
        body = (row("td", *pair) for pair in zip(self.nodes, entries, strict=True))
        return (
            f'<table class="mathjax_ignore">{row("th", title, self.nodes)}{"".join(body)}</table>'
        )


def _written(entry: Any) -> str:
    """Return a sum of products, with quotes round each name that is more than one word."""

    def factor(x: Any) -> str:
        return f"“{x}”" if x.is_Symbol and not x.name.isidentifier() else str(x)

    terms = entry.as_ordered_terms()
    return " + ".join(" ".join(map(factor, term.as_ordered_factors())) for term in terms)


def eliminate_nodes(network: Network, order: Sequence[Hashable] | None = None) -> list[Reduction]:
    """Find a network's minimal paths by removing its inner nodes, one visible step at a time.

    Removing s turns entry (i, j) into a_ij + a_is a_sj, tidied by x x = x and x + x y = x.
    This is for teaching: it lists every path, which `Network.reliability` never needs to do.

    Parameters
    ----------
    network : Network
    order : sequence of nodes, optional
        Every node but the source and the target, once. The default is the network's own order.

    Returns
    -------
    list of Reduction
        The connection matrix, then the matrix after each removal. The last holds the minimal
        paths. A path holds its failing nodes, those at its ends too.

    Raises
    ------
    LimitError
        Past 50 nodes, or 2,000 paths in an entry.

    Examples
    --------
    >>> eliminate_nodes(nl.network({"a": (1, 2), "b": (2, 3)}, 1, 3, one_way={"a"}))[-1]
    Without node 2: [[1, a*b], [0, 1]]
    """
    nodes = network.nodes
    inner = [node for node in nodes if node not in (network.source, network.target)]
    order = inner if order is None else list(order)
    if len(order) != len(inner) or set(order) != set(inner):
        raise InputError(f"order must list each inner node once: {inner}, not {order}")
    too_much = LimitError(
        f"elimination shows up to {MAX_NODES_SHOWN} nodes and {MAX_PRODUCTS:,} paths in an entry; "
        "use minimal_paths or count_minimal_paths"
    )
    if len(nodes) > MAX_NODES_SHOWN:
        raise too_much
    paths: dict[tuple[Any, Any], Paths] = dict.fromkeys(product(nodes, nodes), frozenset())
    needs = {x: frozenset([str(x)] if x in network.failing_nodes else []) for x in nodes}
    for name, (i, j) in network.edges.items():
        path = needs[i] | needs[j] | ({name} - network.sure_edges)
        for arc in [(i, j)] if name in network.one_way else [(i, j), (j, i)]:
            paths[arc] = _minimal(paths[arc] | {path})
    paths |= {(node, node): frozenset([needs[node]]) for node in nodes}
    steps = [Reduction(None, nodes, paths)]
    for s in order:
        nodes, before, paths = tuple(x for x in nodes if x != s), paths, {}
        for i, j in product(nodes, nodes):
            if len(before[i, j]) + len(before[i, s]) * len(before[s, j]) > MAX_PRODUCTS:
                raise too_much
            found = before[i, j] | {a | b for a in before[i, s] for b in before[s, j]}
            paths[i, j] = _minimal(found)
        steps.append(Reduction(s, nodes, paths))
    return steps


def _minimal(paths: Paths) -> Paths:
    return frozenset(x for x in paths if not any(y < x for y in paths))
