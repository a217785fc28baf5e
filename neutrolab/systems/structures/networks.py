"""Two-terminal networks, whose components are their edges and perhaps their nodes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from neutrolab.errors import InputError
from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.interval import Interval
from neutrolab.systems.engine.diagram import Diagram
from neutrolab.systems.engine.frontier import connection_diagram
from neutrolab.systems.engine.links import Link
from neutrolab.systems.structures.edge_lists import (
    EdgeList,
    edge_names,
    is_directed,
    is_graph,
    listed_edges,
)
from neutrolab.systems.structures.symbols import symbol
from neutrolab.systems.structures.system import System

if TYPE_CHECKING:
    import sympy

#: Some of a network's edges or nodes, or True for all.
Chosen: TypeAlias = Iterable[Hashable] | Literal[True]


class Network(System):
    """Works if working edges and nodes lead from `source` to `target`. Build one with `network`.

    It has every method of a System, and may be a member of one.

    Attributes
    ----------
    edges : dict
        Each edge's two nodes, by its name.
    source, target : hashable
        The two nodes to be joined.
    nodes : tuple
        In order if they are integers, and otherwise as first met.
    one_way, sure_edges : frozenset of str
        The names of the edges that run only from their first node, and of those that never fail.
    indeterminate : frozenset of str
        The names of the edges and nodes that `parts` may leave out.
    failing_nodes : tuple
        The nodes that are components, the indeterminate ones included.

    Examples
    --------
    >>> net = nl.network([(3, 1), (1, 2)], 3, 2, failing_nodes=[1])
    >>> net.nodes, net.components
    ((1, 2, 3), ('3-1', '1-2', '1'))
    """

    def __init__(
        self,
        edges: Mapping[str, Sequence[Hashable]],
        source: Hashable,
        target: Hashable,
        one_way: Iterable[str] = (),
        indeterminate: Iterable[Hashable] = (),
        *,
        failing_nodes: Chosen = (),
        sure_edges: Chosen = (),
    ) -> None:
        for name, nodes in edges.items():
            if not isinstance(name, str) or not isinstance(nodes, tuple | list) or len(nodes) != 2:
                raise InputError(f"edge {name!r}: give a name and two nodes, as in 'a': (1, 2)")
        if not edges:
            raise InputError("a network needs at least one edge")
        self.edges = {name: (tail, head) for name, (tail, head) in edges.items()}
        self.source, self.target = source, target
        self.one_way = self._known(one_way, "one_way")
        nodes = list(dict.fromkeys(node for pair in self.edges.values() for node in pair))
        for role, node in (("source", source), ("target", target)):
            if node not in nodes:
                raise InputError(f"no edge touches the {role} {node!r}; nodes are {nodes!r:.80}")
        if source == target:
            raise InputError(f"the source and the target are both {source!r}; choose two nodes")
        numbered = all(isinstance(node, int) for node in nodes)
        self.nodes: tuple[Any, ...] = tuple(sorted(nodes) if numbered else nodes)
        self._own_nodes = self.nodes

        unsure = _listed(indeterminate, "indeterminate")
        unsure_nodes = self._find_nodes([x for x in unsure if x not in edges], "indeterminate")
        self.indeterminate = frozenset(map(str, [*(edges.keys() & unsure), *unsure_nodes]))
        listed = self.nodes if failing_nodes is True else _listed(failing_nodes, "failing_nodes")
        failing = unsure_nodes | self._find_nodes(listed, "failing_nodes")
        self.failing_nodes = tuple(node for node in self.nodes if node in failing)
        self.sure_edges = self._known(
            edges.keys() - self.indeterminate if sure_edges is True else sure_edges, "sure_edges"
        )
        super().__init__(self._component_names())
        self._defaults = dict.fromkeys(self.indeterminate, Interval(0, 1))

    def _known(self, names: Iterable[Hashable], what: str) -> frozenset[str]:
        chosen = set(_listed(names, what))
        if unknown := chosen - self.edges.keys():
            raise InputError(f"{what} lists {min(unknown, key=str)!r}, which is not an edge's name")
        return frozenset(self.edges.keys() & chosen)

    def _find_nodes(self, given: Sequence[Hashable], what: str) -> set[Hashable]:
        """Return the nodes that are given as themselves or by their names."""
        known = {str(node): node for node in self.nodes} | {node: node for node in self.nodes}
        if unknown := [x for x in given if x not in known]:
            kinds = "an edge's name or a node" if what == "indeterminate" else "a node"
            raise InputError(
                f"{what} lists {unknown[0]!r}, which is not {kinds}; "
                f"nodes are {list(self.nodes)!r:.80}"
            )
        return {known[x] for x in given}

    def _component_names(self) -> list[str]:
        taken = dict.fromkeys(self.edges, "an edge")
        for node in self.failing_nodes:
            if (name := str(node)) in taken:
                raise InputError(
                    f"node {node!r} can fail, so its name in parts is {name!r}, but {taken[name]} "
                    "has that name too; rename one of them"
                )
            taken[name] = "another node"
        if both := self.sure_edges & self.indeterminate:
            raise InputError(f"edge {min(both)!r} is listed as both sure and indeterminate")
        if len(taken) == len(self.sure_edges):
            raise InputError("every edge is sure, so nothing can fail; give failing_nodes= too")
        return [name for name in taken if name not in self.sure_edges]

    def _own_diagram(self) -> Diagram:
        place = {name: i for i, name in enumerate(self.members)}
        edges = [Link(place.get(x), *pair, x in self.one_way) for x, pair in self.edges.items()]
        failing = {node: place[str(node)] for node in self.failing_nodes}
        return connection_diagram(edges, self.source, self.target, failing)

    def adjacency_matrix(self) -> sympy.Matrix:
        """Return the SymPy matrix whose entry (i, j) sums the edges from node i to node j.

        Returns
        -------
        sympy.Matrix
            In the order of `nodes`. A sure edge is 1. Failing nodes show only in the connection
            matrix.

        Examples
        --------
        >>> nl.network({"a": (1, 2), "b": (2, 3)}, 1, 3, one_way=["b"]).adjacency_matrix().tolist()
        [[0, a, 0], [a, 0, b], [0, 0, 0]]
        """
        import sympy

        matrix = sympy.zeros(len(self.nodes))
        for name, pair in self.edges.items():
            i, j = map(self.nodes.index, pair)
            if i != j:
                edge = 1 if name in self.sure_edges else symbol(name)
                matrix[i, j] += edge
                matrix[j, i] += 0 if name in self.one_way else edge
        return matrix

    def connection_matrix(self) -> sympy.Matrix:
        """Return the adjacency matrix plus the identity: what joins each node to each.

        Returns
        -------
        sympy.Matrix
            In the order of `nodes`. A node that can fail is a factor of every entry in its row
            and in its column.

        Examples
        --------
        >>> nl.network({"a": ("s", "t")}, "s", "t", failing_nodes=["t"]).connection_matrix().tolist()
        [[1, a*t], [a*t, t]]
        """
        import sympy

        nodes = sympy.diag(*(symbol(str(x)) if x in self.failing_nodes else 1 for x in self.nodes))
        return nodes * self.adjacency_matrix() * nodes + nodes

    def __repr__(self) -> str:
        nodes = f" and {len(self.failing_nodes):,} failing nodes" if self.failing_nodes else ""
        ends = f"from {self.source!r} to {self.target!r}"
        return f"<network of {len(self.edges):,} edges{nodes} {ends}>"


def _listed(given: Iterable[Any] | None, what: str) -> list[Any]:
    """Return the edges or nodes that an argument lists. A string is one of them."""
    if given is None or given is False:
        return []
    items = [given] if isinstance(given, str) else given
    if isinstance(items, Iterable):
        items = list(items)
        if all(isinstance(x, Hashable) for x in items):
            return items
    raise InputError(f"{what} must be a list of names or nodes, not {given!r:.60}")


def network(
    edges: Mapping[str, Sequence[Hashable]] | EdgeList | sympy.Matrix,
    source: Hashable,
    target: Hashable,
    one_way: Iterable[str] = (),
    indeterminate: Iterable[Hashable] = (),
    *,
    failing_nodes: Chosen = (),
    sure_edges: Chosen = (),
) -> Network:
    """Return the system that works if working edges and nodes lead from `source` to `target`.

    Parameters
    ----------
    edges : mapping, list of pairs, networkx graph or square matrix
        A mapping gives each edge's name its two nodes.

        In a list, or in a graph, which is one-way if directed, an edge is called by its "name"
        attribute, or like "2-3". `read_network` reads the other attributes too.

        An adjacency matrix has its nodes numbered from 1. An entry is 0, an edge's name, 1 for an
        edge named like "2-3", or I for an indeterminate one. The same entry at (i, j) and (j, i)
        is one two-way edge; any other edge is one-way.
    source, target : hashable
        The two nodes to be joined.
    one_way : iterable of str, optional
        The edges that run only from their first node to their second.
    indeterminate : iterable, optional
        Edges, by name, and nodes. One that `parts` leaves out may have any probability from 0 to
        1, independently of the others. Such a node need not be in `failing_nodes` too.
    failing_nodes : iterable or True, optional
        The nodes that can fail, or True for all; the source and the target may be among them.
        Each is a component, whose name in `parts` is ``str(node)``. Other nodes never fail.
    sure_edges : iterable of str or True, optional
        The edges that never fail, or True for all but the indeterminate. They are no components.

    Returns
    -------
    Network
        Nothing is compiled until it is first evaluated, so a LimitError for its width comes then.

    Examples
    --------
    >>> net = network({"a": (1, 2), "b": (2, 3), "c": (1, 3)}, 1, 3, indeterminate={"c"})
    >>> net.reliability({"a": 0.9, "b": 0.9})
    Interval(0.81, 1)
    >>> ring = [(1, 2), (2, 4), (1, 3), (3, 4)]
    >>> network(ring, 1, 4, failing_nodes=[2, 3], sure_edges=True).reliability({"2": 0.9, "3": 0.9})
    0.99
    """
    named, directed, unsure = _named(edges, source, target)
    return Network(
        named,
        source,
        target,
        [*_listed(one_way, "one_way"), *directed],
        [*_listed(indeterminate, "indeterminate"), *unsure],
        failing_nodes=failing_nodes,
        sure_edges=sure_edges,
    )


def _named(edges: Any, source: Hashable, target: Hashable) -> tuple[Mapping, set[str], set[str]]:
    """Return the edges by name, and those that their form makes one-way, and indeterminate."""
    if isinstance(edges, Mapping):
        return edges, set(), set()
    rows = edges.tolist() if hasattr(edges, "tolist") else edges
    if _is_matrix(rows, source, target):
        return _from_matrix(rows)
    named = _from_list(rows)
    return named, set(named) if is_directed(edges) else set(), set()


def _is_matrix(rows: Any, source: Hashable, target: Hashable) -> bool:
    if not isinstance(rows, list | tuple):
        return False
    if not all(isinstance(row, list | tuple) and len(row) == len(rows) for row in rows):
        return False
    entries = [entry for row in rows for entry in row]
    if any(isinstance(entry, Mapping) for entry in entries):
        return False
    # Two pairs of nodes are square too. A matrix of that size joins 1 to 2, and holds no 2.
    return len(rows) != 2 or ((source, target) in [(1, 2), (2, 1)] and 2 not in entries)


def _from_list(source: Any) -> dict[str, tuple[Any, Any]]:
    if not is_graph(source):
        raise InputError(
            "edges must map names to pairs of nodes, or be a list of pairs, a networkx graph or a "
            "square matrix; for a table, use read_network"
        )
    edges = listed_edges(source)
    pairs = [(tail, head) for tail, head, _ in edges]
    names = edge_names(pairs, [str(data.get("name", "")) for _, _, data in edges])
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"two edges are named {repeated[0]!r}; give each edge its own name")
    return dict(zip(names, pairs, strict=True))


def _from_matrix(rows: Any) -> tuple[dict[str, tuple[Any, Any]], set[str], set[str]]:
    edges: dict[str, tuple[Any, Any]] = {}
    one_way, indeterminate = set(), set()
    for i, row in enumerate(rows, 1):
        for j, entry in enumerate(row, 1):
            two_way = entry == rows[j - 1][i - 1]
            if i == j or entry in (0, "0", "") or (two_way and j < i):
                continue
            unsure = entry in (Indeterminate(0, 1), "I")
            if unsure or entry in (1, 1.0, "1"):
                name = f"{i}-{j}"
            elif isinstance(entry, str) or getattr(entry, "is_Symbol", False):
                name = str(entry)
            else:
                raise InputError(f"entry ({i}, {j}) is {entry!r}; give 0, 1, I or an edge's name")
            if name in edges:
                raise InputError(f"entry ({i}, {j}) repeats {name!r}; give each edge its own name")
            edges[name] = (i, j)
            if not two_way:
                one_way.add(name)
            if unsure:
                indeterminate.add(name)
    return edges, one_way, indeterminate
