"""Edge lists: in a table, in a list, or in a networkx graph."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from itertools import pairwise

from neutrolab.errors import InputError, listed, within_memory
from neutrolab.files import cells
from neutrolab.files.columns import Columns, Named, Role, Where, matches
from neutrolab.files.graphs import graph_grid
from neutrolab.files.nodes import read_nodes, terminal
from neutrolab.files.reading import Call, ShowsReading
from neutrolab.files.source import FileOrFrame
from neutrolab.files.unused import changes_a_structure, query_unused
from neutrolab.systems.structures.edge_lists import EdgeList, edge_names, is_directed, is_graph
from neutrolab.systems.structures.networks import Chosen, Network

_NODE = r"( ?(node|bus|vertex|junction|station))?( ?(id|name|number|no))?"
_ROLES = {
    "name": Role(
        r"name|edge|component|link",
        r"((edge|link|pipe|line|branch) ?)?(name|label|id|uid)|pipe|line|branch|tag",
    ),
    "from": Role(
        r"from|source|start|node ?1|tail",
        rf"(from|source|start|origin|src|f|upstream){_NODE}|(node|vertex) ?[ai]|u|i|bus ?0",
    ),
    "to": Role(
        r"to|target|end|node ?2|head",
        rf"(to|target|end|destination|dest|dst|t|downstream){_NODE}|(node|vertex) ?[bj]|v|j|bus ?1",
    ),
    "one_way": Role(r"one ?way|directed", r"is (one ?way|directed)"),
    "two_way": Role(
        r"two ?way|undirected|bidirectional", r"is (two ?way|undirected|bidirectional)"
    ),
    "direction": Role(r"direction(s|ality)?", r"dir|flow( direction)?|orientation"),
    "indeterminate": Role(r"indeterminate"),
}
FORWARD, BACKWARD, BOTH = 1, -1, 0
_DIRECTIONS = {
    FORWARD: r"directed|one ?way|uni ?directional|forwards?|->|→|>",
    BACKWARD: r"backwards?|reversed?|<-|←|<",
    BOTH: r"undirected|two ?way|bi ?directional|both( ways)?|mutual|<->|↔|<>|--",
}


class EdgeTable(ShowsReading, Network):
    """A Network that `read_network` has read from a table.

    Attributes
    ----------
    reading : Reading
        Which column served as what, and which were left unused.
    """


@within_memory("reading the table")
def read_network(
    path: FileOrFrame | EdgeList,
    source: Hashable,
    target: Hashable,
    *,
    columns: Named | None = None,
    where: Where | None = None,
    directed: bool = False,
    failing_nodes: Chosen = (),
    sure_edges: Chosen = (),
    sheet: str | None = None,
    encoding: str | None = None,
) -> EdgeTable:
    """Read a network from a list of its edges.

    Parameters
    ----------
    path : path, open file, upload, DataFrame, networkx graph or list
        A CSV, TSV or xlsx table, with or without a header; or a list of pairs of nodes. A
        graph's edge attributes are its columns. An edge with no name is called like "2-3", and
        one in parallel with it "2-3 (2)".
    source, target : hashable
        The two nodes to be joined. A table's nodes are integers if every one is written as an
        integer, and otherwise text.
    columns : mapping, optional
        The heading, or the position from 0, of the column for each role; None rules a role out.
        The roles are ``from``, ``to`` and ``name``; the flags ``one_way``, ``two_way`` and
        ``indeterminate``, in which a blank means no; and ``direction``, in words.
    where : mapping, optional
        Keep only the rows that have this value, or one of these values, under each heading.
    directed : bool, optional
        Make every edge one-way, as it is in a directed graph.
    failing_nodes, sure_edges : iterable or True, optional
        The nodes that can fail and the edges that cannot, as for `network`. A component table
        gives a node its value in a row that has the node as its name.
    sheet, encoding : str, optional
        Needed only when a message asks for one.

    Returns
    -------
    EdgeTable
        A Network whose ``reading`` says which column served as what, and which were left unused.

    Raises
    ------
    InputError
        If the table cannot be read, or could mean two things. The message gives the place, or
        the call for each meaning.

    Examples
    --------
    >>> read_network([("s", "t"), ("s", "t")], "s", "t").components
    ('s-t', 's-t (2)')
    """
    failing_nodes, sure_edges = _kept(failing_nodes), _kept(sure_edges)
    options = {
        "columns": columns,
        "where": where,
        "directed": directed or None,
        "failing_nodes": failing_nodes or None,
        "sure_edges": sure_edges or None,
        "sheet": sheet,
        "encoding": encoding,
    }
    grid, nodes = graph_grid(path) if is_graph(path) else (None, None)
    terminals = {str(source), str(target)}

    def is_data(row: list[str], others: list[list[str]]) -> bool:
        ends = set(row[:3]) - {""}
        return bool(ends & terminals) or any(ends.intersection(other[:3]) for other in others)

    call = Call("read_network", path, options, (source, target))
    found = Columns(call, _ROLES, {"from", "to"}.issubset, is_data, grid)
    with found.in_use():
        _find_columns(found, terminals)
        if nodes is None:
            nodes = read_nodes(found)
            source, target = (terminal(nodes, node) for node in (source, target))
            if isinstance(failing_nodes, list):
                failing_nodes = [terminal(nodes, node) for node in failing_nodes]
        edges, one_way, unsure = _edges(found, nodes, directed or is_directed(path))
        try:
            network = EdgeTable(
                edges,
                source,
                target,
                one_way,
                unsure,
                failing_nodes=failing_nodes,
                sure_edges=sure_edges,
            )
        except InputError as error:
            raise found.refusal(str(error)) from None
        query_unused(found, changes_a_structure, "Each row was read as one edge.")
        network.reading = found.reading()
    return network


def _kept(chosen: Chosen) -> Chosen:
    """Return a collection as a list, which a message can show in a call to paste."""
    return list(chosen) if isinstance(chosen, Iterable) and not isinstance(chosen, str) else chosen


def _find_columns(columns: Columns, terminals: set[str]) -> None:
    at, table = columns.at, columns.table
    columns.find_certain(*_ROLES)
    # Under the plain headings, only a plain heading gives names; an "id" there is left unused.
    plain = all(
        x in at and matches(_ROLES[x].certain, columns.title(at[x])) for x in ("from", "to")
    )
    for role in ("from", "to"):
        columns.find_likely(role, lambda i: True)
    _find_direction(columns)
    if not at.keys() & {"from", "to"}:
        _find_ends_by_nodes(columns, terminals)
    for role in ("from", "to"):
        if role not in at:
            problem = f"no column was recognised as the node that each edge runs {role}"
            raise columns.which(role, columns.unused(), problem)
    if not plain:
        columns.find_likely("name", lambda i: len(table.filled(i)) == len(table.rows))


def _find_direction(columns: Columns) -> None:
    """Take flags under a heading that suits them, or a column that is all words of direction."""
    table = columns.table
    for role in ("one_way", "two_way"):
        columns.find_likely(role, lambda i: table.holds(i, cells.is_flag))
    if not columns.is_open("one_way", "two_way", "direction"):
        return
    if not columns.find_likely("direction", lambda i: table.holds(i, _is_direction)):
        found = [
            i for i in columns.unused() if all(x and _is_direction(x) for x in table.distinct(i))
        ]
        if len(found) == 1:
            columns.at["direction"] = found[0]


def _find_ends_by_nodes(columns: Columns, terminals: set[str]) -> None:
    """Take the first two neighbouring columns that hold both terminals."""
    table, unused = columns.table, columns.unused()
    pairs = [
        (first, second)
        for first, second in pairwise(unused)
        if len(unused) == 2 or terminals <= {*table.distinct(first), *table.distinct(second)}
    ]
    if not pairs or not columns.is_open("from", "to"):
        return
    columns.at["from"], columns.at["to"] = pairs[0]
    if len(pairs) > 1:
        columns.doubts.append(
            f"{listed(map(columns.title, pairs[0]))} were taken as the ends of each edge."
            + columns.call.choice("To confirm or change that", columns=columns.chosen())
        )


def _edges(
    columns: Columns, nodes: Mapping[str, Hashable], directed: bool
) -> tuple[dict[str, tuple[Hashable, Hashable]], set[str], set[str]]:
    """Return the edges by name, and the names of the one-way and of the indeterminate ones."""
    table, at = columns.table, columns.at
    pairs = list(zip(table.texts(at["from"]), table.texts(at["to"]), strict=True))
    names, ways = _names(columns, pairs), _directions(columns, directed)
    edges = {
        name: (nodes[head], nodes[tail]) if way == BACKWARD else (nodes[tail], nodes[head])
        for name, (tail, head), way in zip(names, pairs, ways, strict=True)
    }
    one_way = {name for name, way in zip(names, ways, strict=True) if way != BOTH}
    flags = table.read(at["indeterminate"], _flag) if "indeterminate" in at else []
    unsure = {name for name, flag in zip(names, flags, strict=False) if flag}
    share = f"{len(one_way):,} of the {len(edges):,} edges are one-way."
    columns.notes.append(share if one_way else "Every edge is two-way.")
    mirrored = len(pairs) > 2 and Counter(pairs) == Counter(pair[::-1] for pair in pairs)
    if mirrored and not one_way and not columns.named:
        columns.doubts.append(
            "each link is listed in both directions, and was read as two parallel two-way edges."
            + columns.call.choice("If each row is one direction", directed=True)
            + columns.call.choice("To confirm this reading", columns=columns.chosen())
        )
    return edges, one_way, unsure


def _names(columns: Columns, pairs: list[tuple[str, str]]) -> list[str]:
    """Return each edge's name: its own, or else one made from its nodes."""
    table, column = columns.table, columns.at.get("name")
    given = [""] * len(pairs) if column is None else table.read(column, str)
    seen = set()
    for (row, _), name in zip(table.rows, given, strict=True):
        if name and name in seen:
            raise columns.refusal(
                f"row {row}: the name {name!r} is listed twice",
                columns.call.choice("To name the edges by their nodes", columns={"name": None}),
            )
        seen.add(name)
    return edge_names(pairs, given)


def _directions(columns: Columns, directed: bool) -> list[int]:
    """Return the way that each edge runs. It is one-way if any of the columns says so."""
    ways = [FORWARD if directed else BOTH] * len(columns.table.rows)
    for role in ("one_way", "two_way", "direction"):
        if role not in columns.at:
            continue
        column = columns.at[role]
        if role == "direction" and columns.table.holds(column, cells.is_flag):
            title = columns.title(column)
            raise columns.refusal(
                f"column {title!r} holds flags, which could mean either one-way or two-way",
                *(
                    columns.call.choice(
                        f"If a yes or 1 is {flag}", columns={flag: title, "direction": None}
                    )
                    for flag in ("one_way", "two_way")
                ),
            )
        said = columns.table.read(column, partial(_direction, role=role))
        ways = [new or old for new, old in zip(said, ways, strict=True)]
    return ways


def _direction(text: str, role: str) -> int:
    words = cells.words(text)
    for way, pattern in _DIRECTIONS.items():
        if re.fullmatch(pattern, words):
            return way
    if role != "direction":
        return FORWARD if _flag(text) == (role == "one_way") else BOTH
    if text:
        raise InputError(f"{text!r:.40} is no direction; write one-way, two-way or backward")
    return BOTH


def _is_direction(text: str) -> bool:
    try:
        _direction(text, "direction")
    except InputError:
        return False
    return True


def _flag(text: str) -> bool:
    return cells.flag(text or "no")
