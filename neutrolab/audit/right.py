"""The one rule for a cell's right value, which every view and every exported file follows.

It is the corrected value where one is given, and otherwise the recomputed one. Where the paper
leaves a setting open, one reading serves the whole table. A value carried from a printed result
that could not be checked is not known.
"""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

from neutrolab.audit.cells import Cell
from neutrolab.audit.entries import Entry, Right
from neutrolab.audit.recomputed import Carried, Readings, Simulated, point, readings, spread
from neutrolab.audit.verdicts import Judgement, alike, judge


def attach(entry: Entry, cell: Cell, found: Judgement, recomputed: Any, corrected: Any) -> None:
    """Give an entry its right value under each reading, and choose one as if it stood alone."""
    if entry.verdict != "unchecked":
        entry._fitting = tuple(
            name for name, value in readings(recomputed).items() if name and _fits(cell, value)
        )
    if corrected is not None and not _repeats_carried(cell, recomputed, corrected):
        options = {name: _filled(cell, x, found) for name, x in readings(corrected).items()}
    elif entry.verdict != "unchecked":
        options = {name: spread(x, cell) for name, x in readings(recomputed).items()}
    else:
        options = {}
    entry._candidates = tuple(_right(name, parts) for name, parts in options.items())
    settle({(0, 0): entry})


def settle(entries: Mapping[tuple[int, int], Entry]) -> None:
    """Choose the right value of each entry of a table, given by row and column.

    The reading is the one that fits most of the table's cells, and the first in a tie.
    """
    fits = Counter(name for entry in entries.values() for name in entry._fitting)
    unchecked_rows = {i for (i, _), entry in entries.items() if entry.verdict == "unchecked"}
    for (i, _), entry in entries.items():
        right = max(entry._candidates, key=lambda x: fits[x.reading], default=Right())
        entry._right = Right() if right.carried and i in unchecked_rows else right


def _fits(cell: Cell, value: Any) -> bool:
    if all(math.isnan(point(part)) for part in spread(value, cell)):
        return False
    return judge(cell, value, {}).verdict in ("reproduced", "consistent")


def _repeats_carried(cell: Cell, recomputed: Any, corrected: Any) -> bool:
    """Whether a correction is just a carried value again, and so still rests on printed results."""
    if not isinstance(recomputed, Carried) or isinstance(corrected, Readings):
        return False
    return alike(recomputed.value, point(spread(corrected, cell)[0]), cell.numbers[0])


def _filled(cell: Cell, corrected: Any, found: Judgement) -> list[Any]:
    """Return a cell's corrected numbers, with the recomputed one for each that is None."""
    pairs = zip(spread(corrected, cell), found.values, strict=True)
    return [ours if right is None else right for right, ours in pairs]


def _right(reading: str, parts: list[Any]) -> Right:
    numbers = tuple(map(point, parts))
    if all(map(math.isnan, numbers)):
        return Right(reading=reading)
    return Right(
        numbers,
        reading,
        carried=any(isinstance(part, Carried) for part in parts),
        simulated=any(isinstance(part, Simulated) for part in parts),
    )
