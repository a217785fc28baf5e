"""Finding the columns that hold the times, in each of the layouts that people use."""

import math

from neutrolab.errors import listed
from neutrolab.files import cells
from neutrolab.files.columns import LABEL, Columns, matches
from neutrolab.files.records import roles
from neutrolab.files.records.roles import ROLES
from neutrolab.files.unused import is_label

_LABELS = rf"{LABEL}|column 1"


def is_side_by_side(columns: Columns) -> bool:
    """Whether `failed` and `censored` hold times, since no other column does."""
    return not columns.at.keys() & {"time", "lower", "upper"}


def has_open_end(columns: Columns, upper: int) -> bool:
    """Whether a column of upper ends has a blank or infinite one."""
    return any(cells.is_gap(x) or cells.rough(x) == math.inf for x in columns.table.distinct(upper))


def holds_earlier_ages(columns: Columns, column: int, end: int) -> bool:
    """Whether a column holds ages from 0 up to those of the column `end`."""
    ages = columns.table.rough(column)
    outside = (ages < 0) | (ages > columns.table.rough(end))
    return columns.is_numeric(column) and not outside.any()


def find_times(columns: Columns) -> None:
    """Give out the roles that hold times, where the user has not, or ask."""
    at = columns.at
    layouts = (_as_named, _plain, _two_ends, _one_time, _dates, _side_by_side, _only_numbers)
    if not any(layout(columns) for layout in layouts):
        raise columns.which("time", _numeric(columns), "no column was recognised as the time")
    if at.keys() >= {"time", "upper"}:
        time, upper = columns.title(at["time"]), columns.title(at["upper"])
        raise columns.refusal(
            f"the columns {time!r} and {upper!r} overlap, since each ends a life",
            columns.call.choice("To use the time", columns={"time": time, "upper": None}),
            columns.call.choice("To use the two ends", columns={"time": None, "upper": upper}),
        )
    if "upper" in at and "lower" not in at:
        raise columns.which("lower", _numeric(columns), "the upper ends have no lower ends")
    if "time" not in at:
        return
    if _holds_dates(columns, at["time"]):
        if not _find_installed(columns):
            raise columns.which("installed", _dated(columns), "the times are dates, with no start")
    elif "time" in columns.named or not _survivors_beside(columns):
        _find_inspections(columns)


def _find_inspections(columns: Columns) -> None:
    def fits(column: int) -> bool:
        inspected = matches(roles.INSPECTED, columns.title(column))
        return inspected and holds_earlier_ages(columns, column, columns.at["time"])

    columns.find_likely("lower", fits)


def _as_named(columns: Columns) -> bool:
    at = columns.at
    if "time" in at or at.keys() >= {"lower", "upper"}:
        return True
    if "failed" not in at or "lower" in at or columns.call.options["failure"] is not None:
        return False
    if _holds_dates(columns, at["failed"]):
        return _dates(columns)
    return _holds_times(columns, at["failed"])


def _plain(columns: Columns) -> bool:
    columns.find_certain("time", "lower", "upper")
    return bool(columns.at.keys() & {"time", "upper"})


def _two_ends(columns: Columns) -> bool:
    """Take a pair such as left and right."""
    at = columns.at
    lowers = [at["lower"]] if "lower" in at else columns.likely("lower", columns.is_numeric)
    uppers = columns.likely("upper", columns.is_numeric)
    if len(lowers) != 1 or len(uppers) != 1 or lowers == uppers:
        return False
    # Start and end may as well be the ages between which a unit was watched, unless one is open.
    starts = "lower" not in at and matches(roles.STARTS, columns.title(lowers[0]))
    if starts and not has_open_end(columns, uppers[0]):
        return False
    at |= {"lower": lowers[0], "upper": uppers[0]}
    return True


def _one_time(columns: Columns) -> bool:
    others = "|".join(
        [*ROLES["entry"].likely, roles.SURVIVOR_TIMES, roles.INSPECTED, ROLES["count"].certain]
    )
    found = columns.likely(
        "time", lambda i: columns.is_numeric(i) and not matches(others, columns.title(i))
    )
    if len(found) == 1 and matches(roles.VAGUE, columns.title(found[0])):
        # An age is as often a fact about the unit, beside a time under a heading of its own.
        others += "|" + "|".join(ROLES["count"].likely)
        rivals = [i for i in _numeric(columns) if not matches(others, columns.title(i))]
        found += [i for i in rivals if i != found[0]]
    if found and columns.likely("installed", lambda i: _holds_dates(columns, i)):
        # Beside the dates of a life, a number of hours may be its downtime or its warranty.
        dated = [i for i in _dated(columns) if not ROLES["installed"].fits(columns.title(i))]
        found += [] if matches(ROLES["time"].likely[0], columns.title(found[0])) else dated
    if len(found) > 1:
        titles = listed(map(columns.title, found))
        raise columns.which("time", found, f"each of {titles} could be the time")
    if found:
        columns.at["time"] = found[0]
    return bool(found)


def _survivors_beside(columns: Columns) -> bool:
    """Take "time to suspension" beside "time to failure" as a list of further units."""

    def fits(column: int) -> bool:
        titled = matches(rf"(.* )?{roles.LIFE}( .*)?", columns.title(column))
        return titled and _holds_times(columns, column)

    if not matches(r".*fail.*|ttf", columns.title(columns.at["time"])):
        return False
    if found := columns.find_likely("censored", fits):
        columns.at["failed"] = columns.at.pop("time")
    return found


def _dates(columns: Columns) -> bool:
    """Take a date of installation, with one of the end, or with those of failure and last sight."""
    if not _find_installed(columns):
        return False
    dated = _dated(columns)
    if "failed" in columns.at and _holds_dates(columns, columns.at["failed"]):
        columns.find_likely("censored", dated.__contains__)
    elif len(dated) == 1:
        columns.at["time"] = dated[0]
    elif columns.find_likely("failed", dated.__contains__):
        columns.find_likely("censored", dated.__contains__)
    else:
        raise columns.which("time", dated, "no column was recognised as the date when a life ended")
    return True


def _find_installed(columns: Columns) -> bool:
    columns.find_likely("installed", lambda i: _holds_dates(columns, i))
    return "installed" in columns.at


def _side_by_side(columns: Columns) -> bool:
    """Take a column of failure times, with perhaps one of survivors' times beside it."""
    found = {}
    for role, pattern in (("failed", roles.FAILURE_TIMES), ("censored", roles.SURVIVOR_TIMES)):
        for i in columns.unused():
            if columns.is_open(role) and matches(pattern, columns.title(i)):
                found[role] = i
    if "failed" not in found or not all(_holds_times(columns, i) for i in found.values()):
        return False
    # Beside other numbers, such as a period, "failures" may as well count the units.
    counts = "|".join(
        [ROLES["count"].certain, *ROLES["count"].likely, *ROLES["censored_count"].likely]
    )
    for i in columns.unused():
        title = columns.title(i)
        rival = columns.is_numeric(i) or matches(roles.PERIODS, title)
        if rival and i not in found.values() and not matches(f"{counts}|{_LABELS}", title):
            return False
    columns.at |= found
    return True


def _only_numbers(columns: Columns) -> bool:
    """Take the one column that could hold times, whatever its heading."""
    numeric = _numeric(columns)
    if len(numeric) != 1 or not columns.is_open("time"):
        return False
    title, rest = columns.title(numeric[0]), [i for i in columns.unused() if i != numeric[0]]
    if any(ROLES[role].fits(title) for role in ("count", "failed", "censored")):
        return False
    columns.at["time"] = numeric[0]
    confirm = columns.call.choice("To confirm or change that", columns=columns.chosen())
    rivals = [i for i in rest if columns.is_numeric(i) or matches(roles.PERIODS, columns.title(i))]
    if not all(matches(_LABELS, columns.title(i)) for i in rivals):
        columns.doubts.append(f"{title!r} was taken as the time.{confirm}")
    elif len(columns.table.header) == 1 and columns.whole.rows[0][0] > 2 and title != "column 1":
        columns.doubts.append(f"{title!r} was taken as the heading, and not as a value.{confirm}")
    return True


def _numeric(columns: Columns) -> list[int]:
    """Return the unused columns that could hold times."""
    unused = columns.unused()
    if len(unused) == 1 and not columns.at:
        return unused if columns.is_numeric(unused[0]) else []
    unused = [i for i in unused if not matches(ROLES["count"].certain, columns.title(i))]
    return [i for i in unused if _holds_times(columns, i) and not is_label(columns, i)]


def _dated(columns: Columns) -> list[int]:
    return [i for i in columns.unused() if _holds_dates(columns, i)]


def _holds_times(columns: Columns, column: int) -> bool:
    codes = columns.table.holds(column, lambda text: cells.key(text) in range(-1, 3))
    return columns.is_numeric(column) and not codes


def _holds_dates(columns: Columns, column: int) -> bool:
    return columns.table.mostly(column, cells.is_date)
