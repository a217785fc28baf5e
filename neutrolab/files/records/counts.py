"""Finding the columns that count the units in a row."""

from neutrolab.files import cells
from neutrolab.files.columns import Columns, matches
from neutrolab.files.records.roles import FAILURES, FLAGS, NUMBER_OF, WITHDRAWN
from neutrolab.files.records.times import is_side_by_side


def find_counts(columns: Columns) -> None:
    """Give out the roles count and censored_count, where the user has not, or ask."""
    columns.find_certain("count")
    guessed = "count" in columns.at and "count" not in columns.named
    if guessed and "hz" in columns.table.remark(columns.at["count"]):
        del columns.at["count"]  # The frequency of a fatigue test.
    if is_side_by_side(columns):
        columns.find_likely("count", lambda i: _is_whole(columns, i))
        columns.find_likely("censored_count", lambda i: _is_whole(columns, i))
    elif not _life_table(columns) and columns.find_likely("count", lambda i: _is_whole(columns, i)):
        _query_row_numbers(columns)


def _life_table(columns: Columns) -> bool:
    """Take the numbers that failed at each time, and that were withdrawn still working."""
    at = columns.at
    if "time" not in at or not columns.is_open("censored_count", *FLAGS):
        return False
    found = {}
    for role, units in (("count", FAILURES), ("censored_count", WITHDRAWN)):
        for i in [at[role]] if role in at else columns.unused():
            if matches(f"({NUMBER_OF} )?{units}", columns.title(i)) and _is_whole(columns, i):
                found[role] = i
    if len(found) == 2:
        at |= found
    return len(found) == 2


def _query_row_numbers(columns: Columns) -> None:
    """Ask whether an N that runs 1, 2, 3 counts anything, unless it stands beside SurPyval's x."""
    column = columns.at["count"]
    if not matches("n|units", columns.title(column)) or not columns.table.is_serial(column):
        return
    if any(matches("x|xl", title) for title in columns.table.header):
        return
    title = columns.title(columns.at.pop("count"))
    problem = f"column {title!r} may be the 'count' of units, or may only number the rows"
    counts = columns.call.choice("If it counts units", columns={"count": title})
    numbers = columns.call.choice("If it numbers the rows", columns={"count": None})
    if matches("n", columns.title(column)):
        raise columns.refusal(problem, counts, numbers)
    columns.doubts.append(f"{problem}, so it was not used.{counts}{numbers}")


def _is_whole(columns: Columns, column: int) -> bool:
    return columns.table.mostly(column, lambda text: cells.rough(text) % 1 == 0)
