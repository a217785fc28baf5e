"""Edge lists."""

from collections.abc import Hashable
from typing import Any

from neutrolab.errors import InputError
from neutrolab.files import cells
from neutrolab.files.table import aliases, heading, read_table, unclear
from neutrolab.systems.networks import Network

_NAMES = aliases(
    name="edge, component, link",
    tail="from, source, start, node 1, node1",
    head="to, target, end, node 2, node2",
    one_way="oneway, directed",
    two_way="twoway, undirected, bidirectional",
    indeterminate="",
)


def read_network(
    path: Any,
    source: Hashable,
    target: Hashable,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Network:
    """Read a network from an edge list in a CSV, TSV or xlsx file.

    The columns are `name`, `from` and `to`, with optional flags `one_way` and `indeterminate`,
    in which a blank means no. With no `name` column, an edge is named like "2-3".
    Nodes are integers if every one is written as an integer, and otherwise text.
    """
    expected = "'from' and 'to' columns"
    table = read_table(path, _NAMES, lambda x: x >= {"tail", "head"}, expected, sheet, encoding)
    at = table.columns
    for title in table.header:
        if heading(title).startswith("direct") and heading(title) not in _NAMES:
            raise unclear(table.grid, title, "'one_way', holding yes or no,")
    tails, heads = (table.read(at[key], _filled) for key in ("tail", "head"))
    spellings: dict[str, str] = {}
    for index, label in [*enumerate(tails), *enumerate(heads)]:
        if len(label) > 1 and (other := spellings.setdefault(label.casefold(), label)) != label:
            raise InputError(
                f"{table.place(index)}: is {label!r} the node {other!r}? Spell it one way"
            )
    numbered = all(x.isdecimal() and str(int(x[:18])) == x for x in tails + heads)

    def node(label: Any) -> Hashable:
        return int(label) if numbered and str(label).isdecimal() else str(label)

    pairs = list(zip(tails, heads, strict=True))
    names = table.read(at["name"], _filled) if "name" in at else [f"{a}-{b}" for a, b in pairs]
    edges = {}
    for index, (name, (tail, head)) in enumerate(zip(names, pairs, strict=True)):
        if name in edges:
            place = table.place(index, at.get("name", at["tail"]))
            raise InputError(f"{place}: {name!r} is listed twice; give each edge its own name")
        edges[name] = (node(tail), node(head))

    def marked(key: str, value: bool = True) -> set[str]:
        flags = table.read(at[key], lambda text: cells.flag(text or "no")) if key in at else []
        return {name for name, flag in zip(names, flags, strict=False) if flag == value}

    one_way, unsure = marked("one_way") | marked("two_way", False), marked("indeterminate")
    try:
        return Network(edges, node(source), node(target), one_way, unsure)
    except InputError as error:
        raise InputError(f"{table.grid.name}: {error}") from None


def _filled(text: str) -> str:
    if not text:
        raise InputError("the cell is empty")
    return str(text)
