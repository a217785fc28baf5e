"""Two-terminal networks, whose components are their edges."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from neutrolab.errors import InputError
from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.interval import Interval
from neutrolab.systems.diagram import Diagram
from neutrolab.systems.edge_lists import edge_names, is_directed, is_graph, listed_edges
from neutrolab.systems.frontier import Edge, connection_diagram
from neutrolab.systems.symbols import symbol
from neutrolab.systems.system import System


class Network(System):
    """Works if its working edges lead from `source` to `target`. Build one with `network`."""

    def __init__(
        self,
        edges: Mapping[str, Sequence[Hashable]],
        source: Hashable,
        target: Hashable,
        one_way: Iterable[str] = (),
        indeterminate: Iterable[str] = (),
    ) -> None:
        for name, nodes in edges.items():
            if not isinstance(name, str) or not isinstance(nodes, tuple | list) or len(nodes) != 2:
                raise InputError(f"edge {name!r}: give a name and two nodes, as in 'a': (1, 2)")
        super().__init__(edges)
        self.edges = {name: (tail, head) for name, (tail, head) in edges.items()}
        self.source, self.target = source, target
        self.one_way = self._known(one_way, "one_way")
        self.indeterminate = self._known(indeterminate, "indeterminate")
        self._defaults = dict.fromkeys(self.indeterminate, Interval(0, 1))
        nodes = list(dict.fromkeys(node for pair in self.edges.values() for node in pair))
        for role, node in (("source", source), ("target", target)):
            if node not in nodes:
                raise InputError(f"no edge touches the {role} {node!r}; nodes are {nodes!r:.80}")
        if source == target:
            raise InputError(f"the source and the target are both {source!r}; choose two nodes")
        numbered = all(isinstance(node, int) for node in nodes)
        #: The nodes: in order if they are integers, else as first met.
        self.nodes: tuple[Any, ...] = tuple(sorted(nodes) if numbered else nodes)
        self._own_nodes = self.nodes

    def _known(self, names: Iterable[str], what: str) -> frozenset[str]:
        chosen = frozenset([names] if isinstance(names, str) else names or ())
        if unknown := chosen - self.edges.keys():
            raise InputError(f"{what} lists {min(unknown, key=str)!r}, which is not an edge's name")
        return chosen

    def _own_diagram(self) -> Diagram:
        pairs = enumerate(self.edges.items())
        edges = [Edge(i, tail, head, name in self.one_way) for i, (name, (tail, head)) in pairs]
        return connection_diagram(edges, self.source, self.target)

    def adjacency_matrix(self) -> Any:
        """Return the SymPy matrix whose entry (i, j) sums the edges from node i to node j."""
        import sympy

        matrix = sympy.zeros(len(self.nodes))
        for name, pair in self.edges.items():
            i, j = map(self.nodes.index, pair)
            if i != j:
                matrix[i, j] += symbol(name)
                matrix[j, i] += 0 if name in self.one_way else symbol(name)
        return matrix

    def connection_matrix(self) -> Any:
        """Return the adjacency matrix plus the identity."""
        matrix = self.adjacency_matrix()
        return matrix + matrix.eye(len(self.nodes))

    def __repr__(self) -> str:
        return f"<network of {len(self.edges):,} edges from {self.source!r} to {self.target!r}>"


def network(
    edges: Any,
    source: Hashable,
    target: Hashable,
    one_way: Iterable[str] = (),
    indeterminate: Iterable[str] = (),
) -> Network:
    """Return the system that works if working edges lead from `source` to `target`.

    `edges` maps each edge's name to its two nodes, which never fail. Edges run both ways
    unless listed in `one_way`. An `indeterminate` edge that `parts` leaves out may have any
    probability from 0 to 1, independently of the others.

    `edges` may be a list of pairs of nodes, or a networkx graph, which is one-way if directed.
    An edge is then called by its "name" attribute, or like "2-3". `read_network` reads the other
    attributes too.

    `edges` may instead be a square adjacency matrix, with nodes numbered from 1. An entry is
    0, an edge's name, 1 for an edge named like "2-3", or I for an indeterminate one. The same
    entry at (i, j) and (j, i) is one two-way edge; any other edge is one-way.

    >>> net = network({"a": (1, 2), "b": (2, 3), "c": (1, 3)}, 1, 3, indeterminate={"c"})
    >>> net.reliability({"a": 0.9, "b": 0.9})
    Interval(0.81, 1)
    """
    if isinstance(edges, Mapping):
        return Network(edges, source, target, one_way, indeterminate)
    rows = edges.tolist() if hasattr(edges, "tolist") else edges
    if _is_matrix(rows, source, target):
        named, directed, unsure = _from_matrix(rows)
    else:
        named, unsure = _from_list(rows), set()
        directed = set(named) if is_directed(edges) else set()
    plain = Network(named, source, target, one_way, indeterminate)
    return Network(named, source, target, plain.one_way | directed, plain.indeterminate | unsure)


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
            one_way |= set() if two_way else {name}
            indeterminate |= {name} if unsure else set()
    return edges, one_way, indeterminate
