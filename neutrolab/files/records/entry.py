"""Late entry: finding the ages at which units came under watch, and joining a unit's spells."""

import numpy as np

from neutrolab.files.columns import Columns, matches
from neutrolab.files.records.roles import ROLES, STARTS, STOPS
from neutrolab.files.records.times import holds_earlier_ages
from neutrolab.numbers.arrays import Array


def find_entry(columns: Columns) -> None:
    """Give out the roles entry and id, where the user has not."""
    table, at = columns.table, columns.at
    end = at["time"] if "time" in at else at["upper"]

    def fits(column: int) -> bool:
        # Beside a plain time, an age at entry may be a patient's, and the time count from then.
        aged = [matches(r".*age\b.*|age.*", columns.title(i)) for i in (column, end)]
        if aged == [True, False] and matches(
            f"{ROLES['time'].certain}|duration", columns.title(end)
        ):
            return False
        return holds_earlier_ages(columns, column, end) and not table.is_serial(column)

    def repeats(column: int) -> bool:
        return len(table.distinct(column)) < len(table.rows)

    guessed = "installed" not in at and columns.find_likely("entry", fits)
    if "entry" not in at:
        return
    if columns.find_likely("id", repeats) and not _continues(columns, end):
        del at["id"]
    # A start is an age only if the time is an age too, and no duration from that start.
    if guessed and "id" not in at and matches(STARTS, columns.title(at["entry"])):
        if matches(STOPS, columns.title(end)):
            _doubt_start(columns, end)
        else:
            del at["entry"]


def _doubt_start(columns: Columns, end: int) -> None:
    start, choice = columns.title(columns.at["entry"]), columns.call.choice
    if columns.table.rough(columns.at["entry"]).any():
        ends = {"lower": start, "upper": columns.title(end)}
        columns.doubts.append(
            f"{start!r} was taken as the age at which each unit came under watch."
            + choice("If it is", columns={"entry": start})
            + choice("If each life began then", columns={"installed": start})
            + choice("If each failure fell between the two", columns=ends)
        )


def _continues(columns: Columns, end: int) -> bool:
    """Whether some row starts where another of the same unit ends."""
    table = columns.table
    units = list(table.texts(columns.at["id"]))
    starts = zip(units, table.rough(columns.at["entry"]), strict=True)
    return not set(zip(units, table.rough(end), strict=True)).isdisjoint(starts)


def join_spells(columns: Columns, rows: dict[str, Array]) -> dict[str, Array]:
    """Return the rows with each unit's unbroken spells as one, which leaves any fit the same."""
    units = np.array(list(columns.table.texts(columns.at["id"])), dtype=object)[rows["index"]]
    lower, upper, count = rows["lower"], rows["upper"], rows["count"]
    entry, kept = rows["entry"].copy(), np.ones(len(units), dtype=bool)
    latest: dict[str, int] = {}
    repaired = None
    for row in np.argsort(entry, kind="stable").tolist():
        if (before := latest.get(units[row])) is not None:
            if np.isfinite(upper[before]):
                repaired = units[row]
            elif lower[before] == entry[row] and count[before] == count[row]:
                entry[row], kept[before] = entry[before], False
        latest[units[row]] = row
    columns.notes.append(f"{len(kept):,} rows were joined into {kept.sum():,} unbroken spells.")
    if repaired is not None:
        columns.doubts.append(
            f"unit {repaired!r:.40} goes on after a failure; each later spell was read as another "
            "unit of the same age, which suits repairs that leave a unit as old as it was"
        )
    return {name: values[kept] for name, values in (rows | {"entry": entry}).items()}
