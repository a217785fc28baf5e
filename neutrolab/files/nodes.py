"""The nodes that an edge list's labels stand for, and the slips that can hide among them."""

import re
import unicodedata
from collections.abc import Hashable, Mapping

from neutrolab.errors import InputError
from neutrolab.files import cells
from neutrolab.files.columns import Columns


def read_nodes(columns: Columns) -> dict[str, Hashable]:
    """Return the node for each label: integers if all are written so, and otherwise text."""
    tails, heads = (columns.table.read(columns.at[role], _filled) for role in ("from", "to"))
    labels = tails + heads
    _query_spellings(columns, labels)
    _query_first_row(columns, tails, heads)
    numbered = all(x.isdecimal() and str(int(x[:18])) == x for x in labels)
    return {label: int(label) if numbered else str(label) for label in labels}


def terminal(nodes: Mapping[str, Hashable], given: Hashable) -> Hashable:
    """Return the node that the user means: 3 is the node that a file writes as 3.0."""
    if str(given) in nodes or not isinstance(given, int):
        return nodes.get(str(given), given)
    return next((node for label, node in nodes.items() if cells.key(label) == given), given)


def _filled(text: str) -> str:
    if not text.strip("-–—?"):
        raise InputError(f"{text!r} is no node" if text else "the cell is empty")
    return text


def _query_spellings(columns: Columns, labels: list[str]) -> None:
    """Refuse two labels that differ only in case, and doubt others that may be one node."""
    table = columns.table
    cased: dict[str, str] = {}
    for index, label in enumerate(labels):
        if len(label) > 1 and (other := cased.setdefault(label.casefold(), label)) != label:
            place = table.place(index % len(table.rows))
            raise InputError(f"{place}: is {label!r} the node {other!r}? Spell it one way")
    alike: dict[object, str] = {}
    twins = []
    for label in dict.fromkeys(labels):
        if (other := alike.setdefault(_gist(label), label)) != label:
            twins.append(f"{other!r} and {label!r}")
    for pair in twins[:3]:
        columns.doubts.append(f"{pair} were read as two nodes; if they are one, spell it one way")


def _gist(label: str) -> object:
    """Return a label without the differences that come of typing: width, spacing, a full stop."""
    text = unicodedata.normalize("NFKC", label).strip('.,;:"` ')
    if isinstance(number := cells.key(text), float) and number.is_integer():
        return number
    text = re.sub(r"(?<=\D)[-–_ .]+|[-–_ .]+(?=\D)", "", text)
    return text.casefold() if len(text) > 1 else text


def _query_first_row(columns: Columns, tails: list[str], heads: list[str]) -> None:
    """Doubt a header that may be an edge, and a first edge that may be a header."""
    number, first = columns.table.rows[0]
    titles = {columns.title(columns.at[role]) for role in ("from", "to")}
    nodal = titles & {*tails, *heads}
    if nodal and number > 1:  # A DataFrame's headings are in no row.
        columns.doubts.append(
            f"the heading {min(nodal)!r} is also a node; if the first row is an edge, "
            "put the headings from and to above it"
        )
    nodes, edges = len({*tails[1:], *heads[1:]}), len(tails) - 1
    if not columns.headed and not columns.named and first[:2] == [str(nodes), str(edges)]:
        columns.doubts.append(
            f"the first row was read as an edge, but may give the sizes, {nodes} nodes and "
            f"{edges} edges; if so, put a # before it"
        )
