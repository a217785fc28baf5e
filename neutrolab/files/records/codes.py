"""What the codes of a status column say of each unit."""

import re
from enum import IntEnum
from itertools import islice
from typing import Any

import numpy as np

from neutrolab.errors import InputError, listed
from neutrolab.files import cells
from neutrolab.files.columns import Columns, matches, several
from neutrolab.files.reading import Blank, as_typed
from neutrolab.files.records.roles import FLAGS
from neutrolab.files.table import heading
from neutrolab.numbers.arrays import Array


class Kind(IntEnum):
    """What became of a unit."""

    FAILED = 0
    SURVIVED = 1
    FAILED_BEFORE = 2
    FAILED_BETWEEN = 3


#: Words that say this under any heading.
_PLAIN = {
    Kind.FAILED: r"f|fail(ed|ure|ures|s)?|broken?|dead|died|death|deceased",
    Kind.SURVIVED: (
        r"s|c|(right )?cens(or|ored)?|susp(end|ended|ension)?|surviv(ed|or|ing|es)|removed|alive"
        r"|(still )?(running|working|operating|in (service|use|operation))|run ?out"
        r"|un ?fail(ed)?|(no|not|non) fail(ed|ure)?|did not fail"
    ),
    Kind.FAILED_BEFORE: r"left censored",
    Kind.FAILED_BETWEEN: r"interval censored",
}
#: Words that say it only in a column known to be the status: elsewhere "left" may be a side.
_IN_CONTEXT = {
    Kind.FAILED: r"exact|event|observed|uncensored|not censored",
    Kind.SURVIVED: r"r|rc|uf|nf|right|ok|good|intact|operational|functioning|no event",
    Kind.FAILED_BEFORE: r"l|lc|left",
    Kind.FAILED_BETWEEN: r"i|ic|interval",
}
_SURPYVAL: dict[object, Kind] = {
    0: Kind.FAILED,
    1: Kind.SURVIVED,
    -1: Kind.FAILED_BEFORE,
    2: Kind.FAILED_BETWEEN,
}
_DESCRIPTIONS = ["failed", "still working", "failed before its time", "failed between its times"]


def word(text: str, *, in_context: bool = True) -> Kind | None:
    """Return what a word such as "Failed" or "in service" says, if it is a usual one."""
    words = cells.words(text)
    for meanings in (_PLAIN, _IN_CONTEXT) if in_context else (_PLAIN,):
        for kind, pattern in meanings.items():
            if re.fullmatch(pattern, words):
                return kind
    return None


def is_flag(text: str) -> bool:
    """Whether a cell is a yes or a no."""
    return cells.is_flag(text) or cells.key(text) in (0, 1)


def read_status(columns: Columns, role: str, failure: Any) -> Array:
    """Return each row's Kind, from the values named as `failure` or else from the codes."""
    table, column = columns.table, columns.at[role]
    codes = table.distinct(column)
    if failure is not None:
        meaning = _as_told(columns, column, several(failure))
    elif (known := _by_convention(columns, role)) is not None:
        meaning = known
    else:
        problem, choices = question(columns, [column])
        raise columns.refusal(problem, *choices)

    def kind(text: str) -> Kind:
        if text not in meaning:
            raise InputError(f"{text!r:.40} gives no status" if text else "the cell is empty")
        return meaning[text]

    kinds = np.array(table.read(column, kind))
    said = (
        f"{listed(found)} {description}"
        for i, description in enumerate(_DESCRIPTIONS)
        if (found := [code for code in codes if meaning[code] == i])
    )
    columns.notes.append(f"Under {columns.title(column)!r}: {'; '.join(said)}.")
    return kinds


def _by_convention(columns: Columns, role: str) -> dict[str, Kind] | None:
    """Return the meaning of each code, if the heading or the words leave no question."""
    table, column = columns.table, columns.at[role]
    codes, title = table.filled(column), columns.title(column)
    if is_surpyval(columns, column) and all(cells.key(x) in _SURPYVAL for x in codes):
        return {x: _SURPYVAL[cells.key(x)] for x in codes}
    if role != "status" and table.holds(column, is_flag) and {x.lower() for x in codes} != {"f"}:
        if role not in columns.named and _says_otherwise(table.remark(column), role):
            return None
        if role not in columns.named and heading(title) == "censor":
            _doubt_censor(columns, column)
        yes = Kind.FAILED if role == "failed" else Kind.SURVIVED
        return {x: yes if _is_yes(x) else Kind(1 - yes) for x in codes}
    words = {x: kind for x in codes if (kind := word(x)) is not None}
    return words if len(words) == len(codes) and not _has_stray_left(codes) else None


def _says_otherwise(remark: str, role: str) -> bool:
    """Whether the brackets of a flag's heading give a coding, and not plainly the usual one."""
    coding = "=" in remark or (
        re.search(r"\b[01]\b", remark) and re.search("fail|cens|susp|surv|dead|alive|run", remark)
    )
    usual = re.search(rf"1\W*(if |for |is |means )?(yes|true|{role[:4]})", remark)
    return "left" in remark or bool(coding and not usual)


def _has_stray_left(codes: list[str]) -> bool:
    """Whether "left" may mean "went away", since no other code is a term of censoring."""
    words = set(map(cells.words, codes))
    terms = {"right", "interval", "exact", "censored", "right censored", "r", "i", "rc", "ic"}
    return bool(words & {"left", "l"}) and not words & terms


def _is_usual(text: str) -> bool:
    return is_flag(text) or word(text) is not None


def _is_yes(text: str) -> bool:
    return cells.flag(text) if cells.is_flag(text) else cells.key(text) == 1


def is_surpyval(columns: Columns, column: int) -> bool:
    """Whether a column is the c of SurPyval's x, c, n."""
    times = [columns.title(columns.at[role]) for role in ("time", "lower") if role in columns.at]
    return matches("c", columns.title(column)) and any(matches("x|xl", x) for x in times)


def _doubt_censor(columns: Columns, column: int) -> None:
    # As a plain status, the column gets no coding in any call that is suggested from here on.
    columns.at["status"] = columns.at.pop("censored")
    codes = columns.whole.filled(column)
    choices = (
        columns.call.choice(f"If {code!r} means a failure", failure=as_typed(code))
        for code in sorted(codes, key=_is_yes, reverse=True)[:2]
    )
    columns.doubts.append(
        f"{columns.title(column)!r} is coded both ways in real files; a yes or 1 was read as "
        f"censored, not as a failure.{''.join(choices)}"
    )


def _as_told(columns: Columns, column: int, failures: list[Any]) -> dict[str, Kind]:
    whole, title = columns.whole, columns.title(column)
    keys = set(map(cells.key, failures))
    # A spreadsheet's error is no code, and neither is a word among codes that are numbers.
    codes = [x for x in whole.filled(column) if not x.startswith(("#", "="))]
    if any(map(cells.is_numeric, codes)) and all(map(cells.is_numeric, map(str, failures))):
        codes = [x for x in codes if not x.isalpha() or _is_usual(x)]
    # A blank is a code where no other marks a survivor, as beside a tick or a mode of failure.
    blanks = [x for x in whole.distinct(column) if x.lower() in ("", "*", "-", "none")]
    if all(cells.key(x) in keys for x in codes) or "" in keys:
        codes += blanks
    present = set(map(cells.key, codes))
    if absent := [value for value in failures if cells.key(value) not in present]:
        problem = f"failure= names {absent[0]!r}, but {title!r} holds only {listed(codes)}"
        if not keys & present:
            raise columns.refusal(problem, *_codings(columns, column, {}))
        columns.doubts.append(problem)
    surpyval, in_context = is_surpyval(columns, column), not _has_stray_left(codes)
    meaning: dict[str, Kind] = {}
    for code in codes:
        usual = _SURPYVAL.get(cells.key(code)) if surpyval else word(code, in_context=in_context)
        if cells.key(code) in keys:
            meaning[code] = Kind.FAILED if usual is None or usual is Kind.SURVIVED else usual
        else:
            meaning[code] = Kind.SURVIVED
            if usual not in (None, Kind.SURVIVED):
                columns.doubts.append(f"{code!r} is not in failure=, so it was read as a survivor")
    return meaning


def question(columns: Columns, candidates: list[int]) -> tuple[str, list[str]]:
    """Return the question of which codes mean a failure, and a call for each answer."""
    column = candidates[0]
    title, codes = columns.title(column), listed(columns.table.distinct(column))
    if column in columns.at.values():
        problem = f"column {title!r} holds {codes}, which could mean either failed or still working"
        odd = (row for row, text in columns.table.numbered(column) if not _is_usual(text))
        problem += "".join(f"; see row {row}" for row in islice(odd, 1))
        choices = _codings(columns, column, {})
    else:
        titles = listed(map(columns.title, candidates))
        which = f"column {titles} ({codes})" if len(candidates) == 1 else f"one of {titles}"
        problem = f"it is unclear whether {which} tells failed units from those still working"
        choices = _codings(columns, column, {"status": columns.title(column)})
    none = {role: None for role in FLAGS if role in columns.named or role == "status"}
    return problem, [*choices, columns.call.choice("If every unit failed", columns=none)]


def _codings(columns: Columns, column: int, named: dict[str, Any]) -> list[str]:
    """Return one call for each code that may mean a failure."""
    title, codes = columns.title(column), sorted(columns.whole.distinct(column))
    changes = {"columns": named} if named else {}
    if len(codes) != 2:
        condition = f"With the value or values of {title!r} that mean a failure"
        return [columns.call.choice(condition, **changes, failure=[Blank()])]
    return [
        columns.call.choice(
            f"If {x!r} under {title!r} is a failure", **changes, failure=as_typed(x)
        )
        for x in codes
    ]
