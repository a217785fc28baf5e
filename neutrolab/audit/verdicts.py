"""How the verdict on a printed cell is reached. It is always computed, never typed."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, overload

from neutrolab.audit.cells import Cell, read_cell
from neutrolab.audit.digits import Printed, is_number
from neutrolab.audit.entries import VERDICTS, Names
from neutrolab.audit.recomputed import (
    Carried,
    Mismatch,
    Readings,
    Simulated,
    Unknown,
    point,
    readings,
    spread,
)
from neutrolab.audit.sizes import miss
from neutrolab.errors import InputError
from neutrolab.numbers.printing import shown

if TYPE_CHECKING:
    import pandas as pd

SlipValues = Mapping[Any, Any]
_Table = TypeVar("_Table", bound="pd.Series | pd.DataFrame")


class Judgement(NamedTuple):
    """A verdict, the rule behind it, and the recomputed value of each number in the cell."""

    verdict: str
    note: str
    values: list[float]
    #: The name of the slip that explains the cell, if one does.
    slip: Names = ()


def parsed(text: str) -> Cell:
    """Return a printed cell, or refuse it."""
    if not isinstance(text, str):
        raise InputError(f"give the printed number {text!r} as text, so that 0.500 keeps its zeros")
    if (cell := read_cell(text)) is None:
        raise Mismatch(
            f"{text!r:.40} is not a printed number such as '0.500', '92.7%', '[0.2, 0.6]', "
            "'<0.001' or '0.52 ± 0.03'"
        )
    return cell


def judge(cell: Cell, recomputed: Any, slips: SlipValues) -> Judgement:
    """Return the verdict on a printed cell."""
    found = _under_any_reading(cell, recomputed)
    if found.verdict == "differs":
        for name, value in slips.items():
            if rule := gives(cell, value):
                return Judgement("explained", f"{slip_name(name)}, then {rule}", found.values, name)
    return found


def gives(cell: Cell, value: Any) -> str | None:
    """Name the rule by which a value gives every printed digit of a cell, if any does."""
    for own in readings(value).values():
        rules = [
            _rule(cell.form, Printed(text), part)
            for text, part in zip(cell.numbers, spread(own, cell), strict=True)
            if not isinstance(part, Unknown)
        ]
        if rules and all(rules):
            return max(filter(None, rules), key=len)
    return None


def near_miss(cell: Cell, candidates: SlipValues) -> str:
    """Say so if a number of five digits or more is all but one of these named values."""
    if cell.form != "number" or len((printed := Printed(cell.numbers[0])).digits) < 5:
        return ""
    for name, value in candidates.items():
        number = point(next(iter(readings(value).values())))
        source = f"{write(number, cell.numbers[0])} ({slip_name(name) or 'the recomputed value'})"
        if printed.one_keystroke_from(number):
            return f"one keystroke from {source}"
        if name and abs(number - printed.value) < 9.5 * printed.unit:
            return f"only the last digit differs from {source}"
    return ""


def slip_name(name: Names) -> str:
    """Return the name of a slip, or of several that were made together."""
    return ", and ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _under_any_reading(cell: Cell, recomputed: Any) -> Judgement:
    if not isinstance(recomputed, Readings):
        return _compare(cell, recomputed)
    every = readings(recomputed)
    # A reading that gives no value here is passed over, unless none gives one.
    valued = {name: x for name, x in every.items() if not _is_void(x)} or every
    found = {name: _compare(cell, value) for name, value in valued.items()}
    for verdict in ("reproduced", "consistent", "unchecked"):
        if names := [name for name in found if found[name].verdict == verdict]:
            first = found[names[0]]
            others = f"; also with {' or '.join(names[1:])}" if names[1:] else ""
            return first._replace(note=f"{first.note}, with {names[0]}{others}")
    nearest = min(found, key=lambda name: miss(cell, found[name].values).share)
    note = f"no reading gives it, of {len(found)} tried; the nearest is {nearest}"
    return found[nearest]._replace(note=joined(note, found[nearest].note))


def _is_void(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _compare(cell: Cell, value: Any) -> Judgement:
    """Judge a cell under one reading. It is as good as the worst of its numbers."""
    parts = spread(value, cell)
    found = [
        _compare_number(cell.form, Printed(text), part)
        for text, part in zip(cell.numbers, parts, strict=True)
    ]
    verdicts = [verdict for verdict, _ in found]
    worst = max(set(verdicts) - {"unchecked"}, key=VERDICTS.index, default="unchecked")
    notes = [note for verdict, note in found if verdict in (worst, "unchecked")]
    if worst == "differs" and len(found) > 1:
        wrong = [x for x, verdict in zip(cell.numbers, verdicts, strict=True) if verdict == worst]
        notes.insert(0, f"at {' and '.join(wrong)}")
    return Judgement(worst, joined(*dict.fromkeys(notes)), [point(part) for part in parts])


def _compare_number(form: str, printed: Printed, value: Any) -> tuple[str, str]:
    if isinstance(value, Unknown):
        return "unchecked", value.missing
    if math.isnan(point(value)):
        raise Mismatch("the recomputed value is NaN; pass Unknown('what is missing')")
    if not isinstance(value, Simulated):
        rule = _rule(form, printed, value)
        return ("reproduced", f"by {rule}") if rule else ("differs", "")
    over = value.exact - printed.value
    gap = {"below": over, "above": -over}.get(form, abs(over) - printed.unit / 2)
    verdict, notes = "differs", []
    for name, error in value._errors.items():
        near = gap <= value.within * error
        note = f"{'within' if near else 'beyond'} {value.within:g} standard errors of {error:.2g}"
        notes.append(f"{note} at {name}" if name else note)
        if near:
            verdict = "consistent"
    return verdict, ", ".join(notes)


def _rule(form: str, printed: Printed, value: Any) -> str | None:
    def between(lower: float, upper: float) -> str | None:
        if form == "below":
            return "being below the bound" if lower <= printed.value else None
        if form == "above":
            return "being above the bound" if upper >= printed.value else None
        return printed.rule(lower, upper)

    rule = between(point(value), point(value))
    if not rule and isinstance(value, Carried) and (rule := between(*value.reach)):
        return f"{rule}, allowing for the rounding of printed inputs"
    return rule


@overload
def values(printed: str) -> float: ...
@overload
def values(printed: _Table) -> _Table: ...
def values(printed: "str | pd.Series | pd.DataFrame") -> "float | pd.Series | pd.DataFrame":
    """Return a printed number, column or table as floats.

    Parameters
    ----------
    printed : str, Series or DataFrame
        Text, as `read_printed` gives it.

    Returns
    -------
    float, Series or DataFrame
        In the same shape, with NaN for each cell that is no number.

    Raises
    ------
    InputError
        If a single text is no number.

    Examples
    --------
    >>> values("92.70%")
    0.927
    """
    if isinstance(printed, str):
        return Printed(printed).value
    if not hasattr(printed, "map"):
        raise InputError(f"give a printed number as text, a column or a table, not {printed!r:.60}")
    return printed.map(lambda x: Printed(x).value if is_number(x) else math.nan).astype(float)


def write(value: Any, printed: str, *beside: float) -> str:
    """Return a value as text, with two more digits than were printed and at least six.

    It takes more where that tells it from 1, or from a value that is shown `beside` it. Past
    15 digits a difference is floating point's own.
    """
    if math.isnan(number := point(value)):
        return ""
    whole, sign = (100, "%") if "%" in printed else (1, "")
    ours, *others = (float(f"{whole * x + 0:.15g}") for x in (number, 1, *beside))
    digits = min(max(6, len(Printed(printed).digits) + 2), 15)
    texts = (shown(ours, x, least=digits)[0] for x in others if not math.isnan(x))
    return max(texts, key=len) + sign


def alike(first: float, second: float, printed: str) -> bool:
    """Whether two values agree to nine digits, and to two more than were printed."""
    close = math.isclose(first, second, rel_tol=1e-14, abs_tol=Printed(printed).unit / 100)
    return close and math.isclose(first, second, rel_tol=1e-9)


def write_cell(cell: Cell, numbers: list[float], *beside: list[float]) -> str:
    """Return one value for each number of a cell as text, laid out as the cell is."""
    texts = [
        write(number, printed, *others)
        for number, printed, *others in zip(numbers, cell.numbers, *beside, strict=True)
    ]
    if len(texts) == 1 or not any(texts):
        return texts[0]
    if cell.form == "plus-minus":
        return " ± ".join(filter(None, texts))
    rest = iter(texts)
    inner = "; ".join(", ".join(next(rest) or "?" for _ in range(n)) for n in cell.groups)
    return f"[{inner}]" if cell.form == "interval" else f"({inner})"


def joined(*notes: str) -> str:
    """Join the notes that say anything."""
    return "; ".join(str(note) for note in notes if note)
