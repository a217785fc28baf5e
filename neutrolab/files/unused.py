"""Querying the columns that a reading has left unused, if they could change the answer."""

from collections.abc import Callable, Mapping

from neutrolab.errors import listed
from neutrolab.files import cells
from neutrolab.files.columns import LABEL, MAX_CHOICES, Columns, matches
from neutrolab.files.reading import as_typed


def is_label(columns: Columns, column: int) -> bool:
    """Whether a column only tells the rows apart."""
    table, title = columns.table, columns.title(column)
    if len(table.distinct(column)) < len(table.rows):
        return False
    if matches(LABEL, title):
        return True
    if any(role.fits(title) for name, role in columns.roles.items() if name != "name"):
        return False
    if not columns.is_numeric(column):
        return True
    # Other numbers are labels only in the first place, as a row's number or a saved index.
    first = not any(map(table.filled, range(column))) and len(table.header) > 1
    unheaded = title == "column 1" and columns.headed
    return first and (unheaded or (table.is_serial(column) and len(table.rows) > 2))


def changes_a_number(columns: Columns, column: int) -> bool:
    """Whether a column could hold groups, counts, ages, units or anything else that matters."""
    values = columns.table.distinct(column)
    if "installed" in columns.at and columns.table.mostly(column, cells.is_date):
        return True
    if is_label(columns, column):
        return False
    if len(values) > 1:
        return True
    # The same in every row: four of each unit, or a burn-in of 100 hours, would still matter.
    return columns.is_numeric(column) and cells.rough(values[0]) not in (0, 1)


def changes_a_structure(columns: Columns, column: int) -> bool:
    """Whether a column could hold directions, states or multiples, rather than measurements."""
    if is_label(columns, column):
        return False
    if not columns.is_numeric(column):
        return True
    numbers = {cells.rough(text) for text in columns.table.distinct(column)[:5]}
    return len(numbers) < 5 and numbers not in ({0}, {1}) and all(x % 1 == 0 for x in numbers)


def query_unused(
    columns: Columns,
    matters: Callable[[Columns, int], bool],
    advice: str,
    is_group: Callable[[Columns, int], bool] | None = None,
    absent: Mapping[str, None] | None = None,
) -> None:
    """Doubt the reading if an unused column matters, unless the user has named the columns.

    The doubt shows `where=` on a column of few values that passes `is_group`, and the call that
    confirms the reading, in which the `absent` roles are ruled out.
    """
    table, choice = columns.table, columns.call.choice
    unused = [] if columns.named else columns.unused()
    found = [i for i in unused if i not in columns.selecting and matters(columns, i)]
    if not found:
        return
    shown = ", ".join(f"{columns.title(i)!r} ({listed(table.distinct(i), 3)})" for i in found[:8])
    more = f" and {len(found) - 8} more" if len(found) > 8 else ""
    text = f"these columns were not used, though they could change the answer: {shown}{more}. "
    text += advice
    for i in found:
        few = 1 < len(table.distinct(i)) <= min(MAX_CHOICES, len(table.rows) - 1)
        if few and is_group and is_group(columns, i):
            group = {columns.title(i): as_typed(table.filled(i)[0])}
            text += choice("To read one group of rows", where=group)
            break
    confirmed = {**columns.chosen(), **(absent or {})}
    columns.doubts.append(text + choice("To confirm or change this reading", columns=confirmed))
