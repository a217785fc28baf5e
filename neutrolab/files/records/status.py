"""Finding the column that tells failed units from those still working."""

from neutrolab.errors import listed
from neutrolab.files import cells
from neutrolab.files.columns import Columns, matches
from neutrolab.files.reading import Blank
from neutrolab.files.records import codes
from neutrolab.files.records.codes import Kind
from neutrolab.files.records.roles import FLAGS, LAST_SEEN, ROLES, SURVIVOR_TIMES
from neutrolab.files.records.times import has_open_end

_SURELY = r"delta|cens(or|oring)?( code)?|.*stat(us)?|dead|death"


def find_status(columns: Columns) -> None:
    """Give out one of the roles failed, censored and status, unless the user has, or ask."""
    at = columns.at
    if columns.is_open("status") and not at.keys() & set(FLAGS):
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
                f"To use {columns.title(at[role])!r}", columns={role: columns.title(at[role])}
            )
            for role in found
        )
        raise columns.refusal(f"the columns for {' and '.join(found)} overlap; use one", *choices)


def _find_plain(columns: Columns) -> bool:
    columns.find_certain("censored", "failed")
    if not columns.at.keys() & set(FLAGS):
        columns.find_certain("status")
    return bool(columns.at.keys() & set(FLAGS))


def _find_words(columns: Columns) -> bool:
    """Take the usual words under a heading that suits a status, or plain ones under any."""

    def worded(column: int) -> bool:
        texts = columns.whole.filled(column)[:30]
        kinds = set(map(codes.word, texts))
        sides = {cells.words(text)[:1] for text in texts} <= {"l", "r"}
        usual = None not in kinds and kinds != {Kind.SURVIVED} and not sides
        return usual or codes.is_surpyval(columns, column)

    def plainly_worded(column: int) -> bool:
        kinds = {codes.word(text, in_context=False) for text in columns.whole.filled(column)[:30]}
        return None not in kinds and kinds >= {Kind.FAILED, Kind.SURVIVED}

    if columns.find_likely("status", worded):
        return True
    if len(found := list(filter(plainly_worded, columns.unused()))) == 1:
        columns.at["status"] = found[0]
        title, lettered = (
            columns.title(found[0]),
            columns.table.holds(found[0], lambda x: len(x) == 1),
        )
        if lettered and not title.startswith("column "):
            confirm = columns.call.choice("To confirm or change that", columns={"status": title})
            columns.doubts.append(f"the letters under {title!r} were taken as the status.{confirm}")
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
    elif reason := _reason_to_doubt(columns):
        columns.doubts.append(
            f"every unit was read as failed, though {reason}."
            + columns.call.choice("To name the status", columns={"status": Blank()})
            + columns.call.choice("To confirm that all failed", columns={"status": None})
        )


def _reason_to_doubt(columns: Columns) -> str:
    """Return a lesser sign that not every unit failed, if there is one."""
    whole, time = columns.whole, columns.title(columns.at["time"])
    if "installed" in columns.at and matches(f"{SURVIVOR_TIMES}|{LAST_SEEN}", time):
        return f"their dates stand under {time!r}"
    # Choosing rows, or an unusual time, silences the query on unused columns, but not on this.
    hushed = columns.selecting or (columns.named and not matches(ROLES["time"].certain, time))
    for i, title in enumerate(whole.header):
        if i in columns.at.values() or i in columns.selecting:
            continue
        kinds = set(map(codes.word, whole.filled(i)[:30]))
        headed = ROLES["status"].fits(title) or ROLES["failed"].fits(title)
        if headed and kinds <= {Kind.SURVIVED}:
            return f"{title!r} holds {listed(whole.filled(i)) or 'nothing'}"
        few = 1 < len(whole.distinct(i)) <= min(4, len(whole.rows) - 1)
        if few and (hushed or (columns.named and (headed or Kind.FAILED in kinds))):
            return f"{title!r} holds {listed(whole.distinct(i))}"
    return ""
