"""Finding the column that tells failed units from those still working."""

from neutrolab.files import cells
from neutrolab.files.columns import Columns, matches
from neutrolab.files.records import codes
from neutrolab.files.records.codes import Kind
from neutrolab.files.records.roles import FLAGS, ROLES
from neutrolab.files.records.times import has_open_end

_SURELY = r"delta|cens(or|oring)?( code)?|.*stat(us)?|dead|death"


def find_status(columns: Columns) -> None:
    """Give out one of the roles failed, censored and status, unless the user has, or ask."""
    at = columns.at
    if columns.is_open(*FLAGS):
        if "upper" in at and has_open_end(columns, at["upper"]):
            # The ends say it all, and a flag beside them may only tell exact times from the rest.
            _find_words(columns)
        else:
            known = _find_plain(columns) or _find_words(columns)
            if not known and "time" in at and not _find_flags(columns):
                _query(columns)
    if len(found := [role for role in FLAGS if role in at]) > 1:
        choices = (
            columns.call.choice(
                f"To use {columns.title(at[role])!r}", columns={role: columns.reference(at[role])}
            )
            for role in found
        )
        raise columns.refusal(f"the columns for {' and '.join(found)} overlap; use one", *choices)


def _find_plain(columns: Columns) -> bool:
    columns.find_certain("censored", "failed")
    if columns.is_open(*FLAGS):
        columns.find_certain("status")
    return not columns.is_open(*FLAGS)


def _find_words(columns: Columns) -> bool:
    """Take the usual words under a heading that suits a status, or plain ones under any."""

    def worded(column: int) -> bool:
        kinds = set(map(codes.word, columns.whole.filled(column)[:30]))
        usual = None not in kinds and kinds != {Kind.SURVIVED}
        return usual or codes.is_surpyval(columns, column)

    def plainly_worded(column: int) -> bool:
        kinds = {codes.word(text, in_context=False) for text in columns.whole.filled(column)[:30]}
        return None not in kinds and kinds >= {Kind.FAILED, Kind.SURVIVED}

    if columns.find_likely("status", worded):
        return True
    if len(found := list(filter(plainly_worded, columns.unused()))) == 1:
        columns.at["status"] = found[0]
    return len(found) == 1


def _find_flags(columns: Columns) -> bool:
    def fits(column: int) -> bool:
        return columns.table.holds(column, codes.is_flag) and len(columns.whole.filled(column)) > 1

    return columns.find_likely("failed", fits)


def _query(columns: Columns) -> None:
    """Before taking every unit as failed, ask about any column that may say otherwise."""
    table = columns.table

    def coded(column: int) -> bool:
        values = columns.whole.distinct(column)
        return len(values) > 1 and all(cells.key(text) in range(-1, 4) for text in values)

    def telling(column: int) -> bool:
        values = columns.whole.distinct(column)
        if all(codes.is_flag(x) or x in ("", *"xX*+") for x in values):
            return True
        words = [codes.word(x, in_context=False) for x in values[:30] if len(x) > 1]
        return Kind.SURVIVED in words

    headed = columns.likely("status", coded) or columns.likely("failed", coded)
    candidates = [*headed, *(i for i in columns.unused() if i not in headed and telling(i))]
    candidates.sort(key=lambda i: len(columns.whole.distinct(i)) == 1)
    if columns.call.options["failure"] is not None:
        found = headed or candidates or columns.likely("status", lambda i: True)
        if len(found) != 1:
            raise columns.which("status", found, "failure= needs one column of statuses")
        columns.at["status"] = found[0]
    elif candidates:
        problem, choices = codes.question(columns, candidates)
        marked = any(x.endswith("+") for x in table.distinct(columns.at["time"]))
        # Codes such as 1 and 2 under "condition" may well be groups, and only raise a doubt.
        pressing = [i for i in candidates if telling(i) or matches(_SURELY, columns.title(i))]
        varied = any(len(columns.whole.distinct(i)) > 1 for i in pressing)
        if varied and not marked and not columns.named:
            raise columns.refusal(problem, *choices)
        columns.doubts.append(f"{problem}, so none was used.{''.join(choices)}")
    for i, title in enumerate(table.header):
        patterns = (*ROLES["status"].likely, *ROLES["failed"].likely)
        if not table.filled(i) and not columns.named and matches("|".join(patterns), title):
            confirm = columns.call.choice("To confirm that", columns={"status": None})
            columns.doubts.append(f"column {title!r} is empty, so every unit failed.{confirm}")
